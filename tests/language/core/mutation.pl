% Global variables and destructive assignment.

% Allocates enough to make the collector run.
churn :- numlist(1, 100000, List), msort(List, _), garbage_collect.

% Global variables

test(global_nb_keeps_a_value, (nb_setval(g, f("s", 1.5)), nb_getval(g, X)), true(X == f("s", 1.5))).
test(global_nb_survives_backtracking,
     (nb_setval(g, old), (nb_setval(g, f(new)), fail ; nb_getval(g, X))), true(X == f(new))).
test(global_nb_survives_a_ball,
     catch((nb_setval(g, f(new)), throw(a)), a, nb_getval(g, X)), true(X == f(new))).
test(global_nb_copies, (nb_setval(g, f(V)), V = 1, nb_getval(g, X)), all(X, [f(_)])).
test(global_nb_read_does_not_copy,
     (nb_setval(g, f(_)), nb_getval(g, A), nb_getval(g, B)), true(same_term(A, B))).
test(global_nb_counts,
     (nb_setval(g, 0), forall(between(1, 1000, N), (nb_getval(g, A), B is A + N, nb_setval(g, B))), nb_getval(g, X)),
     true(X == 500500)).
test(global_nb_survives_collection,
     (\+ \+ (numlist(1, 3, L), nb_setval(g, L)), churn, nb_getval(g, X)), true(X == [1, 2, 3])).
test(global_nb_value_can_be_changed_in_place,
     (nb_setval(g, c(0)), \+ \+ (nb_getval(g, T), nb_setarg(1, T, 1)), nb_getval(g, X)),
     true(X == c(1))).
test(global_b_is_undone,
     (b_setval(g, old), (b_setval(g, new), fail ; b_getval(g, X))), true(X == old)).
test(global_b_is_undone_by_a_ball,
     (b_setval(g, old), catch((b_setval(g, new), throw(a)), a, b_getval(g, X))), true(X == old)).
test(global_b_shares_variables, (b_setval(g, f(V)), V = 1, b_getval(g, X)), true(X == f(1))).
test(global_b_follows_each_branch,
     (b_setval(g, 0), member(N, [1, 2, 3]), b_getval(g, A), B is A + N, b_setval(g, B), b_getval(g, X)),
     all(X, [1, 2, 3])).
test(global_b_falls_back_to_nb,
     (nb_setval(g, base), \+ \+ b_setval(g, top), nb_getval(g, X)), true(X == base)).
test(global_current_reads, (nb_setval(g, 1), nb_current(g, X)), all(X, [1])).
test(global_current_fails_when_unset, nb_current(never_set, _), fail).
test(global_delete_unsets, (nb_setval(h, 1), nb_delete(h), nb_current(h, _)), fail).
test(global_nb_unset, nb_getval(never_set, _), error(existence_error(variable, never_set))).
test(global_b_unset, b_getval(never_set, _), error(existence_error(variable, never_set))).
test(global_compound_key, nb_setval(f(a), 1), error(type_error(atom, f(a)))).

% setarg/3

test(setarg_replaces, (X = f(a, b), setarg(2, X, c)), true(X == f(a, c))).
test(setarg_is_seen_through_every_reference,
     (T = f(a), X = g(T, T), setarg(1, T, b)), true(X == g(f(b), f(b)))).
test(setarg_is_undone,
     (X = f(a), (setarg(1, X, b), setarg(1, X, c), fail ; true)), true(X == f(a))).
test(setarg_is_undone_step_by_step,
     (T = f(0), member(A, [1, 2]), setarg(1, T, A), (setarg(1, T, 9) ; true), arg(1, T, X)),
     all(X, [9, 1, 9, 2])).
test(setarg_shares_the_value, (X = f(a), setarg(1, X, g(V)), V = 1), true(X == f(g(1)))).
test(setarg_changes_a_list_tail, (X = [a, b], setarg(2, X, [c])), true(X == [a, c])).
test(setarg_is_undone_after_collection,
     (X = f(g(a)), (setarg(1, X, b), churn, fail ; true)), true(X == f(g(a)))).
test(setarg_leaves_a_duplicate, (T = f(a), duplicate_term(T, X), setarg(1, T, b)), true(X == f(a))).
test(setarg_past_the_end, setarg(2, f(a), b), fail).
test(setarg_zero, setarg(0, f(a), b), fail).
test(setarg_of_an_atom, setarg(1, word, b), fail).
test(setarg_atom_as_index, setarg(one, f(a), b), error(type_error(integer, one))).

% nb_setarg/3

test(nb_setarg_survives_backtracking,
     (X = f(a), (nb_setarg(1, X, g([b])), fail ; true)), true(X == f(g([b])))).
test(nb_setarg_copies_the_value, (X = f(a), nb_setarg(1, X, g(V)), V = 1), all(X, [f(g(_))])).
test(nb_setarg_counts_answers,
     (S = c(0), forall(between(1, 1000, _), (arg(1, S, A), B is A + 1, nb_setarg(1, S, B))), arg(1, S, X)),
     true(X == 1000)).
test(nb_setarg_accumulates_a_list,
     (S = c([]), forall(between(1, 3, N), (arg(1, S, L), nb_setarg(1, S, [N|L]))), arg(1, S, X)),
     true(X == [3, 2, 1])).
test(nb_setarg_keeps_a_large_number,
     (X = c(0), \+ \+ (B is 2 ** 70, nb_setarg(1, X, B)), churn),
     true(X == c(1180591620717411303424))).
test(nb_setarg_survives_a_ball,
     (X = f(a), catch((nb_setarg(1, X, "s"), throw(a)), a, true)), true(X == f("s"))).
test(nb_setarg_fills_an_array,
     (functor(X, v, 3), forall(between(1, 3, N), nb_setarg(N, X, s(N)))),
     true(X == v(s(1), s(2), s(3)))).
test(nb_setarg_link_does_not_copy,
     (T = g(a), S = f(a), nb_linkarg(1, S, T), arg(1, S, X)), true(same_term(X, T))).
