% Declarations, and asking about predicates and clauses.

:- dynamic empty/1, listed//1.
:- dynamic([other:hidden/2]).
:- discontiguous apart/1.
:- multifile open_ended/0.
:- meta_predicate calls(1, ?).

apart(1).
calls(Goal, X) :- call(Goal, X).
apart(2) :- calls(=(1), _).
apart(1, 2).

test(dynamic_defines_a_predicate, empty(_), fail).
test(dynamic_takes_a_nonterminal, listed(_, _, _), fail).
test(dynamic_takes_a_module, other:hidden(_, _), fail).
test(multifile_defines_a_predicate, open_ended, fail).
test(dynamic_needs_an_indicator, dynamic(foo), error(type_error(predicate_indicator, foo))).
test(dynamic_needs_an_integer_arity, dynamic(foo/a), error(type_error(integer, a))).
test(dynamic_refuses_a_standard_built_in, dynamic(atom_length/2), error(permission_error(modify, static_procedure, _))).
test(meta_predicate_checks_its_arguments, meta_predicate(m(bad)), error(domain_error(meta_argument_specifier, bad))).
test(current_predicate_enumerates_arities, (findall(A, current_predicate(apart/A), L), msort(L, S)), true(S == [1, 2])).
test(current_predicate_sees_an_empty_dynamic, current_predicate(empty/1), true).
test(current_predicate_enumerates_modules, current_predicate(M:hidden/2), all(M, [other])).
test(current_predicate_does_not_autoload, current_predicate(max_assoc/3), fail).
test(a_failed_call_defines_nothing, (catch(never_defined, _, true), current_predicate(never_defined/0)), fail).
test(current_predicate_checks_its_argument, current_predicate(a/b), error(type_error(predicate_indicator, a/b))).
test(current_predicate_2_gives_a_head, current_predicate(calls, H), all(H, [calls(_, _)])).
test(a_predicate_is_dynamic, predicate_property(empty(_), dynamic), true).
test(a_predicate_is_static, (predicate_property(apart(_), static), \+ predicate_property(apart(_), dynamic)), true).
test(a_predicate_is_built_in, (predicate_property(atom(_), built_in), predicate_property((_, _), built_in)), true).
test(a_library_predicate_is_not_built_in, predicate_property(append(_, _, _), built_in), fail).
test(a_library_predicate_is_defined, predicate_property(sum_list(_, _), defined), true).
test(an_unknown_predicate_is_not_defined, predicate_property(no_such(_), defined), fail).
test(clauses_are_counted, predicate_property(apart(_), number_of_clauses(N)), all(N, [2])).
test(rules_are_counted, predicate_property(apart(_), number_of_rules(N)), all(N, [1])).
test(a_predicate_has_a_line, predicate_property(apart(_), line_count(N)), all(N, [9])).
test(a_meta_predicate_has_its_head, predicate_property(calls(_, _), meta_predicate(H)), all(H, [calls(1, ?)])).
test(heads_are_enumerated, (predicate_property(H, discontiguous), functor(H, apart, _)), all(H, [apart(_)])).
test(nth_clause_enumerates, nth_clause(apart(_), N, _), all(N, [1, 2])).
test(nth_clause_finds_the_index, (nth_clause(apart(_), 2, R), nth_clause(H, N, R)), true(H-N = apart(_)-2)).
test(a_clause_has_a_line, (nth_clause(apart(_), 2, R), clause_property(R, line_count(N))), all(N, [11])).
test(a_clause_is_a_fact, (nth_clause(apart(_), N, R), clause_property(R, fact)), all(N, [1])).
test(a_clause_is_erased, (assertz(empty(1), R), erase(R), clause_property(R, erased)), true).
test(source_file_finds_the_file, (source_file(apart(_), F), file_base_name(F, B)), all(B, ['reflection.pl'])).
