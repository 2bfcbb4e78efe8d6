% ISO 13211-1, 7.1.2 and clause 9 when the flag bounded is false. GNU Prolog has
% bounded integers and cannot read this file; SWI-Prolog confirms it.

% 9.1 arithmetic across the word boundaries

test(big_sum_reaches_2_to_31, X is 2147483647 + 1, true(X == 2147483648)).
test(big_difference_passes_minus_2_to_31, X is -2147483648 - 1, true(X == -2147483649)).
test(big_negation_of_minus_2_to_31, X is -(-2147483648), true(X == 2147483648)).
test(big_sum_reaches_2_to_59, X is 576460752303423487 + 1, true(X == 576460752303423488)).
test(big_difference_passes_minus_2_to_59,
     X is -576460752303423488 - 1, true(X == -576460752303423489)).
test(big_negation_of_minus_2_to_59, X is -(-576460752303423488), true(X == 576460752303423488)).
test(big_sum_reaches_2_to_60, X is 1152921504606846975 + 1, true(X == 1152921504606846976)).
test(big_difference_passes_minus_2_to_60,
     X is -1152921504606846976 - 1, true(X == -1152921504606846977)).
test(big_negation_of_minus_2_to_60, X is -(-1152921504606846976), true(X == 1152921504606846976)).
test(big_sum_reaches_2_to_62, X is 4611686018427387903 + 1, true(X == 4611686018427387904)).
test(big_difference_passes_minus_2_to_62,
     X is -4611686018427387904 - 1, true(X == -4611686018427387905)).
test(big_negation_of_minus_2_to_62, X is -(-4611686018427387904), true(X == 4611686018427387904)).
test(big_sum_reaches_2_to_63, X is 9223372036854775807 + 1, true(X == 9223372036854775808)).
test(big_difference_passes_minus_2_to_63,
     X is -9223372036854775808 - 1, true(X == -9223372036854775809)).
test(big_negation_of_minus_2_to_63, X is -(-9223372036854775808), true(X == 9223372036854775808)).
test(big_sum_reaches_2_to_64, X is 18446744073709551615 + 1, true(X == 18446744073709551616)).
test(big_difference_passes_minus_2_to_64,
     X is -18446744073709551616 - 1, true(X == -18446744073709551617)).
test(big_negation_of_minus_2_to_64, X is -(-18446744073709551616), true(X == 18446744073709551616)).
test(big_product, X is 4294967297 * 4294967299, true(X == 18446744090889420803)).
test(big_power, X is 3 ^ 50, true(X == 717897987691852588770249)).
test(big_shift_left, X is 5 << 70, true(X == 5902958103587056517120)).
test(big_shift_right, X is -10000000000000000000000007 >> 70, true(X == -8471)).
test(big_abs, X is abs(-9223372036854775808), true(X == 9223372036854775808)).
test(big_quotient_of_the_least_word,
     X is -9223372036854775808 // -1, true(X == 9223372036854775808)).
test(big_quotient, X is -10000000000000000000000007 // 1000, true(X == -10000000000000000000000)).
test(big_div, X is -10000000000000000000000007 div 1000, true(X == -10000000000000000000001)).
test(big_mod, X is -10000000000000000000000007 mod 1000, true(X == 993)).
test(big_rem, X is -10000000000000000000000007 rem 1000, true(X == -7)).
test(big_bit_and, X is 10000000000000000000000007 /\ 255, true(X == 7)).
test(big_bit_or, X is 10000000000000000000000007 \/ 8, true(X == 10000000000000000000000015)).
test(big_xor, X is xor(10000000000000000000000007, -1), true(X == -10000000000000000000000008)).
test(big_complement, X is \ 10000000000000000000000007, true(X == -10000000000000000000000008)).
test(big_sign, X is sign(-10000000000000000000000007), true(X == -1)).
test(big_max, X is max(10000000000000000000000007, 1), true(X == 10000000000000000000000007)).
test(big_shrinks_to_a_small_integer,
     X is 10000000000000000000000007 - 10000000000000000000000004, true(X == 3)).
test(big_to_float, X is float(10 ^ 20), true(X == 1.0e20)).
test(big_truncate, X is truncate(1.0e20), true(X == 100000000000000000000)).
test(big_floor, X is floor(-1.0e20), true(X == -100000000000000000000)).
test(big_float_overflow, _ is float(10 ^ 400), error(evaluation_error(float_overflow))).
test(big_division_by_zero,
     _ is 10000000000000000000000007 // 0, error(evaluation_error(zero_divisor))).

% 8.2 to 8.16 large integers as terms

test(big_is_an_integer, integer(10000000000000000000000007), true).
test(big_unifies_by_value, (X is 10 ^ 25 + 7, X = 10000000000000000000000007), true).
test(big_compares,
     (10000000000000000000000007 > 10000000000000000000000006, -10000000000000000000000007 < 1.0),
     true).
test(big_sorts,
     sort([10000000000000000000000007, 1, -10000000000000000000000007], X),
     true(X == [-10000000000000000000000007, 1, 10000000000000000000000007])).
test(big_selects_a_clause,
     (assertz(big(10000000000000000000000007, a)), assertz(big(10000000000000000000000008, b)), K is 10000000000000000000000007 + 1, big(K, X)),
     all(X, [b])).
test(big_to_text_and_back,
     (number_codes(-10000000000000000000000007, L), number_codes(X, L)),
     true(X == -10000000000000000000000007)).
test(big_is_written_in_full,
     write(10000000000000000000000007), output('10000000000000000000000007')).
test(big_as_an_argument_index, arg(10000000000000000000000007, p(a), _), fail).
