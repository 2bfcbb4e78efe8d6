% Reduced ordered binary decision diagrams, as ground terms.
%
% A diagram is bdd(Root, Nodes). The arguments of Nodes are node(Level, Low, High), where Low and High are
% the positions of earlier nodes. Position 1 is false and 2 is true. Each operation builds a new diagram
% with tables of its own, so there is no shared state, and the collector frees what is no longer used.
% Nodes are numbered in the order of a walk from the root, which makes equal functions identical terms.

:- module('$clpb_bdd',
          [ constant/2, literal/2, negation/2, combined/4, rewritten/3, exists/3, for_all/3, counting/3,
            size/2, support/2, bottom_up/5
          ]).

:- meta_predicate bottom_up(+, 4, +, +, -).

% They lie below every level.
terminals([node(0x3fffffff, 1, 1), node(0x3fffffff, 2, 2)|Tail], Tail).

constant(Value, bdd(Root, Nodes)) :-
    Root is Value + 1,
    terminals(List, []),
    Nodes =.. [nodes|List].

literal(Level, bdd(3, Nodes)) :-
    terminals(List, [node(Level, 1, 2)]),
    Nodes =.. [nodes|List].

size(bdd(Root, _), Root).

inner_nodes(bdd(_, Nodes), Inner) :-
    Nodes =.. [_, _, _|Inner].

% The levels that the function depends on, in order.
support(Bdd, Levels) :-
    inner_nodes(Bdd, Inner),
    maplist(arg(1), Inner, All),
    sort(All, Levels).

% Results has an argument for each node, from call(Step, Node, LowResult, HighResult, Result).
bottom_up(Bdd, Step, False, True, Results) :-
    inner_nodes(Bdd, Inner),
    same_length(Inner, Values),
    Results =.. [results, False, True|Values],
    steps(Inner, Values, Step, Results).

steps([], [], _, _).
steps([Node|Nodes], [Value|Values], Step, Results) :-
    Node = node(_, Low, High),
    arg(Low, Results, A),
    arg(High, Results, B),
    call(Step, Node, A, B, Value),
    steps(Nodes, Values, Step, Results).

negation(Bdd, Negation) :-
    Bdd = bdd(Root, _),
    inner_nodes(Bdd, Inner),
    maplist(negated_node, Inner, Negated),
    negated(Root, NewRoot),
    terminals(List, Negated),
    Nodes =.. [nodes|List],
    Negation = bdd(NewRoot, Nodes).

negated_node(node(Level, Low, High), node(Level, NewLow, NewHigh)) :-
    negated(Low, NewLow),
    negated(High, NewHigh).

negated(Position, Negated) :-
    (   Position > 2
    ->  Negated = Position
    ;   Negated is 3 - Position
    ).

% Building. A node in the making is made(Position, Parents). Parents is the part of the unique table for
% the nodes whose later child it is. The grammar rules list new nodes, and count them from N0 to N.

finished(made(Root, _), Inner, bdd(Root, Nodes)) :-
    terminals(List, Inner),
    Nodes =.. [nodes|List].

make(Level, Low, High, Made, N0, N, List, Tail) :-
    Low = made(I, LowParents),
    High = made(J, HighParents),
    (   I =:= J
    ->  Made = Low
    ;   I > J
    ->  Key is Level << 30 + 2 * J,
        Path is Level + J,
        entry(LowParents, Key, Path, Made)
    ;   Key is Level << 30 + 2 * I + 1,
        Path is Level + I,
        entry(HighParents, Key, Path, Made)
    ),
    (   var(Made)
    ->  N is N0 + 1,
        Made = made(N, _),
        List = [node(Level, I, J)|Tail]
    ;   N = N0,
        List = Tail
    ).

