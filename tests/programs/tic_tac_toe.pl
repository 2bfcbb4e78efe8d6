% Minimax with alpha-beta pruning plays both sides of a game.
:- initialization(main, main).

line(1,2,3). line(4,5,6). line(7,8,9). line(1,4,7).
line(2,5,8). line(3,6,9). line(1,5,9). line(3,5,7).

other(x, o).
other(o, x).

won(Board, P) :- line(A, B, C), arg(A, Board, P), arg(B, Board, P), arg(C, Board, P), !.

move(Board, P, Next) :- Board =.. [b|Cells], select(-, Cells, P, Played), Next =.. [b|Played].

search(Board, P, Alpha, Beta, Score, Best) :-
    nb_getval(nodes, N), N1 is N + 1, nb_setval(nodes, N1),
    other(P, Q),
    (   won(Board, Q) -> Score = -1, Best = none
    ;   findall(Next, move(Board, P, Next), Moves),
        (   Moves == [] -> Score = 0, Best = none
        ;   best(Moves, Q, Alpha, Beta, none, Score, Best)
        )
    ).

best([], _, Alpha, _, Best, Alpha, Best).
best([M|Ms], Q, Alpha, Beta, Best0, Score, Best) :-
    A is -Beta, B is -Alpha,
    search(M, Q, A, B, Reply, _),
    Value is -Reply,
    (   Value >= Beta -> Score = Value, Best = M
    ;   Value > Alpha -> best(Ms, Q, Value, Beta, M, Score, Best)
    ;   best(Ms, Q, Alpha, Beta, Best0, Score, Best)
    ).

play(Board, P) :-
    search(Board, P, -2, 2, Score, Next),
    (   Next == none
    ->  true
    ;   Next =.. [_|Cells],
        format("~w expects ~d: ~@~n", [P, Score, format("~w~w~w/~w~w~w/~w~w~w", Cells)]),
        other(P, Q), play(Next, Q)
    ).

main :-
    nb_setval(nodes, 0),
    play(b(x, o, -, -, -, -, -, -, -), x),
    nb_getval(nodes, Nodes), format("~D positions~n", [Nodes]).
