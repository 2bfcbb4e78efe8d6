% ISO 13211-1, 7.8: control constructs.

digit(1).
digit(2).
digit(3).

first_digit(X) :- digit(X), !.
first_digit(none).

cut_in_disjunction(X) :- ( digit(X), ! ; X = right ).
cut_in_disjunction(last).

cut_in_condition(X) :- ( !, fail -> X = then ; X = else ).
cut_in_condition(last).

cut_in_then(X) :- digit(X), ( true -> ! ; true ).
cut_in_then(last).

cut_in_else(X) :- digit(X), ( fail -> true ; ! ).
cut_in_else(last).

cut_through_variable(X) :- Goal = !, digit(X), Goal.
cut_through_variable(last).

cut_in_catch(X) :- digit(X), catch(!, _, true).
cut_in_catch(last).

descend(0) :- throw(bottom).
descend(N) :- M is N - 1, descend(M), digit(_).

% 7.8.1 true/0

test(true_succeeds_once, true, all(x, [x])).

% 7.8.2 fail/0

test(fail_fails, fail, fail).
test(fail_undoes_bindings, (X = 1, fail ; true), true(var(X))).

% 7.8.3 call/1

test(call_atom, call(true), true).
test(call_of_fail, call(fail), fail).
test(call_gives_every_answer, call(digit(X)), all(X, [1, 2, 3])).
test(call_of_cut, call(!), all(x, [x])).
test(call_is_opaque_to_cut, (digit(X), call(!)), all(X, [1, 2, 3])).
test(call_cuts_its_own_goal, call((digit(X), !)), all(X, [1])).
test(call_cut_bound_before_the_call_cuts, (C = !, call((digit(X), C))), all(X, [1])).
test(call_cut_bound_during_the_call_is_local, call((C = !, digit(X), C)), all(X, [1, 2, 3])).
test(call_nested, call(call(call(digit(X)))), all(X, [1, 2, 3])).
test(call_goal_bound_by_an_earlier_conjunct, call((G = digit(X), G)), all(X, [1, 2, 3])).
test(call_unreached_variable_is_harmless, call((fail, _)), fail).
test(call_unreached_inner_call_is_not_checked, call((fail, call(7))), fail).
test(call_variable, call(_), error(instantiation_error)).
test(call_reached_variable, call((true, _)), error(instantiation_error)).
test(call_integer, call(7), error(type_error(callable, 7))).
test(call_float, call(7.5), error(type_error(callable, 7.5))).
test(call_checks_the_whole_conjunction, call((fail, 7)), error(type_error(callable, (fail, 7)))).
test(call_checks_the_whole_disjunction, call((true ; 7)), error(type_error(callable, (true ; 7)))).
test(call_checks_the_whole_conditional,
     call((fail -> 7)), error(type_error(callable, (fail -> 7)))).
test(call_checks_before_it_runs,
     catch(call((write(early), 7)), error(type_error(_, _), _), true), output('')).
test(call_runs_up_to_a_variable,
     catch(call((write(early), _)), error(instantiation_error, _), true), output(early)).
test(call_inner_call_reports_its_own_goal, call((true, call(7))), error(type_error(callable, 7))).
test(call_variable_bound_to_a_number_later, call((G = 7, G)), error(type_error(callable, 7))).
test(call_unknown_atom, call(no_such_goal), error(existence_error(procedure, no_such_goal/0))).
test(call_unknown_arity, call(digit(1, 2)), error(existence_error(procedure, digit/2))).

% 7.8.4 !/0