% A table is a tree that branches on the bits of Path and grows at its unbound leaves. A new Value is unbound.
entry(Table, Key, Path, Value) :-
    (   var(Table)
    ->  Table = entry(Key, Value, _, _)
    ;   Table = entry(Other, Known, Even, Odd),
        (   Other =:= Key
        ->  Value = Known
        ;   Rest is Path >> 1,
            (   Path /\ 1 =:= 0
            ->  entry(Even, Key, Rest, Value)
            ;   entry(Odd, Key, Rest, Value)
            )
        )
    ).

% Operator is and, or or xor.
combined(Operator, A, B, Result) :-
    A = bdd(I, As),
    B = bdd(J, Bs),
    (   I < J
    ->  combined(Operator, B, A, Result)
    ;   J =< 2
    ->  with_constant(Operator, J, A, B, Result)
    ;   functor(Memo, memo, I),
        combine(I, J, task(Operator, As, Bs, Memo, made(1, _), made(2, _)), Made, 2, _, Inner, []),
        finished(Made, Inner, Result)
    ).

with_constant(and, Root, A, Constant, Result) :-
    ( Root =:= 1 -> Result = Constant ; Result = A ).
with_constant(or, Root, A, Constant, Result) :-
    ( Root =:= 2 -> Result = Constant ; Result = A ).
with_constant(xor, Root, A, _, Result) :-
    ( Root =:= 1 -> Result = A ; negation(A, Result) ).

combine(I, J, Task, Made, N0, N, List, Tail) :-
    Task = task(Operator, As, Bs, Memo, False, True),
    (   ( I =< 2 ; J =< 2 ),
        decided(Operator, I, J, Position)
    ->  ( Position =:= 1 -> Made = False ; Made = True ),
        N = N0,
        List = Tail
    ;   arg(I, Memo, Table),
        entry(Table, J, J, Made),
        (   nonvar(Made)
        ->  N = N0,
            List = Tail
        ;   arg(I, As, A),
            arg(J, Bs, B),
            A = node(LevelA, LowA, HighA),
            B = node(LevelB, LowB, HighB),
            (   LevelA < LevelB
            ->  branch(LevelA, LowA, J, HighA, J, Task, Made, N0, N, List, Tail)
            ;   LevelA > LevelB
            ->  branch(LevelB, I, LowB, I, HighB, Task, Made, N0, N, List, Tail)
            ;   branch(LevelA, LowA, LowB, HighA, HighB, Task, Made, N0, N, List, Tail)
            )
        )
    ).

branch(Level, LowA, LowB, HighA, HighB, Task, Made, N0, N) -->
    combine(LowA, LowB, Task, Low, N0, N1),
    combine(HighA, HighB, Task, High, N1, N2),
    make(Level, Low, High, New, N2, N),
    { Made = New }.

decided(and, I, J, Position) :-
    (   ( I =:= 1 ; J =:= 1 )
    ->  Position = 1
    ;   I =:= J,
        Position = 2
    ).
decided(or, I, J, Position) :-
    (   ( I =:= 2 ; J =:= 2 )
    ->  Position = 2
    ;   I =:= J,
        Position = 1
    ).
decided(xor, I, J, Position) :-
    I =< 2,
    J =< 2,
    ( I =:= J -> Position = 1 ; Position = 2 ).

% Actions has an argument for each level, which says what replaces a node there:
%
%   a number    a node of that level; the levels must keep their order
%   low, high   that child
%   either      the child that is not false; no node of the level may have two
%   true        true
rewritten(bdd(Root, Nodes), Actions, Result) :-
    functor(Nodes, _, Size),
    functor(Memo, memo, Size),
    arg(1, Memo, made(1, _)),
    arg(2, Memo, made(2, _)),
    rewrite(Root, task(Nodes, Actions, Memo), Made, 2, _, Inner, []),
    finished(Made, Inner, Result).

