% Counting, choosing and enumerating the solutions of a diagram.

:- module('$clpb_solutions', [restricted/3, solution/2, count/3, nth_solution/3, best_solution/4]).

:- use_module(bdd).
:- use_module(store).

% Ordered has the variables of Expression, and Bdd has a level for each of them and no other. It is true
% where they satisfy Expression and the constraints, whatever the atoms are.
restricted(Expression, Ordered, Bdd) :-
    term_variables(Expression, Variables),
    findall(Positions-Found, positions_and_diagram(Expression, Variables, Positions, Found), [Order-Bdd]),
    Table =.. [variables|Variables],
    maplist(argument_of(Table), Order, Ordered).

argument_of(Table, Position, X) :-
    arg(Position, Table, X).

positions_and_diagram(Expression, Variables, Positions, Bdd) :-
    opened([], Expression, Inputs, Whole),
    copy_term_nat(Variables-Inputs, Numbers-Marked),
    foldl(number_next, Numbers, 1, _),
    findall(Level, ( nth1(Level, Marked, variable(_, X)), var(X) ), Hidden),
    findall(Level, nth1(Level, Marked, atom(_)), Atoms),
    exists(Hidden, Whole, Visible),
    for_all(Atoms, Visible, Sparse),
    closed_up(Marked, 1, Levels, Positions),
    Actions =.. [actions|Levels],
    rewritten(Sparse, Actions, Bdd).

number_next(N, N, Next) :-
    Next is N + 1.

closed_up([], _, [], []).
closed_up([Input|Inputs], Level, [Action|Actions], Positions) :-
    (   Input = variable(_, Position),
        integer(Position)
    ->  Action = Level,
        Next is Level + 1,
        Positions = [Position|Rest]
    ;   Action = low,
        Next = Level,
        Positions = Rest
    ),
    closed_up(Inputs, Next, Actions, Rest).

% The children of a node at a level that it may lie below.
children(Nodes, I, Level, Low, High) :-
    arg(I, Nodes, Node),
    (   Node = node(Level, A, B)
    ->  Low = A,
        High = B
    ;   Low = I,
        High = I
    ).

% Bits has an element for each level. Solutions come in lexicographic order.
solution(bdd(Root, Nodes), Bits) :-
    Root > 1,
    solution(Bits, 1, Root, Nodes).

solution([], _, _, _).
solution([Bit|Bits], Level, I, Nodes) :-
    children(Nodes, I, Level, Low, High),
    choose(Low, High, Bit, Child),
    Next is Level + 1,
    solution(Bits, Next, Child, Nodes).

choose(Low, High, Bit, Child) :-
    (   High =:= 1
    ->  Bit = 0, Child = Low
    ;   Low =:= 1
    ->  Bit = 1, Child = High
    ;   (   Bit = 0, Child = Low
        ;   Bit = 1, Child = High
        )
    ).

count(Bdd, Depth, Count) :-
    counts(Bdd, Depth, Counts),
    Bdd = bdd(Root, _),
    arg(Root, Counts, Count).

% Each node's count is over all the levels, so it is the mean of its children's.
counts(Bdd, Depth, Counts) :-
    All is 1 << Depth,
    bottom_up(Bdd, mean, 0, All, Counts).

mean(_, Low, High, Mean) :-
    Mean is (Low + High) >> 1.

% Index counts from zero.
nth_solution(Bdd, Index, Bits) :-
    length(Bits, Depth),
    counts(Bdd, Depth, Counts),
    Bdd = bdd(Root, Nodes),
    nth_solution(Bits, 1, Root, Index, Nodes, Counts).

nth_solution([], _, _, _, _, _).
nth_solution([Bit|Bits], Level, I, Index, Nodes, Counts) :-
    children(Nodes, I, Level, Low, High),
    arg(Low, Counts, Count),
    Before is Count >> Level,
    (   Index < Before
    ->  Bit = 0, Child = Low, Rest = Index
    ;   Bit = 1, Child = High, Rest is Index - Before
    ),
    Next is Level + 1,
    nth_solution(Bits, Next, Child, Rest, Nodes, Counts).

% Enumerates the solutions whose sum of Weights, one for each level, is the greatest.
%
% The regret of a node is the least that a path from it loses, against taking just the positive weights.
best_solution(Bdd, Weights, Maximum, Bits) :-
    Bdd = bdd(Root, Nodes),
    Root > 1,
    Table =.. [weights|Weights],
    bottom_up(Bdd, least_regret(Table), none, 0, Regrets),
    include(<(0), Weights, Gains),
    sum_list(Gains, Ideal),
    arg(Root, Regrets, Regret),
    Maximum is Ideal - Regret,
    best_path(Weights, 1, Root, Nodes, Regrets, Bits).

least_regret(Table, node(Level, _, _), Low, High, Least) :-
    arg(Level, Table, Weight),
    regrets(Weight, Low, High, A, B),
    (   A @< B
    ->  Least = A
    ;   Least = B
    ).

% In the standard order, none comes after every number.
regrets(Weight, Low, High, IfFalse, IfTrue) :-
    ( Low == none -> IfFalse = none ; IfFalse is Low + max(0, Weight) ),
    ( High == none -> IfTrue = none ; IfTrue is High + max(0, -Weight) ).

best_path([], _, _, _, _, []).
best_path([Weight|Weights], Level, I, Nodes, Regrets, [Bit|Bits]) :-
    children(Nodes, I, Level, Low, High),
    arg(Low, Regrets, BelowLow),
    arg(High, Regrets, BelowHigh),
    regrets(Weight, BelowLow, BelowHigh, IfFalse, IfTrue),
    (   IfFalse @< IfTrue
    ->  choose(Low, 1, Bit, Child)
    ;   IfFalse @> IfTrue
    ->  choose(1, High, Bit, Child)
    ;   choose(Low, High, Bit, Child)
    ),
    Next is Level + 1,
    best_path(Weights, Next, Child, Nodes, Regrets, Bits).
