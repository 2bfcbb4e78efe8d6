% library(apply) and apply/2.

add(A,B,C,D) :- D is A+B+C.
add(A,B,C,D,E) :- E is A+B+C+D.
add(A,B,C,D,E,F) :- F is A+B+C+D+E.
order(P,X,O) :- compare(O,X,P).

test(maplist_tests_each_element, maplist(atom,[a,b]), true).
test(maplist_maps_backwards, maplist(succ,L,[2,3]), all(L, [[1,2]])).
test(maplist_maps_two_lists, maplist(plus,[1,2],[3,4],L), all(L, [[4,6]])).
test(maplist_maps_three_lists, maplist(add,[1],[2],[3],L), all(L, [[6]])).
test(maplist_backtracks_into_its_goal,
     maplist(between(0,1),[A,B]),
     all([A,B], [[0,0],[0,1],[1,0],[1,1]])).
test(foldl_folds_one_list, foldl(atom_concat,[a,b],'',S), all(S, [ba])).
test(foldl_folds_two_lists, foldl(add,[1,2],[3,4],0,S), all(S, [10])).
test(foldl_folds_three_lists, foldl(add,[1],[2],[3],4,S), all(S, [10])).
test(foldl_folds_four_lists, foldl(add,[1],[2],[3],[4],5,S), all(S, [15])).
test(scanl_scans_one_list, scanl(plus,[1,2,3],0,L), all(L, [[0,1,3,6]])).
test(scanl_scans_two_lists, scanl(add,[1,2],[3,4],0,S), all(S, [[0,4,10]])).
test(scanl_scans_three_lists, scanl(add,[1],[2],[3],4,S), all(S, [[4,10]])).
test(scanl_scans_four_lists, scanl(add,[1],[2],[3],[4],5,S), all(S, [[5,15]])).
test(include_keeps_successes, include(atom,[a,1,b],L), all(L, [[a,b]])).
test(exclude_keeps_failures, exclude(atom,[a,1,b],L), all(L, [[1]])).
test(partition_splits_in_two, partition(atom,[a,1,b],I,E), all([I,E], [[[a,b],[1]]])).
test(partition_splits_in_three,
     partition(order(2),[3,2,1,2],L,E,G),
     all([L,E,G], [[[1],[2,2],[3]]])).
test(partition_rejects_a_bad_order, partition(succ,[1],_,_,_), error(type_error(oneof([<,=,>]),2))).
test(convlist_skips_failures, convlist(succ,[],L), all(L, [[]])).
test(convlist_converts_successes, convlist(last,[[a],[],[b,c]],L), all(L, [[a,c]])).
test(apply_adds_arguments, apply(plus(1),[2,X]), all(X, [3])).
test(apply_needs_a_list, apply(true,foo), error(type_error(list,foo))).