rewrite(I, Task, Made, N0, N, List, Tail) :-
    Task = task(Nodes, Actions, Memo),
    arg(I, Memo, Made),
    (   nonvar(Made)
    ->  N = N0,
        List = Tail
    ;   arg(I, Nodes, Node),
        Node = node(Level, Low, High),
        arg(Level, Actions, Action),
        (   integer(Action)
        ->  rewrite(Low, Task, NewLow, N0, N1, List, List1),
            rewrite(High, Task, NewHigh, N1, N2, List1, List2),
            make(Action, NewLow, NewHigh, New, N2, N, List2, Tail)
        ;   replacement(Action, Low, High, Next),
            rewrite(Next, Task, New, N0, N, List, Tail)
        ),
        Made = New
    ).

replacement(low, Low, _, Low).
replacement(high, _, High, High).
replacement(either, Low, High, Child) :-
    Child is max(Low, High).
replacement(true, _, _, 2).

% Quantifies the levels of an ordered set. Those below all others go in one pass.
exists(Levels, Bdd, Result) :-
    support(Bdd, Support),
    ord_intersection(Support, Levels, Hidden),
    (   Hidden == []
    ->  Result = Bdd
    ;   ord_subtract(Support, Hidden, Kept),
        last([0|Kept], Lowest),
        last(Support, Depth),
        numlist(1, Depth, All),
        maplist(true_below(Lowest), All, Cut),
        Actions =.. [actions|Cut],
        rewritten(Bdd, Actions, Upper),
        include(>(Lowest), Hidden, Above),
        reverse(Above, Upwards),
        foldl(exists_level(All), Upwards, Upper, Result)
    ).

true_below(Lowest, Level, Action) :-
    ( Level > Lowest -> Action = true ; Action = Level ).

exists_level(All, Level, Bdd, Result) :-
    cofactor(All, Level, low, Bdd, Low),
    cofactor(All, Level, high, Bdd, High),
    combined(or, Low, High, Result).

cofactor(All, Level, Child, Bdd, Result) :-
    Actions =.. [actions|All],
    setarg(Level, Actions, Child),
    rewritten(Bdd, Actions, Result).

for_all(Levels, Bdd, Result) :-
    (   Levels == []
    ->  Result = Bdd
    ;   negation(Bdd, Negation),
        exists(Levels, Negation, Counterexamples),
        negation(Counterexamples, Result)
    ).

% True where a sum is allowed. Weights has Level-(IfFalse-IfTrue), in order, for what each level adds.
% Allowed has 0 or 1 for each sum from zero up, and its last element also stands for all greater sums.
counting(Weights, Allowed, Result) :-
    maplist(terminal(made(1, _), made(2, _)), Allowed, Last),
    reverse(Weights, Upwards),
    layers(Upwards, Last, [Made|_], 2, Inner, []),
    finished(Made, Inner, Untrimmed),
    last([0-none|Weights], Depth-_),
    findall(Level, between(1, Depth, Level), Levels),
    Actions =.. [actions|Levels],
    rewritten(Untrimmed, Actions, Result).

terminal(False, True, Bit, Made) :-
    ( Bit =:= 0 -> Made = False ; Made = True ).

% A layer has a node for each sum of the levels above it.
layers([], Layer, Layer, _) --> [].
layers([Level-(IfFalse-IfTrue)|Weights], Below, Top, N0) -->
    { shifted(IfFalse, Below, Lows),
      shifted(IfTrue, Below, Highs)
    },
    layer(Lows, Highs, Level, Layer, N0, N),
    layers(Weights, Layer, Top, N).

shifted(Count, Layer, Shifted) :-
    (   Count =:= 0
    ->  Shifted = Layer
    ;   last(Layer, Last),
        append(Layer, [Last], [_|Once]),
        Left is Count - 1,
        shifted(Left, Once, Shifted)
    ).

layer([], [], _, [], N, N) --> [].
layer([Low|Lows], [High|Highs], Level, [Made|Layer], N0, N) -->
    make(Level, Low, High, Made, N0, N1),
    layer(Lows, Highs, Level, Layer, N1, N).
