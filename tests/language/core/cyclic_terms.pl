% Cyclic terms, and the occurs_check flag that forbids them.

same(X, X).

wrapped(X, f(X)).

with_occurs_check(Value, Goal) :-
    setup_call_cleanup(set_prolog_flag(occurs_check, Value),
                       once(Goal),
                       set_prolog_flag(occurs_check, false)).

% Cyclic terms

test(cyclic_is_detected, (X = f(X), cyclic_term(X), \+ acyclic_term(X)), true).
test(cyclic_sharing_is_no_cycle, (X = g(_), acyclic_term(f(X, X))), true).
test(cyclic_unifies_across_periods, (X = f(X), Y = f(f(Y)), X = Y), true).
test(cyclic_unification_binds_inside, (A = f(A, X), B = f(B, 1), A = B), true(X == 1)).
test(cyclic_unification_finds_a_difference, (X = [a|X], Y = [a, b|Y], X = Y), fail).
test(cyclic_unifies_in_a_head, (X = f(X), Y = f(Y), same(X, Y)), true).
test(cyclic_is_identical_across_periods, (X = [a|X], Y = [a, a|Y], X == Y), true).
test(cyclic_compares_equal, (A = f(A), B = f(B), compare(X, A, B)), true(X == (=))).
test(cyclic_compares_by_a_difference, (A = f(1, A), B = f(2, B), compare(X, A, B)), true(X == (<))).
test(cyclic_is_copied, (A = f(A, V), copy_term(A, B), B = f(C, W)), true((C == B, V \== W))).
test(cyclic_is_duplicated, (A = [a|A], duplicate_term(A, X)), true(X == A)).
test(cyclic_passes_through_findall, findall(A, A = f(A), [X]), true(cyclic_term(X))).
test(cyclic_passes_through_a_global,
     (A = f(A), nb_setval(cycle, A), nb_getval(cycle, X)), true(X == A)).
test(cyclic_passes_through_a_record,
     (A = f(A), recordz(cycle, A), recorded(cycle, X)), true(X == A)).
test(cyclic_is_ground, (X = f(X), ground(X)), true).
test(cyclic_has_variables, (A = f(V, A, W), term_variables(A, X)), true(X == [V, W])).
test(cyclic_is_a_variant, (A = f(A, _), B = f(B, _), A =@= B), true).
test(cyclic_is_subsumed, (A = f(A), subsumes_term(f(f(_)), A)), true).
test(cyclic_is_sorted, (A = f(A), B = f(B), sort([A, B], L), length(L, X)), true(X == 1)).
test(cyclic_is_no_list, (X = [a|X], is_list(X)), fail).
test(cyclic_has_no_length, (X = [a|X], length(X, _)), error(type_error(list, _))).
test(cyclic_has_no_value, (E = 1 + E, _ is E), error(type_error(expression, _))).
test(cyclic_survives_collection, (X = f(X, a), garbage_collect, X = f(f(_, A), _)), true(A == a)).
test(cyclic_is_made_by_setarg, (X = f(a), setarg(1, X, X), cyclic_term(X)), true).

% The occurs_check flag

test(occurs_check_is_off_at_first, current_prolog_flag(occurs_check, X), true(X == false)).
test(occurs_check_true_fails_a_cycle, with_occurs_check(true, X = f(X)), fail).
test(occurs_check_true_fails_in_a_head, with_occurs_check(true, same(X, f(X))), fail).
test(occurs_check_true_fails_in_a_head_structure, with_occurs_check(true, wrapped(X, X)), fail).
test(occurs_check_true_fails_an_indirect_cycle,
     with_occurs_check(true, f(X, Y) = f(g(Y), g(X))), fail).
test(occurs_check_true_fails_in_a_built_in, with_occurs_check(true, arg(1, f(g(X)), X)), fail).
test(occurs_check_true_affects_not_unifiable, with_occurs_check(true, X \= f(X)), true).
test(occurs_check_true_allows_other_bindings,
     with_occurs_check(true, wrapped(a, X)), true(X == f(a))).
test(occurs_check_error_throws, with_occurs_check(error, X = f(X)), error(occurs_check(_, _))).
test(occurs_check_error_throws_in_a_head,
     with_occurs_check(error, wrapped(X, X)), error(occurs_check(_, _))).
test(occurs_check_predicate_fails_a_cycle, unify_with_occurs_check(X, f(X)), fail).
test(occurs_check_predicate_accepts_existing_cycles,
     (X = f(X), Y = f(Y), unify_with_occurs_check(X, Y)), true).
