% Least and greatest values of an expression, over the reals or with some variables integral.
%
% Sense is 1 for the least value and -1 for the greatest. Shown is the program's own goal, which an
% answer states while the expression is not yet linear.

:- module('$clp_optimise', [extremum/7, optimise/4, integer_infimum/7]).

:- use_module(numbers).
:- use_module(polynomial).
:- use_module(simplex).
:- use_module(store).

% Calls Goal with the polynomial of Sense * Expression, as soon as that is linear.
when_linear(Domain, Sense, Expression, Shown, Goal) :-
    polynomial(Domain, Sense * Expression, Constant+Terms),
    (   is_linear(Terms)
    ->  call(Goal, Constant+Terms)
    ;   Retry = when_linear(Domain, Sense, Expression, Shown, Goal),
        wait(Domain, Expression, Domain:Shown, '$clp_optimise':Retry)
    ).

minimum(Domain, Constant+Terms, Objective) :-
    node_terms(Terms, Domain, Nodes),
    objective(Constant, Nodes, Objective),
    minimise(Objective).

% Vertex has the values of the list Variables at a point where Expression has its extreme, Bound.
extremum(Domain, Sense, Expression, Bound, Variables, Vertex, Shown) :-
    when_linear(Domain, Sense, Expression, Shown, find_extremum(Domain, Sense, Bound, Variables, Vertex)).

find_extremum(Domain, Sense, Bound, Variables, Vertex, Polynomial) :-
    must_be(list, Variables),
    findall(Least-Values,
            ( minimum(Domain, Polynomial, Objective),
              value(Objective, Least),
              maplist(current_value(Domain), Variables, Values)
            ),
            [Least-Values]),
    post(Domain, Bound = Sense * Least),
    Vertex = Values.

current_value(Domain, Expression, Value) :-
    term_variables(Expression, Variables),
    maplist(node(Domain), Variables, Nodes),
    maplist(value, Nodes, Values),
    copy_term_nat(Variables-Expression, Values-Ground),
    polynomial(Domain, Ground, Number+[]),
    number_in(Domain, Number, Value).

optimise(Domain, Sense, Expression, Shown) :-
    when_linear(Domain, Sense, Expression, Shown, hold(Domain)).

hold(Domain, Polynomial) :-
    minimum(Domain, Polynomial, Objective),
    hold_at_minimum(Objective, Determined, []),
    bind(Determined).

% A value within Tolerance of an integer is tried as that integer.
integer_infimum(Domain, Integers, Expression, Infimum, Vertex, Tolerance, Shown) :-
    must_be(list, Integers),
    must_be(number, Tolerance),
    maplist(must_be_unknown_or_number, Integers),
    when_linear(Domain, 1, Expression, Shown, branch_and_bound(Domain, Integers, Tolerance, Infimum, Vertex)).

must_be_unknown_or_number(X) :-
    (   var(X)
    ->  true
    ;   must_be(number, X)
    ).

branch_and_bound(Domain, Integers, Tolerance, Infimum, Vertex, Constant+Terms) :-
    findall(Best,
            ( node_terms(Terms, Domain, Nodes),
              objective(Constant, Nodes, Objective),
              search(problem(Domain, Objective, Integers, Tolerance), none, Best)
            ),
            [best(Least, Values)]),
    post(Domain, Infimum = Least),
    Vertex = Values.

% The best solution so far is passed along, as none or best(Value, Vertex), so the search has no side effect.
search(Problem, Best0, Best) :-
    Problem = problem(Domain, Objective, Integers, Tolerance),
    minimise(Objective),
    value(Objective, Least),
    (   improves(Best0, Least)
    ->  maplist(current_value(Domain), Integers, Values),
        pairs_keys_values(Point, Integers, Values),
        (   member(X-Value, Point),
            abs(Value - round(Value)) > Tolerance
        ->  Below is floor(Value),
            foldl(branch(Problem), [X =< Below, X >= Below + 1], Best0, Best)
        ;   rounded(Problem, Point, Found)
        ->  better(Found, Best0, Best)
        ;   % A strict inequality or a disequation excludes the point.
            member(X-Value, Point),
            var(X)
        ->  Near is round(Value),
            foldl(branch(Problem), [X = Near, X =< Near - 1, X >= Near + 1], Best0, Best)
        ;   Best = Best0
        )
    ;   Best = Best0
    ).

branch(Problem, Constraint, Best0, Best) :-
    Problem = problem(Domain, _, _, _),
    findall(Found, ( post(Domain, Constraint), search(Problem, Best0, Found) ), All),
    foldl(better, All, Best0, Best).

rounded(problem(Domain, Objective, _, _), Point, Found) :-
    findall(best(Least, Vertex),
            ( maplist(round_off(Domain), Point, Vertex),
              minimise(Objective),
              value(Objective, Least)
            ),
            [First|Others]),
    foldl(better, Others, First, Found).

round_off(Domain, X-Value, Integer) :-
    Integer is round(Value),
    post(Domain, X = Integer).

better(Found, Best0, Best) :-
    (   Found = best(Value, _),
        improves(Best0, Value)
    ->  Best = Found
    ;   Best = Best0
    ).

improves(none, _).
improves(best(Known, _), Value) :-
    order(Value, Known, -1).
