% List predicates. Inner loops take the list first, so that first-argument
% indexing leaves no choicepoint on a proper list. Enumeration goes through
% '$cells'/3, whose alternatives the workers can divide between them.

:- module(lists,
          [ append/2, append/3, clumped/2, delete/3, flatten/2, intersection/3,
            is_set/1, last/2, list_to_set/2, max_list/2, max_member/2,
            max_member/3, member/2, min_list/2, min_member/2, min_member/3,
            nextto/3, nth0/3, nth0/4, nth1/3, nth1/4, numlist/3, permutation/2,
            prefix/2, proper_length/2, reverse/2, same_length/2, select/3,
            select/4, selectchk/3, selectchk/4, subset/2, subtract/3,
            sum_list/2, union/3
          ]).

:- meta_predicate(max_member(2, -, +)).
:- meta_predicate(min_member(2, -, +)).

%!  member(?Elem, ?List)
%   Elem is an element of List.
member(Elem, [Head|Tail]) :-
    member_from(Tail, Head, Elem, 64).

% Plain clauses run faster, but workers can split only a range, which the rest of a long list becomes.
member_from(_, Elem, Elem, _).
member_from([Next|Tail], _, Elem, Left) :-
    (   Left > 0
    ->  Fewer is Left - 1,
        member_from(Tail, Next, Elem, Fewer)
    ;   member_of_range([Next|Tail], Elem)
    ).

member_of_range(List, Elem) :-
    '$cells'(List, _, Suffix),
    (   nonvar(Suffix)
    ->  Suffix = [Elem|_]
    ;   open_member(Suffix, Elem)
    ).

open_member([Elem|_], Elem).
open_member([_|Tail], Elem) :-
    open_member(Tail, Elem).

%!  append(?Front, ?Back, ?List)
%   List is Front followed by Back.
append([], List, List).
append([X|Xs], Back, [X|Ys]) :-
    append(Xs, Back, Ys).

%!  append(+Lists, ?List)
%   List is the concatenation of Lists.
append(Lists, List) :-
    must_be(list, Lists),
    concatenate(Lists, List).

concatenate([], []).
concatenate([List|Lists], All) :-
    append(List, Rest, All),
    concatenate(Lists, Rest).

%!  prefix(?Prefix, ?List)
%   List starts with Prefix.
prefix(Prefix, List) :-
    append(Prefix, _, List).

%!  select(?Elem, ?List, ?Rest)
%   Rest is List without one occurrence of Elem.
select(Elem, List, Rest) :-
    (   var(Rest),
        '$longer_than'(List, 255),
        '$skip_list'(Length, List, End),
        End == []
    ->  select_by_blocks(List, Length, Elem, Rest)
    ;   List = [Head|Tail],
        select_from(Tail, Head, Elem, Rest)
    ).

select_from(Tail, Elem, Elem, Tail).
select_from([Next|Tail], Head, Elem, [Head|Rest]) :-
    select_from(Tail, Next, Elem, Rest).

% A chain of two-way choices splits badly, so a long list is first cut into
% at most 64 blocks, chosen by between/3.
select_by_blocks(List, Length, Elem, Rest) :-
    Size is (Length + 63) // 64,
    LastBlock is (Length - 1) // Size,
    between(0, LastBlock, Block),
    Skip is Block * Size,
    Count is min(Size, Length - Skip),
    copy_prefix(Skip, List, [Head|Tail], Rest, Hole),
    select_within(Count, Head, Tail, Elem, Hole).

copy_prefix(N, List, Suffix, Copy, Hole) :-
    (   N =:= 0
    ->  Suffix = List,
        Hole = Copy
    ;   List = [X|Xs],
        Copy = [X|Ys],
        M is N - 1,
        copy_prefix(M, Xs, Suffix, Ys, Hole)
    ).

select_within(Count, Head, Tail, Elem, Rest) :-
    (   Count =:= 1
    ->  Elem = Head,
        Rest = Tail
    ;   select_within_more(Count, Head, Tail, Elem, Rest)
    ).

select_within_more(_, Elem, Tail, Elem, Tail).
select_within_more(Count, Head, [Next|Tail], Elem, [Head|Rest]) :-
    Left is Count - 1,
    select_within(Left, Next, Tail, Elem, Rest).

%!  selectchk(+Elem, +List, -Rest)
%   Rest is List without the first element that unifies with Elem.
selectchk(Elem, List, Rest) :-
    remove_first(List, Elem, Found),
    Rest = Found.

remove_first([Head|Tail], Elem, Rest) :-
    (   Head = Elem
    ->  Rest = Tail
    ;   Rest = [Head|More],
        remove_first(Tail, Elem, More)
    ).

