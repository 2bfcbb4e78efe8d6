% Constraints over the rational numbers: library(clpr) with exact arithmetic.

:- module(clpq,
          [ {}/1, bb_inf/3, bb_inf/4, clp_type/2, dump/3, entailed/1, inf/2, inf/4,
            maximize/1, minimize/1, ordering/1, sup/2, sup/4
          ]).

:- use_module('linear/optimise').
:- use_module('linear/projection').
:- use_module('linear/store').

%!  {}(+Constraints)
%   As in library(clpr), but exact. So are all of that library's other predicates except bb_inf/5.
{Constraints} :-
    post(clpq, Constraints).

entailed(Constraint) :-
    is_entailed(clpq, Constraint).

inf(Expression, Infimum) :-
    extremum(clpq, 1, Expression, Infimum, [], _, inf(Expression, Infimum)).

inf(Expression, Infimum, Variables, Vertex) :-
    extremum(clpq, 1, Expression, Infimum, Variables, Vertex, inf(Expression, Infimum, Variables, Vertex)).

sup(Expression, Supremum) :-
    extremum(clpq, -1, Expression, Supremum, [], _, sup(Expression, Supremum)).

sup(Expression, Supremum, Variables, Vertex) :-
    extremum(clpq, -1, Expression, Supremum, Variables, Vertex, sup(Expression, Supremum, Variables, Vertex)).

minimize(Expression) :-
    optimise(clpq, 1, Expression, minimize(Expression)).

maximize(Expression) :-
    optimise(clpq, -1, Expression, maximize(Expression)).

bb_inf(Integers, Expression, Infimum) :-
    bb_inf(Integers, Expression, Infimum, _).

bb_inf(Integers, Expression, Infimum, Vertex) :-
    integer_infimum(clpq, Integers, Expression, Infimum, Vertex, 0, bb_inf(Integers, Expression, Infimum, Vertex)).

dump(Variables, Names, Constraints) :-
    dump_constraints(Variables, Names, Constraints).

ordering(Order) :-
    prefer(clpq, Order).

clp_type(Variable, Library) :-
    variable(Variable, Library, _, _).
