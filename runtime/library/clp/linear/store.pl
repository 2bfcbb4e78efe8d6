% The program's side of library(clpr) and library(clpq): its variables, and the constraints on them.
%
% The attribute of a variable is variable(Domain, Node, Waiting). Node stands for it in the tableau.
% Waiting holds waiting(Woken, Shown, Goal) for each goal that waits to be linear, where Shown is how an
% answer states it, and ordering(Variables) for each call of ordering/1.

:- module('$clp_store',
          [ post/2, is_entailed/2, variable/4, node/3, node_terms/3, bind/1, wait/4, prefer/2, forget/1
          ]).

:- use_module(numbers).
:- use_module(polynomial).
:- use_module(simplex).
:- use_module(tableau).

variable(X, Domain, Node, Waiting) :-
    get_attr(X, '$clp_store', variable(Domain, Node, Waiting)).

set_variable(X, Domain, Node, Waiting) :-
    put_attr(X, '$clp_store', variable(Domain, Node, Waiting)).

forget(X) :-
    del_attr(X, '$clp_store'),
    del_attr(X, '$clp_tableau').

node(Domain, X, Node) :-
    (   variable(X, Own, Known, _)
    ->  same_domain(Own, Domain, X),
        Node = Known
    ;   new_parameter(owner(X), Node),
        set_variable(X, Domain, Node, [])
    ).

same_domain(Domain, Other, X) :-
    (   Domain == Other
    ->  true
    ;   permission_error(mix, clpq_and_clpr_variables, X)
    ).

node_terms([], _, []).
node_terms([X-A|Terms], Domain, [Node-A|Nodes]) :-
    node(Domain, X, Node),
    node_terms(Terms, Domain, Nodes).

post(Domain, Constraint) :-
    (   var(Constraint)
    ->  instantiation_error(Constraint)
    ;   Constraint = (A, B)
    ->  post(Domain, A),
        post(Domain, B)
    ;   Constraint = (A ; B)
    ->  ( post(Domain, A) ; post(Domain, B) )
    ;   comparison(Domain, Constraint, Relation, Difference),
        polynomial(Domain, Difference, Polynomial),
        impose(Polynomial, Relation, Domain, Constraint)
    ).

% Constraint says that Difference stands in Relation to zero.
comparison(Domain, Constraint, Relation, Difference) :-
    (   difference(Constraint, Relation, Difference)
    ->  true
    ;   atom_concat(Domain, '_constraint', Type),
        type_error(Type, Constraint)
    ).

difference(A = B, =, A - B).
difference(A =:= B, =, A - B).
difference(A =\= B, =\=, A - B).
difference(A >= B, >=, A - B).
difference(A > B, >, A - B).
difference(A =< B, >=, B - A).
difference(<=(A, B), >=, B - A).
difference(A < B, >, B - A).

impose(Constant+Terms, Relation, Domain, Constraint) :-
    (   Terms == []
    ->  holds(Relation, Constant)
    ;   Relation == (=),
        Terms = [X-A],
        var(X),
        \+ attvar(X)
    ->  Negated is -Constant,
        quotient(Negated, A, Value),
        number_in(Domain, Value, X)
    ;   is_linear(Terms)
    ->  node_terms(Terms, Domain, Nodes),
        constrain(Relation, Constant, Nodes, Determined, []),
        bind(Determined)
    ;   Relation == (=),
        isolated(Constant+Terms, Domain, Expression, Values)
    ->  member(Value, Values),
        post(Domain, Expression = Value)
    ;   wait(Domain, Constraint, {Constraint}, post(Domain, Constraint))
    ).

% Runs once the tableau is consistent, because a binding wakes goals. A variable that is bound already
% is compared with its node by its own hook.
bind([]).
bind([X-Value|Determined]) :-
    (   variable(X, Domain, _, _)
    ->  number_in(Domain, Value, Number),
        X = Number
    ;   true
    ),
    bind(Determined).

% Goal runs when a variable of Term is next bound.
wait(Domain, Term, Shown, Goal) :-
    term_variables(Term, Variables),
    maplist(attach(Domain, waiting(_, Shown, Goal)), Variables).

attach(Domain, Item, X) :-
    node(Domain, X, Node),
    variable(X, _, _, Waiting),
    exclude(is_spent, Waiting, Live),
    set_variable(X, Domain, Node, [Item|Live]).

is_spent(waiting(Woken, _, _)) :-
    nonvar(Woken).

prefer(Domain, Order) :-
    (   var(Order)
    ->  instantiation_error(Order)
    ;   Order = (A < B)
    ->  prefer(Domain, [A, B])
    ;   Order = (A > B)
    ->  prefer(Domain, [B, A])
    ;   must_be(list, Order),
        include(var, Order, Variables),
        maplist(attach(Domain, ordering(Variables)), Variables)
    ).

attr_unify_hook(variable(Domain, Node, Waiting), Other) :-
    (   variable(Other, OtherDomain, OtherNode, OtherWaiting)
    ->  same_domain(Domain, OtherDomain, Other),
        include(is_ordering, Waiting, Orderings),
        append(OtherWaiting, Orderings, Both),
        set_variable(Other, Domain, OtherNode, Both),
        number_in(Domain, 1, One),
        MinusOne is -One,
        constrain(=, 0, [Node-One, OtherNode-MinusOne], Determined, []),
        bind(Determined),
        wake(Waiting)
    ;   var(Other)
    ->  set_variable(Other, Domain, Node, Waiting)
    ;   must_be_value(Domain, Other),
        number_in(Domain, Other, Value),
        assign(Node, Value, Determined, []),
        bind(Determined),
        wake(Waiting)
    ).

is_ordering(ordering(_)).

must_be_value(clpr, X) :-
    ( number(X) -> true ; type_error(real, X) ).
must_be_value(clpq, X) :-
    ( rational(X) -> true ; type_error(rational, X) ).

% The oldest goal runs first.
wake([]).
wake([Item|Items]) :-
    wake(Items),
    (   Item = waiting(Woken, _, Goal),
        var(Woken)
    ->  Woken = true,
        call(Goal)
    ;   true
    ).

is_entailed(Domain, Constraint) :-
    negation(Domain, Constraint, Negation),
    \+ post(Domain, Negation).

negation(Domain, Constraint, Negation) :-
    (   var(Constraint)
    ->  instantiation_error(Constraint)
    ;   Constraint = (A, B)
    ->  Negation = (NotA ; NotB),
        negation(Domain, A, NotA),
        negation(Domain, B, NotB)
    ;   Constraint = (A ; B)
    ->  Negation = (NotA, NotB),
        negation(Domain, A, NotA),
        negation(Domain, B, NotB)
    ;   comparison(Domain, Constraint, Relation, Difference),
        opposite(Relation, Difference, Negation)
    ).

opposite(=, X, X =\= 0).
opposite(=\=, X, X = 0).
opposite(>=, X, X < 0).
opposite(>, X, X =< 0).
