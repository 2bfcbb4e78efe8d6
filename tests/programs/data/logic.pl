% Propositional formulas and their operators.
:- module(logic,
          [ atoms/2, valuation/2, holds/2, tautology/1,
            op(300, fy, not), op(400, yfx, and), op(500, yfx, or), op(600, xfy, implies)
          ]).

bit(0).
bit(1).

atoms(Formula, Atoms) :- setof(A, (sub_term(A, Formula), atom(A)), Atoms).

valuation(Atoms, Valuation) :- maplist([A, A=B]>>bit(B), Atoms, Valuation).

holds(not F, V) => \+ holds(F, V).
holds(F and G, V) => holds(F, V), holds(G, V).
holds(F or G, V) => ( holds(F, V) -> true ; holds(G, V) ).
holds(F implies G, V) => holds(not F or G, V).
holds(A, V), atom(A) => memberchk(A=1, V).

tautology(F) :- atoms(F, Atoms), forall(valuation(Atoms, V), holds(F, V)).
