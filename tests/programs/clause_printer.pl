% Builds clauses at run time and prints them as source text.
:- initialization(main, main).
:- dynamic stock/3, reorder/2.

main :-
    assertz(stock(bolt, 'M8 x 40', 120)),
    assertz(stock('Nut', "zinc", -3)),
    assertz(stock(kit(a-1, [x, y|_]), {boxed}, 2.5)),
    assertz((reorder(Item, N) :- stock(Item, _, Have), Have < 10, !, N is 10 - Have)),
    assertz((reorder(Item, N) :- ( stock(Item, _, _) -> N = 0 ; \+ atom(Item), fail ; N = new ))),
    listing(stock/3),
    listing(reorder),
    portray_clause(pair(X, Y, X, 'it''s', "text", [Y, _])),
    portray_clause((:- dynamic a/1, b/2)),
    portray_clause((run(Xs) :- forall(member(V, Xs), (write(V), nl)), catch(go, _, true))),
    dcg_translate_rule((greeting --> [hello], name), Clause),
    portray_clause(Clause),
    Term = f(P, g(_, P), - 1, 1 - -1, (a :- b, c)),
    numbervars(Term, 0, End),
    print(Term), nl,
    write_term(Term, [quoted(true), spacing(next_argument)]), nl,
    writeln(End).
