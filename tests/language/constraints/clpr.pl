% library(clpr). The linear solver is tested further in linear_properties.pl.

:- use_module(library(clpr)).
:- ensure_loaded('../../../examples/mortgage').

digits(Format, Number, Text) :-
    format(atom(Text), Format, [Number]).

% Equations and inequalities
test(a_value_is_a_float, {2 * X + 1 = 7}, true(X == 3.0)).
test(zero_has_no_sign, {-X = 0}, true(X == 0.0)).
test(simultaneous_equations, {X + Y = 10, X - Y = 2}, true(X-Y == 6.0-4.0)).
test(inconsistent_equations, {X + Y = 1, 2 * X + 2 * Y = 3}, fail).
test(rounding_error_is_ignored, {0.1 + 0.2 = 0.3}, true).
test(small_coefficients_are_kept, {1.0e-12 * X + 1.0e-12 * X = 4.0e-12}, true(X =:= 2)).
test(large_integers_are_told_apart, {1.0e12 + 1 = 1.0e12}, fail).
test(a_zero_factor_removes_its_variable, {X = 0 * Y + 1}, true((X == 1.0, \+ attvar(Y)))).
test(implied_equations_bind, {X >= 0, Y >= 0, X + Y =< 0}, true(X-Y == 0.0-0.0)).
test(a_strict_cycle_fails, {X > Y, Y >= Z, Z >= X}, fail).
test(a_disequation_waits, ({X =\= Y, X >= Y}, \+ {X =< Y}), true).
test(a_disjunction_backtracks, {X = 1 ; X = 2}, all(X, [1.0, 2.0])).
test(division_by_zero_fails, {_ = 1 / 0}, fail).

% Unification
test(an_integer_may_be_bound, ({X = Y + 1}, X = 3), true(Y == 2.0)).
test(binding_respects_a_strict_bound, ({X > 1}, X = 1), fail).
test(unifying_two_variables, ({X >= 1, Y =< 1}, X = Y), true(X == 1.0)).
test(several_bindings_at_once, ({X + Y = Z}, f(X, Y, Z) = f(1, 2, 3)), true).
test(several_wrong_bindings_at_once, ({X + Y = Z}, f(X, Y, Z) = f(1, 2, 4)), fail).
test(a_variable_with_other_attributes, (freeze(Y, Z = woken), {X = W + 1}, X = Y, W = 1), true(Y-Z == 2.0-woken)).
test(a_woken_goal_may_constrain, (freeze(X, {Z = X + Y}), {X + Y = 3, X - Y = 1}), true(Z == 3.0)).
test(a_copy_joins_its_original, ({X = Y + 1}, copy_term(X-Y, A-B), {A = X + 1}, Y = 1), true(A-B == 3.0-2.0)).

% Non-linear constraints
test(a_product_waits, ({X * Y = 6}, var(Y), X = 2), true(Y == 3.0)).
test(the_solver_wakes_a_product, {Z = X * Y, X + Y = 5, X - Y = 1}, true(Z == 6.0)).
test(a_waiting_inequality_can_fail, ({X * Y > 3, Y =< 1}, X = 3), fail).
test(a_quotient_waits, ({2 = X / Y}, X = 4), true(Y == 2.0)).
test(products_cancel, {X = Y * Z - Z * Y}, true(X == 0.0)).
test(unifying_factors_makes_a_square, ({X * Y = 4}, X = Y), all(X, [2.0, -2.0])).
test(an_odd_root, {X ^ 3 = -8}, all(X, [-2.0])).
test(no_even_root_of_a_negative, {pow(_, 2) = -4}, fail).
test(an_exponent, {exp(2, X) = 8}, true(X == 3.0)).
test(the_base_of_a_fractional_power, {X ^ 0.5 = 3}, true(X == 9.0)).
test(the_argument_of_a_sine, {2 * sin(X + 1) = 1}, true(abs(X + 1 - pi / 6) < 1.0e-12)).
test(functions_wait_for_their_arguments, ({X = max(Y, 2) + abs(Z)}, Y = 5, var(X), Z = -1), true(X == 6.0)).
test(a_high_power_of_a_sum, ({X = (Y + Z) ^ 60}, Y = 1, Z = 1), true(X =:= 2 ** 60)).

