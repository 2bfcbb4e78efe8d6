% The levels of a satisfiable diagram that have the same value in every solution, or always equal an earlier level.

:- module('$clpb_consequences', [consequences/3]).

:- use_module(bdd).

% Facts has, for each of Depth levels, open, value(Bit) or same_as(Earlier).
consequences(Bdd, Depth, Facts) :-
    Bdd = bdd(Root, Nodes),
    length(Uses, Depth),
    maplist(unused, Uses),
    Table =.. [uses|Uses],
    note_uses(Root, Nodes, Table),
    arg(Root, Nodes, node(First, _, _)),
    classified(Uses, 1, First, Kinds),
    (   memberchk(dependent, Kinds)
    ->  equalities(Bdd, Kinds, Facts)
    ;   maplist(fact, Kinds, Facts)
    ).

% The flags say that some node of the level goes on by its low child only, its high child only, or both.
% Reach is the deepest level that one of them leads to.
unused(use(_Low, _High, _Both, 0)).

note_uses(I, Nodes, Table) :-
    (   I =< 2
    ->  true
    ;   arg(I, Nodes, Node),
        Node = node(Level, Low, High),
        arg(Level, Table, Use),
        (   High =:= 1
        ->  Use = use(true, _, _, Reach),
            level(Low, Nodes, Next)
        ;   Low =:= 1
        ->  Use = use(_, true, _, Reach),
            level(High, Nodes, Next)
        ;   Use = use(_, _, true, Reach),
            level(Low, Nodes, A),
            level(High, Nodes, B),
            Next is max(A, B)
        ),
        (   Next > Reach
        ->  setarg(4, Use, Next)
        ;   true
        ),
        Previous is I - 1,
        note_uses(Previous, Nodes, Table)
    ).

level(I, Nodes, Level) :-
    arg(I, Nodes, Node),
    Node = node(Level, _, _).

% A level is skipped if a path jumps over it, and dependent if the levels above it decide its value.
classified([], _, _, []).
classified([use(Low, High, Both, Reach)|Uses], Level, Jump, [Kind|Kinds]) :-
    (   Jump > Level
    ->  Kind = skipped
    ;   Both == true
    ->  Kind = branching
    ;   var(High)
    ->  Kind = value(0)
    ;   var(Low)
    ->  Kind = value(1)
    ;   Kind = dependent
    ),
    Next is Level + 1,
    Furthest is max(Jump, Reach),
    classified(Uses, Next, Furthest, Kinds).

fact(Kind, Fact) :-
    (   Kind = value(_)
    ->  Fact = Kind
    ;   Fact = open
    ).

% Each dependent level has a bit. A node's masks are the dependent levels that are 0, and 1, on all its
% paths. A level's followers are those that are 0 below all its low edges, and 1 below all its high edges.
equalities(Bdd, Kinds, Facts) :-
    foldl(level_bit, Kinds, Levels, 1, _),
    Table =.. [levels|Levels],
    bottom_up(Bdd, masks(Table), -1 - -1, 0-0, _),
    leaders(Levels, Kinds, 1, [], Facts).

level_bit(Kind, level(Bit, Followers), Next0, Next) :-
    (   Kind == dependent
    ->  Bit = Next0,
        Next is Next0 << 1
    ;   Bit = 0,
        Next = Next0
    ),
    (   ( Kind == dependent ; Kind == branching )
    ->  Followers = -1
    ;   Followers = 0
    ).

masks(Table, node(Level, Low, High), LowZeros-LowOnes, HighZeros-HighOnes, Zeros-Ones) :-
    arg(Level, Table, Entry),
    Entry = level(Bit, Followers),
    (   High =:= 1
    ->  Zeros is LowZeros \/ Bit,
        Ones = LowOnes
    ;   Low =:= 1
    ->  Zeros = HighZeros,
        Ones is HighOnes \/ Bit
    ;   Zeros is LowZeros /\ HighZeros,
        Ones is LowOnes /\ HighOnes
    ),
    (   Followers =:= 0
    ->  true
    ;   Fewer is Followers /\ LowZeros /\ HighOnes,
        setarg(2, Entry, Fewer)
    ).

leaders([], [], _, _, []).
leaders([level(Bit, Followers)|Levels], [Kind|Kinds], Level, Leaders0, [Fact|Facts]) :-
    (   Kind == dependent,
        member(Leader-Mask, Leaders0),
        Mask /\ Bit =\= 0
    ->  Fact = same_as(Leader),
        Leaders = Leaders0
    ;   fact(Kind, Fact),
        ( Followers =:= 0 -> Leaders = Leaders0 ; Leaders = [Level-Followers|Leaders0] )
    ),
    Next is Level + 1,
    leaders(Levels, Kinds, Next, Leaders, Facts).
