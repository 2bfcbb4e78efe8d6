% library(terms), library(occurs) and library(varnumbers).

swap(a, b).
add_number(X, S0, S) :- number(X), S is S0*10+X.
renumber(X, S0, S0, S) :- atom(X), S is S0+1.

test(sub_term_goes_depth_first, sub_term(X,f(a,g(b))), all(X, [f(a,g(b)),a,g(b),b])).
test(sub_var_counts_identical_subterms, findall(x,sub_var(X,f(X,_,X)),L), all(L, [[x,x]])).
test(contains_term_unifies_once, contains_term(f(X),g(f(a),f(b))), all(X, [a])).
test(contains_var_needs_identity, contains_var(_,f(_)), fail).
test(free_of_term_needs_no_match, free_of_term(a,f(_)), fail).
test(free_of_var_ignores_other_variables, free_of_var(a,f(_)), true).
test(occurrences_are_counted,
     (occurrences_of_term(a,f(a,_,b),N),occurrences_of_var(a,f(a,_,b),M)),
     all([N,M], [[2,1]])).
test(sub_term_shared_variables_looks_outside,
     sub_term_shared_variables(f(X,Y),g(f(X,Y),Y),L),
     all([X,Y,L], [[_,V1,[V1]]])).
test(variant_ignores_names, variant(f(X,X),f(Y,Y)), true).
test(subsumes_binds_the_general_term,
     (subsumes_chk(f(X),f(a)),subsumes(f(Y),f(a))),
     all([X,Y], [[_,a]])).
test(same_functor_builds_a_skeleton,
     (same_functor(f(a),A),same_functor(B,g(a,b),N),same_functor(C,_,h,1)),
     all([A,B,N,C], [[f(_),g(_,_),2,h(_)]])).
test(mapargs_maps_arguments, mapargs(succ,f(1,2),T), all(T, [f(2,3)])).
test(mapsubterms_skips_variables, mapsubterms(swap,f(a,X,[a]),T), all([X,T], [[V1,f(b,V1,[b])]])).
test(mapsubterms_var_maps_variables, mapsubterms_var(swap,f(X,c),T), all([X,T], [[a,f(b,c)]])).
test(foldsubterms_folds_left_to_right, foldsubterms(add_number,f(1,g(2),_,3),0,S), all(S, [123])).
test(foldsubterms_maps_while_folding,
     foldsubterms(renumber,f(a,g(b)),T,0,S),
     all([T,S], [[f(0,g(1)),2]])).
test(term_subsumer_reuses_variables, term_subsumer(f(a,b,a),f(c,b,c),G), all(G, [f(V1,b,V1)])).
test(term_factorized_names_repeats,
     term_factorized(f(g(a),h(g(a)),h(g(a))),T,S),
     all([T,S], [[f(V1,V2,V2),[V1=g(a),V2=h(V1)]]])).
test(term_size_counts_cells, term_size(f(a,[1],1.0,"abc"),N), all(N, [14])).
test(numbervars_starts_at_zero, (numbervars(f(_,Y)),Y='$VAR'(N)), all(N, [1])).
test(varnumbers_restores_variables,
     varnumbers(f('$VAR'(0),'$VAR'(2),'$VAR'(0)),T),
     all(T, [f(V1,_,V1)])).
test(varnumbers_takes_a_start, varnumbers(f('$VAR'(1),'$VAR'(2)),1,T), all(T, [f(_,_)])).
test(varnumbers_names_lists_bindings,
     varnumbers_names(f('$VAR'('Y'),'$VAR'('X')),T,B),
     all([T,B], [[f(V1,V2),['X'=V2,'Y'=V1]]])).
test(max_var_number_finds_the_greatest, max_var_number(f('$VAR'(3),'$VAR'(1)),0,M), all(M, [3])).
