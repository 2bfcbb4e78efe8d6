% library(heaps).

sample(H) :- list_to_heap([2-b,1-a,3-d,1-c], H).

test(an_empty_heap_has_size_zero, (empty_heap(H),heap_size(H,N)), all([H,N], [[heap(nil,0),0]])).
test(singleton_heap_has_one_entry, singleton_heap(H,1,a), all(H, [heap(t(a,1,[]),1)])).
test(add_to_heap_puts_a_tie_on_top,
     (sample(A),add_to_heap(A,1,z,H)),
     all(H, [heap(t(z,1,[t(c,1,[t(a,1,[t(d,3,[]),t(b,2,[])])])]),5)])).
test(get_from_heap_pairs_the_subtrees,
     (sample(A),get_from_heap(A,P,K,H)),
     all([P,K,H], [[1,c,heap(t(a,1,[t(d,3,[]),t(b,2,[])]),3)]])).
test(heap_to_list_ascends, (sample(A),heap_to_list(A,L)), all(L, [[1-c,1-a,2-b,3-d]])).
test(delete_from_heap_finds_a_key,
     (sample(A),delete_from_heap(A,P,b,H)),
     all([P,H], [[2,heap(t(c,1,[t(a,1,[t(d,3,[])])]),3)]])).
test(merge_heaps_keeps_everything,
     (sample(A),merge_heaps(A,A,H),heap_to_list(H,L)),
     all(L, [[1-c,1-a,1-c,1-a,2-b,2-b,3-d,3-d]])).
test(min_of_heap_peeks, (sample(A),min_of_heap(A,P,K)), all([P,K], [[1,c]])).
test(min_of_heap_peeks_at_two, (sample(A),min_of_heap(A,P,K,Q,L)), all([P,K,Q,L], [[1,c,1,a]])).
test(is_heap_accepts_a_heap, (sample(A),is_heap(A)), true).
test(is_heap_rejects_disorder, is_heap(heap(t(a,2,[t(b,1,[])]),2)), fail).
