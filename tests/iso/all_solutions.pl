% ISO 13211-1, 8.10: findall/3, bagof/3 and setof/3.

age(tom, 9).
age(ann, 7).
age(sue, 9).
age(bob, 7).
age(ann, 7).

edge(1, a, x).
edge(2, a, y).
edge(3, b, x).
edge(4, a, x).

shape(1, p(_, _)).
shape(2, p(A, A)).
shape(3, p(_, _)).

% 8.10.1 findall/3

test(findall_keeps_order_and_duplicates,
     findall(N, age(N, _), X), true(X == [tom, ann, sue, bob, ann])).
test(findall_no_answers, findall(_, fail, X), true(X == [])).
test(findall_compound_template, findall(N-k, age(N, 9), X), true(X == [tom-k, sue-k])).
test(findall_renames_variables, findall(V-V, (true ; true), X), all(X, [[A-A, B-B]])).
test(findall_leaves_the_goal_unbound, findall(N, age(N, A), _), true((var(N), var(A)))).
test(findall_unifies_the_list, findall(N, age(N, 9), [tom|X]), true(X == [sue])).
test(findall_wrong_list, findall(N, age(N, 9), [sue, tom]), fail).
test(findall_template_is_the_list, findall(X, age(X, 9), X), true(X == [tom, sue])).
test(findall_is_opaque_to_cut,
     ((K = 1 ; K = 2), findall(N, (age(N, _), !), L)), all(K-L, [1-[tom], 2-[tom]])).
test(findall_nested,
     findall(L, ((A = 9 ; A = 8), findall(N, age(N, A), L)), X), true(X == [[tom, sue], []])).
% GNU Prolog departs from the standard: the abandoned answers leak into the outer list.
test(findall_after_a_ball_in_an_inner_findall,
     findall(N, (age(N, 9), catch(findall(a, (true ; throw(b)), _), b, true)), X),
     true(X == [tom, sue])).
test(findall_variable_goal, findall(_, _, _), error(instantiation_error)).
test(findall_number_goal, findall(_, 7, _), error(type_error(callable, 7))).
test(findall_ill_formed_goal, findall(_, (fail, 7), _), error(type_error(callable, (fail, 7)))).
test(findall_non_list, findall(_, true, word), error(type_error(list, word))).
test(findall_improper_list, findall(_, true, [a|b]), error(type_error(list, [a|b]))).

% 8.10.2 bagof/3

test(bagof_keeps_order_and_duplicates, bagof(N, age(N, 7), X), all(X, [[ann, bob, ann]])).
test(bagof_no_answers, bagof(_, fail, _), fail).
test(bagof_groups_by_a_free_variable,
     bagof(N, age(N, A), L), all(A-L, [7-[ann, bob, ann], 9-[tom, sue]])).
test(bagof_groups_by_two_free_variables,
     bagof(N, edge(N, A, B), L), all(A-B-L, [a-x-[1, 4], a-y-[2], b-x-[3]])).
test(bagof_anonymous_variable_is_free, bagof(N, edge(N, _, x), X), all(X, [[1, 4], [3]])).
test(bagof_existential_variable, bagof(N, B^edge(N, A, B), L), all(A-L, [a-[1, 2, 4], b-[3]])).
test(bagof_nested_existentials, bagof(N, A^B^edge(N, A, B), X), all(X, [[1, 2, 3, 4]])).
test(bagof_compound_existential, bagof(N, (A-B)^edge(N, A, B), X), all(X, [[1, 2, 3, 4]])).
test(bagof_existential_bound_at_run_time,
     (G = A^edge(N, A, x), bagof(N, G, X)), all(X, [[1, 3, 4]])).
test(bagof_leaves_existentials_unbound, bagof(N, A^age(N, A), _), true(var(A))).
test(bagof_groups_variant_witnesses,
     (findall(L, bagof(N, shape(N, _), L), Ls), sort(Ls, X)), true(X == [[1, 3], [2]])).
test(bagof_shares_free_variables_with_the_list, bagof(V, (V = A ; V = B), X), true(X == [A, B])).
test(bagof_renames_template_variables, bagof(f(V), (V = 1 ; true), X), all(X, [[f(1), f(_)]])).
test(bagof_list_selects_a_group, bagof(N, age(N, X), [_, _]), all(X, [9])).
test(bagof_is_opaque_to_cut, bagof(N, (age(N, 9), !), X), all(X, [[tom]])).
test(bagof_nested, bagof(A-L, bagof(N, edge(N, A, x), L), X), all(X, [[a-[1, 4], b-[3]]])).
test(bagof_variable_goal, bagof(_, _, _), error(instantiation_error)).
test(bagof_variable_under_an_existential, bagof(_, _^_, _), error(instantiation_error)).
test(bagof_number_goal, bagof(_, 7, _), error(type_error(callable, 7))).
test(bagof_number_under_an_existential, bagof(_, _^7, _), error(type_error(callable, 7))).
test(bagof_non_list, bagof(_, true, word), error(type_error(list, word))).
test(bagof_improper_list, bagof(_, true, [a|b]), error(type_error(list, [a|b]))).

% 8.10.3 setof/3

test(setof_sorts_and_removes_duplicates, setof(N, A^age(N, A), X), all(X, [[ann, bob, sue, tom]])).
test(setof_no_answers, setof(_, fail, _), fail).
test(setof_groups_by_a_free_variable,
     setof(N, age(N, A), L), all(A-L, [7-[ann, bob], 9-[sue, tom]])).
test(setof_compound_template, setof(A-N, age(N, A), X), all(X, [[7-ann, 7-bob, 9-sue, 9-tom]])).
test(setof_mixed_types,
     setof(V, (V = p(a) ; V = z ; V = 1 ; V = 1.0), X), true(X == [1.0, 1, z, p(a)])).
test(setof_merges_one_free_variable, setof(V, (V = A ; V = A), X), true(X == [A])).
test(setof_keeps_distinct_variables, setof(f(_), (true ; true), X), all(X, [[f(_), f(_)]])).
test(setof_unifies_the_list, setof(N, age(N, 9), [X|_]), true(X == sue)).
% GNU Prolog departs from the standard: it succeeds.
test(setof_unsorted_list, setof(N, age(N, 9), [tom, sue]), fail).
test(setof_nested, setof(A-L, setof(N, age(N, A), L), X), all(X, [[7-[ann, bob], 9-[sue, tom]]])).
test(setof_variable_goal, setof(_, _, _), error(instantiation_error)).
test(setof_variable_under_an_existential, setof(_, _^_, _), error(instantiation_error)).
test(setof_number_goal, setof(_, 7, _), error(type_error(callable, 7))).
test(setof_non_list, setof(_, true, word), error(type_error(list, word))).
test(setof_improper_list, setof(_, true, [a|b]), error(type_error(list, [a|b]))).
