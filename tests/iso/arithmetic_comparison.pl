% ISO 13211-1, 8.6 and 8.7: is/2 and arithmetic comparison.

% 8.6.1 is/2

test(is_integer, X is 7, true(X == 7)).
test(is_float, X is 7.5, true(X == 7.5)).
test(is_nested_expression, X is (1 + 2) * (3 - 7), true(X == -12)).
test(is_expression_bound_earlier, (E = 2 * 4, X is E + E), true(X == 16)).
test(is_checks_a_result, 5 is 2 + 3, true).
test(is_wrong_result, 6 is 2 + 3, fail).
test(is_does_not_convert_the_result, 5.0 is 2 + 3, fail).
test(is_does_not_evaluate_the_left, 2 + 3 is 2 + 3, fail).
test(is_atom_on_the_left, five is 5, fail).
test(is_variable, _ is _, error(instantiation_error)).
test(is_nested_variable, _ is 1 + 2 * _, error(instantiation_error)).
test(is_atom, _ is word, error(type_error(evaluable, word/0))).
test(is_one_letter_atom, _ is a, error(type_error(evaluable, a/0))).
test(is_empty_list, _ is [], error(type_error(evaluable, []/0))).
test(is_unknown_functor, _ is word(1, 2), error(type_error(evaluable, word/2))).
test(is_wrong_arity, _ is sin(1, 2), error(type_error(evaluable, sin/2))).

% 8.7.1 (=:=)/2

test(equal_with_smaller_left, -3 =:= 2, fail).
test(equal_with_same_value, 2 * 3 =:= 7 - 1, true).
test(equal_with_larger_left, 2.5 =:= 2.25, fail).
test(equal_with_integer_and_its_float, 4 =:= 4.0, true).
test(equal_with_float_and_larger_integer, 3.5 =:= 4, fail).
test(equal_variable_left, _ =:= 1, error(instantiation_error)).
test(equal_variable_right, 1 =:= _, error(instantiation_error)).
test(equal_non_evaluable, 1 =:= word, error(type_error(evaluable, word/0))).

% 8.7.1 (=\=)/2

test(unequal_with_smaller_left, -3 =\= 2, true).
test(unequal_with_same_value, 2 * 3 =\= 7 - 1, fail).
test(unequal_with_larger_left, 2.5 =\= 2.25, true).
test(unequal_with_integer_and_its_float, 4 =\= 4.0, fail).
test(unequal_with_float_and_larger_integer, 3.5 =\= 4, true).
test(unequal_variable_left, _ =\= 1, error(instantiation_error)).
test(unequal_variable_right, 1 =\= _, error(instantiation_error)).
test(unequal_non_evaluable, 1 =\= word, error(type_error(evaluable, word/0))).

% 8.7.1 (<)/2

test(less_with_smaller_left, -3 < 2, true).
test(less_with_same_value, 2 * 3 < 7 - 1, fail).
test(less_with_larger_left, 2.5 < 2.25, fail).
test(less_with_integer_and_its_float, 4 < 4.0, fail).
test(less_with_float_and_larger_integer, 3.5 < 4, true).
test(less_variable_left, _ < 1, error(instantiation_error)).
test(less_variable_right, 1 < _, error(instantiation_error)).
test(less_non_evaluable, 1 < word, error(type_error(evaluable, word/0))).

% 8.7.1 (=<)/2

test(less_or_equal_with_smaller_left, -3 =< 2, true).
test(less_or_equal_with_same_value, 2 * 3 =< 7 - 1, true).
test(less_or_equal_with_larger_left, 2.5 =< 2.25, fail).
test(less_or_equal_with_integer_and_its_float, 4 =< 4.0, true).
test(less_or_equal_with_float_and_larger_integer, 3.5 =< 4, true).
test(less_or_equal_variable_left, _ =< 1, error(instantiation_error)).
test(less_or_equal_variable_right, 1 =< _, error(instantiation_error)).
test(less_or_equal_non_evaluable, 1 =< word, error(type_error(evaluable, word/0))).

% 8.7.1 (>)/2

test(greater_with_smaller_left, -3 > 2, fail).
test(greater_with_same_value, 2 * 3 > 7 - 1, fail).
test(greater_with_larger_left, 2.5 > 2.25, true).
test(greater_with_integer_and_its_float, 4 > 4.0, fail).
test(greater_with_float_and_larger_integer, 3.5 > 4, fail).
test(greater_variable_left, _ > 1, error(instantiation_error)).
test(greater_variable_right, 1 > _, error(instantiation_error)).
test(greater_non_evaluable, 1 > word, error(type_error(evaluable, word/0))).

% 8.7.1 (>=)/2

test(greater_or_equal_with_smaller_left, -3 >= 2, fail).
test(greater_or_equal_with_same_value, 2 * 3 >= 7 - 1, true).
test(greater_or_equal_with_larger_left, 2.5 >= 2.25, true).
test(greater_or_equal_with_integer_and_its_float, 4 >= 4.0, true).
test(greater_or_equal_with_float_and_larger_integer, 3.5 >= 4, fail).
test(greater_or_equal_variable_left, _ >= 1, error(instantiation_error)).
test(greater_or_equal_variable_right, 1 >= _, error(instantiation_error)).
test(greater_or_equal_non_evaluable, 1 >= word, error(type_error(evaluable, word/0))).
