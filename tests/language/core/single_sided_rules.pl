% Rules written with =>, whose heads match without binding the goal.

size([], N) => N = 0.
size([_|T], N) => size(T, M), N is M + 1.

kind(f(a), K) => K = exact.
kind(f(_), K) => K = any_f.
kind(_, K) => K = other.

same(X, X, R) => R = yes.
same(_, _, R) => R = no.

sign_of(N, S), N < 0 => S = negative.
sign_of(N, S), N > 0 => S = positive.

first_even(L, E), member(X, L), X mod 2 =:= 0 => E = X.
first_even(_, E) => E = none.

choices(X) => member(X, [1, 2]).
choices(X) => X = 3.

stops(a) => fail.
stops(_) => true.

literal(1.5, K) => K = float.
literal("s", K) => K = string.
literal(100000000000000000000, K) => K = big.
literal(_, K) => K = other.

% Matching and commitment

test(rule_recurses, size([a, b, c], X), all(X, [3])).
test(rule_takes_the_first_match, kind(f(a), X), all(X, [exact])).
test(rule_does_not_bind_an_argument, kind(V, X), true((var(V), X == other))).
test(rule_does_not_bind_inside_an_argument, kind(f(V), X), true((var(V), X == any_f))).
test(rule_repeated_variable_matches_identical_terms, same(f(V), f(V), X), true(X == yes)).
test(rule_repeated_variable_does_not_unify, same(_, a, X), true(X == no)).
test(rule_guard_selects, (member(N, [-2, 2]), sign_of(N, X)), all(X, [negative, positive])).
test(rule_guard_backtracks_and_commits, first_even([1, 2, 4], X), all(X, [2])).
test(rule_failed_guard_tries_the_next, first_even([1], X), all(X, [none])).
test(rule_body_may_have_many_answers, choices(X), all(X, [1, 2])).
test(rule_failed_body_does_not_retry, stops(a), fail).
test(rule_matches_literals,
     (member(V, [1.5, "s", 100000000000000000000, _]), literal(V, X)),
     all(X, [float, string, big, other])).
test(rule_without_a_matching_head,
     size(word, _), error(existence_error(matching_rule, size(word, _)))).
test(rule_without_a_match_for_a_variable,
     size(_, _), error(existence_error(matching_rule, size(_, _)))).
test(rule_without_a_true_guard,
     sign_of(0, _), error(existence_error(matching_rule, sign_of(0, _)))).
test(rule_can_be_asserted,
     (assertz((added(a, R) => R = 1)), assertz((added(_, R) => R = 2)), added(_, X)), all(X, [2])).
