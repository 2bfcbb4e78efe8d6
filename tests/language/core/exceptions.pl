% catch/3, throw/1 and cleanup handlers.

digit(1).
digit(2).
digit(3).

descend(0) :- throw(bottom).
descend(N) :- M is N - 1, descend(M), digit(_).

guarded(0) :- throw(0).
guarded(N) :- M is N - 1, catch(guarded(M), D, (E is D + 1, throw(E))).

cut_by_the_clause :- call_cleanup(digit(_), write(cleanup)), write(body), !, write(after).

% The reason that setup_call_catcher_cleanup/4 gives when Goal, then After, run.
reason(Goal, After, Reason) :-
    ignore(catch((setup_call_catcher_cleanup(true, Goal, R, nb_setval(reason, R)), After), _, true)),
    nb_getval(reason, Reason).

% catch/3 and throw/1

bound_for_handler :- setup_call_cleanup(true, member(X, [1, 2]), write(X)), garbage_collect, !.

test(catch_undoes_bindings, catch((X = 1, throw(ball)), ball, true), true(var(X))).
test(catch_copies_the_ball, catch(throw(f(A, A, "s")), X, true), all(X, [f(B, B, "s")])).
test(catch_is_transparent_to_backtracking, catch(digit(X), _, true), all(X, [1, 2, 3])).
test(catch_is_active_again_on_retry,
     catch((digit(X), (X == 2 -> throw(b) ; true)), b, X = c), all(X, [1, c])).
test(catch_is_inactive_after_exit, (catch(digit(_), _, true), throw(late)), throws(late)).
test(catch_skips_a_mismatch, catch(catch(throw(a), b, X = inner), a, X = outer), true(X == outer)).
test(catch_unwinds_deep_recursion, catch(descend(100000), X, true), true(X == bottom)).
test(catch_rethrows_at_every_level, catch(guarded(1000), X, true), true(X == 1000)).
test(catch_recovers_with_many_answers, catch(throw(a), a, digit(X)), all(X, [1, 2, 3])).
test(catch_keeps_a_large_ball, (numlist(1, 50000, L), catch(throw(L), X, true)), true(X == L)).
test(catch_keeps_a_cyclic_ball, (T = f(T), catch(throw(T), X, true)), true(X == T)).
test(catch_keeps_database_changes,
     (catch((assertz(survivor(1)), throw(a)), a, true), retract(survivor(X))), true(X == 1)).
test(catch_undoes_setarg, (X = f(a), catch((setarg(1, X, b), throw(a)), a, true)), true(X == f(a))).
test(catch_in_a_condition, (catch(throw(a), a, fail) -> X = then ; X = else), true(X == else)).
test(catch_with_backtrace, catch_with_backtrace(throw(a), X, true), true(X == a)).
test(catch_of_a_variable_ball, throw(_), error(instantiation_error)).

% The context of an error

test(context_names_a_built_in,
     atom_length(_, _), throws(error(instantiation_error, context(system:atom_length/2, _)))).
test(context_names_an_evaluable,
     _ is 1 / 0, throws(error(evaluation_error(zero_divisor), context((/)/2, _)))).

% setup_call_cleanup/3

test(cleanup_runs_in_order,
     (setup_call_cleanup(write(a), write(b), write(c)), write(d)), output(abcd)).
test(cleanup_runs_on_failure, \+ setup_call_cleanup(write(a), fail, write(c)), output(ac)).
test(cleanup_runs_before_the_recovery,
     catch(setup_call_cleanup(true, throw(b), write(c)), B, write(B)), output(cb)).
test(cleanup_waits_for_the_last_answer,
     forall(setup_call_cleanup(true, digit(D), write(c)), write(D)), output('12c3')).
test(cleanup_waits_for_exhaustion,
     forall(call_cleanup((digit(D), D < 3), write(c)), write(D)), output('12c')).
test(cleanup_runs_at_a_cut, cut_by_the_clause, output(bodycleanupafter)).
test(cleanup_runs_at_the_end_of_a_condition,
     (call_cleanup(digit(_), write(c)) -> write(t) ; true), output(ct)).
test(cleanup_runs_at_the_end_of_a_negation,
     (\+ \+ call_cleanup(digit(_), write(c)), write(t)), output(ct)).
test(cleanup_runs_at_a_later_ball,
     catch((call_cleanup(digit(_), write(c)), write(a), throw(b)), B, write(B)), output(acb)).
test(cleanup_runs_innermost_first,
     once(call_cleanup(call_cleanup(digit(_), write(a)), write(b))), output(ab)).
test(cleanup_runs_newest_first,
     once((call_cleanup(digit(_), write(a)), call_cleanup(digit(_), write(b)))), output(ba)).
test(cleanup_is_skipped_when_setup_fails,
     \+ setup_call_cleanup(fail, write(b), write(c)), output('')).
test(cleanup_is_skipped_when_setup_throws,
     catch(setup_call_cleanup(throw(a), write(b), write(c)), a, true), output('')).
test(cleanup_takes_one_answer_of_setup, setup_call_cleanup(digit(X), true, true), all(X, [1])).
test(cleanup_takes_one_answer_of_the_handler, call_cleanup(true, digit(_)), all(x, [x])).
test(cleanup_ignores_a_failing_handler, call_cleanup(true, fail), true).
test(cleanup_sees_the_bindings_of_the_goal,
     setup_call_cleanup(A = 1, B = 2, write(A-B)), output('1-2')).
test(cleanup_keeps_its_bindings_after_exit, call_cleanup(true, X = done), true(X == done)).
test(cleanup_passes_a_ball_of_the_handler, call_cleanup(true, throw(late)), throws(late)).
test(cleanup_prefers_the_ball_of_the_goal, call_cleanup(throw(early), throw(late)), throws(early)).
test(cleanup_needs_a_handler, setup_call_cleanup(true, true, _), error(instantiation_error)).
test(cleanup_reason_exit, reason(true, true, X), true(X == exit)).
test(cleanup_reason_fail, reason(fail, true, X), true(X == fail)).
test(cleanup_reason_cut, reason(digit(_), true, X), true(X == !)).
test(cleanup_reason_exception, reason(throw(a), true, X), true(X == exception(a))).
test(cleanup_reason_external_exception,
     reason(digit(_), throw(a), X), true(X == external_exception(a))).
test(an_unknown_procedure_has_a_context, catch(nowhere, error(_, C), true),
     true(subsumes_term(context(system:catch/3, _), C))).
test(some_contexts_name_no_module, catch(length(a, _), error(_, context(P, _)), true), true(P == length/2)).
test(a_collection_keeps_the_bindings_that_only_a_handler_sees, bound_for_handler, output('1')).
