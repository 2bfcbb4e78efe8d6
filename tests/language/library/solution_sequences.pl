% library(solution_sequences).

test(limit_stops_an_endless_goal, limit(3,between(1,inf,X)), all(X, [1,2,3])).
test(limit_zero_fails, limit(0,true), fail).
test(offset_skips, offset(2,member(X,[a,b,c,d])), all(X, [c,d])).
test(offset_rejects_a_negative_count, offset(-1,true), error(domain_error(not_less_than_zero,-1))).
test(call_nth_numbers_answers, call_nth(member(X,[a,b]),N), all([X,N], [[a,1],[b,2]])).
test(call_nth_picks_an_answer, call_nth(between(5,inf,X),3), all(X, [7])).
test(distinct_drops_repeats, distinct(member(X,[b,a,b,1,1.0])), all(X, [b,a,1,1.0])).
test(distinct_looks_at_the_witness,
     distinct(X,member(X-Y,[a-1,b-2,a-3])),
     all([X,Y], [[a,1],[b,2]])).
test(reduced_drops_near_repeats, reduced(member(X,[b,a,b])), all(X, [b,a])).
test(reduced_takes_a_size_limit,
     reduced(X,member(X-Y,[a-1,a-2]),[size_limit(50)]),
     all([X,Y], [[a,1]])).
test(order_by_sorts_on_several_keys,
     order_by([desc(X),asc(Y)],member(X-Y,[1-b,2-z,1-a,1-b])),
     all([X,Y], [[2,z],[1,a],[1,b],[1,b]])).
test(order_by_rejects_a_bad_spec, order_by([up],true), error(domain_error(order_specifier,up))).
test(group_by_groups,
     group_by(K,V,member(K-V-_,[b-1-x,a-2-y,b-3-z]),L),
     all([K,L], [[a,[2]],[b,[1,3]]])).
