% Type tests, and taking terms apart.

test(empty_list_is_atomic_but_no_atom, (atomic([]), \+ atom([]), \+ callable([])), true).
test(boxed_numbers_have_their_types,
     (X is 2**70, integer(X), float(1.0e100), rational(1r2), \+ integer(1r2), \+ number("1")), true).
test(string_is_atomic, (string("a"), atomic("a"), \+ atom("a")), true).
test(partial_list_is_no_list, is_list([a|_]), fail).
test(cyclic_list_is_no_list, (L = [a|L], is_list(L)), fail).
test(blob_types, (current_output(S), member(X, [a, [], S, "a", 1]), blob(X, T)), all(T, [text, reserved_symbol, stream])).

test(list_cell_has_a_name, functor([a], N, A), true(N/A == '[|]'/2)).
test(functor_builds_a_list_cell, functor(T, '[|]', 2), true(T =@= [_|_])).
test(functor_builds_distinct_variables, functor(T, f, 3), true(T =@= f(_, _, _))).
test(functor_refuses_no_arguments, functor(f(), _, _), error(domain_error(compound_non_zero_arity, f()))).
test(functor_refuses_a_huge_arity, functor(_, f, 100000000000), error(resource_error(_))).
test(typed_functor_builds_no_arguments, functor(T, f, 0, compound), true(T == f())).
test(typed_functor_names_the_type, (member(X, [a, 1, f(x)]), functor(X, _, _, T)), all(T, [atom, atomic, compound])).
test(arg_enumerates, arg(N, f(a, b, a), a), all(N, [1, 3])).
test(arg_of_a_list_cell, arg(2, [a, b], T), true(T == [b])).
test(arg_out_of_range_fails, (arg(0, f(a), _) ; arg(2, f(a), _)), fail).
test(univ_of_a_list, [a] =.. L, true(L == ['[|]', a, []])).
test(univ_shares_variables, f(X, Y) =.. L, true(L == [f, X, Y])).
test(univ_builds_a_list, T =.. ['[|]', a, []], true(T == [a])).
test(compound_without_arguments, compound_name_arguments(T, f, []), true(compound_name_arity(T, f, 0))).
test(atom_is_not_compound, compound_name_arity(a, _, _), error(type_error(compound, a))).
test(skip_list_finds_the_tail, '$skip_list'(N, [a, b|c], T), true(N-T == 2-c)).

test(memberchk_takes_the_first_fit, memberchk(b-X, [a-1, b-2, b-3]), all(X, [2])).
test(memberchk_undoes_a_partial_match, memberchk(f(X, b), [f(1, a), f(2, b)]), true(X == 2)).
test(memberchk_extends_a_partial_list, memberchk(a, [b|T]), true(T =@= [a|_])).
test(memberchk_refuses_a_non_list, memberchk(a, [b|c]), error(type_error(list, c))).
test(memberchk_ends_on_a_cycle, (L = [b, c|L], catch(memberchk(a, L), error(type_error(T, _), _), true)), true(T == list)).

test(failed_unification_binds_nothing, f(X, a) \= f(1, b), true(var(X))).
test(occurs_check_refuses_a_cycle, unify_with_occurs_check(f(X, Y), f(Y, g(X))), fail).
test(unifiable_lists_the_bindings, unifiable(f(X, Y), f(1, 2), L), true(L == [Y = 2, X = 1])).
test(undecided_comparison_fails, ?=(_, a), fail).
test(decided_comparisons, (?=(a, b), ?=(f(X), f(X))), true).
test(copy_is_not_the_same_term, (T = f(a), duplicate_term(T, U), same_term(T, T), \+ same_term(T, U)), true).
test(variants_may_share_variables, f(X, Y) =@= f(Y, X), true).
test(variant_renaming_is_one_to_one, (f(_, Y) =@= f(Y, Y) ; f(Y, Y) =@= f(_, Y)), fail).
test(shared_subterm_fixes_the_renaming, (T = g(X), f(T, X) =@= f(T, _)), fail).
test(subsumption_binds_nothing, subsumes_term(f(X, X), f(g(Y), g(Y))), true(var(X))).
test(subsumption_spares_the_specific_term, (subsumes_term(f(X, Y), f(Y, X)) ; subsumes_term(X, f(X))), fail).
test(compare_refuses_another_order, compare(less, 1, 2), error(domain_error(order, less))).
