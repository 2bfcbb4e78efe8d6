:- table cheapest(_, _, min), route(_, _, lattice(shorter/3)), total(_, sum), ends(_, first, last), range(min, _, max).
:- table lowest(_, po((<)/2)), greatest(max).

road(a, b, 1). road(b, c, 2). road(a, c, 5). road(c, a, 1).

cheapest(X, Y, C) :- road(X, Y, C).
cheapest(X, Y, C) :- cheapest(X, Z, A), road(Z, Y, B), C is A + B.
route(X, Y, [X, Y]) :- road(X, Y, _).
route(X, Y, [X|Rest]) :- road(X, Z, _), route(Z, Y, Rest).
shorter(A, B, C) :- length(A, M), length(B, N), ( M =< N -> C = A ; C = B ).

item(a, 2). item(a, 1). item(a, 3). item(a, 3). item(f(_), 5). item(f(_), 4).
total(K, N) :- item(K, N).
ends(K, N, N) :- item(K, N).
range(N, K, N) :- item(K, N).
lowest(K, N) :- item(K, N).
greatest(X) :- member(X, [1, b, 2.0]).

test(min_ends_on_a_cycle, setof(Y-C, cheapest(a, Y, C), L), true(L == [a-4, b-1, c-3])).
test(a_lattice_joins_answers, route(b, a, R), all(R, [[b, c, a]])).
test(sum_counts_repeats, total(a, N), all(N, [9])).
test(first_and_last, ends(a, F, L), all(F-L, [2-3])).
test(modes_may_precede_the_index, ( range(Low, K, High), nonvar(K), K = f(_) ), all(Low-High, [4-5])).
test(a_partial_order, lowest(a, N), all(N, [1])).
test(max_uses_the_standard_order, greatest(X), all(X, [b])).
test(a_moded_argument_must_be_unbound, total(a, 9), error(uninstantiation_error(9))).
test(an_unknown_mode_is_refused, table(bad(_, most)), error(domain_error(tabled_mode, most))).
