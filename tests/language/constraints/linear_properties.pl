% library(clpr) and library(clpq) agree with plain Fourier-Motzkin elimination in exact arithmetic.
%
% A system is a list of row(Relation, Coefficients, Constant) over three unknowns. Coefficients are small,
% so that many systems are degenerate and imply equations.

:- use_module(library(clpr), []).
:- use_module(library(clpq), []).
:- use_module('../../support/properties').

test(Name, counterexample(Count, system, call(Property, Library), Case), all(Case, [])) :-
    member(Library, [clpr, clpq]),
    member(Property-Count,
           [ decides_satisfiability-30, binds_exactly_the_determined-20, finds_bounds-15, decides_entailment-15,
             minimises-15, projects-5, copies_are_independent-10, finds_integer_minimum-8
           ]),
    Name =.. [Property, Library].

system(case(Rows, Extra)) :-
    random_list(1, 6, row, Rows),
    row(Extra).

row(row(Relation, [A, B, C], Constant)) :-
    random_member(Relation, [>=, >=, >=, =<, =<, =<, >, <, =, =\=]),
    maplist([X]>>random_member(X, [-3, -1, -1, 0, 0, 0, 0, 1, 1, 2]), [A, B, C]),
    random_member(Constant, [-2, -1, 0, 0, 0, 1, 3]).

post_all(Library, Rows, Xs) :-
    length(Xs, 3),
    maplist(post(Library, Xs), Rows).

% Where it can, an equation goes through unification.
post(Library, Xs, Row) :-
    (   Row = row(=, Coefficients, Constant),
        pairs_keys_values(Pairs, Coefficients, Xs),
        exclude([A-_]>>(A =:= 0), Pairs, Terms),
        (   Terms = [1-X], var(X), Y = Constant
        ;   Terms = [1-X, -1-Y], var(X), var(Y), Constant =:= 0
        )
    ->  X = Y
    ;   constraint(Xs, Row, Constraint),
        Library:{Constraint}
    ).

constraint(Xs, Row, Constraint) :-
    Row = row(Relation, _, Constant),
    expression(Xs, Row, Expression),
    Constraint =.. [Relation, Expression, Constant].

expression([X, Y, Z], row(_, [A, B, C], _), A*X + Y*B + C*Z).

near(A, B) :-
    abs(A - B) < 1.0e-8.

% The oracle. An inequality is Strict-[A, B, C, Constant], and says that the sum is > or >= zero.

satisfiable(Rows) :-
    foldl(inequalities, Rows, System, []),
    feasible(System),
    !.

inequalities(row(Relation, Coefficients, Constant)) -->
    { Negated is -Constant,
      append(Coefficients, [Negated], Up),
      maplist([A, B]>>(B is -A), Up, Down)
    },
    sides(Relation, Up, Down).

sides(>=, Up, _) --> [0-Up].
sides(>, Up, _) --> [1-Up].
sides(=<, _, Down) --> [0-Down].
sides(<, _, Down) --> [1-Down].
sides(=, Up, Down) --> [0-Up, 0-Down].
sides(=\=, Up, Down) --> [1-Up] ; [1-Down].

feasible(System) :-
    (   System = [_-[_, _|_]|_]
    ->  findall(Next, without_first(System, Next), All),
        sort(All, Smaller),
        feasible(Smaller)
    ;   forall(member(Strict-[Constant], System), Constant >= Strict)
    ).

without_first(System, Strict-Rest) :-
    member(Strict-[0|Rest], System).
without_first(System, Strict-Rest) :-
    member(S-[A|As], System),
    A > 0,
    member(T-[B|Bs], System),
    B < 0,
    Strict is max(S, T),
    maplist(cancelled(A, B), As, Bs, Rest).

cancelled(A, B, X, Y, Z) :-
    Z is A * Y - B * X.

% The row with another relation and a rational constant, scaled to integers.
compared(row(_, Coefficients, _), Relation, Number, row(Relation, Scaled, Numerator)) :-
    (   between(1, 10000, Denominator),
        Numerator is round(Number * Denominator),
        near(Number * Denominator, Numerator)
    ->  true
    ;   domain_error(small_fraction, Number)
    ),
    maplist(scaled(Denominator), Coefficients, Scaled).

scaled(Factor, A, B) :-
    B is A * Factor.

allows(Rows, Row, Relation, Number) :-
    compared(Row, Relation, Number, Comparison),
    satisfiable([Comparison|Rows]).

unknown(1, row(_, [1, 0, 0], _)).
unknown(2, row(_, [0, 1, 0], _)).
unknown(3, row(_, [0, 0, 1], _)).

% The properties.

same_truth(A, B) :-
    (   \+ A
    ->  \+ B
    ;   \+ \+ B
    ).

if_posted(Library, Rows, Xs, Goal) :-
    (   post_all(Library, Rows, Xs)
    ->  call(Goal)
    ;   \+ satisfiable(Rows)
    ).

decides_satisfiability(Library, case(Rows, Extra)) :-
    same_truth(post_all(Library, [Extra|Rows], _), satisfiable([Extra|Rows])).

