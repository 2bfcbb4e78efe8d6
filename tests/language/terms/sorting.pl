% Sorting by the standard order.

scrambled(N, List) :- findall(X, (between(1, N, I), X is I * 7919 mod N), List).

test(kinds_have_an_order, msort([f(x), a, "s", 1, 1.0, 0.5, V], L), true(L == [V, 0.5, 1.0, 1, "s", a, f(x)])).
test(arity_comes_before_name, msort([a(1, 1), z(1), a(2)], L), true(L == [a(2), z(1), a(1, 1)])).
test(sort_removes_duplicates, sort([3, -1, 3, 2], L), true(L == [-1, 2, 3])).
test(msort_keeps_duplicates, msort([b, a, b], L), true(L == [a, b, b])).
test(big_integers_sort_by_value, (X is 2**70, Y is -X, sort([X, 1, Y, X], L)), true(L == [Y, 1, X])).
test(keysort_is_stable, keysort([b-2, a-9, b-1, a-0], L), true(L == [a-9, a-0, b-2, b-1])).
test(keysort_on_integers_is_stable, keysort([2-b, 1-z, 2-a], L), true(L == [1-z, 2-b, 2-a])).
test(keysort_needs_pairs, keysort([a], _), error(type_error(pair, a))).
test(descending_integers, sort(0, @>=, [1, -3, 2, 1], L), true(L == [2, 1, 1, -3])).
test(descending_sort_is_stable, sort(1, @>=, [a-1, b-2, a-3], L), true(L == [b-2, a-1, a-3])).
test(first_duplicate_stays, sort(1, @>, [1-a, 2-b, 1-c], L), true(L == [2-b, 1-a])).
test(key_may_be_a_path, sort([1, 2], @<, [f(0-b), f(1-a)], L), true(L == [f(1-a), f(0-b)])).
test(key_must_exist, sort(2, @<, [f(a)], _), error(existence_error(argument, 2, f(a)))).
test(order_must_be_known, sort(0, up, [], _), error(domain_error(order, up))).
test(partial_list_is_refused, sort([a|_], _), error(instantiation_error)).
test(cyclic_list_has_distinct_elements, \+ \+ (L = [b, a|L], sort(L, [a, b])), true).
test(long_list_of_compound_terms,
     (scrambled(10000, Xs), findall(f(X), member(X, Xs), Fs), msort(Fs, L), findall(f(I), between(0, 9999, I), Wanted)),
     true(L == Wanted)).
