% Predicates that call a goal on the elements of lists. Each loop takes a list
% first, so that first-argument indexing leaves no choicepoint.

:- module(apply,
          [ convlist/3, exclude/3, foldl/4, foldl/5, foldl/6, foldl/7,
            include/3, maplist/2, maplist/3, maplist/4, maplist/5,
            partition/4, partition/5, scanl/4, scanl/5, scanl/6, scanl/7
          ]).

:- meta_predicate(convlist(2, +, -)).
:- meta_predicate(exclude(1, +, -)).
:- meta_predicate(foldl(3, +, +, -)).
:- meta_predicate(foldl(4, +, +, +, -)).
:- meta_predicate(foldl(5, +, +, +, +, -)).
:- meta_predicate(foldl(6, +, +, +, +, +, -)).
:- meta_predicate(include(1, +, -)).
:- meta_predicate(maplist(1, ?)).
:- meta_predicate(maplist(2, ?, ?)).
:- meta_predicate(maplist(3, ?, ?, ?)).
:- meta_predicate(maplist(4, ?, ?, ?, ?)).
:- meta_predicate(partition(1, +, -, -)).
:- meta_predicate(partition(2, +, -, -, -)).
:- meta_predicate(scanl(3, +, +, -)).
:- meta_predicate(scanl(4, +, +, +, -)).
:- meta_predicate(scanl(5, +, +, +, +, -)).
:- meta_predicate(scanl(6, +, +, +, +, +, -)).

%!  maplist(:Goal, ?Xs)
%   Goal holds for each element of Xs.
maplist(Goal, Xs) :-
    map(Xs, Goal).

map([], _).
map([X|Xs], Goal) :-
    call(Goal, X),
    map(Xs, Goal).

%!  maplist(:Goal, ?Xs, ?Ys)
%   Goal holds for the corresponding elements of two lists.
maplist(Goal, Xs, Ys) :-
    map(Xs, Ys, Goal).

map([], [], _).
map([X|Xs], [Y|Ys], Goal) :-
    call(Goal, X, Y),
    map(Xs, Ys, Goal).

%!  maplist(:Goal, ?Xs, ?Ys, ?Zs)
%   Goal holds for the corresponding elements of three lists.
maplist(Goal, Xs, Ys, Zs) :-
    map(Xs, Ys, Zs, Goal).

map([], [], [], _).
map([X|Xs], [Y|Ys], [Z|Zs], Goal) :-
    call(Goal, X, Y, Z),
    map(Xs, Ys, Zs, Goal).

%!  maplist(:Goal, ?Xs, ?Ys, ?Zs, ?Ws)
%   Goal holds for the corresponding elements of four lists.
maplist(Goal, Xs, Ys, Zs, Ws) :-
    map(Xs, Ys, Zs, Ws, Goal).

map([], [], [], [], _).
map([X|Xs], [Y|Ys], [Z|Zs], [W|Ws], Goal) :-
    call(Goal, X, Y, Z, W),
    map(Xs, Ys, Zs, Ws, Goal).

%!  foldl(:Goal, ?Xs, +V0, -V)
%   Folds Goal from the left over each element of Xs.
foldl(Goal, Xs, V0, V) :-
    fold(Xs, Goal, V0, V).

fold([], _, V, V).
fold([X|Xs], Goal, V0, V) :-
    call(Goal, X, V0, V1),
    fold(Xs, Goal, V1, V).

%!  foldl(:Goal, ?Xs, ?Ys, +V0, -V)
%   Folds Goal from the left over the corresponding elements of two lists.
foldl(Goal, Xs, Ys, V0, V) :-
    fold(Xs, Ys, Goal, V0, V).

fold([], [], _, V, V).
fold([X|Xs], [Y|Ys], Goal, V0, V) :-
    call(Goal, X, Y, V0, V1),
    fold(Xs, Ys, Goal, V1, V).

%!  foldl(:Goal, ?Xs, ?Ys, ?Zs, +V0, -V)
%   Folds Goal from the left over the corresponding elements of three lists.
foldl(Goal, Xs, Ys, Zs, V0, V) :-
    fold(Xs, Ys, Zs, Goal, V0, V).

fold([], [], [], _, V, V).
fold([X|Xs], [Y|Ys], [Z|Zs], Goal, V0, V) :-
    call(Goal, X, Y, Z, V0, V1),
    fold(Xs, Ys, Zs, Goal, V1, V).

%!  foldl(:Goal, ?Xs, ?Ys, ?Zs, ?Ws, +V0, -V)
%   Folds Goal from the left over the corresponding elements of four lists.
foldl(Goal, Xs, Ys, Zs, Ws, V0, V) :-
    fold(Xs, Ys, Zs, Ws, Goal, V0, V).

