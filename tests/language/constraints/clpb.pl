% library(clpb). It is tested further in boolean_properties.pl.

:- use_module(library(clpb)).

test(what_is_decided_is_bound, sat(X * ~Y), true(X-Y == 1-0)).
test(equal_variables_are_unified, (sat(X # Y), sat(Y # Z)), true(X == Z)).
test(a_contradiction, (sat(X =< Y), sat(Y < X)), fail).
test(binding_propagates, (sat(X + Y), X = 0), true(Y == 1)).
test(unifying_two_variables, (sat(X + Y), X = Y), true(X == 1)).
test(binding_to_an_expression, (sat(X + Y), X = ~Z, Z = 1), true(Y == 1)).
test(a_variable_with_other_attributes, (freeze(Z, W = woken), sat(X # Y), X = Z, Y = 0), true(Z-W == 1-woken)).
test(labeling_wakes_each_variable_in_turn,
     (sat(X + Y), freeze(X, write(x)), freeze(Y, write(y)), forall(labeling([X, Y]), true)), output(yxxyy)).
test(labeling_follows_first_mention, (sat(Y + X), labeling([X, Y])), all(X-Y, [1-0, 0-1, 1-1])).
test(a_repeated_variable_counts_twice, sat(card([2], [X, X, Y])), true(X-Y == 1-0)).
test(empty_lists, (sat(*([])), \+ sat(+([])), sat(card([0], []))), true).
test(a_quantifier, (taut(X ^ (X =:= _), T), var(X)), true(T == 1)).
test(transitivity, (sat(X =< Y), sat(Y =< Z), taut(X =< Z, T)), true(T == 1)).
test(neither_true_nor_false, taut(_ + _, _), fail).
test(an_atom_is_universal, (\+ sat(a), sat(a + ~a), taut(a, T)), true(T == 0)).
test(a_variable_may_depend_on_an_atom, sat(X =:= a), true(X == a)).
test(a_count_is_exact, (length(Xs, 70), sat_count(+(Xs), N)), true(N =:= 2 ^ 70 - 1)).
test(half_of_twenty, (length(Xs, 20), sat_count(card([10], Xs), N)), true(N == 184756)).
test(a_count_leaves_no_constraint, (sat_count(X * _, _), \+ attvar(X)), true).
test(every_maximum, (sat(X # Y), weighted_maximum([5, 5, -1], [X, Y, Z], M)),
     all(M-[X, Y, Z], [5-[0, 1, 0], 5-[1, 0, 0]])).
test(random_labeling_is_uniform,
     ( findall(X-Y, ( between(1, 90, Seed), sat(X + Y), random_labeling(Seed, [X, Y]) ), Drawn),
       msort(Drawn, Sorted),
       clumped(Sorted, [_-A, _-B, _-C])
     ),
     true(min(A, min(B, C)) > 20)).
test(a_residue_is_in_normal_form, (sat(X + Y), copy_term([X, Y], [x, y], G)), true(G == [clpb:sat(x =\= x * y # y)])).
test(a_residue_is_split, (sat((X =< Y) * (Y =< Z)), copy_term([X, Y, Z], [x, y, z], G)),
     true(G == [clpb:sat(x =:= x * y), clpb:sat(y =:= y * z)])).
test(a_large_residue_is_short_and_equivalent,
     ( length(Xs, 9),
       sat(card([3-5], Xs)),
       copy_term(Xs, Ys, Goals),
       length(Goals, Length),
       maplist(call, Goals),
       sat_count(+([1|Xs]), N),
       sat_count(+([1|Ys]), N)
     ),
     true(Length < 40)).
test(an_unknown_operator, sat(_ + f(y)), error(domain_error(clpb_expr, _ + f(y)))).
test(a_cyclic_expression, (X = ~X, catch(sat(X), error(domain_error(Kind, _), _), true)), true(Kind == acyclic_term)).
test(a_partial_list, sat(+([_|_])), error(instantiation_error)).
test(binding_to_another_integer, (sat(X + _), X = 2), error(domain_error(clpb_expr, 2))).
test(labeling_an_atom, labeling([a]), error(domain_error(clpb_variable, a))).
