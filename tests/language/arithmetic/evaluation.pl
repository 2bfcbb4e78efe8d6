% What counts as an expression, comparison, and the predicates on numbers.

left_sum(0, Sum, Sum) :- !.
left_sum(N, Sum0, Sum) :- M is N - 1, left_sum(M, Sum0 + 1, Sum).

alternating(0, 0) :- !.
alternating(N, N - Rest) :- M is N - 1, alternating(M, Rest).

draws(Seed, Draws) :-
    set_random(seed(Seed)),
    findall(X, (between(1, 20, _), X is random(1000)), Draws).

test(one_character_string_evaluates, X is "a" + 0, true(X == 97)).
test(one_element_list_evaluates, X is [a] + [1], true(X == 98)).
test(longer_list_is_refused, _ is [1, 2], error(type_error([], [1, 2]))).
test(unbound_operand_is_refused, _ is _ + 1, error(instantiation_error)).
test(unknown_functor_is_refused, _ is foo(1), error(type_error(evaluable, foo/1))).
test(right_operand_is_evaluated_first, _ is a + b, error(type_error(evaluable, b/0))).
test(zero_divisor_names_the_function, _ is 1 / 0, throws(error(_, context((/)/2, _)))).
test(overflow_names_the_predicate, _ is exp(1000), throws(error(_, context(system:(is)/2, _)))).
test(deep_left_expression, (left_sum(1000000, 0, E), X is E), true(X == 1000000)).
test(deep_right_expression, (alternating(1000000, E), X is E), true(X == 500000)).
test(cyclic_expression_is_refused,
     (E = 1 + -(E * 2), catch(_ is E, error(type_error(Type, _), _), true)), true(Type == expression)).

test(integer_equals_float, 1 =:= 1.0, true).
test(integer_is_compared_as_a_float, 9007199254740993 =:= 9007199254740992.0, true).
test(big_integers_compare_exactly, 2**100 + 1 > 2**100, true).
test(huge_integer_exceeds_a_float, 10**400 > 1.0e308, true).
test(rationals_compare_exactly, 1r3 < 10**30 rdiv (3 * 10**30 - 1), true).
test(nan_equals_nothing, nan =:= nan, fail).
test(nan_differs_from_itself, nan =\= nan, true).
test(nan_is_unordered, (nan >= 1 ; nan =< 1), fail).

test(seed_repeats_the_draws, (draws(7, A), draws(7, B)), true(A == B)).
test(seeds_differ, (draws(7, A), draws(8, B)), true(A \== B)).
test(state_resumes_the_draws,
     (random_property(state(S)), A is random(10**30), set_random(state(S)), B is random(10**30)), true(A == B)).
test(random_covers_its_range,
     (set_random(seed(1)), findall(X, (between(1, 200, _), X is random(3)), Xs), sort(Xs, S)), true(S == [0, 1, 2])).
test(random_float_is_a_fraction, X is random_float, true((X > 0, X < 1))).
test(random_needs_a_positive_bound, _ is random(0), error(domain_error(not_less_than_one, 0))).
test(cputime_is_a_float, X is cputime, true(float(X))).

test(succ_counts_up, succ(3, X), true(X == 4)).
test(succ_counts_down, succ(X, 4), true(X == 3)).
test(succ_passes_61_bits, succ(1152921504606846975, X), true(X == 1152921504606846976)).
test(zero_follows_nothing, succ(_, 0), fail).
test(succ_refuses_a_negative, succ(-1, _), error(domain_error(not_less_than_zero, -1))).
test(succ_needs_one_number, succ(_, _), error(instantiation_error)).
test(plus_solves_for_any_argument, (plus(1, 2, A), plus(1, B, 3), plus(C, 2, 3)), true(A-B-C == 3-2-1)).
test(plus_refuses_a_float, plus(1.0, 2, _), error(type_error(integer, 1.0))).
test(divmod_floors, divmod(-7, 2, Q, R), true(Q-R == -4-1)).
test(integer_root_has_a_remainder, nth_integer_root_and_remainder(2, 10, X, R), true(X-R == 3-1)).
test(odd_root_of_a_negative, nth_integer_root_and_remainder(3, -10, X, R), true(X-R == -2- -2)).
test(even_root_of_a_negative, nth_integer_root_and_remainder(2, -10, _, _), error(evaluation_error(undefined))).
test(rational_gives_its_parts, rational(-2r3, N, D), true(N-D == -2-3)).
test(float_classes, (member(F, [0.0, 1.0e-320, 1.0, 1.0Inf]), float_class(F, C)),
     all(C, [zero, subnormal, normal, infinite])).
test(float_has_parts, float_parts(8.0, M, B, E), true(M-B-E == 0.5-2-4)).
test(function_is_current, current_arithmetic_function(atan(_, _)), true).
test(functions_enumerate, (current_arithmetic_function(F), F == pi), true).
test(other_functor_is_no_function, current_arithmetic_function(sin(_, _)), fail).
