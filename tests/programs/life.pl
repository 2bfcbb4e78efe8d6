% Conway's Game of Life on a set of live cells.
:- initialization(main, main).

neighbour(X/Y, NX/NY) :-
    between(-1, 1, DX), between(-1, 1, DY), DX/DY \== 0/0,
    plus(X, DX, NX), plus(Y, DY, NY).

generation(Live, Next) :-
    findall(N, (member(Cell, Live), neighbour(Cell, N)), All),
    msort(All, Sorted), clumped(Sorted, Counts),
    findall(Cell, ( member(Cell-K, Counts), ( K == 3 ; K == 2, ord_memberchk(Cell, Live) ) ), Next).

draw(Live) :-
    findall(X-Y, member(X/Y, Live), Pairs), pairs_keys_values(Pairs, Xs, Ys),
    min_list(Xs, Left), max_list(Xs, Right), min_member(Top, Ys), max_member(Bottom, Ys),
    format("from ~w~n", [Left/Top]),
    forall(between(Top, Bottom, Y),
           ( forall(between(Left, Right, X), ( memberchk(X/Y, Live) -> put_char(#) ; put_char('.') )),
             nl )).

run(Limit, Limit, _) :- !.
run(N, Limit, Live) :-
    ( N mod 15 =:= 0 -> length(Live, Count), format("generation ~d, ~d cells ", [N, Count]), draw(Live) ; true ),
    generation(Live, Next), succ(N, M), run(M, Limit, Next).

main :- sort([1/0, 2/0, 0/1, 1/1, 1/2], Seed), run(0, 46, Seed).
