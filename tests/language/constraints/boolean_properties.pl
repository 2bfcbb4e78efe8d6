% library(clpb) agrees with truth tables.

:- use_module(library(clpb)).
:- use_module('../../support/properties').

test(Property, counterexample(Count, case, Property, Case), all(Case, [])) :-
    member(Property-Count,
           [ labels_every_solution-20, labels_some_variables-10, binds_what_is_implied-20, counts-15,
             decides_tautologies-15, follows_unification-20, maximises-15, picks_a_solution-8,
             states_its_residue-10, copies_are_independent-10, quantifies_atoms-15
           ]).

% The quantified variables occur nowhere else.
case(case(Xs, Constraints, Extra, Weights)) :-
    length(Xs, 5),
    random_list(1, 3, expression(2, Xs), Constraints),
    expression(2, Xs, Extra),
    random_list(5, 5, random_between(-2, 2), Weights).

expression(Depth, Xs, Expression) :-
    Below is Depth - 1,
    random_between(1, 13, Kind),
    (   ( Depth =:= 0 ; Kind =:= 1 )
    ->  ( maybe(0.08) -> random_between(0, 1, Expression) ; random_member(Expression, Xs) )
    ;   Kind =:= 2
    ->  expression(Below, Xs, A),
        Expression = ~A
    ;   Kind =:= 3
    ->  expression(Below, [X, X|Xs], A),
        Expression = X^A
    ;   Kind =< 7
    ->  random_list(0, 4, expression(Below, Xs), List),
        random_between(0, 2, Low),
        random_between(1, 4, High),
        random_member(Expression, [+(List), *(List), card([Low-High], List), card([Low, High], List)])
    ;   random_member(Operator, [+, +, *, #, =:=, =\=, =<, >=, <, >]),
        expression(Below, Xs, A),
        expression(Below, Xs, B),
        Expression =.. [Operator, A, B]
    ).

value(Bit, Value) :- integer(Bit), !, Value = Bit.
value(~A, Value) :- !, value(A, X), Value is 1 - X.
value(X^A, Value) :- !, ( \+ ( bit(X), value(A, V), V =:= 1 ) -> Value = 0 ; Value = 1 ).
value(+(List), Value) :- !, maplist(value, List, Bits), max_list([0|Bits], Value).
value(*(List), Value) :- !, maplist(value, List, Bits), min_list([1|Bits], Value).
value(card(Counts, List), Value) :-
    !,
    maplist(value, List, Bits),
    sum_list(Bits, Sum),
    truth(( memberchk(Sum, Counts) ; member(Low-High, Counts), between(Low, High, Sum) ), Value).
value(Expression, Value) :-
    Expression =.. [Operator, A, B],
    value(A, X),
    value(B, Y),
    (   memberchk(Operator-Test, [(+)-(X + Y > 0), (*)-(X * Y > 0), (#)-(X =\= Y)])
    ->  truth(Test, Value)
    ;   truth(call(Operator, X, Y), Value)
    ).

truth(Goal, Value) :-
    ( \+ Goal -> Value = 0 ; Value = 1 ).

bit(0).
bit(1).

truth_table(Xs, Constraints, Rows) :-
    term_variables(Xs, Unknown),
    findall(Xs, ( maplist(bit, Unknown), value(*(Constraints), Value), Value =:= 1 ), Rows).

sorted_answers(Template, Goal, Sorted) :-
    findall(Template, Goal, Answers),
    msort(Answers, Sorted).

if_posted(Xs, Constraints, Rows, Goal) :-
    truth_table(Xs, Constraints, Rows),
    (   maplist(sat, Constraints)
    ->  Rows \== [],
        call(Goal)
    ;   Rows == []
    ).

labels_every_solution(case(Xs, Constraints, _, _)) :-
    truth_table(Xs, Constraints, Rows),
    findall(Xs, ( sat(+[1|Xs]), maplist(sat, Constraints), labeling(Xs) ), Rows),
    sorted_answers(Xs, ( maplist(sat, Constraints), labeling(Xs) ), Rows).

labels_some_variables(case(Xs, Constraints, _, _)) :-
    Xs = [A, _, B, _, C],
    truth_table(Xs, Constraints, Rows),
    findall([A, B, C], member(Xs, Rows), All),
    sort(All, Expected),
    sorted_answers([A, B, C], ( maplist(sat, Constraints), labeling([C, A, B]) ), Expected).

binds_what_is_implied(case(Xs, Constraints, _, _)) :-
    if_posted(Xs, Constraints, Rows, are_bound_if_implied(Xs, Rows)).

are_bound_if_implied(Xs, Rows) :-
    forall(( nth1(I, [0, 1|Xs], X), nth1(J, [0, 1|Xs], Y), I < J ),
           ( truth(X == Y, Same),
             truth(forall(member(Row, Rows), ( nth1(I, [0, 1|Row], V), nth1(J, [0, 1|Row], V) )), Same)
           )).

% The fifth variable is hidden from the count.
counts(case(Xs, Constraints, Extra, _)) :-
    Xs = [A, B, C, D, E],
    copy_term(Xs-Extra, [A, B, C, D, 1]-Expression),
    term_variables([A, B, C, D, E|Expression], [_, _, _, _, _|Quantified]),
    truth_table(Xs, [Expression|Constraints], Rows),
    findall([A, B, C, D], member(Xs, Rows), All),
    sort(All, Distinct),
    length(Distinct, Ways),
    length(Quantified, Free),
    Expected is Ways << Free,
    if_posted(Xs, Constraints, _, sat_count(Expression * +[1, A, B, C, D], Expected)).

decides_tautologies(case(Xs, Constraints, Extra, _)) :-
    truth_table(Xs, [Extra|Constraints], True),
    if_posted(Xs, Constraints, Rows,
              (   taut(Extra, Truth)
              ->  ( Truth == 1 -> True == Rows ; Truth == 0, True == [] )
              ;   True \== Rows, True \== []
              )).

follows_unification(case(Xs, Constraints, _, [W|_])) :-
    Xs = [A, B, C, D, E],
    Bit is W mod 2,
    Choice is W mod 3,
    nth0(Choice, [f(A, C) = f(B, Bit), f(A, B, C) = f(E, E, D), f(E, D) = f(Bit, A)], Unification),
    findall(Xs, ( Unification, truth_table(Xs, Constraints, Rows), member(Xs, Rows) ), Expected),
    sorted_answers(Xs, ( maplist(sat, Constraints), Unification, labeling(Xs) ), Expected).

maximises(case(Xs, Constraints, _, Weights)) :-
    truth_table(Xs, Constraints, Rows),
    findall(Sum-Row, ( member(Row, Rows), foldl([W, X, S0, S]>>(S is S0 + W * X), Weights, Row, 0, Sum) ), Scored),
    findall(Best-Row, ( max_member(Best-_, Scored), member(Best-Row, Scored) ), Expected),
    sorted_answers(Best-Xs, ( maplist(sat, Constraints), unknown_maximum(Weights, Xs, Best) ), Expected).

% weighted_maximum/3 takes only variables.
unknown_maximum(Weights, Xs, Best) :-
    pairs_keys_values(Pairs, Xs, Weights),
    partition([X-_]>>var(X), Pairs, Unknown, Known),
    pairs_keys_values(Unknown, Variables, Shares),
    weighted_maximum(Shares, Variables, Part),
    foldl([X-W, S0, S]>>(S is S0 + W * X), Known, Part, Best).

picks_a_solution(case(Xs, Constraints, _, [Seed|_])) :-
    if_posted(Xs, Constraints, Rows, ( random_labeling(Seed, Xs), ground(Xs), memberchk(Xs, Rows) )).

states_its_residue(case(Xs, Constraints, _, _)) :-
    Xs = [_|Shown],
    truth_table(Xs, Constraints, Rows),
    findall(Rest, member([_|Rest], Rows), All),
    sort(All, Expected),
    sorted_answers(Copy,
                   ( maplist(sat, Constraints), copy_term(Shown, Copy, Goals), maplist(call, Goals), labeling(Copy) ),
                   Expected).

copies_are_independent(case(Xs, Constraints, Extra, _)) :-
    truth_table(Xs, [Extra|Constraints], Narrower),
    if_posted(Xs, Constraints, Rows,
              ( reverse(Xs, Reversed),
                copy_term(Reversed-Xs-Extra, _-Ys-Copy),
                sorted_answers(Ys, ( sat(Copy), labeling(Ys) ), Narrower),
                ignore(sat(Copy)),
                sorted_answers(Xs, labeling(Xs), Rows)
              )).

quantifies_atoms(case(Xs, Constraints, _, _)) :-
    Xs = [A, B|_],
    truth_table(Xs, Constraints, Rows),
    truth(forall(( bit(P), bit(Q) ), memberchk([P, Q|_], Rows)), Truth),
    truth(( A = p, B = q, maplist(sat, Constraints) ), Truth),
    truth(( sat(*(Constraints)), sat(B =:= q), sat(A =:= p) ), Truth).
