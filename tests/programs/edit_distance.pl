% Dynamic programming over lists: edit distance, knapsack and Pascal's triangle.
:- initialization(main, main).

distance(A, B, Distance) :-
    atom_chars(A, As), atom_chars(B, Bs),
    length(Bs, N), numlist(0, N, First),
    foldl(next_row(Bs), As, First, Last),
    last(Last, Distance).

next_row(Bs, A, [Corner|Above], [Left|Row]) :- Left is Corner + 1, cells(Bs, A, Corner, Above, Left, Row).

cells([], _, _, [], _, []).
cells([B|Bs], A, Corner, [Up|Above], Left, [Cell|Row]) :-
    ( A == B -> Change = 0 ; Change = 1 ),
    Cell is min(min(Up, Left) + 1, Corner + Change),
    cells(Bs, A, Up, Above, Cell, Row).

subsequence([], []).
subsequence([X|Xs], [X|Ys]) :- subsequence(Xs, Ys).
subsequence([_|Xs], Ys) :- subsequence(Xs, Ys).

load(Limit, Value-Names) :-
    subsequence([map-1-15, stove-6-30, rope-4-21, tent-9-44, food-5-33, book-2-4, axe-7-25], Items),
    aggregate_all(r(sum(W), sum(V), bag(N)), member(N-W-V, Items), r(Weight, Value, Names)),
    Weight =< Limit.

pascal(Row, Next) :- append(Row, [0], Padded), maplist(plus, [0|Row], Padded, Next).

main :-
    Words = [parallel, paralysis, palette, parable, 'pearl'],
    map_list_to_pairs(distance(paralel), Words, Scored),
    sort(1, @=<, Scored, Ranked), print(Ranked), nl,
    findall(L, load(16, L), Loads), max_member(Best, Loads), print(Best), nl,
    length(Rows, 7), foldl([R, R, N]>>pascal(R, N), Rows, [1], _),
    forall(member(R, Rows), (atomic_list_concat(R, ' ', Line), format("~t~w~t~24||~n", [Line]))).
