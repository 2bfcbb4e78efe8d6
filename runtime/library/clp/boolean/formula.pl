% Boolean expressions: checking them, and turning them into diagrams.
%
% A formula is constant(Bit), input(X), not(F), exists(X, F), card(Ranges, Fs), or join(Operator, Fs) for
% and, or or xor. An input is a variable, or stands for an atom. It is bound to its level before diagram/2.

:- module('$clpb_formula', [formula//2, diagram/2]).

:- use_module(bdd).

:- op(300, fy, ~).
:- op(500, yfx, #).

% Lists Atom-Input for each atom in the expression.
formula(Expression, Formula) -->
    (   { cyclic_term(Expression) }
    ->  { domain_error(acyclic_term, Expression) }
    ;   parsed(Expression, Parsed)
    ->  { Formula = Parsed }
    ;   { domain_error(clpb_expr, Expression) }
    ).

parsed(X, Formula) -->
    (   { var(X) }
    ->  { Formula = input(X) }
    ;   { X == 0 ; X == 1 }
    ->  { Formula = constant(X) }
    ;   { atom(X) }
    ->  { Formula = input(Input) },
        [X-Input]
    ;   { associative(X, Operator, _, _) }
    ->  { operands(X, Operator, Operands, []),
          Formula = join(Operator, Formulas)
        },
        each_parsed(Operands, Formulas)
    ;   { abbreviation(X, Meaning) }
    ->  parsed(Meaning, Formula)
    ;   parsed_compound(X, Formula)
    ).

parsed_compound(~A, not(F)) -->
    parsed(A, F).
parsed_compound(X^A, exists(X, F)) -->
    { var(X) },
    parsed(A, F).
parsed_compound(+(List), join(or, Fs)) -->
    { must_be(list, List) },
    each_parsed(List, Fs).
parsed_compound(*(List), join(and, Fs)) -->
    { must_be(list, List) },
    each_parsed(List, Fs).
parsed_compound(card(Counts, List), card(Ranges, Fs)) -->
    { must_be(list(ground), Counts),
      must_be(list, List),
      convlist(range, Counts, Ranges)
    },
    each_parsed(List, Fs).

each_parsed([], []) --> [].
each_parsed([X|Xs], [F|Fs]) -->
    parsed(X, F),
    each_parsed(Xs, Fs).

associative(A * B, and, A, B).
associative(A + B, or, A, B).
associative(A # B, xor, A, B).

operands(X, Operator, Operands, Tail) :-
    (   nonvar(X),
        associative(X, Operator, A, B)
    ->  operands(A, Operator, Operands, [B|Tail])
    ;   Operands = [X|Tail]
    ).

% Each keeps its variables in order, because that is the order of their levels.
abbreviation(A =:= B, ~(A # B)).
abbreviation(A =\= B, A # B).
abbreviation(A =< B, ~A + B).
abbreviation(A >= B, A + ~B).
abbreviation(A < B, ~A * B).
abbreviation(A > B, A * ~B).

range(Count, Range) :-
    (   integer(Count)
    ->  Range = Count-Count
    ;   Count = Low-High,
        must_be(integer, Low),
        must_be(integer, High),
        Range = Count
    ).

diagram(constant(Bit), Bdd) :-
    constant(Bit, Bdd).
diagram(input(Level), Bdd) :-
    literal(Level, Bdd).
diagram(not(F), Bdd) :-
    diagram(F, Positive),
    negation(Positive, Bdd).
diagram(exists(Level, F), Bdd) :-
    diagram(F, Body),
    exists([Level], Body, Bdd).
diagram(join(Operator, Fs), Bdd) :-
    partition(is_literal, Fs, Literals, Others),
    maplist(diagram, Literals, Simple),
    ( Operator == and -> constant(1, Unit) ; constant(0, Unit) ),
    joined_in_pairs([Unit|Simple], Operator, Start),
    foldl(join(Operator), Others, Start, Bdd).
diagram(card(Ranges, Fs), Bdd) :-
    length(Fs, Count),
    allowed(Ranges, Count, Allowed),
    (   maplist(weight, Fs, Weights)
    ->  keysort(Weights, Sorted),
        group_pairs_by_key(Sorted, Groups),
        maplist(total_weight, Groups, Totals),
        counting(Totals, Allowed, Bdd)
    ;   maplist(constant, Allowed, Last),
        reverse(Fs, Upwards),
        foldl(count_one, Upwards, Last-Count, [Bdd|_]-_)
    ).

is_literal(input(_)).
is_literal(not(input(_))).

join(Operator, F, Bdd0, Bdd) :-
    diagram(F, Operand),
    combined(Operator, Bdd0, Operand, Bdd).

% One at a time, many literals would take quadratic time.
joined_in_pairs(Bdds, Operator, Bdd) :-
    (   Bdds = [Only]
    ->  Bdd = Only
    ;   pairs_joined(Bdds, Operator, Fewer),
        joined_in_pairs(Fewer, Operator, Bdd)
    ).

pairs_joined(Bdds, Operator, Joined) :-
    (   Bdds = [A, B|Rest]
    ->  combined(Operator, A, B, Bdd),
        Joined = [Bdd|More],
        pairs_joined(Rest, Operator, More)
    ;   Joined = Bdds
    ).

% A bit for each count from zero, up to where the bits stop changing.
allowed(Ranges, Count, Allowed) :-
    findall(Bit,
            ( between(0, Count, Sum),
              ( member(Low-High, Ranges), between(Low, High, Sum) -> Bit = 1 ; Bit = 0 )
            ),
            Bits),
    reverse(Bits, Downwards),
    without_repeats(Downwards, Trimmed),
    reverse(Trimmed, Allowed).

without_repeats([Bit|Bits], Trimmed) :-
    (   Bits = [Bit|_]
    ->  without_repeats(Bits, Trimmed)
    ;   Trimmed = [Bit|Bits]
    ).

weight(input(Level), Level-(0-1)).
weight(not(input(Level)), Level-(1-0)).
weight(constant(Bit), 1-(Bit-Bit)).

total_weight(Level-Weights, Level-(IfFalse-IfTrue)) :-
    pairs_keys_values(Weights, Falses, Trues),
    sum_list(Falses, IfFalse),
    sum_list(Trues, IfTrue).

% A layer has a diagram for each count of the formulas before it, which number Before.
count_one(F, Below-Most, Layer-Before) :-
    Before is Most - 1,
    diagram(F, True),
    negation(True, False),
    count_layer(Below, Before, True, False, Layer).

count_layer([Same|Below], Room, True, False, Layer) :-
    (   Room < 0
    ->  Layer = []
    ;   Below = [OneMore|_]
    ->  combined(and, True, OneMore, A),
        combined(and, False, Same, B),
        combined(or, A, B, Bdd),
        Layer = [Bdd|Rest],
        Left is Room - 1,
        count_layer(Below, Left, True, False, Rest)
    ;   Layer = [Same]
    ).
