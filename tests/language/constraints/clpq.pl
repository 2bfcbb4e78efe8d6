% What library(clpq) does not share with library(clpr).

:- use_module(library(clpq)).
:- use_module(library(clpr), []).

test(braces_are_those_of_the_imported_library, {3 * X = 1}, true(X == 1r3)).
test(a_float_is_read_as_a_short_fraction, {X = 0.1}, true(X == 1r10)).
test(nothing_is_rounded, {1 + 1 / 10 ^ 30 = 1}, fail).
test(a_square_waits, ({X * X = 4}, var(X), X = -2), true).
test(answers_are_exact, ({X = 2 * Y + 1 / 3}, dump([X, Y], [x, y], C)), true(C == [x = 1r3 + 2 * y])).
test(integers, ({X >= 1 / 2}, bb_inf([X], X / 3, I, V)), true(I-V == 1r3-[1])).
test(binding_to_a_float, ({X > 1}, X = 1.5), error(type_error(rational, 1.5))).
test(the_library_of_a_variable, ({X > 1}, clpr:{Y > 1}, clp_type(X, Q), clp_type(Y, R)), true(Q-R == clpq-clpr)).
test(the_two_do_not_mix, ({X > 1}, clpr:{X > 2}), error(permission_error(mix, _, _))).
test(a_solver_that_is_not_imported_is_unknown, sat(1), error(existence_error(procedure, sat/1))).