fold([], [], [], [], _, V, V).
fold([X|Xs], [Y|Ys], [Z|Zs], [W|Ws], Goal, V0, V) :-
    call(Goal, X, Y, Z, W, V0, V1),
    fold(Xs, Ys, Zs, Ws, Goal, V1, V).

%!  scanl(:Goal, ?Xs, +V0, -Values)
%   Values holds V0 and every intermediate value of foldl/4.
scanl(Goal, Xs, V0, [V0|Values]) :-
    scan(Xs, Goal, V0, Values).

scan([], _, _, []).
scan([X|Xs], Goal, V0, [V|Values]) :-
    call(Goal, X, V0, V),
    scan(Xs, Goal, V, Values).

%!  scanl(:Goal, ?Xs, ?Ys, +V0, -Values)
%   Values holds V0 and every intermediate value of foldl/5.
scanl(Goal, Xs, Ys, V0, [V0|Values]) :-
    scan(Xs, Ys, Goal, V0, Values).

scan([], [], _, _, []).
scan([X|Xs], [Y|Ys], Goal, V0, [V|Values]) :-
    call(Goal, X, Y, V0, V),
    scan(Xs, Ys, Goal, V, Values).

%!  scanl(:Goal, ?Xs, ?Ys, ?Zs, +V0, -Values)
%   Values holds V0 and every intermediate value of foldl/6.
scanl(Goal, Xs, Ys, Zs, V0, [V0|Values]) :-
    scan(Xs, Ys, Zs, Goal, V0, Values).

scan([], [], [], _, _, []).
scan([X|Xs], [Y|Ys], [Z|Zs], Goal, V0, [V|Values]) :-
    call(Goal, X, Y, Z, V0, V),
    scan(Xs, Ys, Zs, Goal, V, Values).

%!  scanl(:Goal, ?Xs, ?Ys, ?Zs, ?Ws, +V0, -Values)
%   Values holds V0 and every intermediate value of foldl/7.
scanl(Goal, Xs, Ys, Zs, Ws, V0, [V0|Values]) :-
    scan(Xs, Ys, Zs, Ws, Goal, V0, Values).

scan([], [], [], [], _, _, []).
scan([X|Xs], [Y|Ys], [Z|Zs], [W|Ws], Goal, V0, [V|Values]) :-
    call(Goal, X, Y, Z, W, V0, V),
    scan(Xs, Ys, Zs, Ws, Goal, V, Values).

%!  include(:Goal, +List, -Included)
%   Included holds the elements of List for which Goal succeeds.
include(Goal, List, Included) :-
    keep(List, Goal, Included).

keep([], _, []).
keep([X|Xs], Goal, Kept) :-
    (   call(Goal, X)
    ->  Kept = [X|More],
        keep(Xs, Goal, More)
    ;   keep(Xs, Goal, Kept)
    ).

%!  exclude(:Goal, +List, -Rest)
%   Rest holds the elements of List for which Goal fails.
exclude(Goal, List, Rest) :-
    drop(List, Goal, Rest).

drop([], _, []).
drop([X|Xs], Goal, Kept) :-
    (   call(Goal, X)
    ->  drop(Xs, Goal, Kept)
    ;   Kept = [X|More],
        drop(Xs, Goal, More)
    ).

%!  partition(:Goal, +List, -Included, -Excluded)
%   Splits List by whether Goal succeeds.
partition(Goal, List, Included, Excluded) :-
    split(List, Goal, Included, Excluded).

split([], _, [], []).
split([X|Xs], Goal, Yes, No) :-
    (   call(Goal, X)
    ->  Yes = [X|More],
        split(Xs, Goal, More, No)
    ;   No = [X|More],
        split(Xs, Goal, Yes, More)
    ).

%!  partition(:Goal, +List, -Less, -Equal, -Greater)
%   Splits List by the order (<, = or >) that Goal gives for each element.
partition(Goal, List, Less, Equal, Greater) :-
    split(List, Goal, Less, Equal, Greater).

split([], _, [], [], []).
split([X|Xs], Goal, Less, Equal, Greater) :-
    call(Goal, X, Order),
    (   Order = (<)
    ->  Less = [X|More],
        split(Xs, Goal, More, Equal, Greater)
    ;   Order = (=)
    ->  Equal = [X|More],
        split(Xs, Goal, Less, More, Greater)
    ;   Order = (>)
    ->  Greater = [X|More],
        split(Xs, Goal, Less, Equal, More)
    ;   must_be(oneof([<, =, >]), Order)
    ).

%!  convlist(:Goal, +Xs, -Ys)
%   Like maplist/3, but skips the elements for which Goal fails.
convlist(Goal, Xs, Ys) :-
    convert(Xs, Goal, Ys).

convert([], _, []).
convert([X|Xs], Goal, Ys) :-
    (   call(Goal, X, Y)
    ->  Ys = [Y|More],
        convert(Xs, Goal, More)
    ;   convert(Xs, Goal, Ys)
    ).
