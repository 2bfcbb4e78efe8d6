% Exercises that define their own versions of library predicates.
:- use_module(library(lists), []).

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

% The arguments are the other way round from the library's.
last(X, [X]).
last(X, [_|Xs]) :- last(X, Xs).

delete(X, [X|Xs], Xs).
delete(X, [Y|Ys], [Y|Zs]) :- delete(X, Ys, Zs).

permutation([], []).
permutation(Xs, [X|Ys]) :- delete(X, Xs, Rest), permutation(Rest, Ys).

partition([], _, [], []).
partition([X|Xs], P, [X|Ls], Gs) :- X =< P, !, partition(Xs, P, Ls, Gs).
partition([X|Xs], P, Ls, [X|Gs]) :- partition(Xs, P, Ls, Gs).

quicksort([], Tail, Tail).
quicksort([P|Xs], Sorted, Tail) :-
    partition(Xs, P, Ls, Gs), quicksort(Ls, Sorted, [P|Rest]), quicksort(Gs, Rest, Tail).

hanoi(0, _, _, _) --> !.
hanoi(N, A, B, C) --> { M is N - 1 }, hanoi(M, A, C, B), [A-B], hanoi(M, C, B, A).

try(Goal) :- forall(Goal, (writeq(Goal), nl)).

:- try(append(_, _, [a, b])).
:- try(last(_, [1, 2, 3])).
:- try(permutation([1, 2, 3], [2|_])).
:- try(quicksort([5, 3, 9, 1, 5, -2], _, [])).
:- try(hanoi(3, l, r, m, _, [])).

% The library keeps its own definitions.
:- try(lists:last([1, 2, 3], _)).
:- try(lists:delete([a, b, a], a, _)).
:- try(subtract([a, b, c], [b], _)).
:- try(exclude(integer, [1, a, 2], _)).
:- halt.
