% library(pairs).

test(pairs_keys_values_splits, pairs_keys_values([a-1,b-2],K,V), all([K,V], [[[a,b],[1,2]]])).
test(pairs_keys_values_joins, pairs_keys_values(P,[a,b],[1,2]), all(P, [[a-1,b-2]])).
test(pairs_keys_values_needs_only_values, pairs_keys_values(P,K,[1]), all([P,K], [[[V1-1],[V1]]])).
test(pairs_keys_takes_keys, pairs_keys([a-1,b-2],K), all(K, [[a,b]])).
test(pairs_values_takes_values, pairs_values([a-1,b-2],V), all(V, [[1,2]])).
test(group_pairs_by_key_groups_adjacent_keys,
     group_pairs_by_key([a-1,a-2,b-3,a-4],G),
     all(G, [[a-[1,2],b-[3],a-[4]]])).
test(transpose_pairs_flips_and_sorts, transpose_pairs([a-2,c-1,b-1],T), all(T, [[1-c,1-b,2-a]])).
test(map_list_to_pairs_computes_keys,
     map_list_to_pairs(atom_length,[ab,c],P),
     all(P, [[2-ab,1-c]])).