%!  select(?X, ?Xs, ?Y, ?Ys)
%   Ys is Xs with one occurrence of X replaced by Y.
select(X, Xs, Y, Ys) :-
    replace_one(Xs, X, Y, Ys).

replace_one([X|Tail], X, Y, [Y|Tail]).
replace_one([Head|Xs], X, Y, [Head|Ys]) :-
    replace_one(Xs, X, Y, Ys).

%!  selectchk(?X, ?Xs, ?Y, ?Ys)
%   The first answer of select/4.
selectchk(X, Xs, Y, Ys) :-
    replace_one(Xs, X, Y, Ys),
    !.

%!  nextto(?X, ?Y, ?List)
%   Y directly follows X in List.
nextto(X, Y, List) :-
    adjacent(List, X, Y).

adjacent([X, Y|_], X, Y).
adjacent([_|Tail], X, Y) :-
    adjacent(Tail, X, Y).

%!  delete(+List, @Elem, -Rest)
%   Rest is List without the elements that unify with Elem.
delete([], _, []).
delete([Head|Tail], Elem, Rest) :-
    (   Head \= Elem
    ->  Rest = [Head|More],
        delete(Tail, Elem, More)
    ;   delete(Tail, Elem, Rest)
    ).

%!  nth0(?Index, ?List, ?Elem)
%   Elem is at Index of List, counting from 0.
nth0(Index, List, Elem) :-
    (   integer(Index)
    ->  Index >= 0,
        element_at(Index, List, Elem)
    ;   var(Index)
    ->  enumerate_elements(List, 0, Index, Elem)
    ;   type_error(integer, Index)
    ).

%!  nth1(?Index, ?List, ?Elem)
%   Elem is at Index of List, counting from 1.
nth1(Index, List, Elem) :-
    (   integer(Index)
    ->  Index > 0,
        Skip is Index - 1,
        element_at(Skip, List, Elem)
    ;   var(Index)
    ->  enumerate_elements(List, 1, Index, Elem)
    ;   type_error(integer, Index)
    ).

element_at(N, List, Elem) :-
    (   N >= 4
    ->  List = [_, _, _, _|Tail],
        M is N - 4,
        element_at(M, Tail, Elem)
    ;   N =:= 0
    ->  List = [Elem|_]
    ;   N =:= 1
    ->  List = [_, Elem|_]
    ;   N =:= 2
    ->  List = [_, _, Elem|_]
    ;   List = [_, _, _, Elem|_]
    ).

enumerate_elements(List, Base, Index, Elem) :-
    '$cells'(List, Offset, Suffix),
    (   nonvar(Suffix)
    ->  Suffix = [Elem|_],
        Index is Base + Offset
    ;   From is Base + Offset,
        open_element(Suffix, From, Index, Elem)
    ).

open_element([Elem|_], Index, Index, Elem).
open_element([_|Tail], From, Index, Elem) :-
    Next is From + 1,
    open_element(Tail, Next, Index, Elem).

%!  nth0(?Index, ?List, ?Elem, ?Rest)
%   Elem is at Index of List, counting from 0, and Rest holds the other elements.
nth0(Index, List, Elem, Rest) :-
    (   var(Index)
    ->  extract_any(List, 0, Index, Elem, Rest)
    ;   must_be(nonneg, Index),
        copy_prefix(Index, List, [Elem|Tail], Rest, Tail)
    ).

%!  nth1(?Index, ?List, ?Elem, ?Rest)
%   Elem is at Index of List, counting from 1, and Rest holds the other elements.
nth1(Index, List, Elem, Rest) :-
    (   var(Index)
    ->  extract_any(List, 1, Index, Elem, Rest)
    ;   must_be(positive_integer, Index),
        Skip is Index - 1,
        copy_prefix(Skip, List, [Elem|Tail], Rest, Tail)
    ).

extract_any([Elem|Rest], Index, Index, Elem, Rest).
extract_any([Head|Tail], From, Index, Elem, [Head|Rest]) :-
    Next is From + 1,
    extract_any(Tail, Next, Index, Elem, Rest).

%!  last(?List, ?Last)
%   Last is the last element of List.
last([Head|Tail], Last) :-
    last_after(Tail, Head, Last).

last_after([], Last, Last).
last_after([Head|Tail], _, Last) :-
    last_after(Tail, Head, Last).

%!  proper_length(@List, -Length)
%   List is a proper list of Length elements.
proper_length(List, Length) :-
    '$skip_list'(Cells, List, End),
    End == [],
    Length = Cells.

