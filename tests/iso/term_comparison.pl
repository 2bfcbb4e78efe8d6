% ISO 13211-1, 7.2 and 8.4: term order, comparison and sorting.

% 8.4.1 (==)/2 and (\==)/2

test(identical_atoms, a == a, true).
test(identical_compounds, p(X, [1]) == p(X, [1]), true).
test(identical_fails_for_distinct_variables, _ == _, fail).
test(identical_fails_for_a_variable_and_an_atom, _ == a, fail).
test(identical_fails_for_integer_and_float, 1 == 1.0, fail).
test(identical_does_not_evaluate, 1 + 1 == 2, fail).
test(identical_negation_for_distinct_variables, _ \== _, true).
test(identical_negation_for_one_variable, X \== X, fail).
test(identical_negation_for_a_deep_difference, p(q(a)) \== p(q(b)), true).
test(identical_negation_for_equal_floats, 1.5 \== 1.5, fail).

% 8.4.1 (@<)/2, (@=<)/2, (@>)/2 and (@>=)/2

test(order_variable_before_float, _ @< -1.0e10, true).
test(order_float_before_an_equal_integer, 1.0 @< 1, true).
test(order_float_before_a_smaller_integer, 9.5 @< 1, true).
test(order_integer_before_atom, 99 @< '', true).
test(order_atom_before_compound, zzz @< a(a), true).
test(order_integers_by_value, -10 @< 2, true).
test(order_floats_by_value, -2.5 @< 1.5, true).
test(order_atoms_by_code, 'Zebra' @< apple, true).
test(order_prefix_before_longer_atom, car @< cart, true).
test(order_atoms_not_by_length, aaaa @< b, true).
test(order_arity_before_name, z(a) @< a(a, a), true).
test(order_name_before_arguments, a(z) @< b(a), true).
test(order_arguments_left_to_right, p(a, z) @< p(b, a), true).
test(order_list_has_the_name_dot, [a] @< '/'(a, a), true).
test(order_variables_one_way_only, (X @< Y -> \+ Y @< X ; Y @< X), true).
test(order_less_is_strict, a @< a, fail).
test(order_less_or_equal_for_equal, p(X) @=< p(X), true).
test(order_less_or_equal_for_less, a @=< b, true).
test(order_less_or_equal_for_greater, b @=< a, fail).
test(order_greater_for_greater, p(b) @> p(a), true).
test(order_greater_is_strict, 1 @> 1, fail).
test(order_greater_or_equal_for_equal, 1 @>= 1, true).
test(order_greater_or_equal_for_greater, a @>= 1, true).
test(order_greater_or_equal_for_less, _ @>= 1, fail).

% 8.4.2 compare/3

test(compare_less, compare(X, 1, 2), true(X == (<))).
test(compare_equal, compare(X, p(Y), p(Y)), true(X == (=))).
test(compare_greater, compare(X, p(a), z), true(X == (>))).
test(compare_float_and_integer, compare(X, 2.0, 1), true(X == (<))).
test(compare_checks_a_right_order, compare(<, a, b), true).
test(compare_checks_a_wrong_order, compare(>, a, b), fail).
test(compare_does_not_unify, compare(=, _, a), fail).
test(compare_number_as_order, compare(1, a, b), error(type_error(atom, 1))).
test(compare_compound_as_order, compare(f(<), a, b), error(type_error(atom, f(<)))).
test(compare_unknown_order, compare(=<, a, b), error(domain_error(order, =<))).

% 8.4.3 sort/2

test(sort_empty_list, sort([], X), true(X == [])).
test(sort_removes_duplicates, sort([c, a, b, a, c], X), true(X == [a, b, c])).
test(sort_mixed_types,
     sort([p(a), b, 1, 2.5, V, q(a, a)], X), true(X == [V, 2.5, 1, b, p(a), q(a, a)])).
test(sort_keeps_equal_integer_and_float, sort([1, 1.0], X), true(X == [1.0, 1])).
test(sort_merges_one_variable, sort([V, V], X), true(X == [V])).
test(sort_keeps_distinct_variables, sort([_, _], [_, _]), true).
test(sort_unifies_a_partial_result, sort([b, a], [a|X]), true(X == [b])).
test(sort_wrong_result, sort([b, a], [b, a]), fail).
test(sort_variable_list, sort(_, _), error(instantiation_error)).
test(sort_partial_list, sort([a|_], _), error(instantiation_error)).
test(sort_non_list, sort(word, _), error(type_error(list, word))).
test(sort_improper_list, sort([a|b], _), error(type_error(list, [a|b]))).
test(sort_non_list_result, sort([a], word), error(type_error(list, word))).
test(sort_improper_result, sort([a], [a|b]), error(type_error(list, [a|b]))).

% 8.4.4 keysort/2

test(keysort_empty_list, keysort([], X), true(X == [])).
test(keysort_is_stable, keysort([b-2, a-9, b-1, a-3], X), true(X == [a-9, a-3, b-2, b-1])).
test(keysort_keeps_duplicates, keysort([a-1, a-1], X), true(X == [a-1, a-1])).
test(keysort_variable_key_first, keysort([a-1, K-2], X), true(X == [K-2, a-1])).
test(keysort_variables_in_the_result, keysort([b-1, a-2], [X|_]), true(X == a-2)).
test(keysort_wrong_result, keysort([b-1, a-2], [b-1, a-2]), fail).
test(keysort_variable_list, keysort(_, _), error(instantiation_error)).
test(keysort_partial_list, keysort([a-1|_], _), error(instantiation_error)).
test(keysort_variable_element, keysort([a-1, _], _), error(instantiation_error)).
test(keysort_non_list, keysort(word, _), error(type_error(list, word))).
test(keysort_improper_list, keysort([a-1|b], _), error(type_error(list, [a-1|b]))).
test(keysort_non_pair, keysort([a-1, b+2], _), error(type_error(pair, b+2))).
test(keysort_non_list_result, keysort([a-1], word), error(type_error(list, word))).
test(keysort_non_pair_in_the_result, keysort([a-1], [word]), error(type_error(pair, word))).
