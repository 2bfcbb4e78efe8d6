% library(rbtrees) and library(nb_rbtrees).

letters(T) :- list_to_rbtree([b-2,a-1,d-4,c-3], T).
put_key(K, T0, T) :- rb_insert(T0, K, K, T).
del_key(K, T0, T) :- rb_delete(T0, K, T).
add_value(_-V, S0, S) :- S is S0*10+V.

test(a_new_tree_is_empty,
     (rb_new(T),rb_empty(T)),
     all(T, [t(black('',V1,V2,''),black('',V1,V2,''))])).
test(ord_list_to_rbtree_colours_the_last_level,
     ord_list_to_rbtree([a-1,b-2],T),
     all(T, [t(black('',V1,V2,''),black(black('',V1,V2,''),a,1,red(black('',V1,V2,''),b,2,black('',V1,V2,''))))])).
test(rb_insert_recolours_and_rotates,
     (rb_new(A),foldl(put_key,[1,2,3,9,8,5,4],A,T)),
     all(T, [t(black('',V1,V2,''),black(black(black('',V1,V2,''),1,1,black('',V1,V2,'')),2,2,red(black(red(black('',V1,V2,''),3,3,black('',V1,V2,'')),4,4,red(black('',V1,V2,''),5,5,black('',V1,V2,''))),8,8,black(black('',V1,V2,''),9,9,black('',V1,V2,'')))))])).
test(rb_insert_new_fails_on_a_known_key, (letters(T),rb_insert_new(T,a,0,_)), fail).
test(rb_insert_new_adds_a_key,
     (letters(T),rb_insert_new(T,e,0,U),rb_keys(U,L)),
     all(L, [[a,b,c,d,e]])).
test(rb_delete_rebalances,
     (rb_new(A),numlist(1,10,L),foldl(put_key,L,A,B),foldl(del_key,[4,1,2,10,7],B,T),is_rbtree(T)),
     all(T, [t(black('',V1,V2,''),black(black(black('',V1,V2,''),3,3,black('',V1,V2,'')),5,5,red(black(black('',V1,V2,''),6,6,black('',V1,V2,'')),8,8,black(black('',V1,V2,''),9,9,black('',V1,V2,'')))))])).
test(rb_delete_gives_the_value, (letters(T),rb_delete(T,b,V,U),rb_size(U,N)), all([V,N], [[2,3]])).
test(rb_del_min_and_rb_del_max_remove_the_ends,
     (letters(T),rb_del_min(T,K,_,U),rb_del_max(U,L,_,V),rb_visit(V,P)),
     all([K,L,P], [[a,d,[b-2,c-3]]])).
test(rb_lookup_finds_a_key, (letters(T),rb_lookup(c,V,T)), all(V, [3])).
test(rb_min_and_rb_max_find_the_ends,
     (letters(T),rb_min(T,K,V),rb_max(T,L,W)),
     all([K,V,L,W], [[a,1,d,4]])).
test(rb_next_and_rb_previous_step,
     (letters(T),member(K,[a,b,c,d,bb]),rb_next(T,K,N,_),rb_previous(T,K,P,_)),
     all([K,N,P], [[b,c,a],[c,d,b]])).
test(rb_update_replaces_values,
     (letters(T),rb_update(T,a,x,U),rb_update(U,b,O,y,V),rb_visit(V,P)),
     all([O,P], [[2,[a-x,b-y,c-3,d-4]]])).
test(rb_apply_maps_one_value,
     (letters(T),rb_apply(T,a,succ,U),rb_visit(U,P)),
     all(P, [[a-2,b-2,c-3,d-4]])).
test(rb_in_ascends, (letters(T),rb_in(K,V,T)), all([K,V], [[a,1],[b,2],[c,3],[d,4]])).
test(rb_map_visits_the_root_first, (letters(T),rb_map(T,write)), output('2134')).
test(rb_map_maps_values, (letters(T),rb_map(T,succ,U),rb_visit(U,P)), all(P, [[a-2,b-3,c-4,d-5]])).
test(rb_partial_map_maps_some_values,
     (letters(T),rb_partial_map(T,[a,d],succ,U),rb_visit(U,P)),
     all(P, [[a-2,b-2,c-3,d-5]])).
test(rb_fold_ascends, (letters(T),rb_fold(add_value,T,0,S)), all(S, [1234])).
test(rb_clone_has_fresh_values,
     (letters(T),rb_clone(T,U,P),rb_lookup(a,V,U)),
     all([P,V], [[[a-V1,b-_,c-_,d-_],V1]])).
test(nb_rb_insert_survives_backtracking,
     (rb_new(T),forall(member(K,[3,1,2,5,4]),nb_rb_insert(T,K,f(K))),rb_visit(T,P)),
     all(P, [[1-f(1),2-f(2),3-f(3),4-f(4),5-f(5)]])).
test(a_node_value_can_be_replaced,
     (letters(T),\+ \+ (nb_rb_get_node(T,c,N),nb_rb_set_node_value(N,f(x))),nb_rb_get_node(T,c,M),nb_rb_node_value(M,V)),
     all(V, [f(x)])).
