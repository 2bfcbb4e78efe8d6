% Directed graphs as lists of Vertex-Neighbours. The vertices ascend in
% standard order, and each Neighbours is an ordered set.

:- module(ugraphs,
          [ add_edges/3, add_vertices/3, complement/2, compose/3,
            connect_ugraph/3, del_edges/3, del_vertices/3, edges/2,
            neighbors/3, neighbours/3, reachable/3, top_sort/2, top_sort/3,
            transitive_closure/2, transpose_ugraph/2, ugraph_union/3,
            vertices/2, vertices_edges_to_ugraph/3
          ]).

%!  vertices(+Graph, -Vertices)
%   Vertices are the vertices of Graph.
vertices(Graph, Vertices) :-
    pairs_keys(Graph, Vertices).

%!  edges(+Graph, -Edges)
%   Edges holds From-To for each edge of Graph.
edges([], []).
edges([From-Neighbours|Graph], Edges) :-
    edges_from(Neighbours, From, Edges, More),
    edges(Graph, More).

edges_from([], _, Tail, Tail).
edges_from([To|Tos], From, [From-To|Edges], Tail) :-
    edges_from(Tos, From, Edges, Tail).

%!  vertices_edges_to_ugraph(+Vertices, +Edges, -Graph)
%   Graph has Edges, their end points and Vertices.
vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    sort(Edges, Sorted),
    pairs_keys_values(Sorted, Froms, Tos),
    append([Vertices, Froms, Tos], Mentioned),
    sort(Mentioned, All),
    maplist(isolated, All, Isolated),
    group_pairs_by_key(Sorted, Connected),
    ugraph_union(Isolated, Connected, Graph).

isolated(Vertex, Vertex-[]).

%!  ugraph_union(+Graph1, +Graph2, -Graph)
%   Graph has the vertices and edges of both graphs.
ugraph_union([], Graph, Graph).
ugraph_union([Entry|Graph1], Graph2, Graph) :-
    unite(Graph2, Entry, Graph1, Graph).

unite([], Entry, Graph, [Entry|Graph]).
unite([W-Ws|Graph2], V-Vs, Graph1, [Entry|Graph]) :-
    (   V == W
    ->  ord_union(Vs, Ws, Both),
        Entry = V-Both,
        ugraph_union(Graph1, Graph2, Graph)
    ;   V @< W
    ->  Entry = V-Vs,
        unite(Graph1, W-Ws, Graph2, Graph)
    ;   Entry = W-Ws,
        unite(Graph2, V-Vs, Graph1, Graph)
    ).

%!  add_vertices(+Graph0, +Vertices, -Graph)
%   Graph is Graph0 with Vertices.
add_vertices(Graph0, Vertices, Graph) :-
    msort(Vertices, Sorted),
    maplist(isolated, Sorted, Isolated),
    ugraph_union(Graph0, Isolated, Graph).

%!  del_vertices(+Graph0, +Vertices, -Graph)
%   Graph is Graph0 without Vertices and the edges that touch them.
del_vertices(Graph0, Vertices, Graph) :-
    sort(Vertices, Gone),
    convlist(survivor(Gone), Graph0, Graph).

survivor(Gone, Vertex-Neighbours, Vertex-Left) :-
    \+ ord_memberchk(Vertex, Gone),
    ord_subtract(Neighbours, Gone, Left).

%!  add_edges(+Graph0, +Edges, -Graph)
%   Graph is Graph0 with Edges and their end points.
add_edges(Graph0, Edges, Graph) :-
    vertices_edges_to_ugraph([], Edges, Added),
    ugraph_union(Graph0, Added, Graph).

%!  del_edges(+Graph0, +Edges, -Graph)
%   Graph is Graph0 without Edges.
del_edges(Graph0, Edges, Graph) :-
    vertices_edges_to_ugraph([], Edges, Removed),
    ord_list_to_assoc(Removed, Index),
    maplist(without_edges(Index), Graph0, Graph).

without_edges(Index, Vertex-Neighbours, Vertex-Left) :-
    successors(Index, Vertex, Gone),
    ord_subtract(Neighbours, Gone, Left).

successors(Index, Vertex, Neighbours) :-
    (   get_assoc(Vertex, Index, Found)
    ->  Neighbours = Found
    ;   Neighbours = []
    ).

%!  neighbours(+Vertex, +Graph, -Neighbours)
%   Neighbours are the vertices that an edge from Vertex leads to.
neighbours(Vertex, [V-Vs|Graph], Neighbours) :-
    (   V == Vertex
    ->  Neighbours = Vs
    ;   neighbours(Vertex, Graph, Neighbours)
    ).

