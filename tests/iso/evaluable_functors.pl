% ISO 13211-1, clause 9: evaluable functors.

near(X, Wanted) :- float(X), abs(X - Wanted) < 1.0e-9.

% 9.1.7 (+)/2

test(add_integers, X is 19 + -4, true(X == 15)).
test(add_floats, X is 1.5 + 2.25, true(X == 3.75)).
test(add_mixed, X is 1 + 2.0, true(X == 3.0)).
% GNU Prolog departs from the standard: it gives an infinity.
test(add_float_overflow, _ is 1.7e308 + 1.7e308, error(evaluation_error(float_overflow))).
test(add_variable, _ is 1 + _, error(instantiation_error)).
test(add_atom, _ is word + 1, error(type_error(evaluable, word/0))).

% 9.1.7 (-)/2

test(subtract_integers, X is 4 - 19, true(X == -15)).
test(subtract_groups_left, X is 10 - 3 - 2, true(X == 5)).
test(subtract_mixed, X is 2.5 - 1, true(X == 1.5)).
% GNU Prolog departs from the standard: it gives an infinity.
test(subtract_float_overflow, _ is -1.7e308 - 1.7e308, error(evaluation_error(float_overflow))).
test(subtract_variable, _ is 1 - _, error(instantiation_error)).
test(subtract_atom, _ is word - 1, error(type_error(evaluable, word/0))).

% 9.1.7 (*)/2

test(multiply_integers, X is -6 * 7, true(X == -42)).
test(multiply_floats, X is 1.5 * 1.5, true(X == 2.25)).
test(multiply_mixed, X is 0 * 2.5, true(X == 0.0)).
% GNU Prolog departs from the standard: it gives an infinity.
test(multiply_float_overflow, _ is 1.0e200 * 1.0e200, error(evaluation_error(float_overflow))).
test(multiply_variable, _ is 1 * _, error(instantiation_error)).
test(multiply_atom, _ is word * 1, error(type_error(evaluable, word/0))).

% 9.1.7 (/)/2

test(divide_inexact_integers, X is 7 / 2, true(X == 3.5)).
test(divide_exact_integers_give_a_float, X is 8 / 2, true(X == 4.0)).
test(divide_negative, X is -1 / 4, true(X == -0.25)).
test(divide_floats, X is 1.0 / 0.5, true(X == 2.0)).
test(divide_by_zero, _ is 1 / 0, error(evaluation_error(zero_divisor))).
test(divide_by_float_zero, _ is 1.5 / 0.0, error(evaluation_error(zero_divisor))).
% GNU Prolog departs from the standard: it gives an infinity.
test(divide_float_overflow, _ is 1.0e200 / 1.0e-200, error(evaluation_error(float_overflow))).
test(divide_variable, _ is 1 / _, error(instantiation_error)).
test(divide_atom, _ is word / 1, error(type_error(evaluable, word/0))).

