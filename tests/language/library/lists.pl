% library(lists).

test(member_enumerates_in_order, member(X,[a,b,c]), all(X, [a,b,c])).
test(member_extends_a_partial_list, once((member(x,[a|T]))), all(T, [[x|_]])).
test(append_splits_a_list, append(X,Y,[1,2]), all([X,Y], [[[],[1,2]],[[1],[2]],[[1,2],[]]])).
test(append_concatenates_lists, append([[1],[],[2,3]],L), all(L, [[1,2,3]])).
test(append_needs_a_list_of_lists, append(_,_), error(instantiation_error)).
test(prefix_enumerates_from_the_shortest, prefix(P,[a,b]), all(P, [[],[a],[a,b]])).
test(select_removes_each_element, select(X,[a,b,c],R), all([X,R], [[a,[b,c]],[b,[a,c]],[c,[a,b]]])).
test(select_inserts_at_each_place, select(x,L,[a,b]), all(L, [[x,a,b],[a,x,b],[a,b,x]])).
test(select_on_a_long_list_keeps_the_order,
     (numlist(1,301,L),findall(X-R,select(X,L,R),A),findall(X-R,nth1(_,L,X,R),B),A==B),
     true).
test(selectchk_removes_the_first_match, selectchk(a,[b,a,c,a],R), all(R, [[b,c,a]])).
test(select_replaces_one_element, select(a,[a,b,a],x,L), all(L, [[x,b,a],[a,b,x]])).
test(selectchk_replaces_the_first_match, selectchk(a,[a,b,a],x,L), all(L, [[x,b,a]])).
test(nextto_gives_neighbours, nextto(X,Y,[1,2,3]), all([X,Y], [[1,2],[2,3]])).
test(delete_removes_what_unifies_without_binding,
     delete([f(1),g,f(X)],f(_),R),
     all([X,R], [[_,[g]]])).
test(nth0_indexes_from_zero, nth0(5,[a,b,c,d,e,f,g],X), all(X, [f])).
test(nth0_enumerates, nth0(I,[a,b],X), all([I,X], [[0,a],[1,b]])).
test(nth1_enumerates, nth1(I,[a,b,a],a), all(I, [1,3])).
test(nth1_fails_at_zero, nth1(0,[a],_), fail).
test(nth0_fails_on_a_negative_index, nth0(-1,[a],_), fail).
test(nth1_rejects_an_atom, nth1(a,[a],_), error(type_error(integer,a))).
test(nth1_builds_a_partial_list, nth1(3,L,x), all(L, [[_,_,x|_]])).
test(nth0_extracts_an_element, nth0(1,[a,b,c],X,R), all([X,R], [[b,[a,c]]])).
test(nth1_inserts_an_element, nth1(I,L,x,[a,b]), all([I,L], [[1,[x,a,b]],[2,[a,x,b]],[3,[a,b,x]]])).
test(last_gives_the_last_element, last([a,b,c],X), all(X, [c])).
test(proper_length_counts_a_list, proper_length([a,b],N), all(N, [2])).
test(proper_length_fails_on_a_partial_list, proper_length([a|_],_), fail).
test(same_length_builds_a_list, same_length([a,b],L), all(L, [[_,_]])).
test(reverse_reverses, reverse([1,2,3],L), all(L, [[3,2,1]])).
test(reverse_terminates_backwards, reverse(L,[1,2,3]), all(L, [[3,2,1]])).
test(permutation_is_lexicographic,
     permutation([1,2,3],P),
     all(P, [[1,2,3],[1,3,2],[2,1,3],[2,3,1],[3,1,2],[3,2,1]])).
test(flatten_keeps_variables_as_leaves, flatten([a,[[],b,[X]],c],L), all([X,L], [[V1,[a,b,V1,c]]])).
test(clumped_counts_runs, clumped([a,a,b,a],L), all(L, [[a-2,b-1,a-1]])).
test(max_member_uses_standard_order, max_member(M,[1,f(x),a]), all(M, [f(x)])).
test(min_member_uses_standard_order, min_member(M,[a,1,1.0]), all(M, [1.0])).
test(max_member_takes_an_ordering, max_member(=<,M,[1,3,3.0,2]), all(M, [3])).
test(min_member_takes_an_ordering, min_member(=<,M,[2,1,1.0]), all(M, [1])).
test(sum_list_adds, sum_list([1,2.5,1+1],S), all(S, [5.5])).
test(sum_list_rejects_an_unbound_list,
     sum_list(_,_),
     error(existence_error(matching_rule,lists:sum_list(_,0,_)))).
test(max_list_finds_the_greatest, max_list([1,3,2.0],M), all(M, [3])).
test(min_list_finds_the_least, min_list([3,1,2],M), all(M, [1])).
test(max_list_fails_on_no_numbers, max_list([],_), fail).
test(numlist_counts, numlist(-1,2,L), all(L, [[-1,0,1,2]])).
test(numlist_fails_on_an_empty_range, numlist(2,0,_), fail).
test(is_set_accepts_distinct_elements, is_set([a,_,_]), true).
test(is_set_rejects_duplicates, is_set([a,b,a]), fail).
test(list_to_set_keeps_first_occurrences,
     list_to_set([b,X,a,b,1,1.0,X,Y],S),
     all([X,Y,S], [[V1,V2,[b,V1,a,1,1.0,V2]]])).
test(intersection_keeps_the_order_of_the_first_list,
     intersection([c,a,b],[b,c],L),
     all(L, [[c,b]])).
test(union_appends_the_second_list, union([c,a,b],[b,d],L), all(L, [[c,a,b,d]])).
test(subtract_removes_members, subtract([a,b,c,a],[a],L), all(L, [[b,c]])).
test(subset_accepts_any_order, subset([b,a],[a,b,c]), true).
test(subset_fails_on_a_stranger, subset([d],[a]), fail).
