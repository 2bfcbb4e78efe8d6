% library(assoc).

letters(A) :- list_to_assoc([b-2,a-1,d-4,c-3], A).
put_key(K, A0, A) :- put_assoc(K, A0, K, A).
del_key(K, A0, A) :- del_assoc(K, A0, _, A).

test(an_empty_assoc_is_t, empty_assoc(A), all(A, [t])).
test(list_to_assoc_builds_a_balanced_tree,
     letters(A),
     all(A, [t(c,3,<,t(b,2,<,t(a,1,-,t,t),t),t(d,4,-,t,t))])).
test(list_to_assoc_rejects_a_repeated_key,
     list_to_assoc([a-1,a-2],_),
     error(domain_error(unique_key_pairs,[a-1,a-2]))).
test(ord_list_to_assoc_takes_sorted_pairs,
     ord_list_to_assoc([a-1,b-2],A),
     all(A, [t(b,2,<,t(a,1,-,t,t),t)])).
test(ord_list_to_assoc_rejects_unsorted_pairs,
     ord_list_to_assoc([b-1,a-2],_),
     error(domain_error(key_ordered_pairs,[b-1,a-2]))).
test(put_assoc_rotates_in_every_direction,
     foldl(put_key,[1,2,3,9,8,5,4,0,-1,7,6],t,A),
     all(A, [t(3,3,-,t(1,1,<,t(0,0,<,t(-1,-1,-,t,t),t),t(2,2,-,t,t)),t(7,7,-,t(5,5,-,t(4,4,-,t,t),t(6,6,-,t,t)),t(8,8,>,t,t(9,9,-,t,t))))])).
test(put_assoc_replaces_a_value,
     (letters(A),put_assoc(a,A,new,B),assoc_to_list(B,L)),
     all(L, [[a-new,b-2,c-3,d-4]])).
test(get_assoc_finds_a_key, (letters(A),get_assoc(d,A,V)), all(V, [4])).
test(get_assoc_fails_on_a_missing_key, (letters(A),get_assoc(z,A,_)), fail).
test(get_assoc_rejects_a_non_tree, get_assoc(a,foo,_), error(type_error(btree,foo))).
test(get_assoc_exchanges_a_value,
     (letters(A),get_assoc(a,A,V,B,9),assoc_to_values(B,L)),
     all([V,L], [[1,[9,2,3,4]]])).
test(del_assoc_rebalances,
     (numlist(1,12,L),foldl(put_key,L,t,A),foldl(del_key,[8,1,2,4,12],A,B)),
     all(B, [t(7,7,-,t(5,5,-,t(3,3,-,t,t),t(6,6,-,t,t)),t(10,10,-,t(9,9,-,t,t),t(11,11,-,t,t)))])).
test(del_min_assoc_removes_the_least,
     (letters(A),del_min_assoc(A,K,V,B)),
     all([K,V,B], [[a,1,t(c,3,-,t(b,2,-,t,t),t(d,4,-,t,t))]])).
test(del_max_assoc_removes_the_greatest,
     (letters(A),del_max_assoc(A,K,V,B)),
     all([K,V,B], [[d,4,t(b,2,-,t(a,1,-,t,t),t(c,3,-,t,t))]])).
test(min_assoc_and_max_assoc_find_the_ends,
     (letters(A),min_assoc(A,K,V),max_assoc(A,L,W)),
     all([K,V,L,W], [[a,1,d,4]])).
test(gen_assoc_ascends, (letters(A),gen_assoc(K,A,V)), all([K,V], [[a,1],[b,2],[c,3],[d,4]])).
test(assoc_to_keys_ascends, (letters(A),assoc_to_keys(A,L)), all(L, [[a,b,c,d]])).
test(map_assoc_visits_in_order, (letters(A),map_assoc(write,A)), output('1234')).
test(map_assoc_maps_values,
     (letters(A),map_assoc(succ,A,B),assoc_to_values(B,L)),
     all(L, [[2,3,4,5]])).
test(is_assoc_accepts_a_tree, (letters(A),is_assoc(A)), true).
test(is_assoc_rejects_a_wrong_balance, is_assoc(t(a,1,<,t,t)), fail).
