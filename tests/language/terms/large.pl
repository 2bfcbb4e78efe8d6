% Deep, heavily shared and cyclic terms. A walk that recursed would crash on these, and one that
% treated them as trees would not end.

deep(0, T, T) :- !.
deep(N, T0, T) :- M is N - 1, deep(M, f(T0, a), T).

doubled(0, T, T) :- !.
doubled(N, T0, T) :- M is N - 1, doubled(M, f(T0, T0), T).

% Every walk gives the right answer on Term, whose only variable is Var.
walks(Term, Var) :-
    \+ ground(Term),
    term_variables(Term, Vars), Vars == [Var],
    copy_term(Term, Copy), Copy =@= Term, Copy \== Term,
    subsumes_term(Copy, Term),
    numbervars(Copy, 0, 1), ground(Copy), var(Var),
    \+ subsumes_term(Copy, Term),
    Var = '$VAR'(0), Copy == Term,
    term_hash(Copy, Hash), integer(Hash), term_hash(Term, Hash).

test(deep_term, (deep(1000000, X, T), acyclic_term(T), term_singletons(T, [_]), walks(T, X)), true).
test(shared_term, (doubled(200, X, T), acyclic_term(T), walks(T, X)), true).
test(cyclic_term, \+ \+ (T = f(T, X, [a|T]), cyclic_term(T), walks(T, X)), true).
test(shared_ground_term_is_not_copied, \+ \+ (doubled(200, a, T), copy_term(g(T, _), g(U, _)), same_term(T, U)), true).
test(unrolled_cycles_are_alike, \+ \+ (T = f(T), U = f(f(U)), T =@= U, term_hash(T, H), term_hash(U, H)), true).
test(cyclic_term_has_no_digest,
     (T = f(T), catch(variant_sha1(T, _), error(type_error(Type, _), _), true)), true(Type == acyclic_term)).
