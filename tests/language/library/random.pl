% library(random).

seen(X, Goal, Set) :- findall(X, (between(1,400,_), Goal), All), sort(All, Set).

test(random_lies_between_zero_and_one, (random(X),X>0,X<1), true).
test(random_excludes_the_upper_bound, seen(X,random(1,4,X),S), all(S, [[1,2,3]])).
test(random_gives_a_float_for_float_bounds, (random(1.0,2,X),float(X)), true).
test(random_between_includes_both_bounds, seen(X,random_between(1,3,X),S), all(S, [[1,2,3]])).
test(random_between_fails_on_an_empty_range, random_between(2,1,_), fail).
test(random_member_reaches_every_element, seen(X,random_member(X,[a,b,c]),S), all(S, [[a,b,c]])).
test(random_member_needs_a_list, random_member(_,foo), error(type_error(list,foo))).
test(random_select_removes, seen(X-R,random_select(X,[a,b],R),S), all(S, [[a-[b],b-[a]]])).
test(random_select_inserts, seen(L,random_select(x,L,[a]),S), all(S, [[[a,x],[x,a]]])).
test(random_permutation_reaches_every_order,
     seen(L,random_permutation([a,b,c],L),S),
     all(S, [[[a,b,c],[a,c,b],[b,a,c],[b,c,a],[c,a,b],[c,b,a]]])).
test(random_perm2_reaches_both_orders, seen(X-Y,random_perm2(a,b,X,Y),S), all(S, [[a-b,b-a]])).
test(random_subseq_reaches_every_split,
     seen(X-Y,random_subseq([a,b],X,Y),S),
     all(S, [[[]-[a,b],[a]-[b],[a,b]-[],[b]-[a]]])).
test(random_numlist_with_certainty_keeps_all, random_numlist(1,1,3,L), all(L, [[1,2,3]])).
test(randset_reaches_every_set, seen(L,randset(2,3,L),S), all(S, [[[1,2],[1,3],[2,3]]])).
test(randseq_reaches_every_sequence,
     seen(L,randseq(2,3,L),S),
     all(S, [[[1,2],[1,3],[2,1],[2,3],[3,1],[3,2]]])).
test(maybe_goes_both_ways, seen(X,(maybe->X=yes;X=no),S), all(S, [[no,yes]])).
test(maybe_obeys_certainties, (maybe(1),\+maybe(0,5)), true).
test(setrand_repeats_draws, (getrand(S),random(X),setrand(S),random(X)), true).
