% between/3, length/2, succ/2 and plus/3.

% between/3

test(between_enumerates, between(-1, 2, X), all(X, [-1, 0, 1, 2])).
test(between_one_value, between(3, 3, X), all(X, [3])).
test(between_empty_range, between(3, 2, _), fail).
test(between_checks_inside, between(1, 3, 3), true).
test(between_checks_outside, between(1, 3, 4), fail).
test(between_up_to_inf, limit(3, between(5, inf, X)), all(X, [5, 6, 7])).
test(between_up_to_infinite, between(1, infinite, 100000000000000000000), true).
test(between_across_the_word_boundary,
     between(9223372036854775807, 9223372036854775808, X),
     all(X, [9223372036854775807, 9223372036854775808])).
test(between_variable_low, between(_, 3, 1), error(instantiation_error)).
test(between_variable_high, between(1, _, 1), error(instantiation_error)).
test(between_expression_as_bound, between(1, 1 + 1, _), error(type_error(integer, 1 + 1))).
test(between_float_as_bound, between(1.0, 2, _), error(type_error(integer, 1.0))).
test(between_atom_as_value, between(1, 2, a), error(type_error(integer, a))).

% length/2

test(length_measures, length([a, b], X), all(X, [2])).
test(length_builds, length(X, 2), all(X, [[_, _]])).
test(length_completes_a_partial_list, length([a|X], 3), all(X, [[_, _]])).
test(length_enumerates, limit(3, length(L, N)), all(L-N, [[]-0, [_]-1, [_, _]-2])).
test(length_enumerates_from_a_prefix, limit(2, length([a, b|_], X)), all(X, [2, 3])).
test(length_prefix_too_long, length([a, b|_], 1), fail).
test(length_mismatch, length([a], 2), fail).
test(length_negative, length(_, -1), error(domain_error(not_less_than_zero, -1))).
test(length_non_list, length(word, _), error(type_error(list, word))).
test(length_improper_list, length([a|b], _), error(type_error(list, [a|b]))).
test(length_atom_as_length, length([], a), error(type_error(integer, a))).

% succ/2

test(succ_forward, succ(3, X), true(X == 4)).
test(succ_backward, succ(X, 4), true(X == 3)).
test(succ_of_nothing_is_zero, succ(_, 0), fail).
test(succ_mismatch, succ(1, 3), fail).
test(succ_across_the_word_boundary, succ(9223372036854775807, X), true(X == 9223372036854775808)).
test(succ_two_variables, succ(_, _), error(instantiation_error)).
test(succ_negative, succ(-1, _), error(domain_error(not_less_than_zero, -1))).
test(succ_atom, succ(a, _), error(type_error(integer, a))).

% plus/3

test(plus_finds_the_sum, plus(2, 3, X), true(X == 5)).
test(plus_finds_the_left, plus(X, 3, 1), true(X == -2)).
test(plus_finds_the_right, plus(2, X, 5), true(X == 3)).
test(plus_mismatch, plus(1, 1, 3), fail).
test(plus_two_variables, plus(1, _, _), error(instantiation_error)).
test(length_negative_of_a_list, length([a], -1), error(domain_error(not_less_than_zero, -1))).
