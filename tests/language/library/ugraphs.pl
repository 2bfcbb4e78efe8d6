% library(ugraphs).

dag([a-[c],b-[c,d],c-[e],d-[],e-[],f-[]]).

test(a_graph_is_built_from_vertices_and_edges,
     vertices_edges_to_ugraph([z],[b-a,a-c,a-b],G),
     all(G, [[a-[b,c],b-[a],c-[],z-[]]])).
test(vertices_and_edges_take_a_graph_apart,
     (dag(G),vertices(G,V),edges(G,E)),
     all([V,E], [[[a,b,c,d,e,f],[a-c,b-c,b-d,c-e]]])).
test(add_vertices_keeps_edges, add_vertices([a-[a]],[b,a],G), all(G, [[a-[a],b-[]]])).
test(del_vertices_removes_edges_too,
     (dag(G0),del_vertices(G0,[c],G)),
     all(G, [[a-[],b-[d],d-[],e-[],f-[]]])).
test(add_edges_adds_end_points, add_edges([a-[]],[a-b],G), all(G, [[a-[b],b-[]]])).
test(del_edges_keeps_vertices,
     (dag(G0),del_edges(G0,[b-c,x-y],G)),
     all(G, [[a-[c],b-[d],c-[e],d-[],e-[],f-[]]])).
test(neighbours_has_two_spellings,
     (dag(G),neighbours(b,G,A),neighbors(a,G,B)),
     all([A,B], [[[c,d],[c]]])).
test(transpose_ugraph_reverses_edges,
     (dag(G0),transpose_ugraph(G0,G)),
     all(G, [[a-[],b-[],c-[a,b],d-[b],e-[c],f-[]]])).
test(complement_has_no_loops, complement([1-[2],2-[],3-[3]],G), all(G, [[1-[3],2-[1,3],3-[1,2]]])).
test(compose_follows_two_edges,
     compose([1-[2],2-[3]],[2-[4],3-[1,2,4]],G),
     all(G, [[1-[4],2-[1,2,4],3-[]]])).
test(ugraph_union_merges, ugraph_union([1-[2],2-[]],[1-[3],3-[]],G), all(G, [[1-[2,3],2-[],3-[]]])).
test(reachable_includes_the_start, (dag(G),reachable(a,G,L)), all(L, [[a,c,e]])).
test(transitive_closure_follows_cycles,
     transitive_closure([1-[2],2-[1,3],3-[]],G),
     all(G, [[1-[1,2,3],2-[1,2,3],3-[]]])).
test(top_sort_orders_a_dag, (dag(G),top_sort(G,L)), all(L, [[a,b,d,c,e,f]])).
test(top_sort_takes_a_tail, top_sort([a-[b],b-[]],[z],L), all(L, [[a,b,z]])).
test(top_sort_fails_on_a_cycle, top_sort([a-[b],b-[a]],_), fail).
test(connect_ugraph_adds_a_root,
     connect_ugraph([1-[],2-[]],S,G),
     all([S,G], [[0,[0-[1,2],1-[],2-[]]]])).
