% Cut in every position, conditionals, negation and meta-calls.

digit(1).
digit(2).
digit(3).

neck(X) :- !, digit(X).
neck(last).

middle(X-Y) :- digit(X), !, digit(Y).
middle(last).

final(X-Y) :- digit(X), digit(Y), Y > X, !.
final(last).

two_cuts(X-Y) :- digit(X), !, digit(Y), !.
two_cuts(last).

after_guard(N, small) :- N < 10, !.
after_guard(_, large).

in_right_branch(X) :- ( X = left ; digit(X), ! ; X = right ).
in_right_branch(last).

in_nested_branch(X) :- digit(X), ( X > 1 -> ( X > 5 ; ( true -> ! ) ) ; true ).
in_nested_branch(last).

in_condition(X) :- ( digit(X), !, X > 1 -> true ; X = else ).
in_condition(last).

in_soft_condition(X) :- ( digit(X), ! *-> true ; X = else ).
in_soft_condition(last).

in_soft_then(X) :- ( digit(X) *-> ! ; X = else ).
in_soft_then(last).

in_soft_else(X) :- ( fail *-> true ; digit(X), ! ).
in_soft_else(last).

in_negation(X) :- digit(X), \+ ( digit(Y), !, Y > 1 ).
in_negation(last).

in_module(X) :- digit(X), user:(true, !).
in_module(last).

in_forall(X) :- digit(X), forall(digit(_), !).
in_forall(last).

after_retry(X) :- digit(X), X > 5.
after_retry(X) :- digit(X), !.
after_retry(last).

branch_variable(N, Y) :- ( N > 0 -> X = positive ; true ), Y = X.

count_down(0) :- !.
count_down(N) :- M is N - 1, count_down(M).

depth(0, 0) :- !.
depth(N, D) :- M is N - 1, depth(M, E), D is E + 1.

nine(A, B, C, D, E, F, G, H, [A, B, C, D, E, F, G, H]).

% Cut

test(cut_at_the_neck, neck(X), all(X, [1, 2, 3])).
test(cut_between_goals, middle(X), all(X, [1-1, 1-2, 1-3])).
test(cut_as_the_last_goal, final(X), all(X, [1-2])).
test(cut_twice_in_a_clause, two_cuts(X), all(X, [1-1])).
test(cut_after_a_guard, (member(N, [1, 20]), after_guard(N, X)), all(X, [small, large])).
test(cut_is_skipped_by_a_head_mismatch, after_guard(1, large), true).
test(cut_in_a_later_branch, in_right_branch(X), all(X, [left, 1])).
test(cut_in_a_nested_branch, in_nested_branch(X), all(X, [1, 2])).
test(cut_in_a_condition_is_local, in_condition(X), all(X, [else, last])).
test(cut_in_a_soft_condition_is_local, in_soft_condition(X), all(X, [1, last])).
test(cut_in_a_soft_then_cuts_the_clause, in_soft_then(X), all(X, [1])).
test(cut_in_a_soft_else_cuts_the_clause, in_soft_else(X), all(X, [1])).
test(cut_in_a_negation_is_local, in_negation(X), all(X, [1, 2, 3, last])).
test(cut_passes_through_a_module_qualifier, in_module(X), all(X, [1])).
test(cut_in_forall_is_local, in_forall(X), all(X, [1, 2, 3, last])).
test(cut_in_a_clause_reached_by_backtracking, after_retry(X), all(X, [1])).
test(cut_keeps_the_choices_of_the_caller, (digit(A), final(_)), all(A, [1, 2, 3])).
test(cut_removes_a_built_in_choice, (between(1, inf, X), X > 3, !), all(X, [4])).
test(cut_in_call_is_local, (digit(X), call((!, true))), all(X, [1, 2, 3])).
test(cut_in_ignore_is_local, (digit(X), ignore(!)), all(X, [1, 2, 3])).

% Soft cut

test(soft_cut_keeps_the_answers_of_the_condition,
     (digit(X) *-> true ; X = none), all(X, [1, 2, 3])).
test(soft_cut_takes_else_without_answers, (fail *-> X = some ; X = none), all(X, [none])).
test(soft_cut_skips_else_when_then_fails, (digit(_) *-> fail ; true), fail).
test(soft_cut_without_else, (digit(X) *-> X > 1), all(X, [2, 3])).
test(soft_cut_without_else_fails, (fail *-> true), fail).
test(soft_cut_nested, ((digit(X) *-> X > 1 ; fail) *-> true ; X = none), all(X, [2, 3])).
test(soft_cut_retries_both_parts,
     (member(A, [a, b]) *-> member(B, [c, d]) ; true), all(A-B, [a-c, a-d, b-c, b-d])).

% Conditionals

