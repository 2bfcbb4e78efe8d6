% Inspecting, building, copying and comparing terms.

nested(0, Leaf, Leaf) :- !.
nested(N, Leaf, f(Inner, x)) :- M is N - 1, nested(M, Leaf, Inner).

% Type tests

test(type_empty_list_is_no_atom, atom([]), fail).
test(type_empty_list_is_atomic, atomic([]), true).
test(type_string_is_atomic_but_no_atom,
     (string("s"), atomic("s"), \+ atom("s"), \+ callable("s")), true).
test(type_rational_covers_integers,
     (rational(1r3), rational(2), \+ rational(0.5), \+ integer(1r3)), true).
test(type_compound_without_arguments, (compound(f()), callable(f())), true).
test(type_is_list_needs_a_proper_list, (is_list([a]), \+ is_list([a|_]), \+ is_list([a|b])), true).

% Inspection and construction

test(inspect_list_functor, functor([a], N, A), true(N/A == '[|]'/2)).
test(inspect_functor_of_a_string, functor("s", N, A), true(N/A == "s"/0)).
test(inspect_functor_builds_a_wide_term,
     (functor(T, v, 100000), arg(100000, T, a), functor(T, _, X)), true(X == 100000)).
test(inspect_functor_needs_a_name, functor(_, _, 1), error(instantiation_error)).
test(inspect_functor_rejects_a_compound_name, functor(_, f(a), 1), error(type_error(atomic, f(a)))).
test(inspect_arg_enumerates, arg(N, f(a, b, a), a), all(N, [1, 3])).
test(inspect_arg_out_of_range, (arg(0, f(a), _) ; arg(2, f(a), _)), fail).
test(inspect_arg_of_an_atom, arg(1, word, _), error(type_error(compound, word))).
test(inspect_univ_builds_a_list, X =.. ['[|]', a, []], true(X == [a])).
test(inspect_univ_of_a_partial_list, _ =.. [f|_], error(instantiation_error)).
test(inspect_name_arguments_splits,
     compound_name_arguments(f(a, b), N, As), true(N-As == f-[a, b])).
test(inspect_name_arguments_builds_without_arguments,
     compound_name_arguments(X, f, []), true(X == f())).
test(inspect_name_arity_builds, compound_name_arity(X, f, 2), all(X, [f(_, _)])).
test(inspect_name_arity_of_an_atom,
     compound_name_arity(word, _, _), error(type_error(compound, word))).
test(inspect_variables_in_order, term_variables(f(B, g(A, B), C), X), true(X == [B, A, C])).
test(inspect_variables_with_a_tail, term_variables(f(A), X, T), true(X == [A|T])).
test(inspect_numbervars_counts,
     (T = f(A, _, A), numbervars(T, 3, X)), true(T-X == f('$VAR'(3), '$VAR'(4), '$VAR'(3))-5)).
test(inspect_hash_agrees_for_equal_terms,
     (term_hash(f(a, "s"), H), term_hash(f(a, "s"), X)), true((integer(X), X == H))).
test(inspect_hash_is_unbound_for_a_variable, term_hash(f(_), X), true(var(X))).

% Copying

test(copy_keeps_sharing, copy_term(f(A, _, A), X), all(X, [f(B, _, B)])).
test(copy_duplicate_is_a_new_term,
     (T = f(a), duplicate_term(T, X)), true((X == T, \+ same_term(X, T)))).
test(copy_of_a_deep_term, (nested(200000, _, T), copy_term(T, C)), true((T =@= C, T \== C))).

% Comparison

test(compare_orders_the_types, msort([f(a), "s", z, 1, V], X), true(X == [V, 1, "s", z, f(a)])).
test(compare_numbers_by_value,
     msort([2, 1.5, 1r3, 1, 100000000000000000000, 1.0e10], X),
     true(X == [1r3, 1, 1.5, 2, 1.0e10, 100000000000000000000])).
test(compare_float_before_an_equal_integer, compare(X, 1.0, 1), true(X == (<))).
test(compare_negative_zero_is_distinct, 0.0 == -0.0, fail).
test(compare_atoms_by_code_point,
     msort([b, 'B', '\xe9\', '\x3b1\', a], X), true(X == ['B', a, b, '\xe9\', '\x3b1\'])).
test(compare_arity_before_name, compare(X, z(a), a(a, a)), true(X == (<))).
test(compare_strings_by_text, ("abc" @< "abd", "ab" == "ab", "ab" \= ab), true).
test(compare_deep_terms,
     (nested(200000, a, A), nested(200000, b, B), compare(X, A, B)), true((X == (<), A \= B))).
test(compare_unknown_order, compare(word, 1, 2), error(domain_error(order, word))).
test(compare_variant, f(A, B, A) =@= f(B, A, B), true).
test(compare_variant_needs_the_same_sharing, f(A, A) =@= f(_, _), fail).
test(compare_not_variant, f(_) \=@= f(a), true).
test(compare_subsumes_leaves_no_binding, subsumes_term(f(X), f(a)), true(var(X))).
test(compare_decided_when_identical_or_apart, (?=(a, a), ?=(f(_), g(_)), \+ ?=(_, a)), true).
test(compare_unifiable_lists_the_bindings, unifiable(f(A, b), f(a, b), X), true(X == [A = a])).
test(compare_unifiable_fails_when_apart, unifiable(a, b, _), fail).
