% Queries over a family tree with bagof/3, setof/3 and failure-driven loops.
:- discontiguous parent/2, born/2.

parent(ada, ben).   born(ada, 1931).
parent(ada, cleo).  born(ben, 1955).
parent(ben, dev).   born(cleo, 1958).
parent(ben, eli).   born(dev, 1980).
parent(cleo, fay).  born(eli, 1984).
parent(fay, gus).   born(fay, 1984).
                    born(gus, 2011).

ancestor(A, D) :- parent(A, D).
ancestor(A, D) :- parent(A, C), ancestor(C, D).

sibling(A, B) :- parent(P, A), parent(P, B), A \= B.
cousin(A, B) :- parent(P, A), parent(Q, B), sibling(P, Q).

tree(Person, Depth) :-
    born(Person, Year),
    tab(Depth * 2), write(Person), write(' ('), write(Year), write(')'), nl,
    Deeper is Depth + 1,
    parent(Person, Child),
    tree(Child, Deeper),
    fail.
tree(_, _).

children :- bagof(C, parent(P, C), Cs), write(P-Cs), nl, fail.
children.

main :-
    tree(ada, 0),
    children,
    setof(A-B, (cousin(A, B), A @< B), Cousins), writeln(Cousins),
    setof(Y-Ps, setof(P, born(P, Y), Ps), Years), writeln(Years),
    setof(D, Y^(ancestor(ben, D), born(D, Y), Y > 1982), Young), writeln(Young),
    ( bagof(C, parent(gus, C), _) -> true ; writeln('gus has no children') ),
    ( forall(parent(ada, C), ancestor(C, _)) -> writeln('each child of ada has one') ; true ).

:- initialization(main).
:- initialization(halt).
