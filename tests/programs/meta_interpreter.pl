% A meta-interpreter that prints proofs, and a type checker that needs the occurs check.
:- initialization(main, main).

road(ash, birch, 4).
road(birch, cedar, 3).
road(ash, dale, 9).
road(cedar, dale, 1).

route(A, B, D) :- road(A, B, D).
route(A, C, D) :- road(A, B, D1), route(B, C, D2), D is D1 + D2.

prove(true, []) :- !.
prove((A, B), Proofs) :- !, prove(A, P), prove(B, Q), append(P, Q, Proofs).
prove(Goal, [Goal-[]]) :- predicate_property(Goal, built_in), !, call(Goal).
prove(Goal, [Goal-Proofs]) :- clause(Goal, Body), prove(Body, Proofs).

show(Indent, Goal-Proofs) :-
    format("~t~*|~p~n", [Indent, Goal]),
    Deeper is Indent + 2, maplist(show(Deeper), Proofs).

type(Env, X, T) :- atom(X), !, memberchk(X:U, Env), unify_with_occurs_check(T, U).
type(Env, fun(X, Body), (A -> B)) :- type([X:A|Env], Body, B).
type(Env, app(F, X), B) :- type(Env, F, T), type(Env, X, A), unify_with_occurs_check(T, (A -> B)).

main :-
    forall(prove(route(ash, dale, _), [Proof]), show(0, Proof)),
    forall(member(Term, [ fun(x, x), fun(x, fun(y, x)), fun(x, app(x, x)),
                          fun(f, fun(g, fun(x, app(f, app(g, x))))) ]),
           (   type([], Term, Type)
           ->  numbervars(Type), print(Term : Type), nl
           ;   format("~p has no type~n", [Term])
           )).
