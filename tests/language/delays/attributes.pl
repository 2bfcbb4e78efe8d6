% Attributed variables, their hooks, and the built-ins that have to know of them.

domain:attr_unify_hook(Domain, Value) :-
    (   get_attr(Value, domain, Other)
    ->  intersection(Domain, Other, Both),
        Both \== [],
        put_attr(Value, domain, Both)
    ;   var(Value)
    ->  put_attr(Value, domain, Domain)
    ;   memberchk(Value, Domain)
    ).

domain:attribute_goals(X, [in(X, Domain)|Rest], Rest) :- get_attr(X, domain, Domain).

noisy:attr_unify_hook(Label, _) :- write(Label).
loud:attr_unify_hook(Label, _) :- write(Label).

in(X, Domain) :- put_attr(X, domain, Domain).

differs(X, Y) :- X \= Y.
compared(X, Y, Kept, Result) :- ( X \= Y -> Result = apart(Kept) ; Result = alike(Kept) ).
compared_between_calls(X, Kept, Result) :- atom(Kept), length([], N), ( X \= 1, X \= 2 -> R = N ; R = Kept ), id(R, Result).
id(X, X).

first(1) :- !.
first(2).

shape(f(_), Shape) => Shape = f.
shape(_, Shape) => Shape = other.

:- dynamic stored/1.

churn(0, _) :- !.
churn(N, X) :- put_attr(X, count, N), numlist(1, 50, _), M is N - 1, churn(M, X).

scatter(0) :- !.
scatter(N) :- in(_, [1]), in(X, [1]), X = 1, M is N - 1, scatter(M).

test(put_then_get, (put_attr(X, a, 1), get_attr(X, a, V)), true(V == 1)).
test(put_replaces_in_place, (put_attr(X, a, 1), put_attr(X, b, 2), put_attr(X, a, 3), get_attrs(X, A)), true(A == att(a, 3, att(b, 2, [])))).
test(put_is_undone, (put_attr(X, a, 1), ( put_attr(X, a, 2), fail ; get_attr(X, a, V) )), true(V == 1)).
test(first_put_is_undone, (( put_attr(X, a, 1), fail ; true ), attvar(X)), fail).
test(attributed_is_still_var, (put_attr(X, a, 1), var(X), attvar(X)), true).
test(get_of_plain_fails, get_attr(_, a, _), fail).
test(put_needs_a_variable, put_attr(a, b, c), error(uninstantiation_error(a))).
test(put_needs_a_module, put_attr(_, 1, c), error(type_error(atom, 1))).
test(del_keeps_the_others, (put_attr(X, a, 1), put_attr(X, b, 2), del_attr(X, a), get_attrs(X, A)), true(A == att(b, 2, []))).
test(del_of_the_last_makes_it_plain, (put_attr(X, a, 1), del_attr(X, a), \+ attvar(X), X = 1), true).
test(del_is_undone, (put_attr(X, a, 1), ( del_attrs(X), fail ; get_attr(X, a, 1) )), true).
test(put_attrs_sets_all, (put_attrs(X, att(a, 1, att(b, 2, []))), get_attr(X, b, 2)), true).
test(changing_a_copy_spares_its_old_value, (put_attr(X, a, V), copy_term(X-V, Y-W), put_attr(Y, a, 1)), true(var(W))).
test(attributes_survive_collection, (churn(2000, X), garbage_collect, get_attr(X, count, N)), true(N == 1)).
test(term_attvars_enters_attributes, (put_attr(X, a, f(Y)), put_attr(Y, b, X), put_attr(Z, c, 1), term_attvars(g(X, _, Z), L)), true(L == [X, Y, Z])).

test(hook_accepts, (in(X, [1, 2]), X = 2), true).
test(hook_rejects, (in(X, [1, 2]), X = 3), fail).
test(hook_merges, (in(X, [1, 2]), in(Y, [2, 3]), X = Y, get_attr(X, domain, D)), true(D == [2])).
test(plain_variable_wakes_nothing, (put_attr(X, noisy, a), X = _), output('')).
test(hooks_run_in_attribute_order, (put_attr(X, noisy, a), put_attr(X, loud, b), X = 1), output(ab)).
test(hooks_run_in_binding_order, (put_attr(X, noisy, a), put_attr(Y, noisy, b), f(Y, X) = f(1, 2)), output(ba)).
test(failed_unification_wakes_nothing, (put_attr(X, noisy, a), \+ f(X, 1) = f(1, 2)), output('')).
test(missing_hook, (put_attr(X, hookless, 1), X = 1), error(existence_error(procedure, hookless:attr_unify_hook/2))).
test(hook_runs_before_the_cut, (in(X, [2]), first(X)), all(X, [2])).
test(hook_runs_after_is, (in(X, [2]), X is 1 + 2), fail).
test(hook_filters_between, (in(X, [2, 4]), between(1, 5, X)), all(X, [2, 4])).
test(hook_filters_sub_atom, (in(X, [b]), sub_atom(abc, B, 1, _, X)), all(B, [1])).
test(hook_filters_arg, (in(N, [2]), arg(N, f(a, b, c), A)), all(A, [b])).

