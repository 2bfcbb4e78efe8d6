% Tries.

test(keys_are_variants, (trie_new(T),trie_insert(T,f(_),1),trie_lookup(T,f(_),V)), all(V, [1])).
test(an_instance_is_another_key, (trie_new(T),trie_insert(T,f(_),1),trie_lookup(T,f(a),_)), fail).
test(a_second_insert_fails, (trie_new(T),trie_insert(T,a),trie_insert(T,a)), fail).
test(insert_does_not_overwrite,
     (trie_new(T),trie_insert(T,a,1),trie_insert(T,a,2)), error(permission_error(modify,trie_key,a))).
test(updates_survive_backtracking,
     (trie_new(T),forall(member(X,[1,2]),trie_update(T,a,X)),trie_gen(T,K,V)), all(K-V, [a-2])).
test(delete_removes, (trie_new(T),trie_insert(T,a,1),trie_delete(T,a,1),trie_gen(T,_)), fail).
test(tries_are_apart, (trie_new(T),trie_new(U),trie_insert(T,a),trie_lookup(U,a,_)), fail).
test(an_atom_is_no_trie, trie_lookup(a,b,_), error(type_error(trie,a))).
