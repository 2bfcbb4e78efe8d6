% library(thread).

double(X, Y) :- Y is 2 * X.

for_ever :- for_ever.

count_down(0) :- !.
count_down(N) :- M is N - 1, count_down(M).

test(maplist_checks, concurrent_maplist(integer, [1, 2, 3]), true).
test(maplist_fails, concurrent_maplist(integer, [1, a, 3]), fail).
test(maplist_keeps_order, (numlist(1, 200, Xs), concurrent_maplist(double, Xs, Ys), maplist(double, Xs, Zs)), true(Ys == Zs)).
test(maplist_of_three, concurrent_maplist(plus, [1, 2], [3, 4], L), true(L == [4, 6])).
test(maplist_backwards, concurrent_maplist(succ, L, [1, 2]), true(L == [0, 1])).
test(maplist_of_nothing, concurrent_maplist(double, [], L), true(L == [])).
test(maplist_of_unequal_lists, concurrent_maplist(succ, [1, 2], [2]), fail).
test(maplist_commits, concurrent_maplist(member, L, [[1, 2], [3, 4]]), all(L, [[1, 3]])).
test(maplist_joins_shared_variables, concurrent_maplist(=(_), [1, 2, 3, 4]), fail).
test(maplist_throws, concurrent_maplist(double, [1, a, 3], _), error(type_error(evaluable, a/0))).
test(forall_holds, concurrent_forall(between(1, 100, X), X > 0), true).
test(forall_fails, concurrent_forall(between(1, 100, X), X < 50, [threads(2)]), fail).
test(goals_bind, concurrent(2, [X = 1, member(Y, [a, b])], []), all(X-Y, [1-a])).
test(goals_are_independent, concurrent(2, [X = 1, var(X)], []), true(X == 1)).
test(goals_must_agree, concurrent(2, [X = 1, X = 2], []), fail).
test(goal_throws, concurrent(2, [true, throw(up)], []), throws(up)).
test(workers_are_positive, concurrent(0, [true], []), error(type_error(positive_integer, 0))).
test(first_passes_an_endless_goal, first_solution(X, [for_ever, X = 2], []), true(X == 2)).
test(first_needs_several_rounds, first_solution(X, [for_ever, (count_down(150000), X = 2)], []), true(X == 2)).
test(first_passes_a_sleeper, first_solution(X, [(sleep(2), X = 1), (sleep(0.02), X = 2)], []), true(X == 2)).
test(first_binds_only_the_template, first_solution(X, [(X = 1, Y = 2)], []), true((X == 1, var(Y)))).
test(first_stops_at_failure, first_solution(_, [for_ever, fail], []), fail).
test(first_continues_after_failure, first_solution(X, [fail, (sleep(0.02), X = 1)], [on_fail(continue)]), true(X == 1)).
test(first_stops_at_an_error, first_solution(_, [for_ever, throw(up)], []), throws(up)).
test(first_continues_after_an_error, first_solution(X, [throw(up), (sleep(0.02), X = 1)], [on_error(continue)]), true(X == 1)).
test(first_of_all_failures, first_solution(_, [fail, fail], [on_fail(continue)]), fail).
