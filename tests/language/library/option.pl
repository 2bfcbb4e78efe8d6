% library(option).

test(option_reads_both_notations, (option(a(A),[a=1]),option(b(B),[b(2)])), all([A,B], [[1,2]])).
test(option_looks_only_at_the_first_match, option(a(1),[a(2),a(1)]), fail).
test(option_takes_a_default, option(a(A),[b(1)],none), all(A, [none])).
test(select_option_removes_the_option, select_option(a(A),[b=1,a(2)],R), all([A,R], [[2,[b=1]]])).
test(select_option_takes_a_default, select_option(a(A),[b=1],R,none), all([A,R], [[none,[b=1]]])).
test(merge_options_prefers_the_new,
     merge_options([b=1,a(2)],[a(3),c=4],M),
     all(M, [[a(2),b(1),c(4)]])).
test(meta_options_qualifies, meta_options(==(a),user:[a(x),b(y)],O), all(O, [[a(user:x),b(y)]])).
