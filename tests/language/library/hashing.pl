% library(nb_set) and library(hashtable).

put_square(T, N) :- S is N*N, ht_put(T, N, S).

test(nb_set_survives_backtracking_and_grows,
     (empty_nb_set(S),forall((between(1,500,I),J is I mod 200),add_nb_set(f(J),S)),size_nb_set(S,N)),
     all(N, [200])).
test(nb_set_treats_variants_as_equal,
     (empty_nb_set(S),add_nb_set(f(_),S,A),add_nb_set(f(_),S,B)),
     all([A,B], [[true,false]])).
test(nb_set_lists_in_standard_order,
     (empty_nb_set(S),add_nb_set(b,S),add_nb_set(a,S),nb_set_to_list(S,L),gen_nb_set(S,X)),
     all([L,X], [[[a,b],a],[[a,b],b]])).
test(a_table_grows,
     (ht_new(T),numlist(1,100,L),maplist(put_square(T),L),ht_size(T,N),ht_get(T,77,V)),
     all([N,V], [[100,5929]])).
test(a_table_changes_back_on_backtracking,
     (ht_new(T),\+ \+ ht_put(T,a,1),ht_keys(T,L)),
     all(L, [[]])).
test(ht_put_gives_the_old_value,
     (ht_new(T),ht_put(T,a,1,none,A),ht_put(T,a,2,none,B)),
     all([A,B], [[none,1]])).
test(ht_put_new_fails_on_a_known_key, (ht_new(T),ht_put_new(T,a,1),ht_put_new(T,a,2)), fail).
test(ht_update_and_ht_del_change_entries,
     (ht_pairs(T,[b-2,a-1,c-3]),ht_update(T,a,O,9),ht_del(T,b,V),ht_pairs(T,P)),
     all([O,V,P], [[1,2,[a-9,c-3]]])).
test(ht_gen_enumerates,
     (ht_pairs(T,[b-2,a-1]),ht_is_hashtable(T),setof(K-V,ht_gen(T,K,V),L)),
     all(L, [[a-1,b-2]])).
