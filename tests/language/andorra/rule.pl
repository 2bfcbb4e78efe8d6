% The Andorra rule, asked for with andorra/1 and with a declaration.

:- andorra declared/1.
:- dynamic fact/1.

digit(1). digit(2). digit(3).

digits([]).
digits([D|Ds]) :- digit(D), digits(Ds).

all_three([]).
all_three([3|Ds]) :- all_three(Ds).

% 3^40 lists in Prolog's order.
declared(Ds) :- length(Ds, 40), digits(Ds), all_three(Ds).
undeclared(Ds) :- length(Ds, 40), digits(Ds), all_three(Ds).

endless(N) :- M is N + 1, endless(M).
growing([x|Xs]) :- growing(Xs).
ping([a|Xs], [_|Ys]) :- ping(Xs, Ys).

no_digit_is(X) :- digit(X), X > 3.
inverse(X, Y) :- Y is 6 // X.
same(X, X).
first_digit(X) :- digit(X), !.
sign(X, S) :- ( X < 2 -> S = low ; S = high ).
either(X) :- ( X = a ; digit(X) ).
loose(_, 1). loose(_, 2).

test(a_determinate_goal_runs_first, andorra(undeclared(Ds)), true(Ds = [3, 3|_])).
test(a_declaration_needs_no_strategy, declared(Ds), true(last(Ds, 3))).
test(answers_keep_their_order, andorra((digit(X), digit(Y), X < Y)), all(X-Y, [1-2, 1-3, 2-3])).
test(equal_answers_are_all_given, andorra((member(X, [a, b, a]), same(X, a))), all(X, [a, a])).
test(arithmetic_waits_for_its_input, andorra((Y is X * 2, digit(X))), all(Y, [2, 4, 6])).
test(arithmetic_without_input_is_an_error, andorra((digit(_), _ > 0)), error(instantiation_error)).
test(an_early_error_is_held, andorra((no_digit_is(_), inverse(0, _))), fail).
test(a_held_error_is_raised_in_its_turn, andorra((digit(_), inverse(0, _))), error(evaluation_error(zero_divisor))).
test(answers_before_an_error_are_kept,
     catch(andorra((member(X, [2, 0, 3]), inverse(X, Y), write(Y), fail)), error(_, _), true), output('3')).
test(an_endless_goal_does_not_starve_a_failing_one, andorra((no_digit_is(_), endless(0))), fail).
test(nor_does_one_that_builds_a_term, andorra((no_digit_is(_), growing(_))), fail).
test(nor_do_two_that_feed_each_other, andorra((no_digit_is(_), ping(A, [b|B]), ping(B, A))), fail).
test(nothing_runs_early_past_a_cut, andorra((first_digit(X), same(X, 2))), fail).
test(nothing_runs_early_past_var, andorra((digit(_), var(X), same(X, 1))), all(X, [1, 1, 1])).
test(nothing_runs_early_past_output, andorra((digit(X), write(X), same(X, 3))), output('123')).
test(nothing_runs_early_past_a_dynamic_call, andorra((digit(X), \+ fact(X), same(X, 2))), all(X, [2])).
test(disequality_keeps_its_meaning, andorra((digit(_), X \= a, same(X, b))), fail).
test(disequality_prunes_early,
     (length(Ds, 40), andorra((digit(A), digits(Ds), A \= 1, A \= 2))), true(A == 3)).
test(a_delayed_goal_wakes_in_its_turn,
     (freeze(Y, write(woke)), \+ andorra((no_digit_is(_), same(Y, 1)))), output('')).
test(a_catcher_sees_the_first_error, andorra(catch((X > 0, same(X, 1)), error(E, _), true)), true(E == instantiation_error)).
test(variables_are_plain_afterwards, andorra((loose(X, _), loose(Y, _), same(X, Y))), true((\+ attvar(X), X == Y))).
test(if_then_else_waits_for_its_test, andorra((digit(X), sign(X, high))), all(X, [2, 3])).
test(a_disjunction_keeps_its_order, andorra((either(X), either(X))), all(X, [a, 1, 2, 3])).
test(between_fails_on_an_early_atom, andorra((digit(_), between(1, 3, X), same(X, a))), fail).
test(select_runs_backwards, andorra((select(X, [a, b, c], R), same(R, [a, c]))), all(X, [b])).
test(andorra_is_a_plain_atom_elsewhere, writeq(andorra-france), output('andorra-france')).
