% Dynamic procedures, clause references, the recorded database and flag/3.

:- dynamic item/1, pair/2, empty/1.

fixed(1).
fixed(X) :- item(X), X > 1.

% Makes the elements of a list the only clauses of item/1.
items(List) :- retractall(item(_)), forall(member(X, List), assertz(item(X))).

contents(List) :- findall(X, item(X), List).

% Asserts a rule and gives back what clause/2 makes of it.
stored(Head, Body, Head1-Body1) :-
    assertz((Head :- Body), Ref),
    clause(Head1, Body1, Ref),
    erase(Ref).

% Adding clauses

test(assert_at_both_ends,
     (items([b]), asserta(item(a)), assertz(item(c)), assert(item(d)), contents(X)),
     true(X == [a, b, c, d])).
test(assert_keeps_every_type,
     (L = ["s", 1.5, 1r3, 100000000000000000000, [], '[]', f()], items(L), contents(X)),
     true(X == L)).
test(assert_keeps_a_long_list, (numlist(1, 100000, L), items([L]), item(X)), true(X == L)).
test(assert_rule_with_control,
     (items([]), assertz((item(V) :- member(V, [1, 2, 3]), (V > 1 -> ! ; true))), item(X)),
     all(X, [1, 2])).
test(assert_in_another_module,
     (assertz(store:thing(1)), store:thing(X)),
     true((X == 1, \+ current_predicate(user:thing/1)))).
test(assert_with_a_qualified_head,
     (items([a]), assertz((store:other(V) :- item(V))), store:other(X)), all(X, [a])).
test(assert_on_a_static_procedure,
     assertz(fixed(2)), error(permission_error(modify, static_procedure, fixed/1))).
test(assert_on_a_built_in,
     assertz(atom_length(a, 1)), error(permission_error(modify, static_procedure, _))).
test(assert_of_a_variable, assertz(_), error(instantiation_error)).
test(assert_of_a_number_head, assertz((7 :- true)), error(type_error(callable, 7))).
test(assert_of_a_cyclic_term,
     (T = f(T), assertz(item(T))), error(representation_error(cyclic_term))).

% The logical update view

test(view_hides_added_clauses, (items([1, 2]), item(X), assertz(item(3))), all(X, [1, 2])).
test(view_shows_them_to_a_new_call,
     (items([1, 2]), item(_), assertz(item(3)), aggregate_all(count, item(_), X)), all(X, [3, 4])).
test(view_keeps_removed_clauses,
     (items([1, 2, 3]), item(X), retractall(item(_))), all(X, [1, 2, 3])).
test(view_hides_a_clause_added_after_the_last,
     (items([1]), item(X), assertz(item(2))), all(X, [1])).
test(view_holds_for_an_indexed_call,
     (retractall(pair(_, _)), forall(between(1, 40, N), (K is N mod 20, assertz(pair(N, K)))), pair(X, 3), assertz(pair(0, 3))),
     all(X, [3, 23])).
test(view_holds_for_clause,
     (items([1, 2]), clause(item(X), true), assertz(item(3))), all(X, [1, 2])).
test(view_holds_for_retract,
     (items([1, 2]), retract(item(X)), Y is X + 10, assertz(item(Y))), all(X, [1, 2])).
test(view_lets_a_rule_retract_itself,
     (items([]), assertz((item(V) :- retractall(item(_)), member(V, [1, 2]))), item(X)),
     all(X, [1, 2])).

% Removing clauses

test(retract_first_match,
     (items([a, b, a]), once(retract(item(a))), contents(X)), true(X == [b, a])).
test(retract_every_match_on_backtracking,
     (items([f(1), g, f(2)]), findall(N, retract(item(f(N))), Ns), contents(X)),
     true(Ns-X == [1, 2]-[g])).
test(retract_rule_by_its_body,
     (items([]), assertz((item(V) :- V > 1)), retract((item(5) :- X))), true(X == (5 > 1))).
test(retract_fact_pattern_skips_rules,
     (items([]), assertz((item(a) :- fail)), retract(item(_))), fail).
test(retract_as_a_queue,
     (items([0]), forall(between(1, 20000, _), (retract(item(N)), M is N + 1, assertz(item(M)))), contents(X)),
     true(X == [20000])).
test(retract_unknown_procedure, retract(never_defined(_)), fail).
test(retract_static_procedure,
     retract(fixed(1)), error(permission_error(modify, static_procedure, fixed/1))).
test(retract_all_by_pattern,
     (items([f(1), g, f(2)]), retractall(item(f(_))), contents(X)), true(X == [g])).
test(retract_all_creates_the_procedure,
     (retractall(fresh(_)), predicate_property(fresh(_), dynamic)), true).
test(retract_all_on_a_static_procedure,
     retractall(fixed(_)), error(permission_error(modify, static_procedure, fixed/1))).

% Inspecting clauses