test(cut_succeeds_once, !, all(x, [x])).
test(cut_removes_later_clauses, first_digit(X), all(X, [1])).
test(cut_unreached_leaves_later_clauses, first_digit(none), true).
test(cut_then_fail_skips_the_alternative, (!, fail ; true), fail).
test(cut_inside_call_leaves_the_alternative, (call(!), fail ; true), true).
test(cut_keeps_later_choices, (digit(X), !, digit(Y)), all(X-Y, [1-1, 1-2, 1-3])).
test(cut_keeps_the_choices_of_the_caller, (digit(X), first_digit(Y)), all(X-Y, [1-1, 2-1, 3-1])).
test(cut_passes_through_disjunction, cut_in_disjunction(X), all(X, [1])).
test(cut_is_local_to_a_condition, cut_in_condition(X), all(X, [else, last])).
test(cut_passes_through_then, cut_in_then(X), all(X, [1])).
test(cut_passes_through_else, cut_in_else(X), all(X, [1])).
test(cut_is_local_to_a_variable_goal, cut_through_variable(X), all(X, [1, 2, 3, last])).
test(cut_is_local_to_catch, cut_in_catch(X), all(X, [1, 2, 3, last])).
test(cut_is_local_to_negation, (digit(X), \+ (!, fail)), all(X, [1, 2, 3])).
test(cut_stops_repeat, (repeat, !, fail), fail).

% 7.8.5 (',')/2

test(conjunction_runs_left_to_right, (write(a), write(b)), output(ab)).
test(conjunction_passes_bindings_on, (X = 1, nonvar(X)), true).
test(conjunction_does_not_pass_bindings_back, (nonvar(X), X = 1), fail).
test(conjunction_retries_the_right_first,
     ((X = a ; X = b), (Y = c ; Y = d)), all(X-Y, [a-c, a-d, b-c, b-d])).
test(conjunction_nested_to_the_left, ((digit(X), X > 1), X < 3), all(X, [2])).
test(conjunction_in_functional_notation, ','(X = 1, Y = 2), true(X-Y == 1-2)).

% 7.8.6 (;)/2

test(disjunction_gives_left_then_right, (X = 1 ; X = 2), all(X, [1, 2])).
test(disjunction_of_two_failures, (fail ; fail), fail).
test(disjunction_undoes_the_left, (X = 1 ; Y = 2), all(X-Y, [1-_, _-2])).
test(disjunction_cut_on_the_left, (X = 1, ! ; X = 2), all(X, [1])).
test(disjunction_cut_on_the_right, (X = 1 ; X = 2, ! ; X = 3), all(X, [1, 2])).
test(disjunction_leaves_an_unreached_error, (true ; call(7)), true).
test(disjunction_with_a_variable_left_side, (_ ; true), error(instantiation_error)).
test(disjunction_with_a_conditional_inside_call, (call((true -> X = 1)) ; X = 2), all(X, [1, 2])).
test(disjunction_with_a_conditional_bound_later,
     (G = (true -> X = 1), (G ; X = 2)), all(X, [1, 2])).

% 7.8.7 (->)/2

test(if_then_succeeds, (true -> true), true).
test(if_then_fails_with_the_condition, (fail -> true), fail).
test(if_then_fails_with_the_branch, (true -> fail), fail).
test(if_then_takes_the_first_answer_of_the_condition, (digit(X) -> true), all(X, [1])).
test(if_then_does_not_retry_the_condition, (digit(X) -> X > 1), fail).
test(if_then_retries_the_branch, (true -> digit(X)), all(X, [1, 2, 3])).
test(if_then_variable_condition, (_ -> true), error(instantiation_error)).

% 7.8.8 if-then-else

test(if_then_else_takes_then, (true -> X = 1 ; X = 2), all(X, [1])).
test(if_then_else_takes_else, (fail -> X = 1 ; X = 2), all(X, [2])).
test(if_then_else_failing_then_skips_else, (true -> fail ; true), fail).
test(if_then_else_failing_else, (fail -> true ; fail), fail).
test(if_then_else_commits_to_the_first_answer, (digit(X), X > 1 -> true ; X = 0), all(X, [2])).
test(if_then_else_retries_then, (true -> digit(X) ; X = 0), all(X, [1, 2, 3])).
test(if_then_else_retries_else, (fail -> X = 0 ; digit(X)), all(X, [1, 2, 3])).
test(if_then_else_undoes_a_failed_condition, (X = 1, fail -> true ; true), true(var(X))).
test(if_then_else_chains,
     (digit(N), (N < 2 -> X = low ; N < 3 -> X = mid ; X = high)), all(X, [low, mid, high])).
