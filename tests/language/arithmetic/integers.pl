% Integers of every size, and rationals.

test(sum_grows_past_64_bits, X is 9223372036854775807 + 1, true(X == 9223372036854775808)).
test(difference_grows_past_64_bits, X is -9223372036854775808 - 1, true(X == -9223372036854775809)).
test(product_grows_past_64_bits, X is 4294967296 * 4294967296, true(X == 18446744073709551616)).
test(big_result_narrows, X is 2**100 - (2**100 - 7), true(X == 7)).
test(least_integer_negates, X is -(-9223372036854775808), true(X == 9223372036854775808)).
test(least_integer_has_a_magnitude, X is abs(-9223372036854775808), true(X == 9223372036854775808)).
test(least_integer_divides_by_minus_one, X is -9223372036854775808 // -1, true(X == 9223372036854775808)).
test(least_integer_modulo_minus_one, X is -9223372036854775808 mod -1, true(X == 0)).
test(exact_division_is_an_integer, X is 6 / 3, true(X == 2)).
test(exact_big_division_is_an_integer, X is 10**30 / 10**28, true(X == 100)).
test(inexact_division_is_a_float, X is 7 / 2, true(X == 3.5)).
test(integer_division_truncates, X is -7 // 2, true(X == -3)).
test(div_floors, X is -7 div 2, true(X == -4)).
test(big_div_floors, X is -(10**20 + 1) div 10**19, true(X == -11)).
test(mod_has_the_sign_of_the_divisor, X is 7 mod -2, true(X == -1)).
test(big_mod_has_the_sign_of_the_divisor, X is -(10**20) mod 7, true(X == 5)).
test(rem_has_the_sign_of_the_dividend, X is -7 rem 2, true(X == -1)).
test(mod_refuses_zero, _ is 1 mod 0, error(evaluation_error(zero_divisor))).
test(mod_refuses_a_float, _ is 1.0 mod 2, error(type_error(integer, 1.0))).
test(gcd_is_positive, X is gcd(-4, 6), true(X == 2)).
test(gcd_of_zeros_is_zero, X is gcd(0, 0), true(X == 0)).
test(gcd_of_big_and_zero, X is gcd(0, -(10**20)), true(X == 100000000000000000000)).
test(lcm_is_positive, X is lcm(-4, 6), true(X == 12)).

test(left_shift_grows, X is 1 << 64, true(X == 18446744073709551616)).
test(right_shift_floors, X is -5 >> 1, true(X == -3)).
test(big_right_shift_floors, X is -(2**70 + 1) >> 70, true(X == -2)).
test(negative_distance_shifts_the_other_way, X is 8 >> -2, true(X == 32)).
test(huge_shift_is_refused, _ is 1 << 10**30, error(resource_error(_))).
test(big_and_uses_twos_complement, X is -(2**70) /\ (2**71 - 1), true(X == 1180591620717411303424)).
test(big_complement, X is \ (2**64), true(X == -18446744073709551617)).
test(big_xor_narrows, X is (2**70 + 5) xor 2**70, true(X == 5)).
test(msb_of_a_big_integer, X is msb(2**100 + 1), true(X == 100)).
test(lsb_counts_trailing_zeros, X is lsb(12), true(X == 2)).
test(msb_refuses_zero, _ is msb(0), error(domain_error(not_less_than_one, 0))).
test(popcount_counts_ones, X is popcount(2**80 - 1), true(X == 80)).
test(getbit_past_the_end_is_zero, X is getbit(5, 10**30), true(X == 0)).

test(integer_power_is_exact, X is 3 ** 50, true(X == 717897987691852588770249)).
test(negative_power_is_a_float, X is 2 ** -1, true(X == 0.5)).
test(minus_one_takes_any_power, X is -1 ** (10**30 + 1), true(X == -1)).
test(zero_has_no_negative_power, _ is 0 ** -1, error(evaluation_error(zero_divisor))).
test(huge_power_is_refused, _ is 2 ** (10**12), error(resource_error(_))).
test(modular_power, X is powm(2, 10**20, 1000000007), true(X == 855473248)).
test(modular_power_refuses_modulus_zero, _ is powm(2, 3, 0), error(domain_error(not_less_than_one, 0))).

test(rdiv_reduces, X is 2 rdiv 6, true(X == 1r3)).
test(rational_sum_narrows, X is 1r3 + 2r3, true(X == 1)).
test(rational_division_stays_exact, X is 1r2 / 2, true(X == 1r4)).
test(float_is_wider_than_rational, X is 1r2 + 0.25, true(X == 0.75)).
test(rational_takes_a_negative_power, X is 2r3 ** -2, true(X == 9r4)).
test(exact_root_is_exact, X is 4r9 ** 1r2, true(X == 2r3)).
test(negative_number_has_an_odd_root, X is -8 ** 1r3, true(X == -2)).
test(negative_number_has_no_even_root, _ is -2 ** 1r2, error(evaluation_error(undefined))).
test(rational_of_a_float_is_exact, X is rational(0.1), true(X == 3602879701896397r36028797018963968)).
test(rationalize_finds_a_short_fraction, X is rationalize(pi), true(X == 245850922r78256779)).
test(rationalize_keeps_the_sign, X is rationalize(-0.1), true(X == -1r10)).
test(rational_rounds_away_from_zero, X is round(-5r2), true(X == -3)).
test(rational_floors, X is floor(-5r2), true(X == -3)).
test(rational_has_a_fractional_part, X is float_fractional_part(-5r2), true(X == -1r2)).
test(numerator_has_the_sign, X is numerator(2 rdiv -6), true(X == -1)).
test(rdiv_refuses_a_float, _ is 1.0 rdiv 2, error(type_error(rational, 1.0))).