% 9.1.7 (//)/2

test(truncating_division_positive, X is 17 // 5, true(X == 3)).
test(truncating_division_negative_dividend, X is -17 // 5, true(X == -3)).
test(truncating_division_negative_divisor, X is 17 // -5, true(X == -3)).
test(truncating_division_both_negative, X is -17 // -5, true(X == 3)).
test(truncating_division_by_zero, _ is 17 // 0, error(evaluation_error(zero_divisor))).
test(truncating_division_variable, _ is 1 // _, error(instantiation_error)).
test(truncating_division_atom, _ is word // 1, error(type_error(evaluable, word/0))).
test(truncating_division_float_left, _ is 2.0 // 1, error(type_error(integer, 2.0))).
test(truncating_division_float_right, _ is 1 // 2.0, error(type_error(integer, 2.0))).

% 9.1.7 (div)/2

test(div_positive, X is 17 div 5, true(X == 3)).
test(div_negative_dividend, X is -17 div 5, true(X == -4)).
test(div_negative_divisor, X is 17 div -5, true(X == -4)).
test(div_both_negative, X is -17 div -5, true(X == 3)).
test(div_exact, X is -15 div 5, true(X == -3)).
test(div_by_zero, _ is 17 div 0, error(evaluation_error(zero_divisor))).
test(div_variable, _ is 1 div _, error(instantiation_error)).
test(div_atom, _ is word div 1, error(type_error(evaluable, word/0))).
test(div_float_left, _ is 2.0 div 1, error(type_error(integer, 2.0))).
test(div_float_right, _ is 1 div 2.0, error(type_error(integer, 2.0))).

% 9.1.7 (rem)/2

test(rem_positive, X is 17 rem 5, true(X == 2)).
test(rem_negative_dividend, X is -17 rem 5, true(X == -2)).
test(rem_negative_divisor, X is 17 rem -5, true(X == 2)).
test(rem_by_zero, _ is 17 rem 0, error(evaluation_error(zero_divisor))).
test(rem_variable, _ is 1 rem _, error(instantiation_error)).
test(rem_atom, _ is word rem 1, error(type_error(evaluable, word/0))).
test(rem_float_left, _ is 2.0 rem 1, error(type_error(integer, 2.0))).
test(rem_float_right, _ is 1 rem 2.0, error(type_error(integer, 2.0))).

% 9.1.7 (mod)/2

test(mod_positive, X is 17 mod 5, true(X == 2)).
test(mod_negative_dividend, X is -17 mod 5, true(X == 3)).
test(mod_negative_divisor, X is 17 mod -5, true(X == -3)).
test(mod_both_negative, X is -17 mod -5, true(X == -2)).
test(mod_exact, X is 15 mod -5, true(X == 0)).
test(mod_by_zero, _ is 17 mod 0, error(evaluation_error(zero_divisor))).
test(mod_variable, _ is 1 mod _, error(instantiation_error)).
test(mod_atom, _ is word mod 1, error(type_error(evaluable, word/0))).
test(mod_float_left, _ is 2.0 mod 1, error(type_error(integer, 2.0))).
test(mod_float_right, _ is 1 mod 2.0, error(type_error(integer, 2.0))).

% 9.1.7 (-)/1

test(negate_integer, X is -(7), true(X == -7)).
test(negate_expression, X is -(2 - 5), true(X == 3)).
test(negate_float, X is -(2.5), true(X == -2.5)).
test(negate_variable, _ is -(_), error(instantiation_error)).
test(negate_atom, _ is -(word), error(type_error(evaluable, word/0))).

% 9.1.7 (+)/1

test(plus_integer, X is +(7), true(X == 7)).
test(plus_float, X is +(-2.5), true(X == -2.5)).
test(plus_variable, _ is +(_), error(instantiation_error)).
test(plus_atom, _ is +(word), error(type_error(evaluable, word/0))).

% 9.1.7 abs/1

test(abs_negative, X is abs(-7), true(X == 7)).
test(abs_positive, X is abs(7), true(X == 7)).
test(abs_float, X is abs(-2.5), true(X == 2.5)).
test(abs_variable, _ is abs(_), error(instantiation_error)).
test(abs_atom, _ is abs(word), error(type_error(evaluable, word/0))).

% 9.1.7 sign/1

test(sign_negative, X is sign(-7), true(X == -1)).
test(sign_zero, X is sign(0), true(X == 0)).
test(sign_positive, X is sign(7), true(X == 1)).
test(sign_negative_float, X is sign(-2.5), true(X == -1.0)).
test(sign_float_zero, X is sign(0.0), true(X == 0.0)).
test(sign_variable, _ is sign(_), error(instantiation_error)).
test(sign_atom, _ is sign(word), error(type_error(evaluable, word/0))).

% 9.1.7 float/1

test(float_integer, X is float(7), true(X == 7.0)).
test(float_float, X is float(2.5), true(X == 2.5)).
test(float_variable, _ is float(_), error(instantiation_error)).
test(float_atom, _ is float(word), error(type_error(evaluable, word/0))).

% 9.1.7 float_integer_part/1

test(integer_part_positive, X is float_integer_part(2.75), true(X == 2.0)).
test(integer_part_negative, X is float_integer_part(-2.75), true(X == -2.0)).
test(integer_part_variable, _ is float_integer_part(_), error(instantiation_error)).
test(integer_part_atom, _ is float_integer_part(word), error(type_error(evaluable, word/0))).
test(integer_part_integer, _ is float_integer_part(2), error(type_error(float, 2))).

% 9.1.7 float_fractional_part/1

test(fractional_part_positive, X is float_fractional_part(2.75), true(X == 0.75)).
test(fractional_part_negative, X is float_fractional_part(-2.75), true(X == -0.75)).
test(fractional_part_variable, _ is float_fractional_part(_), error(instantiation_error)).
test(fractional_part_atom, _ is float_fractional_part(word), error(type_error(evaluable, word/0))).
test(fractional_part_integer, _ is float_fractional_part(2), error(type_error(float, 2))).

% 9.1.7 floor/1

test(floor_positive, X is floor(2.75), true(X == 2)).
test(floor_negative, X is floor(-2.25), true(X == -3)).
test(floor_whole, X is floor(-2.0), true(X == -2)).
test(floor_variable, _ is floor(_), error(instantiation_error)).
test(floor_atom, _ is floor(word), error(type_error(evaluable, word/0))).
test(floor_integer, _ is floor(2), error(type_error(float, 2))).

% 9.1.7 ceiling/1

test(ceiling_positive, X is ceiling(2.25), true(X == 3)).
test(ceiling_negative, X is ceiling(-2.75), true(X == -2)).
test(ceiling_to_zero, X is ceiling(-0.25), true(X == 0)).
test(ceiling_variable, _ is ceiling(_), error(instantiation_error)).
test(ceiling_atom, _ is ceiling(word), error(type_error(evaluable, word/0))).
test(ceiling_integer, _ is ceiling(2), error(type_error(float, 2))).

% 9.1.7 truncate/1

test(truncate_positive, X is truncate(2.75), true(X == 2)).
test(truncate_negative, X is truncate(-2.75), true(X == -2)).
test(truncate_variable, _ is truncate(_), error(instantiation_error)).
test(truncate_atom, _ is truncate(word), error(type_error(evaluable, word/0))).
test(truncate_integer, _ is truncate(2), error(type_error(float, 2))).

% 9.1.7 round/1

test(round_down, X is round(2.25), true(X == 2)).
test(round_up, X is round(2.75), true(X == 3)).
% The standard defines round(X) as floor(X + 1/2); GNU Prolog rounds a half to even.
test(round_half_goes_up, X is round(2.5), true(X == 3)).
test(round_negative, X is round(-2.75), true(X == -3)).
% The standard defines round(X) as floor(X + 1/2); GNU Prolog rounds a half to even.
test(round_negative_half_goes_up, X is round(-3.5), true(X == -3)).
test(round_variable, _ is round(_), error(instantiation_error)).
test(round_atom, _ is round(word), error(type_error(evaluable, word/0))).
test(round_integer, _ is round(2), error(type_error(float, 2))).

% 9.3.1 (**)/2

test(float_power_integers_give_a_float, X is 2 ** 5, true(X == 32.0)).
test(float_power_negative_exponent, X is 2 ** -2, true(X == 0.25)).
test(float_power_negative_base, X is -2.0 ** 3, true(X == -8.0)).
test(float_power_root, X is 9 ** 0.5, true(X == 3.0)).
test(float_power_zero_to_zero, X is 0.0 ** 0, true(X == 1.0)).
% GNU Prolog departs from the standard: it gives a NaN.
test(float_power_root_of_a_negative, _ is -8 ** 0.5, error(evaluation_error(undefined))).
% GNU Prolog departs from the standard: it gives an infinity.
test(float_power_zero_to_a_negative, _ is 0.0 ** -1, error(evaluation_error(undefined))).
% GNU Prolog departs from the standard: it gives an infinity.
test(float_power_float_overflow, _ is 10.0 ** 400, error(evaluation_error(float_overflow))).
test(float_power_variable, _ is 1 ** _, error(instantiation_error)).
test(float_power_atom, _ is word ** 1, error(type_error(evaluable, word/0))).

% 9.3.2 sin/1

test(sin_zero, X is sin(0), true(X == 0.0)).
test(sin_one, X is sin(1.0), true(near(X, 0.8414709848))).
test(sin_variable, _ is sin(_), error(instantiation_error)).
test(sin_atom, _ is sin(word), error(type_error(evaluable, word/0))).

% 9.3.3 cos/1

test(cos_zero, X is cos(0), true(X == 1.0)).
test(cos_one, X is cos(1.0), true(near(X, 0.5403023059))).
test(cos_variable, _ is cos(_), error(instantiation_error)).
test(cos_atom, _ is cos(word), error(type_error(evaluable, word/0))).

% 9.3.4 atan/1

test(atan_zero, X is atan(0), true(X == 0.0)).
test(atan_one, X is atan(1.0), true(near(X, 0.7853981634))).
test(atan_variable, _ is atan(_), error(instantiation_error)).
test(atan_atom, _ is atan(word), error(type_error(evaluable, word/0))).

% 9.3.5 exp/1

test(exp_zero, X is exp(0), true(X == 1.0)).
test(exp_one, X is exp(1.0), true(near(X, 2.7182818285))).
% GNU Prolog departs from the standard: it gives an infinity.
test(exp_float_overflow, _ is exp(1000), error(evaluation_error(float_overflow))).
test(exp_variable, _ is exp(_), error(instantiation_error)).
test(exp_atom, _ is exp(word), error(type_error(evaluable, word/0))).

% 9.3.6 log/1

test(log_one, X is log(1), true(X == 0.0)).
test(log_ten, X is log(10.0), true(near(X, 2.3025850930))).
% GNU Prolog departs from the standard: it gives an infinity.
test(log_zero, _ is log(0), error(evaluation_error(undefined))).
% GNU Prolog departs from the standard: it gives an infinity.
test(log_float_zero, _ is log(0.0), error(evaluation_error(undefined))).
% GNU Prolog departs from the standard: it gives a NaN.
test(log_negative, _ is log(-1), error(evaluation_error(undefined))).
test(log_variable, _ is log(_), error(instantiation_error)).
test(log_atom, _ is log(word), error(type_error(evaluable, word/0))).

% 9.3.7 sqrt/1

test(sqrt_integer, X is sqrt(49), true(X == 7.0)).
test(sqrt_float, X is sqrt(6.25), true(X == 2.5)).
test(sqrt_zero, X is sqrt(0), true(X == 0.0)).
% GNU Prolog departs from the standard: it gives a NaN.
test(sqrt_negative, _ is sqrt(-0.5), error(evaluation_error(undefined))).
test(sqrt_variable, _ is sqrt(_), error(instantiation_error)).
test(sqrt_atom, _ is sqrt(word), error(type_error(evaluable, word/0))).

% 9.3.8 max/2

test(max_integers, X is max(3, -7), true(X == 3)).
test(max_larger_float, X is max(3, 3.5), true(X == 3.5)).
test(max_larger_integer, X is max(2.5, 3), true(X == 3)).
test(max_variable, _ is max(1, _), error(instantiation_error)).
test(max_atom, _ is max(word, 1), error(type_error(evaluable, word/0))).

% 9.3.9 min/2

test(min_integers, X is min(3, -7), true(X == -7)).
test(min_smaller_float, X is min(3, 2.5), true(X == 2.5)).
test(min_smaller_integer, X is min(3.5, 3), true(X == 3)).
test(min_variable, _ is min(1, _), error(instantiation_error)).
test(min_atom, _ is min(word, 1), error(type_error(evaluable, word/0))).

% 9.3.10 (^)/2

test(power_integers, X is 2 ^ 10, true(X == 1024)).
test(power_negative_base, X is -3 ^ 3, true(X == -27)).
test(power_groups_right, X is 2 ^ 3 ^ 2, true(X == 512)).
test(power_zero_to_zero, X is 0 ^ 0, true(X == 1)).
test(power_float_base, X is 2.0 ^ 3, true(X == 8.0)).
test(power_float_exponent, X is 2 ^ 3.0, true(X == 8.0)).
test(power_float_to_a_negative, X is 2.0 ^ -1, true(X == 0.5)).
test(power_one_to_a_negative, X is 1 ^ -5, true(X == 1)).
test(power_minus_one_to_a_negative, X is -1 ^ -5, true(X == -1)).
% GNU Prolog departs from the standard: it gives a number.
test(power_two_to_a_negative, _ is 2 ^ -1, error(type_error(float, 2))).
% GNU Prolog departs from the standard: it gives a number.
test(power_zero_to_a_negative, _ is 0 ^ -1, error(evaluation_error(_))).
% GNU Prolog departs from the standard: it gives a NaN.
test(power_root_of_a_negative, _ is -8.0 ^ 0.5, error(evaluation_error(undefined))).
test(power_variable, _ is 1 ^ _, error(instantiation_error)).
test(power_atom, _ is word ^ 1, error(type_error(evaluable, word/0))).

% 9.3.11 asin/1

test(asin_zero, X is asin(0), true(X == 0.0)).
test(asin_one, X is asin(1.0), true(near(X, 1.5707963268))).
% GNU Prolog departs from the standard: it gives a NaN.
test(asin_out_of_range, _ is asin(1.5), error(evaluation_error(undefined))).
test(asin_variable, _ is asin(_), error(instantiation_error)).
test(asin_atom, _ is asin(word), error(type_error(evaluable, word/0))).

% 9.3.12 acos/1

test(acos_one, X is acos(1), true(X == 0.0)).
test(acos_minus_one, X is acos(-1.0), true(near(X, 3.1415926536))).
% GNU Prolog departs from the standard: it gives a NaN.
test(acos_out_of_range, _ is acos(-2), error(evaluation_error(undefined))).
test(acos_variable, _ is acos(_), error(instantiation_error)).
test(acos_atom, _ is acos(word), error(type_error(evaluable, word/0))).

% 9.3.13 atan2/2

test(atan2_first_quadrant, X is atan2(1, 1), true(near(X, 0.7853981634))).
test(atan2_third_quadrant, X is atan2(-1.0, -1), true(near(X, -2.3561944902))).
test(atan2_negative_axis, X is atan2(0, -1), true(near(X, 3.1415926536))).
% GNU Prolog departs from the standard: it gives a number.
test(atan2_origin, _ is atan2(0, 0), error(evaluation_error(undefined))).
test(atan2_variable, _ is atan2(1, _), error(instantiation_error)).
test(atan2_atom, _ is atan2(word, 1), error(type_error(evaluable, word/0))).

% 9.3.14 tan/1

test(tan_zero, X is tan(0), true(X == 0.0)).
test(tan_one, X is tan(1.0), true(near(X, 1.5574077247))).
test(tan_variable, _ is tan(_), error(instantiation_error)).
test(tan_atom, _ is tan(word), error(type_error(evaluable, word/0))).

% 9.3.15 pi/0

test(pi_value, X is pi, true(X == 3.141592653589793)).

% 9.4.1 (>>)/2

test(shift_right_positive, X is 45 >> 2, true(X == 11)).
test(shift_right_by_zero, X is 45 >> 0, true(X == 45)).
test(shift_right_negative, X is -45 >> 2, true(X == -12)).
test(shift_right_variable, _ is 1 >> _, error(instantiation_error)).
test(shift_right_atom, _ is word >> 1, error(type_error(evaluable, word/0))).
test(shift_right_float_left, _ is 2.0 >> 1, error(type_error(integer, 2.0))).
test(shift_right_float_right, _ is 1 >> 2.0, error(type_error(integer, 2.0))).

% 9.4.2 (<<)/2

test(shift_left_positive, X is 11 << 2, true(X == 44)).
test(shift_left_negative, X is -11 << 2, true(X == -44)).
test(shift_left_variable, _ is 1 << _, error(instantiation_error)).
test(shift_left_atom, _ is word << 1, error(type_error(evaluable, word/0))).
test(shift_left_float_left, _ is 2.0 << 1, error(type_error(integer, 2.0))).
test(shift_left_float_right, _ is 1 << 2.0, error(type_error(integer, 2.0))).

% 9.4.3 (/\)/2

test(bit_and_positive, X is 12 /\ 6, true(X == 4)).
test(bit_and_negative, X is -4 /\ 7, true(X == 4)).
test(bit_and_variable, _ is 1 /\ _, error(instantiation_error)).
test(bit_and_atom, _ is word /\ 1, error(type_error(evaluable, word/0))).
test(bit_and_float_left, _ is 2.0 /\ 1, error(type_error(integer, 2.0))).
test(bit_and_float_right, _ is 1 /\ 2.0, error(type_error(integer, 2.0))).

% 9.4.4 (\/)/2

test(bit_or_positive, X is 12 \/ 6, true(X == 14)).
test(bit_or_negative, X is -8 \/ 3, true(X == -5)).
test(bit_or_variable, _ is 1 \/ _, error(instantiation_error)).
test(bit_or_atom, _ is word \/ 1, error(type_error(evaluable, word/0))).
test(bit_or_float_left, _ is 2.0 \/ 1, error(type_error(integer, 2.0))).
test(bit_or_float_right, _ is 1 \/ 2.0, error(type_error(integer, 2.0))).

% 9.4.5 (\)/1

test(complement_positive, X is \ 5, true(X == -6)).
test(complement_twice, X is \ \ 5, true(X == 5)).
test(complement_variable, _ is \(_), error(instantiation_error)).
test(complement_atom, _ is \(word), error(type_error(evaluable, word/0))).
test(complement_float, _ is \(2.0), error(type_error(integer, 2.0))).

% 9.4.6 xor/2

test(xor_positive, X is xor(12, 6), true(X == 10)).
test(xor_negative, X is xor(-1, 5), true(X == -6)).
test(xor_variable, _ is xor(1, _), error(instantiation_error)).
test(xor_atom, _ is xor(word, 1), error(type_error(evaluable, word/0))).
test(xor_float_left, _ is xor(2.0, 1), error(type_error(integer, 2.0))).
test(xor_float_right, _ is xor(1, 2.0), error(type_error(integer, 2.0))).