%!  neighbors(+Vertex, +Graph, -Neighbours)
%   The same as neighbours/3.
neighbors(Vertex, Graph, Neighbours) :-
    neighbours(Vertex, Graph, Neighbours).

%!  transpose_ugraph(+Graph, -Transposed)
%   Transposed is Graph with every edge reversed.
transpose_ugraph(Graph, Transposed) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    transpose_pairs(Edges, Reversed),
    vertices_edges_to_ugraph(Vertices, Reversed, Transposed).

%!  complement(+Graph, -Complement)
%   Complement joins the distinct vertices that Graph does not join.
complement(Graph, Complement) :-
    vertices(Graph, Vertices),
    maplist(non_neighbours(Vertices), Graph, Complement).

non_neighbours(Vertices, Vertex-Neighbours, Vertex-Others) :-
    ord_add_element(Neighbours, Vertex, Near),
    ord_subtract(Vertices, Near, Others).

%!  compose(+First, +Second, -Graph)
%   Graph has an edge for each edge of First followed by one of Second.
compose(First, Second, Graph) :-
    vertices(Second, Vertices),
    add_vertices(First, Vertices, Widened),
    ord_list_to_assoc(Second, Index),
    maplist(step(Index), Widened, Graph).

step(Index, Vertex-Middles, Vertex-Ends) :-
    maplist(successors(Index), Middles, Sets),
    ord_union(Sets, Ends).

%!  reachable(+Vertex, +Graph, -Vertices)
%   Vertices are Vertex and the vertices that a path from it leads to.
reachable(Vertex, Graph, Vertices) :-
    ord_list_to_assoc(Graph, Index),
    explore([Vertex], Index, t, Seen),
    assoc_to_keys(Seen, Vertices).

explore([], _, Seen, Seen).
explore([Vertex|Stack], Index, Seen0, Seen) :-
    (   get_assoc(Vertex, Seen0, _)
    ->  explore(Stack, Index, Seen0, Seen)
    ;   get_assoc(Vertex, Index, Neighbours),
        put_assoc(Vertex, Seen0, [], Seen1),
        append(Neighbours, Stack, Next),
        explore(Next, Index, Seen1, Seen)
    ).

%!  transitive_closure(+Graph, -Closure)
%   Closure has an edge for each path of Graph.
transitive_closure(Graph, Closure) :-
    pairs_values(Graph, Sets),
    ord_union(Sets, Targets),
    add_vertices(Graph, Targets, Complete),
    ord_list_to_assoc(Complete, Index),
    maplist(descendants(Index), Graph, Closure).

descendants(Index, Vertex-Neighbours, Vertex-Descendants) :-
    explore(Neighbours, Index, t, Seen),
    assoc_to_keys(Seen, Descendants).

%!  top_sort(+Graph, -Sorted)
%   Sorted lists the vertices so that every edge leads forward; fails on a cycle.
top_sort(Graph, Sorted) :-
    top_sort(Graph, [], Sorted).

%!  top_sort(+Graph, ?Tail, -Sorted)
%   Like top_sort/2, with Sorted ending in Tail.
top_sort(Graph, Tail, Sorted) :-
    pairs_values(Graph, Sets),
    append(Sets, Targets),
    msort(Targets, Ordered),
    clumped(Ordered, Degrees),
    ord_list_to_assoc(Degrees, Waiting),
    vertices(Graph, Vertices),
    pairs_keys(Degrees, Entered),
    ord_subtract(Vertices, Entered, Sources),
    ord_list_to_assoc(Graph, Index),
    peel(Sources, Index, Waiting, Order),
    same_length(Order, Vertices),
    append(Order, Tail, Sorted).

% Waiting counts, for each vertex, the edges from vertices not yet listed.
peel([], _, _, []).
peel([Vertex|Ready0], Index, Waiting0, [Vertex|Order]) :-
    get_assoc(Vertex, Index, Neighbours),
    foldl(release, Neighbours, Ready0-Waiting0, Ready-Waiting),
    peel(Ready, Index, Waiting, Order).

release(Vertex, Ready0-Waiting0, Ready-Waiting) :-
    get_assoc(Vertex, Waiting0, Count0, Waiting, Count),
    Count is Count0 - 1,
    (   Count =:= 0
    ->  Ready = [Vertex|Ready0]
    ;   Ready = Ready0
    ).

%!  connect_ugraph(+Graph0, -Start, -Graph)
%   Graph adds a new least vertex Start with an edge to every vertex of Graph0.
connect_ugraph([], 0, []).
connect_ugraph([Least-Neighbours|Rest], Start, [Start-Vertices|Graph]) :-
    Graph = [Least-Neighbours|Rest],
    vertices(Graph, Vertices),
    (   number(Least)
    ->  Start is Least - 1
    ;   Start = 0
    ).
