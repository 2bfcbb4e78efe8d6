% The older names for the operations of library(ordsets).

:- module(oset,
          [ oset_addel/3, oset_delel/3, oset_diff/3, oset_dint/2,
            oset_dunion/2, oset_int/3, oset_is/1, oset_power/2, oset_union/3
          ]).

%!  oset_is(@Term)
%   The same as is_ordset/1.
oset_is(Term) :-
    is_ordset(Term).

%!  oset_addel(+Set0, +Elem, -Set)
%   The same as ord_add_element/3.
oset_addel(Set0, Elem, Set) :-
    ord_add_element(Set0, Elem, Set).

%!  oset_delel(+Set0, +Elem, -Set)
%   The same as ord_del_element/3.
oset_delel(Set0, Elem, Set) :-
    ord_del_element(Set0, Elem, Set).

%!  oset_diff(+Set, +Remove, -Rest)
%   The same as ord_subtract/3.
oset_diff(Set, Remove, Rest) :-
    ord_subtract(Set, Remove, Rest).

%!  oset_int(+Set1, +Set2, -Both)
%   The same as ord_intersection/3.
oset_int(Set1, Set2, Both) :-
    ord_intersection(Set1, Set2, Both).

%!  oset_dint(+Sets, -Common)
%   The same as ord_intersection/2.
oset_dint(Sets, Common) :-
    ord_intersection(Sets, Common).

%!  oset_union(+Set1, +Set2, -Union)
%   The same as ord_union/3.
oset_union(Set1, Set2, Union) :-
    ord_union(Set1, Set2, Union).

%!  oset_dunion(+Sets, -Union)
%   The same as ord_union/2.
oset_dunion(Sets, Union) :-
    ord_union(Sets, Union).

%!  oset_power(+Set, -Subsets)
%   Subsets is the ordered set of all subsets of Set.
oset_power(Set, Subsets) :-
    reverse(Set, Descending),
    foldl(with_and_without, Descending, [[]], Unsorted),
    sort(Unsorted, Subsets).

with_and_without(Elem, Without, Subsets) :-
    maplist(append([Elem]), Without, With),
    append(With, Without, Subsets).
