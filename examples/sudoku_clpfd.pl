% Sudoku as constraints: each row, column and box holds distinct digits.
%
%     orlog run examples/sudoku_clpfd.pl -g 'puzzle(Rows), sudoku(Rows), show(Rows)'

:- use_module(library(clpfd)).

%!  sudoku(?Rows)
%   Rows are the nine lists of a finished grid.
sudoku(Rows) :-
    length(Rows, 9),
    maplist(same_length(Rows), Rows),
    append(Rows, Cells),
    Cells ins 1..9,
    transpose(Rows, Columns),
    boxes(Rows, Boxes),
    append([Rows, Columns, Boxes], Units),
    maplist(all_distinct, Units),
    labeling([ff], Cells).

boxes([], []).
boxes([[], [], []|Rows], Boxes) :-
    boxes(Rows, Boxes).
boxes([[A, B, C|Top], [D, E, F|Middle], [G, H, I|Bottom]|Rows], [[A, B, C, D, E, F, G, H, I]|Boxes]) :-
    boxes([Top, Middle, Bottom|Rows], Boxes).

show(Rows) :-
    forall(member(Row, Rows), format("~w ~w ~w  ~w ~w ~w  ~w ~w ~w~n", Row)).

puzzle([ [_, 6, _, _, _, 7, _, 4, _],
         [_, _, _, 1, _, 2, _, 3, 9],
         [_, _, _, _, _, _, 5, _, _],
         [_, 4, _, _, _, _, _, _, 6],
         [_, _, 9, _, _, _, 8, _, _],
         [2, _, 8, _, _, _, _, 5, 4],
         [8, _, 3, _, _, _, _, _, _],
         [_, _, _, 9, _, _, _, _, 8],
         [_, 5, _, 6, _, _, _, 2, _]
       ]).
