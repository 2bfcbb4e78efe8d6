% Sets as lists that ascend strictly in standard order. Operations on two sets
% are merges: a loop holds the head of one set and walks the other.

:- module(ordsets,
          [ is_ordset/1, list_to_ord_set/2, ord_add_element/3,
            ord_del_element/3, ord_disjoint/2, ord_empty/1, ord_intersect/2,
            ord_intersect/3, ord_intersection/2, ord_intersection/3,
            ord_intersection/4, ord_memberchk/2, ord_selectchk/3, ord_seteq/2,
            ord_subset/2, ord_subtract/3, ord_symdiff/3, ord_union/2,
            ord_union/3, ord_union/4
          ]).

%!  is_ordset(@Term)
%   Term is a list that ascends strictly.
is_ordset(Term) :-
    is_list(Term),
    sort(Term, Sorted),
    Sorted == Term.

%!  ord_empty(?Set)
%   Set is empty.
ord_empty([]).

%!  ord_seteq(+Set1, +Set2)
%   The sets have the same elements.
ord_seteq(Set1, Set2) :-
    Set1 == Set2.

%!  list_to_ord_set(+List, -Set)
%   Set holds the elements of List.
list_to_ord_set(List, Set) :-
    sort(List, Set).

%!  ord_memberchk(+Elem, +Set)
%   Elem is identical to an element of Set.
ord_memberchk(Elem, Set) :-
    nonvar(Set),
    (   Set = [_, _, _, Fourth|Tail],
        Fourth @< Elem
    ->  ord_memberchk(Elem, Tail)
    ;   scan(Set, Elem)
    ).

scan([X|Xs], Elem) :-
    (   X == Elem
    ->  true
    ;   X @< Elem,
        scan(Xs, Elem)
    ).

%!  ord_add_element(+Set0, +Elem, -Set)
%   Set is Set0 with Elem.
ord_add_element([], Elem, [Elem]).
ord_add_element([X|Xs], Elem, Set) :-
    compare(Order, X, Elem),
    add_at(Order, X, Xs, Elem, Set).

add_at(<, X, Xs, Elem, [X|Set]) :- ord_add_element(Xs, Elem, Set).
add_at(=, X, Xs, _, [X|Xs]).
add_at(>, X, Xs, Elem, [Elem, X|Xs]).

%!  ord_del_element(+Set0, +Elem, -Set)
%   Set is Set0 without Elem.
ord_del_element([], _, []).
ord_del_element([X|Xs], Elem, Set) :-
    compare(Order, X, Elem),
    delete_at(Order, X, Xs, Elem, Set).

delete_at(<, X, Xs, Elem, [X|Set]) :- ord_del_element(Xs, Elem, Set).
delete_at(=, _, Xs, _, Xs).
delete_at(>, X, Xs, _, [X|Xs]).

%!  ord_selectchk(+Elem, ?Set, ?Rest)
%   Elem is in Set, and Rest holds the other elements.
ord_selectchk(Elem, Set, Rest) :-
    (   var(Set)
    ->  \+ ord_memberchk(Elem, Rest),
        ord_add_element(Rest, Elem, Set)
    ;   Set = [X|Xs],
        (   X @< Elem
        ->  Rest = [X|More],
            ord_selectchk(Elem, Xs, More)
        ;   X = Elem,
            Rest = Xs
        )
    ).

%!  ord_subset(+Sub, +Super)
%   Every element of Sub is in Super.
ord_subset([], _).
ord_subset([X|Xs], [Y|Ys]) :-
    compare(Order, X, Y),
    subset_at(Order, X, Xs, Ys).

subset_at(=, _, Xs, Ys) :- ord_subset(Xs, Ys).
subset_at(>, X, Xs, [Y|Ys]) :-
    compare(Order, X, Y),
    subset_at(Order, X, Xs, Ys).

%!  ord_intersect(+Set1, +Set2)
%   The sets have an element in common.
ord_intersect([X|Xs], Ys) :-
    meets(Ys, X, Xs).

meets([Y|Ys], X, Xs) :-
    (   X == Y
    ->  true
    ;   X @< Y
    ->  meets(Xs, Y, Ys)
    ;   meets(Ys, X, Xs)
    ).

%!  ord_disjoint(+Set1, +Set2)
%   The sets have no element in common.
ord_disjoint(Set1, Set2) :-
    \+ ord_intersect(Set1, Set2).

