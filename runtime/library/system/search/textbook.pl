% Plain clauses for the library goals that can have endless answers, so that a search can take them a step at a time.

:- module('$textbook', [textbook/3]).

% Head calls the clauses of this module that stand in for a library goal.
textbook(Goal, Module, Head) :-
    callable(Goal),
    stand_in(Goal, Module, Own),
    '$definition'(Module, Goal, _, library),
    !,
    Head = Own.

stand_in(repeat, _, repeat).
stand_in(between(Low, High, X), _, from(Low, X)) :- var(X), integer(Low), ( High == inf ; High == infinite ).
stand_in(from(Low, X), '$textbook', from(Low, X)).
stand_in(length(List, Length), _, lengthened(List, length(List, Length))) :- var(Length), is_partial(List).
stand_in(member(X, List), _, member(X, List)) :- is_partial(List).
stand_in(select(X, List, Rest), _, select(X, List, Rest)) :- is_partial(List), is_partial(Rest).
stand_in(append(Xs, Ys, Zs), _, append(Xs, Ys, Zs)) :- is_partial(Xs), is_partial(Zs).
stand_in(nth0(N, List, X), _, nth(List, X, 0, N)) :- var(N), is_partial(List).
stand_in(nth1(N, List, X), _, nth(List, X, 1, N)) :- var(N), is_partial(List).
stand_in(nth(List, X, From, N), '$textbook', nth(List, X, From, N)).
stand_in(last(List, X), _, lengthened(List, last(List, X))) :- is_partial(List).
stand_in(reverse(Xs, Ys), _, lengthened(Xs, reverse(Xs, Ys))) :- is_partial(Xs), is_partial(Ys).
stand_in(permutation(Xs, Ys), _, lengthened(Xs, permutation(Xs, Ys))) :- is_partial(Xs), is_partial(Ys).
stand_in(same_length(Xs, Ys), _, lengthened(Xs, same_length(Xs, Ys))) :- is_partial(Xs), is_partial(Ys).
stand_in(lengthened(List, Goal), '$textbook', lengthened(List, Goal)).
stand_in(maplist(P, As), Module, maplist(Q, As)) :- qualified(Module, P, Q).
stand_in(maplist(P, As, Bs), Module, maplist(Q, As, Bs)) :- qualified(Module, P, Q).
stand_in(maplist(P, As, Bs, Cs), Module, maplist(Q, As, Bs, Cs)) :- qualified(Module, P, Q).
stand_in(foldl(P, As, V0, V), Module, foldl(Q, As, V0, V)) :- qualified(Module, P, Q).

is_partial(List) :-
    '$skip_list'(_, List, End),
    var(End).

qualified(Module, Closure, Home:Plain) :-
    strip_module(Module:Closure, Home, Plain).

repeat.
repeat :- repeat.

from(X, X).
from(Low, X) :- Next is Low + 1, from(Next, X).

lengthened([], Goal) :- call(Goal).
lengthened([_|Tail], Goal) :- lengthened(Tail, Goal).

member(X, [X|_]).
member(X, [_|Xs]) :- member(X, Xs).

select(X, [X|Xs], Xs).
select(X, [Y|Xs], [Y|Ys]) :- select(X, Xs, Ys).

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

nth([X|_], X, N, N).
nth([_|Xs], X, From, N) :- Next is From + 1, nth(Xs, X, Next, N).

maplist(_, []).
maplist(P, [A|As]) :- call(P, A), maplist(P, As).

maplist(_, [], []).
maplist(P, [A|As], [B|Bs]) :- call(P, A, B), maplist(P, As, Bs).

maplist(_, [], [], []).
maplist(P, [A|As], [B|Bs], [C|Cs]) :- call(P, A, B, C), maplist(P, As, Bs, Cs).

foldl(_, [], V, V).
foldl(P, [A|As], V0, V) :- call(P, A, V0, V1), foldl(P, As, V1, V).