test(not_unifiable_asks_the_hook, (in(X, [1]), X \= 2, \+ X \= 1, var(X)), true).
test(compiled_not_unifiable_asks_the_hook, (in(X, [1]), differs(X, 2), \+ differs(X, 1)), true).
test(compiled_condition_keeps_its_registers, (in(X, [1]), compared(X, 2, k, A), compared(X, 1, k, B)), true(A-B == apart(k)-alike(k))).
test(compiled_condition_keeps_its_environment, (in(X, [3]), in(Y, [2]), compared_between_calls(X, k, A), compared_between_calls(Y, k, B)), true(A-B == 0-k)).
test(memberchk_passes_rejected_members, (in(X, [2, 3]), memberchk(X, [1, 2, 3])), all(X, [2])).
test(memberchk_of_a_constrained_member, (in(X, [1]), memberchk(2, [X, Y])), true(Y == 2)).
test(subsumes_term_asks_the_hook, (in(X, [1]), subsumes_term(X, 1), \+ subsumes_term(X, 2)), true).
test(decided_ignores_the_hook, (in(X, [1]), ?=(X, 2)), fail).
test(unifiable_ignores_the_hook, (in(X, [1]), unifiable(f(X, Y), f(2, 3), L)), true(L == [Y=3, X=2])).
test(matching_wakes_nothing, (put_attr(X, noisy, a), shape(X, S), write(S)), output(other)).
test(variant_compares_attributes, (in(X, [1]), in(Y, [1]), in(Z, [2]), X =@= Y, X \=@= Z, X \=@= _), true).
test(numbervars_refuses, (in(X, [1]), numbervars(f(X), 0, _)), error(type_error(free_of_attvar, _))).
test(sort_keeps_attributes, (in(X, [1]), sort([b, X, X], [Y, b]), attvar(Y)), true).
test(copy_term_keeps_attributes, (in(X, [1]), copy_term(X, Y), Y \== X, Y = 2), fail).
test(copy_term_nat_drops_them, (in(X, [1]), copy_term_nat(X, Y), Y = 2), true).
test(findall_keeps_attributes, (findall(X, in(X, [1]), [Y]), Y = 2), fail).
test(throw_keeps_attributes, (catch((in(X, [1]), throw(b(X))), b(Y), true), attvar(Y)), true).
test(assert_drops_attributes, (in(X, [1]), assertz(stored(X)), retract(stored(Y)), Y = 2), true).
test(write_with_dots, (in(X, [1]), format(atom(A), '~W', [X, [attributes(dots)]]), sub_atom(A, _, _, 0, '{...}')), true).
test(write_with_attributes, (in(X, [1]), with_output_to(atom(A), write_term(X, [attributes(write)])), sub_atom(A, _, _, 0, '{att(domain,[1],[])}')), true).

test(goals_of_a_plain_term, copy_term(f(X), C, Gs), true((Gs == [], C = f(Y), Y \== X))).
test(goals_from_the_hook, (in(X, [1]), copy_term(X, Y, Gs)), true((Gs == [in(Y, [1])], \+ attvar(Y), attvar(X)))).
test(goals_without_a_hook, (put_attr(X, a, 1), copy_term(X, Y, Gs)), true(Gs == [put_attr(Y, a, 1)])).
test(residue_has_unreachable_variables, call_residue_vars(in(_, [1]), L), true(L = [_])).
test(residue_omits_bound_variables, call_residue_vars((in(X, [1]), X = 1), L), true(L == [])).
test(residue_omits_untouched_variables, (in(X, [1]), call_residue_vars(var(X), L)), true(L == [])).
test(residue_has_changed_variables, (in(X, [1]), call_residue_vars(in(X, [2]), L)), true(L == [X])).
test(residue_nests, call_residue_vars((in(_, [1]), call_residue_vars(in(_, [2]), In)), Out), true((In = [_], Out = [_, _]))).
test(residue_of_many, (call_residue_vars(scatter(1500), L), length(L, N)), true(N == 1500)).