%!  ord_intersect(+Set1, +Set2, -Both)
%   The same as ord_intersection/3.
ord_intersect(Set1, Set2, Both) :-
    ord_intersection(Set1, Set2, Both).

%!  ord_intersection(+Sets, -Common)
%   Common holds the elements that are in all of Sets.
ord_intersection([Set|Sets], Common) :-
    foldl(ord_intersection, Sets, Set, Common).

%!  ord_intersection(+Set1, +Set2, -Both)
%   Both holds the elements that are in both sets.
ord_intersection([], _, []).
ord_intersection([X|Xs], Ys, Both) :-
    common(Ys, X, Xs, Both).

common([], _, _, []).
common([Y|Ys], X, Xs, Both) :-
    compare(Order, X, Y),
    common_at(Order, X, Xs, Y, Ys, Both).

common_at(<, _, Xs, Y, Ys, Both) :- common(Xs, Y, Ys, Both).
common_at(=, X, Xs, _, Ys, [X|Both]) :- ord_intersection(Xs, Ys, Both).
common_at(>, X, Xs, _, Ys, Both) :- common(Ys, X, Xs, Both).

%!  ord_intersection(+Set1, +Set2, -Both, -Only2)
%   Also gives the elements that are only in Set2.
ord_intersection(Set1, Set2, Both, Only2) :-
    ord_intersection(Set1, Set2, Both),
    ord_subtract(Set2, Set1, Only2).

%!  ord_subtract(+Set, +Remove, -Rest)
%   Rest holds the elements of Set that are not in Remove.
ord_subtract([], _, []).
ord_subtract([X|Xs], Ys, Rest) :-
    without(Ys, X, Xs, Rest).

without([], X, Xs, [X|Xs]).
without([Y|Ys], X, Xs, Rest) :-
    compare(Order, X, Y),
    without_at(Order, X, Xs, Y, Ys, Rest).

without_at(<, X, Xs, Y, Ys, [X|Rest]) :- below(Xs, Y, Ys, Rest).
without_at(=, _, Xs, _, Ys, Rest) :- ord_subtract(Xs, Ys, Rest).
without_at(>, X, Xs, _, Ys, Rest) :- without(Ys, X, Xs, Rest).

below([], _, _, []).
below([X|Xs], Y, Ys, Rest) :-
    compare(Order, X, Y),
    without_at(Order, X, Xs, Y, Ys, Rest).

%!  ord_union(+Sets, -Union)
%   Union holds the elements of all of Sets.
ord_union(Sets, Union) :-
    (   is_list(Sets)
    ->  append(Sets, All),
        sort(All, Union)
    ;   '$no_matching_rule'(ordsets:ord_union(Sets, Union))
    ).

%!  ord_union(+Set1, +Set2, -Union)
%   Union holds the elements of both sets.
ord_union(Set1, Set2, Union) :-
    (   var(Set1)
    ->  '$no_matching_rule'(ordsets:ord_union(Set1, Set2, Union))
    ;   unite(Set1, Set2, Union)
    ).

unite([], Union, Union).
unite([X|Xs], Ys, Union) :-
    unite(Ys, X, Xs, Union).

unite([], X, Xs, [X|Xs]).
unite([Y|Ys], X, Xs, Union) :-
    compare(Order, X, Y),
    unite_at(Order, X, Xs, Y, Ys, Union).

unite_at(<, X, Xs, Y, Ys, [X|Union]) :- unite(Xs, Y, Ys, Union).
unite_at(=, X, Xs, _, Ys, [X|Union]) :- unite(Xs, Ys, Union).
unite_at(>, X, Xs, Y, Ys, [Y|Union]) :- unite(Ys, X, Xs, Union).

%!  ord_union(+Set1, +Set2, -Union, -New)
%   Also gives the elements that are only in Set2.
ord_union(Set1, Set2, Union, New) :-
    ord_union(Set1, Set2, Union),
    ord_subtract(Set2, Set1, New).

%!  ord_symdiff(+Set1, +Set2, -Difference)
%   Difference holds the elements that are in just one of the sets.
ord_symdiff(Set1, Set2, Difference) :-
    ord_subtract(Set1, Set2, Only1),
    ord_subtract(Set2, Set1, Only2),
    unite(Only1, Only2, Difference).
