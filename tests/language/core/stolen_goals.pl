% Determinate goals that another worker may run. Under stress, most of these second goals are stolen.

:- dynamic noted/1.

busy(0) :- !.
busy(N) :- M is N - 1, busy(M).

% The goal that follows a long one, in a frame that a thief can see.
after(Kind, A, B) :- busy(3000), second(Kind, A, B), true.

second(wrap, T, w(T, New, New, 1.0e100, "text")).
second(alias, f(X, X), done).
second(mutate, T, done) :- setarg(1, T, changed).
second(order, f(X, Y), Order) :- compare(Order, X, Y).
second(many, _, N) :- between(1, 3, N).
second(print, T, done) :- write(T).
second(raise, T, _) :- throw(T).
second(global, Key, Value) :- b_getval(Key, Value).
second(note, T, done) :- assertz(noted(T)).
second(check, X, Seen) :- ( var(X) -> Seen = unbound ; Seen = X ).

binds_first(X, Seen) :- bind_late(X), second(check, X, Seen), true.
bind_late(X) :- busy(3000), X = bound.

squares([], []).
squares([X|Xs], [Y|Ys]) :- square(X, Y), squares(Xs, Ys).
square(X, Y) :- busy(300), Y is X * X.

test(the_result_shares_the_input, (T = t(1), after(wrap, T, w(U, P, Q, F, S))),
     true((same_term(T, U), var(P), P == Q, F == 1.0e100, S == "text"))).
test(input_variables_are_bound_together, after(alias, f(X, Y), _), true(X == Y)).
test(failure_is_failure, after(alias, f(a, b), _), fail).
test(a_mutation_reaches_the_original, (T = t(old), after(mutate, T, _)), true(T == t(changed))).
test(variables_keep_their_order,
     (length([X, Y], _), compare(Expected, Y, X), after(order, f(Y, X), Order)), true(Order == Expected)).
test(later_answers_are_not_lost, after(many, _, N), all(N, [1, 2, 3])).
test(output_appears_once, after(print, hello, _), output(hello)).
test(an_exception_is_thrown_in_place, after(raise, ball, _), throws(ball)).
test(a_global_is_the_owners, (b_setval(stolen, 7), after(global, stolen, V)), true(V == 7)).
test(an_assert_is_done_once, (after(note, a, _), noted(X)), all(X, [a])).
test(a_goal_whose_input_changed_is_run_again, binds_first(_, Seen), true(Seen == bound)).
test(a_list_recursion_is_handed_on, (numlist(1, 40, Xs), squares(Xs, Ys), sum_list(Ys, Sum)), true(Sum == 22140)).
