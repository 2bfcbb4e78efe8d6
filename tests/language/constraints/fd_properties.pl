% Every finite-domain constraint has the solutions that enumeration finds, however it is posted and solved.
%
% A case is case(Variables, Domains, Constraint). Domains are small sets with holes and negative values. A
% variable may occur several times in a constraint, and an integer may stand in its place.

:- use_module(library(clpfd)).
:- use_module('../../support/fd_meanings').
:- use_module('../../support/properties').

test(Family, counterexample(Count, case(Family), has_its_solutions, Case), all(Case, [])) :-
    family(Family, Count).
test(domain_consistent(Family), counterexample(6, distinct_case(Family), leaves_only_supported_values, Case),
     all(Case, [])) :-
    member(Family, [all_distinct, tuples_in]).
test(labeling_options, counterexample(20, labeling_case, is_labeled_in_any_way, Case), all(Case, [])).

family(operation(Name), 6) :-
    member(Name, [+, -, *, //, div, mod, rem, ^, min, max, abs]).
family(Family, 16) :-
    member(Family, [linear, nonlinear, reified, connectives, large_integers, several]).
family(Family, 6) :-
    member(Family,
           [ membership, sum, scalar_product, all_different, all_distinct, element, tuples_in, global_cardinality,
             circuit, chain, lex_chain, zcompare, serialized, disjoint2, cumulative, automaton, counting_automaton
           ]).

% Generating cases

case(Family, case(Xs, Domains, Constraint)) :-
    shape(Family, Count, Low, High),
    length(Xs, Count),
    maplist(domain(Low, High), Xs, Domains0),
    (   Family == large_integers
    ->  random_member(Offset, [1 << 31, 1 << 60, -(1 << 60), 1 << 63, -(1 << 63), 1 << 70]),
        maplist(maplist(shifted(Offset)), Domains0, Domains)
    ;   Domains = Domains0
    ),
    constraint(Family, Xs, Constraint).

shape(Family, Count, Low, High) :-
    (   memberchk(Family, [all_different, all_distinct, global_cardinality, lex_chain, disjoint2, element])
    ->  Count = 4, Low = -1, High = 3
    ;   Family == circuit
    ->  Count = 4, Low = 0, High = 4
    ;   memberchk(Family, [automaton, counting_automaton, connectives])
    ->  Count = 4, Low = -1, High = 2
    ;   Count = 3, Low = -4, High = 4
    ).

domain(Low, High, _, Values) :-
    random_member(Density, [0.3, 0.6, 0.9]),
    findall(Value, ( between(Low, High, Value), maybe(Density) ), Chosen),
    (   Chosen == []
    ->  random_between(Low, High, Only),
        Values = [Only]
    ;   Values = Chosen
    ).

shifted(Offset, Value, Shifted) :-
    Shifted is Value + Offset.

small(X) :-
    random_between(-3, 3, X).

operand(Xs, X) :-
    ( maybe(0.15) -> small(X) ; random_member(X, Xs) ).

% Mostly the variables themselves, in some order.
operands(Xs, Operands) :-
    random_permutation(Xs, Shuffled),
    maplist(mostly_itself(Xs), Shuffled, Operands).

mostly_itself(Xs, X, Operand) :-
    ( maybe(0.85) -> Operand = X ; operand(Xs, Operand) ).

relation(Relation) :-
    random_member(Relation, [#=, #=, #\=, #<, #=<, #>, #>=]).

compared(A, B, Comparison) :-
    relation(Relation),
    Comparison =.. [Relation, A, B].

operation(Name, A, B, Operation) :-
    ( Name == abs -> Operation = abs(A) ; Operation =.. [Name, A, B] ).

linear(Xs, Expression) :-
    random_list(1, 3, term(Xs), [First|Terms]),
    foldl(add_or_subtract, Terms, First, Expression).

term(Xs, Term) :-
    operand(Xs, X),
    small(A),
    random_member(Term, [X, X, -X, A * X, X * A]).

add_or_subtract(Term, Sum, Expression) :-
    random_member(Expression, [Sum + Term, Sum - Term]).

expression(Names, Depth, Xs, Expression) :-
    (   ( Depth =:= 0 ; maybe(0.2) )
    ->  operand(Xs, Expression)
    ;   Below is Depth - 1,
        random_member(Name, Names),
        expression(Names, Below, Xs, A),
        ( Name == (^) -> operand(Xs, B) ; expression(Names, Below, Xs, B) ),
        operation(Name, A, B, Expression)
    ).

formula(Depth, Xs, Formula) :-
    (   Depth =:= 0
    ->  random_member(Family, [linear, nonlinear, membership, bit, bit]),
        constraint(Family, Xs, Formula)
    ;   random_between(0, 1, Drop),
        Below is max(0, Depth - 1 - Drop),
        formula(Below, Xs, A),
        formula(Below, Xs, B),
        random_member(Formula, [#\ A, A #/\ B, A #\/ B, A #\ B, A #==> B, A #<== B, A #<==> B])
    ).

constraint(operation(Name), Xs, Constraint) :-
    operands(Xs, [A, B, C]),
    operation(Name, A, B, Operation),
    compared(Operation, C, Comparison),
    random_member(Constraint, [Operation #= C, Comparison]).
constraint(linear, Xs, Constraint) :-
    linear(Xs, A),
    linear(Xs, B),
    compared(A, B, Constraint).
constraint(nonlinear, Xs, Constraint) :-
    Names = [+, -, *, //, div, mod, rem, ^, min, max, abs],
    expression(Names, 2, Xs, A),
    expression(Names, 1, Xs, B),
    compared(A, B, Constraint).
constraint(large_integers, Xs, Constraint) :-
    Names = [+, -, -, *, //, div, mod, rem, min, max, abs],
    expression(Names, 2, Xs, A),
    expression(Names, 1, Xs, B),
    compared(A, B, Comparison),
    random_member(Constraint, [Comparison, Comparison, #\ Comparison]).
constraint(bit, Xs, Bit) :-
    ( maybe(0.1) -> random_between(0, 1, Bit) ; random_member(Bit, Xs) ).
constraint(membership, Xs, X in Domain) :-
    operand(Xs, X),
    maplist(small, [A, B]),
    C is A + 2,
    random_member(Domain, [A..C, inf..A, A..sup, A..C \/ B, inf..A \/ C..sup]).
constraint(reified, [Bit|Xs], Constraint #<==> Bit) :-
    random_member(Name, [*, //, div, mod, rem, ^, min, max, abs]),
    random_member(Family, [linear, nonlinear, membership, operation(Name)]),
    random_member(Third, [Bit|Xs]),
    constraint(Family, [Third|Xs], Constraint).
constraint(connectives, Xs, Formula) :-
    formula(2, Xs, Formula).
constraint(several, Xs, (A, B, C)) :-
    maplist(any_constraint(Xs), [A, B, C]).
constraint(sum, Xs, sum(Operands, Relation, Total)) :-
    random_list(0, 4, operand(Xs), Operands),
    relation(Relation),
    linear(Xs, Total).
constraint(scalar_product, Xs, scalar_product(Coefficients, Operands, Relation, Total)) :-
    random_list(0, 4, operand(Xs), Operands),
    same_length(Operands, Coefficients),
    maplist(small, Coefficients),
    relation(Relation),
    operand(Xs, Total).
constraint(all_different, Xs, all_different(Operands)) :-
    operands(Xs, Operands).
constraint(all_distinct, Xs, all_distinct(Operands)) :-
    operands(Xs, Operands).
constraint(element, Xs, element(Index, List, Value)) :-
    operands(Xs, [Index, Value|_]),
    random_list(1, 4, operand([0, 2|Xs]), List).
constraint(tuples_in, Xs, tuples_in(Tuples, Table)) :-
    random_between(1, 3, Width),
    random_list(1, 2, random_list(Width, Width, operand(Xs)), Tuples),
    random_list(1, 25, random_list(Width, Width, small), Table).
constraint(global_cardinality, Xs, Constraint) :-
    operands(Xs, [Count, A, B, C]),
    random_permutation([-1, 0, 1, 2], [K, L, M|_]),
    maplist(operand([0, 1, 1, 2, Count]), [P, Q]),
    Counts = [K-Count, L-P, M-Q],
    random_list(3, 3, random_list(3, 3, random_between(0, 1)), Matrix),
    random_member(Constraint,
                  [ global_cardinality([A, B, C], Counts),
                    global_cardinality([A, B, C], Counts, [consistency(value)]),
                    global_cardinality([A, B, C], Counts, [cost(Count, Matrix)])
                  ]).
constraint(circuit, Xs, circuit(Successors)) :-
    operands(Xs, Operands),
    random_member(Length, [1, 2, 3, 4, 4, 4]),
    length(Successors, Length),
    append(Successors, _, Operands).
constraint(chain, Xs, chain(Operands, Relation)) :-
    operands(Xs, Operands),
    random_member(Relation, [#=, #<, #=<, #>, #>=]).
constraint(lex_chain, Xs, lex_chain(Lists)) :-
    random_between(1, 3, Width),
    random_list(2, 3, random_list(Width, Width, operand(Xs)), Lists).
constraint(zcompare, Xs, zcompare(Order, A, B)) :-
    operands(Xs, [A, B, _]),
    random_member(Order, [<, =, >, _, _, _]).
constraint(serialized, Xs, serialized(Starts, Durations)) :-
    operands(Xs, Starts),
    random_list(3, 3, random_between(0, 3), Durations).
constraint(disjoint2, Xs, disjoint2(Rectangles)) :-
    random_list(2, 3, rectangle(Xs), Rectangles).
constraint(cumulative, Xs, cumulative(Tasks, [limit(Limit)])) :-
    operands(Xs, Starts),
    maplist(task(Xs), Starts, Tasks),
    random_between(1, 4, Limit).
constraint(automaton, Xs, automaton(Labels, [source(a), sink(b), sink(c)], Arcs)) :-
    operands(Xs, Labels),
    random_list(4, 12, arc, Arcs).
constraint(counting_automaton, [Final|Xs], Constraint) :-
    operands(Xs, Labels),
    findall(From-Label, ( member(From, [a, b]), between(-1, 2, Label), maybe(0.8) ), Exits),
    maplist(counting_arc(Element, Counter), Exits, Arcs),
    Constraint = automaton(Xs, Element, Labels, [source(a), sink(a), sink(b)], Arcs, [Counter], [0], [Final]).

any_constraint(Xs, Constraint) :-
    random_member(Family, [linear, nonlinear, reified, sum, all_different, all_distinct, element, tuples_in]),
    constraint(Family, Xs, Constraint).

rectangle(Xs, r(X, Width, Y, Height)) :-
    maplist(operand(Xs), [X, Y]),
    maplist(random_between(1, 2), [Width, Height]).

task(Xs, Start, task(Start, Duration, _, Use, _)) :-
    mostly_between(1, 3, Xs, Duration),
    mostly_between(0, 3, Xs, Use).

mostly_between(Low, High, Xs, X) :-
    ( maybe(0.85) -> random_between(Low, High, X) ; random_member(X, Xs) ).

arc(arc(From, Label, To)) :-
    random_member(From, [a, b]),
    random_between(-1, 2, Label),
    random_member(To, [a, b, b, c]).

counting_arc(Element, Counter, From-Label, arc(From, Label, To, [Next])) :-
    random_member(To, [a, b]),
    random_member(Next, [Counter, Counter + 1, Counter + Element, max(Counter, Element), 0]).

distinct_case(Family, case(Xs, Domains, Constraint)) :-
    random_between(3, 4, Width),
    length(Xs, Width),
    maplist(domain(-1, 3), Xs, Domains),
    (   Family == all_distinct
    ->  Constraint = all_distinct(Xs)
    ;   random_list(5, 30, random_list(Width, Width, random_between(-1, 3)), Table),
        Constraint = tuples_in([Xs], Table)
    ).

labeling_case(labeled(Case, [Selection, Order, Branching], Objective)) :-
    random_member(Family, [linear, nonlinear, all_different]),
    case(Family, Case),
    random_member(Selection, [leftmost, ff, ffc, min, max]),
    random_member(Order, [up, down]),
    random_member(Branching, [step, enum, bisect]),
    Case = case(Xs, _, _),
    expression([+, -, *, min, abs], 2, Xs, Expression),
    random_member(Objective, [min(Expression), max(Expression)]).

% Properties

solutions(case(Xs, Domains, Constraint), Solutions) :-
    findall(Xs, ( maplist(member, Xs, Domains), \+ \+ holds(Constraint) ), Solutions).

restrict(X, [Value|Values]) :-
    foldl(joined, Values, Value, Domain),
    X in Domain.

joined(Value, Domain, Domain \/ Value).

has_its_solutions(Case) :-
    solutions(Case, Expected),
    Case = case(Xs, _, _),
    forall(way(Case, Goal), ( findall(Xs, Goal, Found), Found == Expected )),
    Case = case([A, B|_], _, _),
    findall(Xs, ( posted(Case), A = B, label(Xs) ), Unified),
    findall(Xs, ( A = B, member(Xs, Expected) ), Unified).

posted(case(Xs, Domains, Constraint)) :-
    maplist(restrict, Xs, Domains),
    checked(Constraint).

way(Case, ( posted(Case), label(Xs), has_decided(Constraint) )) :-
    Case = case(Xs, _, Constraint).
way(case(Xs, Domains, Constraint), ( checked(Constraint), maplist(restrict, Xs, Domains), label(Xs) )) :-
    Constraint \= cumulative(_, _),
    % One large domain can leave another variable a vast range, whose bounds then creep a step at a time.
    Domains = [[Least|_]|_],
    abs(Least) < 100.
way(Case, ( posted(Case), same_length(Xs, Values), maplist(member, Values, Domains), Xs = Values )) :-
    Case = case(Xs, Domains, _).
way(case(Xs, Domains, Constraint), ( maplist(member, Xs, Domains), checked(Constraint) )).
way(Case, ( residue(Case, Xs, Goals), maplist(call, Goals), label(Xs) )) :-
    Case = case(Xs, _, _).

% An integer that is not a truth value is an error where a variable would just fail.
checked(Constraint) :-
    catch(Constraint, error(domain_error(clpfd_reifiable_expression, _), _), fail).

has_decided(Constraint) :-
    (   Constraint = zcompare(Order, A, B)
    ->  compare(Expected, A, B),
        Order == Expected
    ;   true
    ).

residue(Case, Copy, Goals) :-
    Case = case(Xs, _, _),
    findall(Plain-Found, ( posted(Case), copy_term(Xs, Plain, Found) ), [Copy-Goals]).

leaves_only_supported_values(Case) :-
    solutions(Case, Solutions),
    Case = case(Xs, _, _),
    (   posted(Case)
    ->  transpose(Solutions, Columns),
        maplist(has_values, Xs, Columns)
    ;   Solutions == []
    ).

has_values(X, Column) :-
    sort(Column, Values),
    findall(Value, ( fd_dom(X, Domain), Value in Domain, indomain(Value) ), Values).

is_labeled_in_any_way(labeled(Case, Options, Objective)) :-
    solutions(Case, Expected),
    Case = case(Xs, _, _),
    findall(Xs, ( posted(Case), labeling(Options, Xs) ), Found),
    msort(Found, Expected),
    ( Objective = min(Cost) -> true ; Objective = max(Gain), Cost = -Gain ),
    findall(Value-Xs, ( posted(Case), labeling([Objective|Options], Xs), Value is Cost ), Ranked),
    keysort(Ranked, Ranked),
    pairs_values(Ranked, All),
    msort(All, Expected).
