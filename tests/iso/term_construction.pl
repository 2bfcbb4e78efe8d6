% ISO 13211-1, 8.5: term creation and decomposition.

% 8.5.1 functor/3

test(functor_of_a_compound, functor(p(a, b), N, A), true(N/A == p/2)).
test(functor_of_an_atom, functor(word, N, A), true(N/A == word/0)).
test(functor_of_an_integer, functor(7, N, A), true(N/A == 7/0)).
test(functor_of_a_float, functor(7.5, N, A), true(N/A == 7.5/0)).
test(functor_of_a_list, functor([a], N, A), true(N/A == '.'/2)).
test(functor_of_the_empty_list, functor([], N, A), true(N/A == []/0)).
test(functor_of_a_curly_term, functor({a}, N, A), true(N/A == {}/1)).
test(functor_wrong_name, functor(p(a), q, 1), fail).
test(functor_wrong_arity, functor(p(a), p, 2), fail).
test(functor_builds_distinct_variables, functor(X, p, 3), all(X, [p(_, _, _)])).
test(functor_builds_an_atom, functor(X, word, 0), true(X == word)).
test(functor_builds_a_number, functor(X, 7.5, 0), true(X == 7.5)).
test(functor_builds_a_list_cell, functor(X, '.', 2), all(X, [[_|_]])).
test(functor_builds_a_wide_term, (functor(T, p, 200), functor(T, _, X)), true(X == 200)).
test(functor_variable_name, functor(_, _, 2), error(instantiation_error)).
test(functor_variable_arity, functor(_, p, _), error(instantiation_error)).
test(functor_atom_as_arity, functor(_, p, two), error(type_error(integer, two))).
test(functor_float_as_arity, functor(_, p, 2.0), error(type_error(integer, 2.0))).
test(functor_compound_name, functor(_, p(a), 2), error(type_error(atomic, p(a)))).
test(functor_compound_name_without_arguments, functor(_, p(a), 0), error(type_error(atomic, p(a)))).
test(functor_number_name_with_arguments, functor(_, 7, 2), error(type_error(atom, 7))).
test(functor_negative_arity, functor(_, p, -2), error(domain_error(not_less_than_zero, -2))).
test(functor_respects_max_arity,
     (current_prolog_flag(max_arity, Max), (integer(Max) -> N is Max + 1 ; N = 5000), catch((functor(T, p, N), functor(T, _, X)), error(X, _), true)),
     true((integer(Max) -> X == representation_error(max_arity) ; X == N))).

% 8.5.2 arg/3

test(arg_first, arg(1, p(a, b), X), true(X == a)).
test(arg_last, arg(2, p(a, b), X), true(X == b)).
test(arg_binds_the_argument, arg(1, p(X), a), true(X == a)).
test(arg_tail_of_a_list, arg(2, [a, b], X), true(X == [b])).
test(arg_mismatch, arg(1, p(a), b), fail).
test(arg_zero, arg(0, p(a), _), fail).
test(arg_past_the_end, arg(2, p(a), _), fail).
test(arg_variable_index, arg(_, p(a), _), error(instantiation_error)).
test(arg_variable_term, arg(1, _, _), error(instantiation_error)).
test(arg_atom_as_index, arg(one, p(a), _), error(type_error(integer, one))).
test(arg_float_as_index, arg(1.0, p(a), _), error(type_error(integer, 1.0))).
test(arg_of_an_atom, arg(1, word, _), error(type_error(compound, word))).
test(arg_of_a_number, arg(1, 7, _), error(type_error(compound, 7))).
test(arg_negative_index, arg(-1, p(a), _), error(domain_error(not_less_than_zero, -1))).

% 8.5.3 (=..)/2

test(univ_splits_a_compound, p(a, V) =.. X, true(X == [p, a, V])).
test(univ_splits_an_atom, word =.. X, true(X == [word])).
test(univ_splits_a_number, 7.5 =.. X, true(X == [7.5])).
test(univ_splits_a_list, [a, b] =.. X, true(X == ['.', a, [b]])).
test(univ_splits_into_a_partial_list, p(a, b) =.. [p|X], true(X == [a, b])).
test(univ_unifies_both_ways, p(X, b) =.. [p, a, Y], true(X-Y == a-b)).
test(univ_mismatch, p(a) =.. [p, b], fail).
test(univ_builds_a_compound, X =.. [p, a, V], true(X == p(a, V))).
test(univ_builds_an_atom, X =.. [word], true(X == word)).
test(univ_builds_a_number, X =.. [7], true(X == 7)).
test(univ_builds_a_list, X =.. ['.', a, []], true(X == [a])).
test(univ_two_variables, _ =.. _, error(instantiation_error)).
test(univ_partial_list, _ =.. [p, a|_], error(instantiation_error)).
test(univ_variable_name, _ =.. [_, a], error(instantiation_error)).
test(univ_non_list, _ =.. word, error(type_error(list, word))).
test(univ_improper_list, _ =.. [p|a], error(type_error(list, [p|a]))).
test(univ_non_list_with_a_bound_term, p(a) =.. word, error(type_error(list, word))).
test(univ_number_name, _ =.. [7, a], error(type_error(atom, 7))).
test(univ_compound_name, _ =.. [p(a), b], error(type_error(atom, p(a)))).
test(univ_lone_compound, _ =.. [p(a)], error(type_error(atomic, p(a)))).
test(univ_empty_list, _ =.. [], error(domain_error(non_empty_list, []))).

% 8.5.4 copy_term/2

test(copy_term_ground, copy_term(p(a, [1, 2.5]), X), true(X == p(a, [1, 2.5]))).
test(copy_term_renames, copy_term(X, Y), true(X \== Y)).
test(copy_term_keeps_sharing, copy_term(p(A, _, A), X), all(X, [p(C, _, C)])).
test(copy_term_leaves_the_original, copy_term(p(X), p(a)), true(var(X))).
test(copy_term_unifies_the_copy, copy_term(p(A, A), p(a, X)), true(X == a)).
test(copy_term_binds_the_original_through_the_copy, copy_term(p(a, X), p(X, b)), true(X == a)).
test(copy_term_mismatch, copy_term(p(A, A), p(a, b)), fail).

% 8.5.5 term_variables/2

test(term_variables_of_a_ground_term, term_variables(p(a), X), true(X == [])).
test(term_variables_of_a_variable, term_variables(V, X), true(X == [V])).
test(term_variables_depth_first_without_repeats,
     term_variables(p(q(B, A), B, [C|D]), X), true(X == [B, A, C, D])).
test(term_variables_follows_bindings, (A = f(B), term_variables(A-C, X)), true(X == [B, C])).
test(term_variables_into_a_partial_list, term_variables(_-B, [_|X]), true(X == [B])).
test(term_variables_unifies_the_result, term_variables(X-Y, [1, 2]), true(X-Y == 1-2)).
test(term_variables_wrong_length, term_variables(_-_, [_]), fail).
test(term_variables_non_list, term_variables(_, word), error(type_error(list, word))).
test(term_variables_improper_list, term_variables(_, [a|b]), error(type_error(list, [a|b]))).
