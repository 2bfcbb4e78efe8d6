% Matrix arithmetic in terms of maplist, foldl and lambdas.
:- use_module(library(yall)).
:- use_module(library(apply)).
:- initialization(main, main).

transpose([[]|_], []) :- !.
transpose(M, [Heads|Rest]) :- maplist([[H|T], H, T]>>true, M, Heads, Tails), transpose(Tails, Rest).

dot(Xs, Ys, Dot) :- foldl([X, Y, S0, S]>>(S is S0 + X * Y), Xs, Ys, 0, Dot).

multiply(A, B, C) :-
    transpose(B, Columns),
    maplist({Columns}/[Row, Out]>>maplist(dot(Row), Columns, Out), A, C).

power(M, 1, M) :- !.
power(M, N, P) :-
    Half is N // 2, power(M, Half, H), multiply(H, H, Square),
    ( N mod 2 =:= 0 -> P = Square ; multiply(M, Square, P) ).

determinant([[X]], X) :- !.
determinant([Top|Rows], Det) :-
    findall(Term,
            ( nth0(I, Top, X),
              maplist({I}/[Row, Minor]>>nth0(I, Row, _, Minor), Rows, Minors),
              determinant(Minors, D), Term is (-1)**I * X * D ),
            Terms),
    sum_list(Terms, Det).

show(M) :- maplist([Row]>>(maplist([X]>>format("~|~t~w~7+", [X]), Row), nl), M).

main :-
    M = [[2, -1, 0], [4, 3, 1], [-2, 5, 7]],
    power(M, 4, P), show(P),
    determinant(M, D), writeln(D),
    power([[1, 1], [1, 0]], 200, [[_, Fibonacci]|_]), writeln(Fibonacci),
    flatten(M, Cells),
    partition([X]>>(X < 0), Cells, Negative, Others), writeln(Negative/Others),
    partition([X, O]>>compare(O, X, 2), Cells, Less, Equal, Greater), writeln(Less/Equal/Greater),
    scanl([X, A, B]>>(B is A + X), Cells, 0, Sums), writeln(Sums),
    Twice = [F, X, Z]>>(call(F, X, Y), call(F, Y, Z)),
    maplist(call(Twice, [U, V]>>(V is U * 3)), [1, 2], Ninefold), writeln(Ninefold).
