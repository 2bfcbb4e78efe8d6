% Constraints over the real numbers, computed with floats. The solver is under linear/.

:- module(clpr,
          [ {}/1, bb_inf/3, bb_inf/4, bb_inf/5, clp_type/2, dump/3, entailed/1, inf/2, inf/4,
            maximize/1, minimize/1, ordering/1, sup/2, sup/4
          ]).

:- use_module('linear/optimise').
:- use_module('linear/projection').
:- use_module('linear/store').

%!  {}(+Constraints)
%   Adds comparisons (`=`, `=:=`, `=\=`, `<`, `=<`, `>`, `>=`), joined by `,` and `;`. One that is not linear
%   waits until it is.
{Constraints} :-
    post(clpr, Constraints).

%!  entailed(+Constraint)
%   The linear constraints so far imply Constraint.
entailed(Constraint) :-
    is_entailed(clpr, Constraint).

%!  inf(+Expression, -Infimum)
%!  inf(+Expression, -Infimum, +Variables, -Vertex)
%   Infimum is the greatest lower bound of Expression, and Vertex has the values of Variables there. Fails if
%   there is none.
inf(Expression, Infimum) :-
    extremum(clpr, 1, Expression, Infimum, [], _, inf(Expression, Infimum)).

inf(Expression, Infimum, Variables, Vertex) :-
    extremum(clpr, 1, Expression, Infimum, Variables, Vertex, inf(Expression, Infimum, Variables, Vertex)).

%!  sup(+Expression, -Supremum)
%!  sup(+Expression, -Supremum, +Variables, -Vertex)
%   As inf/2 and inf/4, for the least upper bound.
sup(Expression, Supremum) :-
    extremum(clpr, -1, Expression, Supremum, [], _, sup(Expression, Supremum)).

sup(Expression, Supremum, Variables, Vertex) :-
    extremum(clpr, -1, Expression, Supremum, Variables, Vertex, sup(Expression, Supremum, Variables, Vertex)).

%!  minimize(+Expression)
%   Constrains Expression to equal its infimum.
minimize(Expression) :-
    optimise(clpr, 1, Expression, minimize(Expression)).

%!  maximize(+Expression)
%   Constrains Expression to equal its supremum.
maximize(Expression) :-
    optimise(clpr, -1, Expression, maximize(Expression)).

%!  bb_inf(+Integers, +Expression, -Infimum)
%!  bb_inf(+Integers, +Expression, -Infimum, -Vertex)
%!  bb_inf(+Integers, +Expression, -Infimum, -Vertex, +Tolerance)
%   As inf/4, where the variables in Integers are integral. A value within Tolerance (0.001) of an integer is
%   tried as that integer.
bb_inf(Integers, Expression, Infimum) :-
    bb_inf(Integers, Expression, Infimum, _).

bb_inf(Integers, Expression, Infimum, Vertex) :-
    bb_inf(Integers, Expression, Infimum, Vertex, 0.001).

bb_inf(Integers, Expression, Infimum, Vertex, Tolerance) :-
    Shown = bb_inf(Integers, Expression, Infimum, Vertex, Tolerance),
    integer_infimum(clpr, Integers, Expression, Infimum, Vertex, Tolerance, Shown).

%!  dump(+Variables, ?Names, -Constraints)
%   Constraints lists what is known of Variables alone, with Names in their place.
dump(Variables, Names, Constraints) :-
    dump_constraints(Variables, Names, Constraints).

%!  ordering(+Order)
%   Answers define the earlier variables of a list, or of `A < B`, in terms of the later ones.
ordering(Order) :-
    prefer(clpr, Order).

%!  clp_type(@Variable, -Library)
%   Variable is constrained by Library, `clpr` or `clpq`.
clp_type(Variable, Library) :-
    variable(Variable, Library, _, _).
