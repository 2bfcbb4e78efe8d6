% Sudoku by always filling the cell with the fewest candidates.
:- initialization(main, main).

puzzle(["12..5...9", "..6..9.2.", "7.9.2...6", ".3...7.9.", "5..8.1..4",
        ".9.2...6.", "3...7.9.2", ".7.9..3..", "9...4..78"]).

cell('.', _) :- !.
cell(Char, N) :- atom_number(Char, N).

parse(Text, Row) :- string_chars(Text, Chars), maplist(cell, Chars, Row).

columns([[]|_], []) :- !.
columns(Rows, [Column|Columns]) :-
    maplist([[H|T], H, T]>>true, Rows, Column, Rests),
    columns(Rests, Columns).

boxes([], []).
boxes([[], [], []|Rows], Boxes) :- !, boxes(Rows, Boxes).
boxes([[A,B,C|X], [D,E,F|Y], [G,H,I|Z]|Rows], [[A,B,C,D,E,F,G,H,I]|Boxes]) :-
    boxes([X, Y, Z|Rows], Boxes).

holds(Cell, Unit) :- member(Other, Unit), Other == Cell, !.

peers(Units, Cell, Cell-Peers) :- include(holds(Cell), Units, Mine), append(Mine, Peers).

rank(Cell-Peers, Count-choice(Cell, Peers, Free)) :-
    include(integer, Peers, Used), sort(Used, Set),
    ord_subtract([1,2,3,4,5,6,7,8,9], Set, Free),
    length(Free, Count).

unrank(_-choice(Cell, Peers, _), Cell-Peers).

fill([]).
fill([Open|Opens]) :-
    maplist(rank, [Open|Opens], Ranked),
    keysort(Ranked, [_-choice(Cell, _, Free)|Others]),
    member(Cell, Free),
    maplist(unrank, Others, Rest),
    fill(Rest).

main :-
    puzzle(Lines), maplist(parse, Lines, Rows),
    columns(Rows, Columns), boxes(Rows, Boxes),
    append([Rows, Columns, Boxes], Units),
    term_variables(Rows, Cells),
    maplist(peers(Units), Cells, Open),
    fill(Open),
    forall(member(Row, Rows), format("~d ~d ~d | ~d ~d ~d | ~d ~d ~d~n", Row)).