test(clause_of_a_static_procedure, clause(fixed(V), B), all(V-B, [1-true, W-(item(W), W > 1)])).
test(clause_of_a_built_in,
     clause(atom_length(_, _), _), error(permission_error(access, private_procedure, _))).
test(clause_of_a_variable, clause(_, _), error(instantiation_error)).
test(clause_keeps_control,
     stored(pair(A, B), (A -> \+ B = 1 ; item(B) *-> ! ; fail), X),
     all(X, [pair(C, D)-(call(C) -> \+ D = 1 ; item(D) *-> ! ; fail)])).
test(clause_keeps_arithmetic,
     stored(pair(A, B), (B is A + 1, B > 2), X), all(X, [pair(C, D)-(D is C + 1, D > 2)])).
test(clause_reference_finds_the_clause,
     (items([]), assertz(item(a), R), clause(X, true, R)), true(X == item(a))).
test(clause_gives_the_reference,
     (items([]), asserta(item(a), R), clause(item(a), true, X)), true(X == R)).
test(clause_reference_is_atomic, assertz(item(a), R), true((atomic(R), \+ atom(R)))).
test(clause_by_number,
     (items([a, b]), nth_clause(item(_), 2, R), clause(X, _, R)), true(X == item(b))).
test(clause_erased_by_reference,
     (items([a, b, a]), nth_clause(item(_), 3, R), erase(R), contents(X)), true(X == [a, b])).
test(clause_erased_while_enumerating,
     (items([1, 2, 3]), forall((clause(item(N), true, R), N =\= 2), erase(R)), contents(X)),
     true(X == [2])).
test(clause_erase_of_a_variable, erase(_), error(instantiation_error)).

% Declarations and properties

test(procedure_declared_without_clauses_fails, empty(_), fail).
test(procedure_declared_at_run_time,
     (dynamic((late/1, later/2)), \+ late(_), \+ later(_, _)), true).
test(procedure_counts_its_clauses,
     (items([a, b, c]), retract(item(b)), predicate_property(item(_), number_of_clauses(X))),
     true(X == 2)).
test(procedure_static_is_not_dynamic, predicate_property(fixed(_), dynamic), fail).
test(procedure_built_in_is_marked, predicate_property(atom(_), built_in), true).
test(procedure_undefined_is_not_defined, predicate_property(never_defined, defined), fail).
test(procedure_is_found_by_indicator, current_predicate(fixed/X), all(X, [1])).
test(procedure_is_found_by_head, current_predicate(fixed, X), all(X, [fixed(_)])).
test(procedure_abolished_loses_its_clauses,
     (assertz(gone(1)), abolish(gone/1), catch(gone(_), error(existence_error(_, _), _), fail)),
     fail).

% The recorded database

test(recorded_keeps_order,
     (recordz(k1, b), recorda(k1, a), recordz(k1, c), recorded(k1, X)), all(X, [a, b, c])).
test(recorded_separates_keys, (recordz(k2, a), recordz(2, b), recorded(2, X)), all(X, [b])).
test(recorded_uses_only_the_functor_of_a_key, (recordz(k3(a), v), recorded(k3(b), X)), all(X, [v])).
test(recorded_copies_the_term, (recordz(k4, f(V, V)), V = 1, recorded(k4, X)), all(X, [f(A, A)])).
test(recorded_erases_by_reference,
     (recordz(k5, a, R), recordz(k5, b), erase(R), recorded(k5, X)), all(X, [b])).
test(recorded_finds_by_reference, (recordz(k6, a, R), recorded(K, V, R)), true(K-V == k6-a)).
test(recorded_instance_gives_the_term, (recorda(k7, f(a), R), instance(R, X)), true(X == f(a))).
test(recorded_erases_while_enumerating,
     (recordz(k8, a), recordz(k8, b), forall(recorded(k8, _, R), erase(R)), recorded(k8, _)),
     fail).
test(recorded_enumerates_keys,
     (recordz(k9, unique_value), recorded(X, unique_value)), all(X, [k9])).
test(recorded_unknown_key, recorded(no_such_key, _), fail).
test(recorded_needs_a_key, recordz(_, a), error(instantiation_error)).

% flag/3

test(flag_starts_at_zero, flag(f1, X, X), true(X == 0)).
test(flag_evaluates_the_new_value,
     (flag(f2, _, 4), flag(f2, N, N * N + 1), flag(f2, X, X)), true(X == 17)).
test(flag_survives_backtracking,
     (forall(between(1, 5, _), flag(f3, N, N + 1)), flag(f3, X, X)), true(X == 5)).
test(flag_holds_an_atom, (flag(f4, _, word), flag(f4, X, 0)), true(X == word)).
test(flag_holds_a_float, (set_flag(f5, 1.5), get_flag(f5, X)), true(X == 1.5)).
test(flag_mismatch_changes_nothing, (\+ flag(f6, 1, 2), get_flag(f6, X)), true(X == 0)).
test(a_second_erase_fails, (recordz(k9, a, R), erase(R), erase(R)), fail).
