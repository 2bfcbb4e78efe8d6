% What thread-safe programs call, on one thread.

test(the_thread_is_main, thread_self(T), all(T, [main])).
test(with_mutex_takes_one_answer, with_mutex(m, member(X,[1,2])), all(X, [1])).
test(locks_nest, (mutex_lock(n),mutex_lock(n),mutex_unlock(n),mutex_unlock(n)), true).
test(a_free_mutex_cannot_be_unlocked,
     (mutex_create(free),mutex_unlock(free)), error(permission_error(unlock,mutex,free))).
test(a_mutex_is_made_once, (mutex_create(t),mutex_create(t)), error(permission_error(create,mutex,t))).
test(a_destroyed_mutex_is_gone,
     (mutex_create(M,[alias(d)]),mutex_destroy(M),mutex_unlock(d)), error(existence_error(mutex,d))).
test(concurrent_maplist_takes_first_answers, concurrent_maplist(member,L,[[a,b],[c,d]]), all(L, [[a,c]])).
test(concurrent_forall_checks_every_answer, concurrent_forall(member(X,[1,2]), X<2), fail).
test(concurrent_binds, concurrent(2,[X=1,member(Y,[2,3])],[]), all(X-Y, [1-2])).