%!  same_length(?Xs, ?Ys)
%   Xs and Ys are lists of equal length.
same_length([], []).
same_length([_|Xs], [_|Ys]) :-
    same_length(Xs, Ys).

%!  reverse(?List, ?Reversed)
%   Reversed has the elements of List in the opposite order.
reverse(List, Reversed) :-
    (   is_list(List)
    ->  reverse_onto(List, [], Reversed)
    ;   same_length(List, Reversed),
        reverse_onto(List, [], Reversed)
    ).

reverse_onto([], Reversed, Reversed).
reverse_onto([Head|Tail], Seen, Reversed) :-
    reverse_onto(Tail, [Head|Seen], Reversed).

%!  permutation(?Xs, ?Ys)
%   Ys is a permutation of Xs.
permutation(Xs, Ys) :-
    '$skip_list'(XCells, Xs, XEnd),
    '$skip_list'(YCells, Ys, YEnd),
    (   nonvar(XEnd), XEnd \== []
    ->  type_error(list, Xs)
    ;   nonvar(YEnd), YEnd \== []
    ->  type_error(list, Ys)
    ;   XEnd == []
    ->  length(Ys, XCells)
    ;   YEnd == []
    ->  length(Xs, YCells)
    ;   length(Xs, Length),
        length(Ys, Length)
    ),
    permute(Xs, Ys).

permute([], []).
permute([Head|Tail], [Y|Ys]) :-
    select_from(Tail, Head, Y, Rest),
    permute(Rest, Ys).

%!  flatten(+Nested, -Flat)
%   Flat holds the leaves of the nested list, left to right.
flatten(Nested, Flat) :-
    leaves(Nested, Leaves, []),
    Flat = Leaves.

leaves(Term, Leaves, Tail) :-
    (   var(Term)
    ->  Leaves = [Term|Tail]
    ;   Term = [Head|Rest]
    ->  leaves(Head, Leaves, Middle),
        leaves(Rest, Middle, Tail)
    ;   Term == []
    ->  Leaves = Tail
    ;   Leaves = [Term|Tail]
    ).

%!  clumped(+Items, -Pairs)
%   Pairs holds Item-Count for each run of identical Items.
clumped([], []).
clumped([Item|Items], [Item-Count|Pairs]) :-
    run_length(Items, Item, 1, Count, Rest),
    clumped(Rest, Pairs).

run_length(Items, Item, Seen, Count, Rest) :-
    (   Items = [Next|More],
        Next == Item
    ->  Seen1 is Seen + 1,
        run_length(More, Item, Seen1, Count, Rest)
    ;   Count = Seen,
        Rest = Items
    ).

%!  max_member(-Max, +List)
%   Max is the greatest element of List in standard order.
max_member(Max, List) :-
    unpack(List, max_member(Max, List), Head, Tail),
    greatest(Tail, Head, Max).

greatest([], Max, Max).
greatest([X|Xs], Best, Max) :-
    (   X @=< Best
    ->  greatest(Xs, Best, Max)
    ;   greatest(Xs, X, Max)
    ).

%!  min_member(-Min, +List)
%   Min is the least element of List in standard order.
min_member(Min, List) :-
    unpack(List, min_member(Min, List), Head, Tail),
    least(Tail, Head, Min).

least([], Min, Min).
least([X|Xs], Best, Min) :-
    (   X @>= Best
    ->  least(Xs, Best, Min)
    ;   least(Xs, X, Min)
    ).

%!  max_member(:AtMost, -Max, +List)
%   Max is the greatest element of List under the ordering AtMost.
max_member(AtMost, Max, List) :-
    unpack(List, max_member(AtMost, Max, List), Head, Tail),
    greatest_by(Tail, AtMost, Head, Max).

greatest_by([], _, Max, Max).
greatest_by([X|Xs], AtMost, Best, Max) :-
    (   call(AtMost, X, Best)
    ->  greatest_by(Xs, AtMost, Best, Max)
    ;   greatest_by(Xs, AtMost, X, Max)
    ).

%!  min_member(:AtMost, -Min, +List)
%   Min is the least element of List under the ordering AtMost.
min_member(AtMost, Min, List) :-
    unpack(List, min_member(AtMost, Min, List), Head, Tail),
    least_by(Tail, AtMost, Head, Min).

least_by([], _, Min, Min).
least_by([X|Xs], AtMost, Best, Min) :-
    (   call(AtMost, Best, X)
    ->  least_by(Xs, AtMost, Best, Min)
    ;   least_by(Xs, AtMost, X, Min)
    ).