test(if_then_else_nested_in_the_condition, ((fail -> true ; fail) -> X = 1 ; X = 2), all(X, [2])).
test(if_then_else_cut_in_the_condition_keeps_else, ((!, fail) -> X = 1 ; X = 2), all(X, [2])).

% 7.8.9 catch/3

test(catch_without_a_ball, catch(X = 1, _, X = 2), all(X, [1])).
test(catch_fails_with_its_goal, catch(fail, _, true), fail).
test(catch_is_transparent_to_backtracking, catch(digit(X), _, true), all(X, [1, 2, 3])).
test(catch_unifies_the_ball, catch(throw(ball(1)), ball(X), true), true(X == 1)).
test(catch_undoes_bindings, catch((X = 1, throw(ball)), ball, true), true(var(X))).
test(catch_unifies_after_undoing_bindings, catch((X = 1, throw(2)), X, true), true(X == 2)).
test(catch_removes_the_choices_of_its_goal, catch((digit(N), throw(N)), X, true), all(X, [1])).
test(catch_is_active_again_on_retry,
     catch((digit(X), (X =:= 3 -> throw(b) ; true)), b, X = c), all(X, [1, 2, c])).
test(catch_is_inactive_after_exit, (catch(digit(_), _, true), throw(late)), throws(late)).
test(catch_lets_other_balls_pass, catch(throw(a), b, true), throws(a)).
test(catch_takes_the_innermost_match,
     catch(catch(throw(a), a, X = inner), a, X = outer), true(X == inner)).
test(catch_skips_an_inner_mismatch,
     catch(catch(throw(a), b, X = inner), a, X = outer), true(X == outer)).
test(catch_mismatch_leaves_the_ball_unbound,
     catch(catch(throw(f(_, a)), f(1, b), true), f(X, a), true), true(var(X))).
test(catch_recovery_may_fail, catch(throw(a), a, fail), fail).
test(catch_recovery_may_have_many_answers, catch(throw(a), a, digit(X)), all(X, [1, 2, 3])).
test(catch_does_not_guard_its_recovery, catch(throw(a), _, throw(b)), throws(b)).
test(catch_recovery_is_opaque_to_cut, (digit(X), catch(throw(a), a, !)), all(X, [1, 2, 3])).
test(catch_unwinds_deep_recursion, catch(descend(10000), X, true), true(X == bottom)).
test(catch_catches_its_own_variable_goal,
     catch(_, error(X, _), true), true(X == instantiation_error)).
test(catch_catches_its_own_number_goal,
     catch(7, error(X, _), true), true(X == type_error(callable, 7))).
test(catch_variable_recovery, catch(throw(a), a, _), error(instantiation_error)).
test(catch_number_recovery, catch(throw(a), a, 7), error(type_error(callable, 7))).
test(catch_keeps_side_effects, catch((write(a), throw(b)), B, write(B)), output(ab)).

% 7.8.10 throw/1

test(throw_atom, throw(ball), throws(ball)).
test(throw_number, throw(1.5), throws(1.5)).
test(throw_copies_the_ball, catch(throw(f(X)), f(Y), true), true(X \== Y)).
test(throw_keeps_sharing_in_the_ball, catch(throw(f(X, X)), f(Y, Z), true), true(Y == Z)).
test(throw_keeps_bindings_in_the_ball, catch((Y = 1, throw(f(Y))), X, true), true(X == f(1))).
test(throw_passes_through_negation, \+ throw(ball), throws(ball)).
test(throw_passes_through_findall, findall(_, throw(ball), _), throws(ball)).
test(throw_variable, throw(_), error(instantiation_error)).
