% Higher-order helpers that call back into the module of their caller.
:- module(combinators, [pipe/3, fixpoint/3, times/2, tally/3, owner/2]).

:- meta_predicate
    pipe(:, ?, ?),
    fixpoint(2, +, -),
    times(+, 0),
    tally(1, +, -),
    owner(:, -).

pipe(Module:Stages, In, Out) :- foldl(stage(Module), Stages, In, Out).

stage(Module, Stage, In, Out) :- call(Module:Stage, In, Out).

fixpoint(F, X, Fixed) :- call(F, X, Y), ( Y == X -> Fixed = X ; fixpoint(F, Y, Fixed) ).

times(N, Goal) :- forall(between(1, N, _), Goal).

tally(Test, List, Count) :- include(Test, List, Kept), foldl([_, A, B]>>step(A, B), Kept, 0, Count).

owner(Qualified, Module) :- strip_module(Qualified, Module, _).

step(N, M) :- M is N + 1.