% Splits a list that Goal needs as input. Fails on the empty list.
unpack(List, Goal, Head, Tail) :-
    (   is_list(List)
    ->  List = [Head|Tail]
    ;   '$no_matching_rule'(lists:Goal)
    ).

%!  sum_list(+Numbers, -Sum)
%   Sum is the sum of Numbers.
sum_list(Numbers, Sum) :-
    (   is_list(Numbers)
    ->  add_up(Numbers, 0, Sum)
    ;   '$no_matching_rule'(lists:sum_list(Numbers, 0, Sum))
    ).

add_up([], Sum, Sum).
add_up([X|Xs], Sum0, Sum) :-
    Sum1 is Sum0 + X,
    add_up(Xs, Sum1, Sum).

%!  max_list(+Numbers, -Max)
%   Max is the greatest of Numbers.
max_list(Numbers, Max) :-
    unpack(Numbers, max_list(Numbers, Max), Head, Tail),
    numeric_max(Tail, Head, Max).

numeric_max([], Max, Max).
numeric_max([X|Xs], Max0, Max) :-
    Max1 is max(Max0, X),
    numeric_max(Xs, Max1, Max).

%!  min_list(+Numbers, -Min)
%   Min is the least of Numbers.
min_list(Numbers, Min) :-
    unpack(Numbers, min_list(Numbers, Min), Head, Tail),
    numeric_min(Tail, Head, Min).

numeric_min([], Min, Min).
numeric_min([X|Xs], Min0, Min) :-
    Min1 is min(Min0, X),
    numeric_min(Xs, Min1, Min).

%!  numlist(+Low, +High, -List)
%   List holds the integers from Low to High.
numlist(Low, High, List) :-
    must_be(integer, Low),
    must_be(integer, High),
    Low =< High,
    count_up(Low, High, List).

count_up(N, High, [N|Tail]) :-
    (   N =:= High
    ->  Tail = []
    ;   Next is N + 1,
        count_up(Next, High, Tail)
    ).

%!  is_set(@List)
%   List is a proper list with no two identical elements.
is_set(List) :-
    proper_length(List, Length),
    sort(List, Sorted),
    length(Sorted, Length).

%!  list_to_set(+List, -Set)
%   Set is List without the later copies of identical elements.
list_to_set(List, Set) :-
    must_be(list, List),
    number_elements(List, 0, Numbered),
    sort(1, @<, Numbered, Firsts),
    sort(2, @<, Firsts, InOrder),
    pairs_keys(InOrder, Set).

number_elements([], _, []).
number_elements([X|Xs], N, [X-N|Pairs]) :-
    Next is N + 1,
    number_elements(Xs, Next, Pairs).

%!  intersection(+Xs, +Ys, -Both)
%   Both holds the elements of Xs that unify with an element of Ys.
intersection(Xs, Ys, Both) :-
    need_list(Xs, intersection(Xs, Ys, Both)),
    keep_members(Xs, Ys, Both).

keep_members([], _, []).
keep_members([X|Xs], Ys, Both) :-
    (   memberchk(X, Ys)
    ->  Both = [X|More],
        keep_members(Xs, Ys, More)
    ;   keep_members(Xs, Ys, Both)
    ).

%!  union(+Xs, +Ys, -Either)
%   Either holds the elements of Xs that are not in Ys, followed by Ys.
union(Xs, Ys, Either) :-
    need_list(Xs, union(Xs, Ys, Either)),
    drop_members(Xs, Ys, Either, Ys).

%!  subtract(+Xs, +Ys, -Rest)
%   Rest holds the elements of Xs that unify with no element of Ys.
subtract(Xs, Ys, Rest) :-
    need_list(Xs, subtract(Xs, Ys, Rest)),
    drop_members(Xs, Ys, Rest, []).

drop_members([], _, Tail, Tail).
drop_members([X|Xs], Ys, Rest, Tail) :-
    (   memberchk(X, Ys)
    ->  drop_members(Xs, Ys, Rest, Tail)
    ;   Rest = [X|More],
        drop_members(Xs, Ys, More, Tail)
    ).

%!  subset(+Xs, +Ys)
%   Every element of Xs unifies with an element of Ys.
subset(Xs, Ys) :-
    need_list(Xs, subset(Xs, Ys)),
    all_members(Xs, Ys).

all_members([], _).
all_members([X|Xs], Ys) :-
    memberchk(X, Ys),
    all_members(Xs, Ys).

need_list(List, Goal) :-
    (   is_list(List)
    ->  true
    ;   '$no_matching_rule'(lists:Goal)
    ).
