% Counts the placements of N queens and draws the first of the largest.
:- initialization(main, main).

queens(N, Queens) :- numlist(1, N, Columns), place(Columns, [], Queens).

place([], Queens, Queens).
place(Free, Placed, Queens) :-
    select(Q, Free, Rest),
    \+ ( nth1(Distance, Placed, P), abs(P - Q) =:= Distance ),
    place(Rest, [Q|Placed], Queens).

draw(N, Q) :-
    Before is 2 * (Q - 1), After is 2 * (N - Q),
    format("|~*c Q~*c |~n", [Before, 0' , After, 0'.]).

main :-
    forall(between(1, 7, N),
           ( aggregate_all(count, queens(N, _), Count),
             format("~t~d~3|: ~`.t~d~8+~n", [N, Count]) )),
    once(queens(8, Queens)),
    maplist(draw(8), Queens).
