% library(aggregate).

age(ann, f, 30).
age(bob, m, 40).
age(cat, f, 40).

test(count_counts, aggregate_all(count,age(_,_,_),N), all(N, [3])).
test(count_of_nothing_is_zero, aggregate_all(count,fail,N), all(N, [0])).
test(sum_evaluates, aggregate_all(sum(A*2),age(_,_,A),N), all(N, [220])).
test(max_evaluates, aggregate_all(max(A+1),age(_,_,A),N), all(N, [41])).
test(min_finds_the_least, aggregate_all(min(A),age(_,_,A),N), all(N, [30])).
test(a_float_wins_a_tie,
     (aggregate_all(max(X),member(X,[1,1.0]),A),aggregate_all(min(X),member(X,[1,1.0]),B)),
     all([A,B], [[1.0,1.0]])).
test(max_of_nothing_fails, aggregate_all(max(_),fail,_), fail).
test(max_needs_numbers, aggregate_all(max(X),member(X,[a]),_), error(type_error(evaluable,a/0))).
test(max_keeps_the_first_witness, aggregate_all(max(A,P),age(P,_,A),M), all(M, [max(40,bob)])).
test(min_keeps_a_witness, aggregate_all(min(A,P),age(P,_,A),M), all(M, [min(30,ann)])).
test(bag_and_set_collect,
     (aggregate_all(bag(S0),age(_,S0,_),B),aggregate_all(set(S0),age(_,S0,_),S)),
     all([B,S], [[[f,m,f],[f,m]]])).
test(a_compound_spec_aggregates_each_argument,
     aggregate_all(r(count,sum(A),max(A),min(A,P)),age(P,_,A),R),
     all(R, [r(3,110,40,min(30,ann))])).
test(an_unknown_spec_is_an_error,
     aggregate_all(foo,true,_),
     error(domain_error(aggregate_template,foo))).
test(a_discriminator_removes_duplicates, aggregate_all(count,A,age(_,_,A),N), all(N, [2])).
test(aggregate_groups_by_free_variables,
     aggregate(sum(A),P^age(P,S,A),N),
     all([S,N], [[f,70],[m,40]])).
test(aggregate_takes_a_discriminator,
     aggregate(max(A),P,age(P,S,A),N),
     all([S,N], [[f,40],[m,40]])).
test(aggregate_fails_without_answers, aggregate(count,fail,_), fail).
test(foreach_shares_other_variables, foreach(member(X,[1,2]),member(Y,[X,3])), all(Y, [3])).
test(free_variables_respects_quantifiers,
     free_variables((p(A,B),C^q(C),\+r(D)),A,[],L),
     all([A,B,C,D,L], [[_,V1,_,_,[V1]]])).
