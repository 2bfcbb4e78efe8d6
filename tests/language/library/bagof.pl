% bagof/3, setof/3 and findnsols/4,5.

test(bagof_keeps_order_and_duplicates, bagof(X,member(X,[c,a,c]),L), all(L, [[c,a,c]])).
test(bagof_fails_without_answers, bagof(_,fail,_), fail).
test(bagof_groups_by_free_variables,
     bagof(X,member(X-Y,[1-b,2-a,3-b]),L),
     all([Y,L], [[a,[2]],[b,[1,3]]])).
test(bagof_hides_quantified_variables, bagof(X,Y^Z^member(X-Y-Z,[1-b-c,2-a-d]),L), all(L, [[1,2]])).
test(bagof_groups_variant_witnesses,
     bagof(X,(X=Y;X=Z;Y=1),L),
     all([Y,Z,L], [[V1,V2,[V1,V2]],[1,_,[_]]])).
test(bagof_separates_witnesses_that_only_unify,
     bagof(X,A^B^member(X-W,[1-f(A,B),2-f(A,A),3-f(B,A)]),L),
     all([W,L], [[f(V1,V1),[2]],[f(_,_),[1,3]]])).
test(bagof_looks_through_a_module, bagof(X,user:(Y^member(X-Y,[1-a,2-b])),L), all(L, [[1,2]])).
test(bagof_needs_a_goal, bagof(_,_^_,_), error(instantiation_error)).
test(bagof_rejects_a_number, bagof(_,1,_), error(type_error(callable,1))).
test(setof_sorts_each_group,
     setof(X,member(X-Y-Z,[2-a-k,1-a-k,2-a-k,0-b-j]),L),
     all([Y,Z,L], [[a,k,[1,2]],[b,j,[0]]])).
test(setof_matches_a_given_list, setof(X,member(X,[b,a]),[A,B]), all([A,B], [[a,b]])).
test(findnsols_gives_chunks, findnsols(2,X,member(X,[a,b,c]),L), all(L, [[a,b],[c]])).
test(findnsols_ends_with_a_full_chunk_when_the_goal_is_done,
     findnsols(2,X,between(1,4,X),L),
     all(L, [[1,2],[3,4]])).
test(findnsols_ends_with_an_empty_chunk_otherwise, findnsols(1,X,(X=1;fail),L), all(L, [[1],[]])).
test(findnsols_takes_a_tail, findnsols(5,X,member(X,[a]),L,[z]), all(L, [[a,z]])).
test(findnsols_follows_a_changing_count,
     (C=count(1),findnsols(C,X,between(1,6,X),L),nb_setarg(1,C,3)),
     all(L, [[1],[2,3,4],[5,6]])).
