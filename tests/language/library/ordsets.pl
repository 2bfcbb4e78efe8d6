% library(ordsets) and library(oset).

test(is_ordset_wants_strict_order,
     (member(L,[[a,b],[a,a],[b,a],foo]),is_ordset(L)),
     all(L, [[a,b]])).
test(list_to_ord_set_sorts, list_to_ord_set([b,a,b],S), all(S, [[a,b]])).
test(ord_empty_is_the_empty_list, ord_empty(S), all(S, [[]])).
test(ord_seteq_compares, ord_seteq([a],[a]), true).
test(ord_memberchk_finds_just_the_members,
     (between(0,12,X),ord_memberchk(X,[1,2,4,5,7,8,9,11])),
     all(X, [1,2,4,5,7,8,9,11])).
test(ord_add_element_inserts_once,
     (member(X,[a,b,c,e]),ord_add_element([b,d],X,S)),
     all([X,S], [[a,[a,b,d]],[b,[b,d]],[c,[b,c,d]],[e,[b,d,e]]])).
test(ord_del_element_removes_if_present,
     (member(X,[a,b,d]),ord_del_element([b,d],X,S)),
     all([X,S], [[a,[b,d]],[b,[d]],[d,[b]]])).
test(ord_selectchk_removes, ord_selectchk(b,[a,b,c],S), all(S, [[a,c]])).
test(ord_selectchk_inserts, ord_selectchk(b,S,[a,c]), all(S, [[a,b,c]])).
test(ord_subset_checks_inclusion,
     (member(S,[[],[a,c],[a,d]]),ord_subset(S,[a,b,c])),
     all(S, [[],[a,c]])).
test(ord_intersect_and_ord_disjoint_are_opposites,
     (ord_intersect([a,c],[b,c]),ord_disjoint([a,c],[b,d])),
     true).
test(ord_intersection_takes_two_sets,
     (ord_intersection([a,b,d],[b,c,d],S),ord_intersect([a],[a],T)),
     all([S,T], [[[b,d],[a]]])).
test(ord_intersection_takes_many_sets, ord_intersection([[a,b,c],[b,c],[c,d]],S), all(S, [[c]])).
test(ord_intersection_gives_the_remainder,
     ord_intersection([a,b],[b,c],S,D),
     all([S,D], [[[b],[c]]])).
test(ord_subtract_removes, ord_subtract([a,b,d,e],[b,c,e],S), all(S, [[a,d]])).
test(ord_symdiff_keeps_the_unshared, ord_symdiff([a,b],[b,c],S), all(S, [[a,c]])).
test(ord_union_takes_two_sets, ord_union([a,c],[b,c,d],S), all(S, [[a,b,c,d]])).
test(ord_union_takes_many_sets, ord_union([[c],[a,c],[b]],S), all(S, [[a,b,c]])).
test(ord_union_gives_the_new_elements, ord_union([a,b],[b,c],S,N), all([S,N], [[[a,b,c],[c]]])).
test(oset_adds_and_deletes,
     (oset_is([a]),oset_addel([a],b,S),oset_delel(S,a,T)),
     all([S,T], [[[a,b],[b]]])).
test(oset_combines_two_sets,
     (oset_union([a],[b],U),oset_int(U,[b],I),oset_diff(U,I,D)),
     all([U,I,D], [[[a,b],[b],[a]]])).
test(oset_combines_many_sets,
     (oset_dunion([[a],[b]],U),oset_dint([U,[b]],I)),
     all([U,I], [[[a,b],[b]]])).
test(oset_power_lists_subsets,
     oset_power([a,b,c],P),
     all(P, [[[],[a],[a,b],[a,b,c],[a,c],[b],[b,c],[c]]])).
