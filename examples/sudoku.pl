% Sudoku by search, always filling the cell that has the fewest digits left.
%
%     orlog batch examples/sudoku.pl --queries examples/sudoku.jobs

% Puzzle and Grid are 81 characters, row by row. A full stop is an empty cell.
sudoku(Puzzle, Grid) :-
    atom_chars(Puzzle, Chars),
    length(Chars, 81),
    foldl(cell, Chars, Cells, 0, _),
    partition(is_given, Cells, Given, Open),
    foldl(place, Given, Open, Left),
    \+ ( select(A, Given, Others), member(B, Others), clash(A, B) ),
    fill(Left),
    maplist(digit, Cells, Digits),
    atomic_list_concat(Digits, Grid).

cell(Char, cell(Digit, at(Row, Column, Box), [1, 2, 3, 4, 5, 6, 7, 8, 9]), N, Next) :-
    (   Char == '.' -> true ; atom_number(Char, Digit) ),
    Row is N // 9,
    Column is N mod 9,
    Box is Row // 3 * 3 + Column // 3,
    Next is N + 1.

digit(cell(Digit, _, _), Digit).

is_given(cell(Digit, _, _)) :- integer(Digit).

clash(cell(Digit, Here, _), cell(Digit, There, _)) :- sees(Here, There).

sees(at(R, C, B), at(R1, C1, B1)) :- ( R =:= R1 -> true ; C =:= C1 -> true ; B =:= B1 ).

% Takes a cell's digit away from the open cells that it sees.
place(cell(Digit, Here, _), Open, Left) :-
    maplist(narrow(Digit, Here), Open, Left).

narrow(Digit, Here, cell(Own, There, Options), cell(Own, There, Fewer)) :-
    (   sees(Here, There), selectchk(Digit, Options, Fewer) -> true ; Fewer = Options ).

fill([]).
fill([Cell|Cells]) :-
    map_list_to_pairs(choices, [Cell|Cells], Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, [Tightest|Open]),
    Tightest = cell(Digit, _, Options),
    member(Digit, Options),
    place(Tightest, Open, Left),
    fill(Left).

choices(cell(_, _, Options), Count) :- length(Options, Count).