% Optimisation
test(a_linear_program, ({X >= 0, Y >= 0, 2 * X + Y =< 16, X + 2 * Y =< 11, X + 3 * Y =< 15}, maximize(30 * X + 50 * Y)),
     true((abs(X - 7) < 1.0e-9, abs(Y - 2) < 1.0e-9))).
test(an_infimum_need_not_be_reached, ({X > 2}, inf(X, I), \+ minimize(X)), true(I == 2.0)).
test(an_unbounded_objective_fails, ({X >= 2}, sup(X, _)), fail).
test(a_vertex, ({X >= 2, Y >= X + 1}, inf(X + Y, I, [X, Y], V)), true((I-V == 5.0-[2.0, 3.0], var(X)))).
test(an_objective_waits_to_be_linear, ({X >= 2}, inf(X * Y, I), var(I), Y = 2), true(I == 4.0)).
test(integers, ({X >= 2.5, Y >= X + 0.2}, bb_inf([X, Y], X + Y, I, V)), true(I-V == 7.0-[3, 4])).
test(integers_above_a_strict_bound, ({X > 2, X =\= 3}, bb_inf([X], X, I)), true(I == 4.0)).
test(a_tolerance_does_not_break_a_bound, ({X >= 2.01}, bb_inf([X], X, _, V, 0.1)), true(V == [3])).
test(entailment_of_connectives, ({X >= 2}, entailed((X > 1, (X > 3 ; X =< 3))), \+ entailed((X > 1, X > 2))), true).

% Projection
test(a_hidden_variable_is_eliminated, ({X = Y + 1, Y >= 0}, dump([X], [x], C)), true(C == [x >= 1.0])).
test(the_first_variable_is_defined, ({2 * X + 4 * Y = 12}, dump([X, Y], [x, y], C)), true(C == [x = 6.0 - 2.0 * y])).
test(ordering_chooses_the_subject, ({X = Y + 1}, ordering([Y, X]), dump([X, Y], [x, y], C)), true(C == [y = -1.0 + x])).
test(implied_inequalities_are_left_out, ({X >= 2, Y >= 0, X + Y >= 1}, dump([X, Y], [x, y], C)),
     true(C == [x >= 2.0, y >= 0.0])).
test(a_chain_is_shortened, ({X < A, A =< B, B + 1 =< Y}, dump([X, Y], [x, y], C)), true(C == [x - y < -1.0])).
test(a_waiting_product_is_stated, ({X = H * Y, H = Y + 1}, dump([X, Y], [x, y], C)), true(C == [x = (1.0 + y) * y])).
test(dump_changes_nothing, ({X = Y + 1}, dump([X], [x], _), Y = 1), true(X == 2.0)).
test(copy_term_gives_goals, ({X > 1, X < 3}, copy_term(X, x, G)), true(G == [{x > 1.0, x < 3.0}])).
test(a_frozen_variable_is_kept, ({X = Y + 1}, freeze(Y, true), copy_term(X, C, G)),
     true(subsumes_term([{C = 1.0 + V}, freeze(V, _)], G))).

% The mortgage
test(the_payment, (mortgage(100000, 180, 0.01, 0, M), digits('~2f', M, Text)), all(Text, ['1200.17'])).
test(the_term, (once(mortgage(100000, T, 0.01, 0, 1400)), digits('~3f', T, Text)), true(Text == '125.901')).
test(the_principal, (mortgage(P, 180, 0.01, 0, 1200.168062), digits('~2f', P, Text)), all(Text, ['100000.00'])).
test(the_balance, (mortgage(1000, 2, 0.5, B, 100), digits('~2f', B, Text)), all(Text, ['2000.00'])).
test(the_rate_of_one_month, mortgage(1000, 1, I, 0, 1250), all(I, [0.25])).
test(the_relation,
     ( mortgage(P, 180, 0.01, B, M),
       dump([P, B, M], [p, b, m], [p = X * b + Y * m]),
       digits('~6f', X, OfBalance),
       digits('~4f', Y, OfPayment)
     ),
     all(OfBalance-OfPayment, ['0.166783'-'83.3217'])).

% Errors
test(an_unbound_constraint, {_}, error(instantiation_error)).
test(an_unknown_constraint, {foo}, error(type_error(clpr_constraint, foo))).
test(an_unknown_function, {_ = log(2)}, error(type_error(clpr_expression, log(2)))).
test(binding_to_an_atom, ({X > 1}, X = a), error(type_error(real, a))).
test(dumping_a_number, dump([1], _, _), error(uninstantiation_error(1))).