binds_exactly_the_determined(Library, case(Rows, _)) :-
    if_posted(Library, Rows, Xs,
              forall(( nth1(I, Xs, X), unknown(I, Row) ), is_bound_if_determined(Library, Rows, Row, X))).

is_bound_if_determined(Library, Rows, Row, X) :-
    (   number(X)
    ->  \+ allows(Rows, Row, =\=, X)
    ;   Library:inf(X, Least)
    ->  allows(Rows, Row, >, Least)
    ;   allows(Rows, Row, <, -1000)
    ).

finds_bounds(Library, case(Rows, Extra)) :-
    if_posted(Library, Rows, Xs, has_bounds(Library, Rows, Extra, Xs)).

has_bounds(Library, Rows, Row, Xs) :-
    expression(Xs, Row, Expression),
    (   Library:inf(Expression, Least, Xs, Vertex)
    ->  is_infimum(Rows, Row, Least),
        expression(Vertex, Row, Value),
        near(Value, Least)
    ;   allows(Rows, Row, <, -1000)
    ),
    (   Library:sup(Expression, Most)
    ->  \+ allows(Rows, Row, >, Most),
        allows(Rows, Row, >, Most - 1/8)
    ;   allows(Rows, Row, >, 1000)
    ).

is_infimum(Rows, Row, Least) :-
    \+ allows(Rows, Row, <, Least),
    allows(Rows, Row, <, Least + 1/8).

decides_entailment(Library, case(Rows, Extra)) :-
    Extra = row(Relation, Coefficients, Constant),
    memberchk(Relation-Opposite, [(>=)-(<), (>)-(=<), (=<)-(>), (<)-(>=), (=)-(=\=), (=\=)-(=)]),
    constraint([X, Y, Z], Extra, Constraint),
    if_posted(Library, Rows, [X, Y, Z],
              same_truth(Library:entailed(Constraint), \+ satisfiable([row(Opposite, Coefficients, Constant)|Rows]))).

minimises(Library, case(Rows, Extra)) :-
    if_posted(Library, Rows, Xs, is_minimised(Library, Rows, Extra, Xs)).

is_minimised(Library, Rows, Row, Xs) :-
    expression(Xs, Row, Expression),
    (   Library:inf(Expression, Least),
        compared(Row, =, Least, Equation),
        satisfiable([Equation|Rows])
    ->  Library:minimize(Expression),
        Library:entailed(Expression = Least),
        forall(( nth1(I, Xs, X), unknown(I, Unit) ), is_bound_if_determined(Library, [Equation|Rows], Unit, X))
    ;   \+ Library:minimize(Expression)
    ).

% A point satisfies the projection onto two unknowns exactly if the third can complete it.
projects(Library, case(Rows, _)) :-
    if_posted(Library, Rows, [X, Y, _], is_projected(Library, Rows, X, Y)).

is_projected(Library, Rows, X, Y) :-
    copy_term([X, Y], [A, B], Goals),
    ( memberchk(row(=\=, _, _), Rows) -> true ; term_variables(A-B, Own), term_variables(A-B-Goals, Own) ),
    forall(( between(-2, 2, I), between(-2, 2, J) ),
           same_truth(( maplist(call_in(Library), Goals), Library:{A = I, B = J} ),
                      satisfiable([row(=, [1, 0, 0], I), row(=, [0, 1, 0], J)|Rows]))).

call_in(Library, Goal) :-
    Library:Goal.

copies_are_independent(Library, case(Rows, Extra)) :-
    (   findall(Xs, post_all(Library, Rows, Xs), [[X, Y, Z]])
    ->  copy_term([Z, Y, X], [C, B, A]),
        same_truth(post(Library, [A, B, C], Extra), satisfiable([Extra|Rows])),
        ignore(post(Library, [A, B, C], Extra)),
        has_bounds(Library, Rows, Extra, [X, Y, Z])
    ;   \+ satisfiable(Rows)
    ).

finds_integer_minimum(Library, case(Rows, Extra)) :-
    findall(Value,
            ( length(Point, 3),
              maplist(between(-2, 2), Point),
              forall(member(Row, Rows), holds_at(Point, Row)),
              expression(Point, Extra, Expression),
              Value is Expression
            ),
            Values),
    (   post_all(Library, Rows, Xs),
        maplist(in_box(Library), Xs),
        expression(Xs, Extra, Objective),
        Library:bb_inf(Xs, Objective, Least, Vertex)
    ->  min_list(Values, Expected),
        near(Least, Expected),
        forall(member(Row, Rows), holds_at(Vertex, Row)),
        expression(Vertex, Extra, Reached),
        Reached =:= Expected
    ;   Values == []
    ).

in_box(Library, X) :-
    Library:{X >= -2.5, X < 3}.

holds_at(Point, Row) :-
    constraint(Point, Row, Constraint),
    (   Constraint = (A = B)
    ->  A =:= B
    ;   call(Constraint)
    ).
