% library(gensym).

test(gensym_counts_by_base, (gensym(p,A),gensym(p,B),gensym(q,C)), all([A,B,C], [[p1,p2,q1]])).
test(reset_gensym_restarts_a_base, (gensym(r,_),reset_gensym(r),gensym(r,A)), all(A, [r1])).
test(reset_gensym_restarts_everything, (gensym(s,_),reset_gensym,gensym(s,A)), all(A, [s1])).
test(gensym_needs_an_atomic_base, gensym(f(x),_), error(type_error(atomic,f(x)))).
