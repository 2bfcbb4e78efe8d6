% Floats, their errors, and rounding.

test(overflow_is_an_error, _ is 1.0e308 * 10, error(evaluation_error(float_overflow))).
test(infinity_cannot_be_added_to, _ is inf + 1, error(evaluation_error(float_overflow))).
test(infinity_negates, X is -inf, true(X == -1.0Inf)).
test(underflow_is_zero, X is 1.0e-320 / 1.0e10, true(X == 0.0)).
test(zero_divisor_is_an_error, _ is 1 / 0.0, error(evaluation_error(zero_divisor))).
test(zero_by_zero_is_undefined, _ is 0.0 / 0, error(evaluation_error(undefined))).
test(huge_integer_is_no_float, _ is float(10**400), error(evaluation_error(float_overflow))).
test(big_integer_converts_to_the_nearest, X is float(10**23), true(X == 1.0e23)).
test(root_of_a_negative_is_undefined, _ is sqrt(-1), error(evaluation_error(undefined))).
test(log_of_zero_overflows, _ is log(0), error(evaluation_error(float_overflow))).
test(log10_of_a_power_is_exact, X is log10(1000), true(X == 3.0)).
test(asin_has_a_domain, _ is asin(2), error(evaluation_error(undefined))).
test(atan2_of_the_origin_is_zero, X is atan2(0, 0), true(X == 0.0)).
test(inverse_hyperbolic_sine, X is asinh(0.3), true(X == 0.29567304756342244)).
test(error_function, X is erf(1), true(X == 0.8427007929497149)).
test(log_gamma, X is lgamma(0.5), true(X == 0.5723649429247001)).
test(next_float, X is nexttoward(1, 2), true(X == 1.0000000000000002)).
test(float_power, X is 2 ** 3.0, true(X == 8.0)).
test(power_zero_is_the_integer_one, X is 2.0 ** 0, true(X == 1)).
test(copysign_sees_negative_zero, X is copysign(2.0, -0.0), true(X == -2.0)).
test(sign_of_a_float_is_a_float, X is sign(-2.5), true(X == -1.0)).

test(half_rounds_away_from_zero, X is round(-2.5), true(X == -3)).
test(just_under_half_rounds_down, X is round(0.49999999999999994), true(X == 0)).
test(integer_rounds, X is integer(2.5), true(X == 3)).
test(large_float_truncates_exactly, X is truncate(1.0e23), true(X == 99999999999999991611392)).
test(floor_keeps_an_integer, X is floor(3), true(X == 3)).
test(integer_part_is_a_float, X is float_integer_part(-2.5), true(X == -2.0)).
test(fractional_part_keeps_the_sign, X is float_fractional_part(-2.5), true(X == -0.5)).

test(max_keeps_the_type, X is max(1, 0.5), true(X == 1)).
test(float_wins_a_tie, X is max(1, 1.0), true(X == 1.0)).
test(negative_zero_is_the_least_zero, X is min(0.0, -0.0), true(X == -0.0)).
test(nan_loses_to_a_number, X is min(nan, 1), true(X == 1)).
test(infinity_is_a_start_for_min, X is min(inf, 3), true(X == 3)).

test(quotient_rounds_up, X is roundtoward(1 / 3.0, to_positive), true(X == 0.33333333333333337)).
test(quotient_rounds_to_zero, X is roundtoward(-1 / 10.0, to_zero), true(X == -0.09999999999999999)).
test(exact_result_is_not_moved, X is roundtoward(1 / 4.0, to_positive), true(X == 0.25)).
test(root_rounds_down, X is roundtoward(sqrt(2), to_negative), true(X == 1.414213562373095)).
test(rounding_needs_a_direction, _ is roundtoward(1, sideways), error(domain_error(round, sideways))).

test(power_takes_no_infinity, _ is 0.5 ** inf, error(evaluation_error(float_overflow))).
test(complementary_error_function, X is erfc(1), true(X == 0.1572992070502851)).
