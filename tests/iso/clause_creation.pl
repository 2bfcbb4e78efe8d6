% ISO 13211-1, 7.5.4 and 8.9: clause creation and destruction.

:- dynamic(item/1).

fixed(1).

% Makes the elements of a list the only clauses of item/1.
items(List) :- retractall(item(_)), add_items(List).

add_items([]).
add_items([X|Xs]) :- assertz(item(X)), add_items(Xs).

% 8.9.1 asserta/1

test(asserta_position, (items([a, b]), asserta(item(c)), item(X)), all(X, [c, a, b])).
test(asserta_creates_a_procedure, (asserta(made_by_asserta(1)), made_by_asserta(X)), all(X, [1])).
test(asserta_rule, (items([]), asserta((item(Y) :- Y = 1 ; Y = 2)), item(X)), all(X, [1, 2])).
test(asserta_rule_with_a_cut,
     (items([]), asserta((item(Y) :- (Y = 1 ; Y = 2), !)), item(X)), all(X, [1])).
test(asserta_copies_the_clause, (items([]), asserta(item(Y)), Y = 1, item(X)), true(var(X))).
test(asserta_keeps_sharing, (items([]), asserta(item(Y-Y)), item(1-X)), true(X == 1)).
test(asserta_survives_backtracking, (items([]), (asserta(item(a)), fail ; item(X))), all(X, [a])).
test(asserta_wraps_variable_goals,
     (items([]), asserta((item(G) :- G, G)), clause(item(a), X)), true(X == (call(a), call(a)))).
test(asserta_is_unseen_by_a_running_call,
     (items([a, b]), item(X), asserta(item(c))), all(X, [a, b])).
test(asserta_variable, asserta(_), error(instantiation_error)).
test(asserta_variable_head, asserta((_ :- true)), error(instantiation_error)).
test(asserta_number, asserta(7), error(type_error(callable, 7))).
test(asserta_number_head, asserta((7 :- true)), error(type_error(callable, 7))).
test(asserta_number_body, asserta((item(a) :- 7)), error(type_error(callable, 7))).
test(asserta_number_inside_the_body,
     asserta((item(a) :- true, 7)), error(type_error(callable, (true, 7)))).
test(asserta_static_procedure,
     asserta(fixed(2)), error(permission_error(modify, static_procedure, fixed/1))).
test(asserta_built_in,
     asserta((atom(_) :- true)), error(permission_error(modify, static_procedure, atom/1))).
test(asserta_control_construct,
     asserta((a, b)), error(permission_error(modify, static_procedure, (',')/2))).
test(asserta_cut, asserta(!), error(permission_error(modify, static_procedure, !/0))).

% 8.9.2 assertz/1

test(assertz_position, (items([a, b]), assertz(item(c)), item(X)), all(X, [a, b, c])).
test(assertz_creates_a_procedure, (assertz(made_by_assertz(1)), made_by_assertz(X)), all(X, [1])).
test(assertz_rule, (items([]), assertz((item(Y) :- Y = 1 ; Y = 2)), item(X)), all(X, [1, 2])).
test(assertz_rule_with_a_cut,
     (items([]), assertz((item(Y) :- (Y = 1 ; Y = 2), !)), item(X)), all(X, [1])).
test(assertz_copies_the_clause, (items([]), assertz(item(Y)), Y = 1, item(X)), true(var(X))).
test(assertz_keeps_sharing, (items([]), assertz(item(Y-Y)), item(1-X)), true(X == 1)).
test(assertz_survives_backtracking, (items([]), (assertz(item(a)), fail ; item(X))), all(X, [a])).
test(assertz_wraps_variable_goals,
     (items([]), assertz((item(G) :- G, G)), clause(item(a), X)), true(X == (call(a), call(a)))).
test(assertz_is_unseen_by_a_running_call,
     (items([a, b]), item(X), assertz(item(c))), all(X, [a, b])).
test(assertz_variable, assertz(_), error(instantiation_error)).
test(assertz_variable_head, assertz((_ :- true)), error(instantiation_error)).
test(assertz_number, assertz(7), error(type_error(callable, 7))).
test(assertz_number_head, assertz((7 :- true)), error(type_error(callable, 7))).
test(assertz_number_body, assertz((item(a) :- 7)), error(type_error(callable, 7))).
test(assertz_number_inside_the_body,
     assertz((item(a) :- true, 7)), error(type_error(callable, (true, 7)))).
test(assertz_static_procedure,
     assertz(fixed(2)), error(permission_error(modify, static_procedure, fixed/1))).
test(assertz_built_in,
     assertz((atom(_) :- true)), error(permission_error(modify, static_procedure, atom/1))).
test(assertz_control_construct,
     assertz((a, b)), error(permission_error(modify, static_procedure, (',')/2))).
test(assertz_cut, assertz(!), error(permission_error(modify, static_procedure, !/0))).

