% ISO 13211-1, 8.2: term unification.

% 8.2.1 (=)/2

test(unify_equal_atoms, a = a, true).
test(unify_different_atoms, a = b, fail).
test(unify_equal_integers, 12 = 12, true).
test(unify_different_integers, 12 = 13, fail).
test(unify_equal_floats, 2.5 = 2.5, true).
test(unify_integer_and_float, 2 = 2.0, fail).
test(unify_number_and_atom, 2 = '2', fail).
test(unify_binds_the_left, X = f(a), true(X == f(a))).
test(unify_binds_the_right, f(a) = X, true(X == f(a))).
test(unify_aliases_variables, (X = Y, Y = 3), true(X == 3)).
test(unify_variable_with_itself, X = X, true(var(X))).
test(unify_arguments_pairwise, p(X, b) = p(a, Y), true(X-Y == a-b)).
test(unify_different_names, p(a) = q(a), fail).
test(unify_different_arities, p(_) = p(_, _), fail).
test(unify_atom_and_compound, p = p(_), fail).
test(unify_repeated_variable_conflict, p(X, X) = p(a, b), fail).
test(unify_chain_of_aliases, p(A, B, X) = p(1, A, B), true(X == 1)).
test(unify_list_tail, [_|X] = [a, b], true(X == [b])).
test(unify_list_cell_is_dot, '.'(a, []) = [a], true).
test(unify_empty_list_is_its_atom, [] = '[]', true).
test(unify_curly_term, {a, b} = '{}'(X), true(X == (a, b))).

% 8.2.2 unify_with_occurs_check/2

test(occurs_check_equal_atoms, unify_with_occurs_check(a, a), true).
test(occurs_check_different_atoms, unify_with_occurs_check(a, b), fail).
test(occurs_check_integer_and_float, unify_with_occurs_check(2, 2.0), fail).
test(occurs_check_binds, unify_with_occurs_check(p(X, b), p(a, Y)), true(X-Y == a-b)).
test(occurs_check_variable_with_itself, unify_with_occurs_check(X, X), true(var(X))).
test(occurs_check_other_variable_inside, unify_with_occurs_check(X, f(Y)), true(X == f(Y))).
test(occurs_check_different_arities, unify_with_occurs_check(p(_), p(_, _)), fail).
test(occurs_check_direct_cycle, unify_with_occurs_check(X, f(X)), fail).
test(occurs_check_cycle_on_the_right, unify_with_occurs_check(f(g([X])), X), fail).
test(occurs_check_cycle_through_a_tail, unify_with_occurs_check(X, [a|X]), fail).
test(occurs_check_mutual_cycle, unify_with_occurs_check(p(X, Y), p(f(Y), f(X))), fail).
test(occurs_check_cycle_through_an_alias, unify_with_occurs_check(p(X, X), p(Y, f(Y))), fail).

% 8.2.3 (\=)/2

test(not_unifiable_different_atoms, a \= b, true).
test(not_unifiable_equal_atoms, a \= a, fail).
test(not_unifiable_integer_and_float, 2 \= 2.0, true).
test(not_unifiable_variable_and_term, _ \= f(a), fail).
test(not_unifiable_two_variables, _ \= _, fail).
test(not_unifiable_unifiable_compounds, p(_, b) \= p(a, _), fail).
test(not_unifiable_different_arities, p(_) \= p(_, _), true).
test(not_unifiable_repeated_variable_conflict, p(X, X) \= p(a, b), true).
test(not_unifiable_leaves_no_binding, p(X, b) \= p(a, c), true(var(X))).

% 8.2.4 subsumes_term/2

test(subsumes_term_equal_atoms, subsumes_term(a, a), true).
test(subsumes_term_different_atoms, subsumes_term(a, b), fail).
test(subsumes_term_variable_covers_a_term, subsumes_term(_, f(_)), true).
test(subsumes_term_term_does_not_cover_a_variable, subsumes_term(f(_), _), fail).
test(subsumes_term_distinct_covers_shared, subsumes_term(p(_, _), p(X, X)), true).
test(subsumes_term_shared_does_not_cover_distinct, subsumes_term(p(X, X), p(_, _)), fail).
test(subsumes_term_shared_covers_equal, subsumes_term(p(X, X), p(f(Y), f(Y))), true).
test(subsumes_term_term_covers_itself, subsumes_term(p(X, Y), p(X, Y)), true).
test(subsumes_term_swapped_variables, subsumes_term(p(X, Y), p(Y, X)), fail).
test(subsumes_term_variable_inside_the_specific, subsumes_term(X, f(X)), fail).
test(subsumes_term_leaves_no_binding, subsumes_term(p(X), p(a)), true(var(X))).
