% Collatz chains and partition counts, remembered with assert.
:- dynamic known_length/2, known_ways/3.

known_length(1, 1).

chain_length(N, L) :- known_length(N, L), !.
chain_length(N, L) :-
    ( N /\ 1 =:= 0 -> M is N >> 1 ; M is 3 * N + 1 ),
    chain_length(M, L0),
    L is L0 + 1,
    asserta(known_length(N, L)).

ways(0, _, 1) :- !.
ways(N, K, 0) :- ( N < 0 ; K =:= 0 ), !.
ways(N, K, W) :- known_ways(N, K, W), !.
ways(N, K, W) :-
    N1 is N - K, K1 is K - 1,
    ways(N1, K, A), ways(N, K1, B),
    W is A + B,
    assertz(known_ways(N, K, W)).

main :-
    aggregate_all(max(L, N), (between(1, 5000, N), chain_length(N, L)), max(Length, Start)),
    predicate_property(known_length(_, _), number_of_clauses(Stored)),
    format("~d starts a chain of ~d (~d lengths stored)~n", [Start, Length, Stored]),
    forall(member(N, [5, 30, 80]), (ways(N, N, W), format("p(~d) = ~d~n", [N, W]))),
    retractall(known_ways(_, _, _)),
    ( known_ways(_, _, _) -> writeln(stale) ; writeln(cleared) ).

:- initialization((main, halt)).
