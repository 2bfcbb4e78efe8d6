% sort/2, sort/4, msort/2, keysort/2 and predsort/3.

by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).

never(_, _, _) :- fail.

% sort/2 and msort/2

test(sort_removes_duplicates, sort([c, a, c, b], X), true(X == [a, b, c])).
test(sort_keeps_an_equal_float, sort([1, 1.0, 1], X), true(X == [1.0, 1])).
test(sort_keeps_variables_bound_later, (sort([f(V), a], X), V = 1), true(X == [a, f(1)])).
test(sort_long_list,
     (findall(K, (between(1, 50000, N), K is N * 7919 mod 1000), L), sort(L, S), numlist(0, 999, X)),
     true(X == S)).
test(sort_partial_list, sort([a|_], _), error(instantiation_error)).
test(sort_non_list, sort(word, _), error(type_error(list, word))).
test(sort_msort_keeps_duplicates, msort([c, a, c, b], X), true(X == [a, b, c, c])).
test(sort_msort_of_nothing, msort([], X), true(X == [])).
test(sort_msort_of_an_improper_list, msort([a|b], _), error(type_error(list, [a|b]))).

% sort/4 and keysort/2

test(keyed_ascending_unique, sort(0, @<, [2, 1, 2], X), true(X == [1, 2])).
test(keyed_descending_unique, sort(0, @>, [2, 1, 2, 3], X), true(X == [3, 2, 1])).
test(keyed_descending_with_duplicates, sort(0, @>=, [2, 1, 2], X), true(X == [2, 2, 1])).
test(keyed_ascending_is_stable,
     sort(1, @=<, [b-1, a-2, b-0, a-1], X), true(X == [a-2, a-1, b-1, b-0])).
test(keyed_descending_is_stable,
     sort(1, @>=, [a-2, b-1, a-1, b-2], X), true(X == [b-1, b-2, a-2, a-1])).
test(keyed_unique_keeps_the_first, sort(1, @<, [b-1, a-2, b-0, a-1], X), true(X == [a-2, b-1])).
test(keyed_by_the_second_argument,
     sort(2, @<, [f(a, 2), g(b, 1, c)], X), true(X == [g(b, 1, c), f(a, 2)])).
test(keyed_by_a_path, sort([2, 1], @<, [a-f(2), b-f(1)], X), true(X == [b-f(1), a-f(2)])).
test(keyed_missing_argument,
     sort(2, @<, [f(a), f(b)], _), error(existence_error(argument, 2, f(a)))).
test(keyed_atomic_element, sort(1, @<, [a, b], _), error(type_error(compound, a))).
test(keyed_unknown_order, sort(0, word, [a], _), error(domain_error(order, word))).
test(keyed_keysort_is_stable, keysort([b-1, a-2, b-0, a-2], X), true(X == [a-2, a-2, b-1, b-0])).
test(keyed_keysort_of_a_non_pair, keysort([a-1, b], _), error(type_error(pair, b))).
test(keyed_keysort_of_a_variable, keysort([a-1, _], _), error(instantiation_error)).

% predsort/3

test(predsort_orders, predsort(by_length, [ccc, a, bb], X), true(X == [a, bb, ccc])).
test(predsort_drops_equal_elements, predsort(by_length, [bb, a, cc, d], X), true(X == [a, bb])).
test(predsort_fails_with_its_predicate, predsort(never, [a, b], _), fail).
test(predsort_does_not_compare_one_element, predsort(never, [a], X), true(X == [a])).
