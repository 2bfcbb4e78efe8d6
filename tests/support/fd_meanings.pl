% What each finite-domain constraint means once its arguments are integers. It uses no solver.

:- module(fd_meanings, [holds/1]).

:- use_module(library(clpfd), [op(_, _, _)]).

% An expression with no integer value makes its comparison false.
value(X, Value) :-
    (   integer(X)
    ->  Value = X
    ;   X =.. [Name|Arguments],
        maplist(value, Arguments, Values),
        Ground =.. [Name|Values],
        is_defined(Ground),
        Value is Ground
    ).

is_defined(Operation) :-
    (   Operation =.. [Name, _, Divisor],
        memberchk(Name, [//, div, mod, rem])
    ->  Divisor =\= 0
    ;   Operation = Base ^ Exponent
    ->  ( Exponent >= 0 -> true ; abs(Base) =:= 1 )
    ;   true
    ).

holds(Constraint) :-
    once(means(Constraint)).

comparison(#=, =:=).
comparison(#\=, =\=).
comparison(#<, <).
comparison(#=<, =<).
comparison(#>, >).
comparison(#>=, >=).

truth(Formula, Bit) :-
    (   integer(Formula)
    ->  between(0, 1, Formula),
        Bit = Formula
    ;   Formula = (#\ A)
    ->  truth(A, X),
        Bit is 1 - X
    ;   Formula =.. [Name, A, B],
        connective(Name, X, Y, Result)
    ->  truth(A, X),
        truth(B, Y),
        Bit is Result
    ;   holds(Formula)
    ->  Bit = 1
    ;   Bit = 0
    ).

connective(#/\, X, Y, X /\ Y).
connective(#\/, X, Y, X \/ Y).
connective(#\, X, Y, X xor Y).
connective(#==>, X, Y, (1 - X) \/ Y).
connective(#<==, X, Y, X \/ (1 - Y)).
connective(#<==>, X, Y, 1 - (X xor Y)).

means(Comparison) :-
    Comparison =.. [Name, A, B],
    comparison(Name, Test),
    value(A, X),
    value(B, Y),
    call(Test, X, Y).
means(Formula) :-
    functor(Formula, Name, _),
    connective(Name, _, _, _),
    truth(Formula, 1).
means((A, B)) :-
    holds(A),
    holds(B).
means(X in Low..High) :-
    ( Low == inf -> true ; X >= Low ),
    ( High == sup -> true ; X =< High ).
means(X in A \/ B) :-
    ( holds(X in A) ; holds(X in B) ).
means(X in X).
means(sum(Xs, Relation, Expression)) :-
    sum_list(Xs, Sum),
    Comparison =.. [Relation, Sum, Expression],
    holds(Comparison).
means(scalar_product(Coefficients, Xs, Relation, Expression)) :-
    maplist(product, Coefficients, Xs, Products),
    holds(sum(Products, Relation, Expression)).
means(all_different(Xs)) :-
    is_set(Xs).
means(all_distinct(Xs)) :-
    is_set(Xs).
means(element(Index, Xs, X)) :-
    Index > 0,
    nth1(Index, Xs, X).
means(tuples_in(Tuples, Table)) :-
    subset(Tuples, Table).
means(global_cardinality(Xs, Counts)) :-
    pairs_keys(Counts, Keys),
    subset(Xs, Keys),
    forall(member(Key-Count, Counts), aggregate_all(count, member(Key, Xs), Count)).
means(global_cardinality(Xs, Counts, Options)) :-
    holds(global_cardinality(Xs, Counts)),
    forall(member(cost(Cost, Matrix), Options),
           aggregate_all(sum(Price),
                         ( nth1(I, Xs, X), nth1(J, Counts, X-_), nth1(I, Matrix, Row), nth1(J, Row, Price) ),
                         Cost)).
means(circuit(Xs)) :-
    length(Xs, Length),
    findall(Node, between(1, Length, Node), Nodes),
    msort(Xs, Nodes),
    foldl(step(Xs), Nodes, Tour, 1, _),
    is_set(Tour).
means(chain(Xs, Relation)) :-
    comparison(Relation, Test),
    forall(nextto(X, Y, Xs), call(Test, X, Y)).
means(lex_chain(Lists)) :-
    msort(Lists, Lists).
means(zcompare(Order, A, B)) :-
    compare(Order, A, B).
means(serialized(Starts, Durations)) :-
    pairs_keys_values(Tasks, Starts, Durations),
    forall(two_of(Tasks, S-D, T-E), ( S + D =< T ; T + E =< S )).
means(disjoint2(Rectangles)) :-
    forall(two_of(Rectangles, r(X, W, Y, H), r(U, V, Z, G)), ( X + W =< U ; U + V =< X ; Y + H =< Z ; Z + G =< Y )).
means(cumulative(Tasks, [limit(Limit)])) :-
    forall(member(task(Start, Duration, End, Use, _), Tasks),
           ( Duration > 0,
             Use >= 0,
             ( var(End) -> true ; End =:= Start + Duration ),
             aggregate_all(sum(U), ( member(task(S, D, _, U, _), Tasks), S =< Start, Start < S + D ), Load),
             Load =< Limit
           )).
means(automaton(Labels, Nodes, Arcs)) :-
    member(source(First), Nodes),
    foldl(follow(Arcs), Labels, First, Last),
    member(sink(Last), Nodes).
means(automaton(Sequence, Element, Labels, Nodes, Arcs, [Counter], [Initial], [Final])) :-
    member(source(First), Nodes),
    foldl(follow_counting(Element-Counter-Arcs), Sequence, Labels, First-Initial, Last-Final),
    member(sink(Last), Nodes).

product(A, B, Product) :-
    Product is A * B.

step(Successors, _, Next, Node, Next) :-
    nth1(Node, Successors, Next).

two_of(List, A, B) :-
    append(_, [A|Rest], List),
    member(B, Rest).

follow(Arcs, Label, From, To) :-
    member(arc(From, Label, To), Arcs).

follow_counting(Rules, Element, Label, From-Count, To-Next) :-
    copy_term(Rules, Element-Count-Arcs),
    member(arc(From, Label, To, [Expression]), Arcs),
    value(Expression, Next).
