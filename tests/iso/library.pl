% The library keeps working where the built-ins that it calls are strict.

test(gensym_joins_a_number, gensym(strict, Atom), true(Atom == strict1)).
test(a_trie_can_be_made, (trie_new(Trie), trie_insert(Trie, a, 1), trie_lookup(Trie, a, Value)), true(Value == 1)).
