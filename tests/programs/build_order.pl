% Orders build steps and finds what depends on what, with library(ugraphs).
:- use_module(library(ugraphs)).
:- initialization(main, main).

before(fetch, unpack).   before(unpack, configure).  before(configure, compile).
before(compile, link).   before(compile, docs).      before(link, test).
before(assets, package). before(test, package).      before(docs, package).

main :-
    findall(A-B, before(A, B), Edges),
    vertices_edges_to_ugraph([lint], Edges, Graph),
    top_sort(Graph, Order), writeln(Order),
    reachable(compile, Graph, Affected), writeln(Affected),
    transpose_ugraph(Graph, Reversed), neighbours(package, Reversed, Inputs), writeln(Inputs),
    transitive_closure(Graph, Closure),
    forall(member(Step-Later, Closure), (length(Later, N), format("~w~t~12|~d~n", [Step, N]))),
    add_edges(Graph, [test-configure], Cyclic),
    ( top_sort(Cyclic, _) -> writeln(acyclic) ; writeln('a cycle') ),
    del_vertices(Graph, [compile, fetch], Smaller), edges(Smaller, Left), writeln(Left).