test(conditional_variable_set_in_one_branch,
     (member(N, [1, 0]), branch_variable(N, X)), all(X, [positive, _])).
test(conditional_undoes_a_failed_condition, (f(X, a) = f(1, b) -> true ; true), true(var(X))).
test(conditional_bar_is_a_disjunction, call((X = 1 | X = 2)), all(X, [1, 2])).
test(conditional_error_in_a_comparison, (_ > 1 -> true ; true), error(instantiation_error)).

% Negation, once/1 and ignore/1

test(negation_not_succeeds, not(digit(4)), true).
test(negation_not_fails, not(digit(_)), fail).
test(negation_twice_leaves_no_binding, \+ \+ digit(X), true(var(X))).
test(negation_of_a_variable, call(\+, _), error(instantiation_error)).
test(negation_once_takes_one_answer, once(digit(X)), all(X, [1])).
test(negation_ignore_takes_one_answer, ignore(digit(X)), all(X, [1])).
test(negation_ignore_survives_failure, ignore(fail), true).
test(negation_ignore_passes_a_ball, ignore(throw(ball)), throws(ball)).

% Meta-calls

test(call_with_nine_extra_arguments,
     call(nine, a, b, c, d, e, f, g, h, X), true(X == [a, b, c, d, e, f, g, h])).
test(call_of_a_partial_goal,
     call(nine(a, b, c), d, e, f, g, h, X), true(X == [a, b, c, d, e, f, g, h])).
test(call_of_a_qualified_closure, call(lists:append([a]), [b], X), true(X == [a, b])).
test(call_of_a_twice_qualified_goal, call(lists:user:digit(X)), all(X, [1, 2, 3])).
test(call_builds_a_control_construct, call(;, X = 1, X = 2), all(X, [1, 2])).
test(call_of_an_existential, call(bagof(D, Y^(digit(D), Y = D), X)), true(X == [1, 2, 3])).
test(call_of_a_variable_closure, call(_, a), error(instantiation_error)).
test(call_of_a_number, call(7, a), error(type_error(callable, 7))).
test(call_of_a_string, call("digit"), error(type_error(callable, "digit"))).
test(call_of_an_ill_formed_body, call((fail, 7)), error(type_error(callable, (fail, 7)))).
test(call_of_an_unknown_procedure, call(digit, 1, 2), error(existence_error(procedure, digit/2))).
test(call_of_an_unknown_qualified_procedure,
     nowhere:nothing, error(existence_error(procedure, nowhere:nothing/0))).
test(call_apply_appends_a_list, apply(atom_length, [abc, X]), true(X == 3)).

% forall/2

test(forall_holds, forall(digit(D), D < 4), true).
test(forall_finds_a_counterexample, forall(digit(D), D < 3), fail).
test(forall_holds_vacuously, forall(fail, fail), true).
test(forall_leaves_no_binding, forall(digit(_), X = 1), true(var(X))).
test(forall_takes_one_answer_of_the_action, forall(digit(D), (digit(_), write(D))), output('123')).
test(forall_stops_at_the_counterexample, \+ forall(digit(D), (write(D), D < 2)), output('12')).

% Collecting answers

test(findall_with_a_tail, findall(D, digit(D), X, [end]), true(X == [1, 2, 3, end])).
test(findall_with_an_open_tail, findall(D, digit(D), X, T), true(X == [1, 2, 3|T])).
test(findall_with_only_the_tail, findall(_, fail, X, T), true(X == T)).
test(findall_copies_strings_and_large_numbers,
     findall(V, (V = "s" ; V is 2 ** 70 ; V = 0.5), X),
     true(X == ["s", 1180591620717411303424, 0.5])).
test(findall_of_many_answers,
     (findall(N, between(1, 100000, N), L), length(L, X)), true(X == 100000)).
test(findall_drops_the_answers_of_an_abandoned_findall,
     findall(D, (digit(D), catch(findall(a, (true ; throw(b)), _), b, true)), X),
     true(X == [1, 2, 3])).
test(findall_in_chunks, findnsols(2, N, between(1, 5, N), X), all(X, [[1, 2], [3, 4], [5]])).
test(findall_in_chunks_without_answers, findnsols(2, _, fail, X), all(X, [[]])).
test(findall_bagof_groups_in_order,
     bagof(V, member(K-V, [b-1, a-2, b-3]), L), all(K-L, [a-[2], b-[1, 3]])).
test(findall_setof_under_a_qualifier,
     setof(V, user:(K^member(K-V, [b-2, a-1])), X), all(X, [[1, 2]])).

% Depth

test(recursion_in_last_position_runs_long, count_down(1000000), true).
test(recursion_in_other_positions_runs_deep, depth(300000, X), true(X == 300000)).
