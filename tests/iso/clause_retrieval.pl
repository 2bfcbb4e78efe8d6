% ISO 13211-1, 8.8: clause retrieval and information.

:- dynamic(colour/1).
colour(red).
colour(green).

:- dynamic(rule_of/2).
rule_of(conjunction, X) :- colour(X), X \== red.
rule_of(control, X) :- ( colour(X) -> ! ; \+ X = a ).
rule_of(variable, X) :- X.
rule_of(unification, X) :- X = f(_).

:- dynamic(no_clauses/1).

fixed(1).

two_arities(_).
two_arities(_, _).

% 8.8.1 clause/2

test(clause_facts_in_order, clause(colour(X), true), all(X, [red, green])).
test(clause_fact_has_body_true, clause(colour(red), X), all(X, [true])).
test(clause_conjunction, clause(rule_of(conjunction, V), X), true(X == (colour(V), V \== red))).
test(clause_control_constructs,
     clause(rule_of(control, V), X), true(X == (colour(V) -> ! ; \+ V = a))).
test(clause_variable_body_is_wrapped, clause(rule_of(variable, V), X), true(X == call(V))).
test(clause_keeps_a_leading_unification,
     clause(rule_of(unification, V), X), all(V-X, [A-(A = f(_))])).
test(clause_selects_by_body, clause(rule_of(X, _), (_, _)), all(X, [conjunction])).
test(clause_no_matching_head, clause(colour(blue), _), fail).
test(clause_no_matching_body, clause(colour(_), fail), fail).
test(clause_empty_procedure, clause(no_clauses(_), _), fail).
test(clause_unknown_procedure, clause(never_defined(_), _), fail).
test(clause_variable_head, clause(_, true), error(instantiation_error)).
test(clause_number_head, clause(7, _), error(type_error(callable, 7))).
test(clause_number_body, clause(colour(_), 7), error(type_error(callable, 7))).
test(clause_static_procedure,
     clause(fixed(_), _), error(permission_error(access, private_procedure, fixed/1))).
test(clause_built_in,
     clause(atom_length(_, _), _),
     error(permission_error(access, private_procedure, atom_length/2))).
test(clause_control_construct,
     clause((_, _), _), error(permission_error(access, private_procedure, (',')/2))).

% 8.8.2 current_predicate/1

test(current_predicate_static, current_predicate(fixed/1), true).
test(current_predicate_dynamic, current_predicate(colour/1), true).
test(current_predicate_dynamic_without_clauses, current_predicate(no_clauses/1), true).
test(current_predicate_enumerates_arities,
     setof(A, current_predicate(two_arities/A), X), true(X == [1, 2])).
test(current_predicate_enumerates_names, (current_predicate(N/2), N == rule_of), true).
test(current_predicate_enumerates_everything, (current_predicate(P), P == fixed/1), true).
test(current_predicate_wrong_arity, current_predicate(fixed/2), fail).
test(current_predicate_unknown, current_predicate(never_defined/_), fail).
test(current_predicate_leaves_out_built_ins, current_predicate(atom_length/_), fail).
test(current_predicate_leaves_out_control_constructs, current_predicate(call/1), fail).
test(current_predicate_number, current_predicate(7), error(type_error(predicate_indicator, 7))).
test(current_predicate_atom,
     current_predicate(fixed), error(type_error(predicate_indicator, fixed))).
test(current_predicate_other_functor,
     current_predicate(fixed-1), error(type_error(predicate_indicator, fixed-1))).
% GNU Prolog departs from the standard: it blames the part, not the indicator.
test(current_predicate_number_name,
     current_predicate(7/1), error(type_error(predicate_indicator, 7/1))).
% GNU Prolog departs from the standard: it blames the part, not the indicator.
test(current_predicate_atom_arity,
     current_predicate(fixed/one), error(type_error(predicate_indicator, fixed/one))).
