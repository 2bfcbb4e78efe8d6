% Exact fractions, continued fractions and the printing of floats.
:- initialization(main, main).

harmonic(N, H) :- aggregate_all(sum(1 rdiv K), between(1, N, K), H).

continued(Q, [Whole|Terms]) :-
    Whole is floor(Q),
    Rest is Q - Whole,
    ( Rest =:= 0 -> Terms = [] ; Next is 1 rdiv Rest, continued(Next, Terms) ).

newton(X, Guess, Root) :-
    Better is (Guess + X / Guess) / 2,
    ( abs(Better - Guess) < 1.0e-12 -> Root = Better ; newton(X, Better, Root) ).

main :-
    forall(member(N, [1, 4, 30]),
           ( harmonic(N, H), format("H(~d) = ~w = ~15f~n", [N, H, H]) )),
    continued(415r93, Terms), writeln(Terms),
    R is rationalize(0.375), rational(R, Top, Bottom), writeln(Top/Bottom),
    newton(2, 1, Root), writeln(Root),
    forall(member(E, [7/2, 8/2, 2** -1, 2**0.5, 0.1+0.2, 1.0e15*10, 1/3.0e7, round(-2.5),
                      max(1, 1.5), atan(1, 2), 10 mod -3, copysign(2, -0.0), 1r3+0.5, e]),
           ( V is E, format("~q~t~22|~q~n", [E, V]) )),
    format("~2f ~0f ~4e ~g~n", [2.675, 1234.5678, 12345.678, 0.5]).