% 8.9.3 retract/1

test(retract_removes_the_first_match,
     (items([a, b, a]), once(retract(item(a))), item(X)), all(X, [b, a])).
test(retract_enumerates, (items([a, b, c]), retract(item(X))), all(X, [a, b, c])).
test(retract_survives_backtracking, (items([a, b]), (retract(item(_)), fail ; item(_))), fail).
test(retract_no_match, (items([a]), retract(item(b))), fail).
test(retract_unknown_procedure, retract(never_defined(_)), fail).
test(retract_fact_as_a_rule, (items([a]), retract((item(a) :- X))), true(X == true)).
test(retract_head_alone_skips_rules,
     (items([]), assertz((item(a) :- fail)), retract(item(_))), fail).
test(retract_rule,
     (items([]), assertz((item(Y) :- Y > 1)), retract((item(5) :- X))), true(X == (5 > 1))).
test(retract_leaves_the_procedure, (items([a]), retract(item(a)), current_predicate(item/1)), true).
test(retract_is_unseen_by_a_running_call,
     (items([a, b, c]), item(X), (retract(item(c)) -> true ; true)), all(X, [a, b, c])).
test(retract_does_not_see_later_clauses,
     (items([a, b]), retract(item(X)), assertz(item(c))), all(X, [a, b])).
test(retract_variable, retract(_), error(instantiation_error)).
test(retract_variable_head, retract((_ :- true)), error(instantiation_error)).
test(retract_number, retract(7), error(type_error(callable, 7))).
test(retract_number_head, retract((7 :- _)), error(type_error(callable, 7))).
test(retract_static_procedure,
     retract(fixed(_)), error(permission_error(modify, static_procedure, fixed/1))).
test(retract_built_in,
     retract((atom(_) :- _)), error(permission_error(modify, static_procedure, atom/1))).

% 8.9.4 abolish/1

test(abolish_removes_the_procedure,
     (assertz(gone(1)), abolish(gone/1), gone(_)), error(existence_error(procedure, gone/1))).
test(abolish_hides_it_from_current_predicate,
     (assertz(gone(1)), abolish(gone/1), current_predicate(gone/1)), fail).
test(abolish_leaves_other_arities,
     (assertz(kept(1)), assertz(kept(1, 2)), abolish(kept/2), kept(X)), all(X, [1])).
test(abolish_allows_a_new_definition,
     (assertz(anew(1)), abolish(anew/1), assertz(anew(2)), anew(X)), all(X, [2])).
test(abolish_is_unseen_by_a_running_call,
     (assertz(busy(1)), assertz(busy(2)), busy(X), abolish(busy/1)), all(X, [1, 2])).
test(abolish_unknown_procedure, abolish(never_defined/3), true).
test(abolish_variable, abolish(_), error(instantiation_error)).
test(abolish_variable_name, abolish(_/1), error(instantiation_error)).
test(abolish_variable_arity, abolish(gone/_), error(instantiation_error)).
test(abolish_atom, abolish(gone), error(type_error(predicate_indicator, gone))).
test(abolish_other_functor, abolish(gone-1), error(type_error(predicate_indicator, gone-1))).
test(abolish_number_name, abolish(7/1), error(type_error(atom, 7))).
test(abolish_atom_arity, abolish(gone/one), error(type_error(integer, one))).
test(abolish_negative_arity, abolish(gone/(-1)), error(domain_error(not_less_than_zero, -1))).
test(abolish_static_procedure,
     abolish(fixed/1), error(permission_error(modify, static_procedure, fixed/1))).
test(abolish_built_in, abolish(atom/1), error(permission_error(modify, static_procedure, atom/1))).

% 8.9.5 retractall/1

test(retractall_removes_every_match,
     (items([f(1), g(2), f(3)]), retractall(item(f(_))), item(X)), all(X, [g(2)])).
test(retractall_removes_rules,
     (items([]), assertz((item(a) :- fail)), retractall(item(_)), clause(item(_), _)), fail).
test(retractall_succeeds_once_without_binding, (items([a, b]), retractall(item(X))), all(X, [_])).
test(retractall_no_match, (items([a]), retractall(item(b)), item(X)), all(X, [a])).
% GNU Prolog departs from the standard: it creates no procedure.
test(retractall_creates_a_dynamic_procedure,
     (retractall(made_by_retractall(_)), made_by_retractall(_)), fail).
test(retractall_is_unseen_by_a_running_call,
     (items([a, b]), item(X), retractall(item(_))), all(X, [a, b])).
test(retractall_variable, retractall(_), error(instantiation_error)).
test(retractall_number, retractall(7), error(type_error(callable, 7))).
test(retractall_static_procedure,
     retractall(fixed(_)), error(permission_error(modify, static_procedure, fixed/1))).
test(retractall_built_in,
     retractall(atom(_)), error(permission_error(modify, static_procedure, atom/1))).
