% The cheapest path through a grid of digits, with a heap and a red-black tree.
:- use_module(library(heaps)).
:- use_module(library(rbtrees)).
:- initialization(main, main).
:- dynamic cost/3.

load(File) :-
    read_file_to_string(File, Text, []),
    split_string(Text, "\n", "", Lines),
    forall(( nth0(Y, Lines, Line), string_chars(Line, Chars), nth0(X, Chars, Char) ),
           ( char_type(Char, digit(Weight)), assertz(cost(X, Y, Weight)) )).

neighbour(X-Y, X1-Y1, Cost) :-
    member(DX-DY, [1-0, 0-1, -1-0, 0-(-1)]),
    X1 is X + DX, Y1 is Y + DY,
    cost(X1, Y1, Cost).

search(Heap0, Seen0, Goal, Best, Seen) :-
    get_from_heap(Heap0, Distance, Cell, Heap1),
    (   Cell == Goal
    ->  Best = Distance, Seen = Seen0
    ;   rb_insert_new(Seen0, Cell, Distance, Seen1)
    ->  findall(D-Next, (neighbour(Cell, Next, C), D is Distance + C), Steps),
        foldl([D-N, H0, H]>>add_to_heap(H0, D, N, H), Steps, Heap1, Heap2),
        search(Heap2, Seen1, Goal, Best, Seen)
    ;   search(Heap1, Seen0, Goal, Best, Seen)
    ).

main :-
    load('data/risk.txt'),
    aggregate_all(max(X), cost(X, _, _), MaxX),
    aggregate_all(max(Y), cost(_, Y, _), MaxY),
    singleton_heap(Heap, 0, 0-0),
    rb_empty(Empty),
    search(Heap, Empty, MaxX-MaxY, Best, Seen),
    format("lowest risk to ~w is ~d~n", [MaxX-MaxY, Best]),
    rb_visit(Seen, Pairs),
    findall(D, member((_-0)-D, Pairs), TopRow),
    print(TopRow), nl.
