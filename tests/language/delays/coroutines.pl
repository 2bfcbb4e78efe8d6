% freeze/2, when/2 and dif/2.

goals(Term, Copy-Goals) :- copy_term(Term, Copy, Goals).

naturals(N, List) :- freeze(List, ( List = [N|Rest], M is N + 1, naturals(M, Rest) )).

relay([_]).
relay([X, Y|Rest]) :- freeze(X, Y = X), relay([Y|Rest]).

all_different([]).
all_different([X|Xs]) :- maplist(dif(X), Xs), all_different(Xs).

one_by_one([], []).
one_by_one([X|Xs], [Y|Ys]) :- X = Y, one_by_one(Xs, Ys).

test(freeze_on_a_value_runs_at_once, freeze(a, write(now)), output(now)).
test(freeze_waits, (freeze(X, write(b)), write(a), X = 1, write(c)), output(abc)).
test(frozen_goals_run_oldest_first, (freeze(X, write(a)), freeze(X, write(b)), X = 1), output(ab)).
test(aliasing_joins_frozen_goals, (freeze(X, write(a)), freeze(Y, write(b)), Y = X, write(-), X = 1), output('-ab')).
test(frozen_goal_backtracks, (freeze(X, member(Y, [a, b])), X = 1), all(Y, [a, b])).
test(cut_in_a_frozen_goal_is_local, (freeze(X, !), member(X, [1, 2])), all(X, [1, 2])).
test(frozen_goal_throws, (freeze(X, throw(up)), X = 1), throws(up)).
test(lazy_list, (naturals(0, L), nth0(500, L, N)), true(N == 500)).
test(memberchk_in_a_lazy_list, (naturals(0, L), memberchk(5, L), L = [A, B|_]), true(A-B == 0-1)).
test(member_of_a_lazy_list, (naturals(0, L), member(X, L), X > 3), true(X == 4)).
test(length_wakes, (freeze(L, L = [_, _]), length(L, N)), true(N == 2)).
test(long_relay, (length(L, 3000), relay(L), L = [go|_], last(L, Z)), true(Z == go)).
test(frozen_of_plain, frozen(_, G), true(G == true)).
test(frozen_shares_variables, (freeze(X, p(Y)), frozen(X, G)), true(G == freeze(X, user:p(Y)))).
test(frozen_leaves_constraints_alone, (dif(X, 1), frozen(X, G), G == dif(X, 1), X \= 1), true).
test(freeze_residue, (freeze(X, a), freeze(X, m:b), goals(X, Y-Gs)), true(Gs == [freeze(Y, user:a), freeze(Y, m:b)])).

test(when_holds_already, when((nonvar(_) ; ground(a)), write(now)), output(now)).
test(when_nonvar, (when(nonvar(X), write(b)), write(a), X = f(_)), output(ab)).
test(when_ground, (when(ground(X-Y), write(c)), X = f(Z), write(a), Y = 1, write(b), Z = 2), output(abc)).
test(when_identical, (when(?=(X, Y), write(b)), write(a), X = Y), output(ab)).
test(when_apart, (when(?=(f(_, Y), f(1, 2)), write(b)), write(a), Y = 3), output(ab)).
test(when_both, (when((nonvar(X), nonvar(Y)), write(b)), Y = 1, write(a), X = 1), output(ab)).
test(when_either_runs_once, (when((nonvar(X) ; nonvar(Y)), write(a)), Y = 1, write(b), X = 1), output(ab)).
test(when_after_aliasing, (when(nonvar(X), write(a)), when(nonvar(Y), write(b)), X = Y, X = 1), output(ba)).
test(when_and_freeze_order, (when(nonvar(X), write(a)), freeze(X, write(b)), when(nonvar(X), write(c)), X = 1), output(acb)).
test(when_needs_a_condition, when(_, true), error(instantiation_error)).
test(when_rejects_other_conditions, when((nonvar(_), foo), true), error(domain_error(when_condition, (nonvar(_), foo)))).
test(when_residue_drops_what_holds, (when((nonvar(X), nonvar(Y)), a), X = 1, goals(Y, Z-Gs)), true(Gs == [when(nonvar(Z), user:a)])).
test(when_residue_is_shown_once, (when((nonvar(X) ; nonvar(Y)), a), goals(X-Y, A-B-Gs)), true(Gs == [when((nonvar(A) ; nonvar(B)), user:a)])).
test(when_leaves_no_residue, (when((nonvar(X) ; nonvar(Y)), true), X = 1, goals(Y, _-Gs)), true(Gs == [])).

test(dif_of_identical, dif(f(X), f(X)), fail).
test(dif_of_apart, (dif(f(X, a), f(1, b)), \+ attvar(X)), true).
test(dif_filters, (dif(X, b), member(X, [a, b, c])), all(X, [a, c])).
test(dif_fails_on_aliasing, (dif(X, Y), X = Y), fail).
test(dif_fails_on_indirect_aliasing, (dif(X, Y), dif(Z, a), Y = Z, X = Z), fail).
test(dif_fails_in_one_unification, (dif(f(X, Y), f(1, 2)), X-Y = 1-2), fail).
test(dif_follows_structure, (dif(X, Y), X = f(A), Y = f(B), A = [C], B = [1], C = 1), fail).
test(dif_with_a_repeated_variable, (dif(f(X, X), f(A, B)), A = B, X = A), fail).
test(dif_of_cyclic_terms, (dif(X, Y), X = f(X), Y = f(Y)), fail).
test(dif_releases_variables, (dif(f(X, Y), f(1, 2)), X = 3, \+ attvar(Y)), true).
test(dif_permutations, (L = [_, _, _, _], all_different(L), findall(L, maplist(between(1, 4), L), Ls), length(Ls, N)), true(N == 24)).
test(dif_of_long_lists, (numlist(1, 300, Ns), length(Xs, 300), dif(Xs, Ns), one_by_one(Xs, Ns)), fail).
test(dif_of_a_growing_list, (numlist(1, 300, Ns), dif(Xs, Ns), one_by_one(Xs, Ns)), fail).
test(dif_residue_puts_the_variable_first, (dif(a, X), goals(X, Y-Gs)), true(Gs == [dif(Y, a)])).
test(dif_residue_has_open_pairs, (dif(g(X, Y, Z), g(1, 2, 3)), Y = 2, goals(X-Z, A-B-Gs)), true(Gs == [dif(f(A, B), f(1, 3))])).
test(dif_residue_of_a_contradiction, (dif(f(X, Y), f(1, 2)), X = Y, goals(X, _-Gs)), true(Gs == [])).
