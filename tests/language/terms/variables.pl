% Copying, listing and numbering variables, and hashing.

test(copy_keeps_the_pattern_of_variables, copy_term(f(X, [Y|X], Y), C), true((C =@= f(A, [B|A], B), C \= f(1, [_|2], _)))).
test(copy_has_fresh_variables, (copy_term(f(X), f(Y)), Y = 1), true(var(X))).
test(copy_of_a_variable, copy_term(X, Y), true(X \== Y)).
test(copy_shares_ground_subterms, (G = g([1, "s"]), copy_term(f(_, G, _), f(_, H, _))), true(same_term(G, H))).
test(copy_follows_bindings, (T = f(X, g(Y), Z), X = h(Z), Y = 1, copy_term(T, C)), true(C =@= f(h(V), g(1), V))).
test(plain_copy_has_no_goals, copy_term(f(_), C, Goals), true(C-Goals =@= f(_)-[])).
test(variables_come_in_order, term_variables(f(X, g(Y, X), Z), L), true(L == [X, Y, Z])).
test(many_variables_come_once, (length(L, 40), term_variables(L-L, V)), true(V == L)).
test(variables_as_a_difference_list, term_variables(f(X), L, T), true(L == [X|T])).
test(singletons_occur_once, term_singletons(f(X, Y, X, g(Z)), L), true(L == [Y, Z])).
test(shared_subterm_has_no_singletons, (T = g(_), term_singletons(f(T, T, Y), L)), true(L == [Y])).
test(nonground_finds_the_first, nonground(f(a, X, _), V), true(V == X)).

test(numbervars_counts_on, (T = f(X, _, X), numbervars(T, 3, E)), true(T-E == f('$VAR'(3), '$VAR'(4), '$VAR'(3))-5)).
test(numbervars_marks_singletons, (T = f(_, X, X), numbervars(T, 0, E, [singletons(true)])),
     true(T-E == f('$VAR'('_'), '$VAR'(0), '$VAR'(0))-1)).
test(numbervars_takes_a_name, numbervars(X, 0, _, [functor_name(v)]), true(X == v(0))).
test(numbervars_needs_a_start, numbervars(_, a, _), error(type_error(integer, a))).
test(numbered_variable_has_its_number, var_number('$VAR'(7), N), true(N == 7)).

test(hash_ignores_sharing, (G = g(a), term_hash(f(G, G), A), term_hash(f(g(a), g(a)), B)), true((integer(A), A == B))).
test(hash_sees_argument_order, (term_hash(f(a, b), A), term_hash(f(b, a), B)), true(A \== B)).
test(hash_needs_a_ground_term, term_hash(f(_), H), true(var(H))).
test(hash_stops_at_a_depth, (term_hash(f(g(_)), 2, 1000, A), term_hash(f(g(b)), 2, 1000, B)), true((A == B, A < 1000))).
test(hash_needs_ground_levels, term_hash(f(g(_)), 3, 1000, H), true(var(H))).
test(variants_share_a_hash, (variant_hash(f(X, Y, X), A), variant_hash(f(Y, X, Y), B)), true(A == B)).
test(variants_share_a_digest, (variant_sha1(f(X, Y), A), variant_sha1(f(Y, X), B)), true((A == B, atom_length(A, 40)))).
test(other_terms_have_other_digests,
     (findall(D, (member(T, [f(X, X), f(X, _), a, "a", a(), 1, 1.0, [a]]), variant_sha1(T, D)), Ds), sort(Ds, S)),
     true(length(S, 8))).
