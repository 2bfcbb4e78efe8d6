% What the store says about chosen variables, the targets, with the other variables eliminated.
%
% An equation gives the earliest target that it can in terms of later ones. Projecting wrecks the
% tableau, so it is done inside findall/3.

:- module('$clp_projection', [project//2, dump_constraints/3]).

:- use_module(fourier).
:- use_module(numbers).
:- use_module(store).
:- use_module(tableau).

% The goals for an answer or for copy_term/3. Attributed has every variable that the targets lead to.
project(Targets, Attributed) -->
    { projection(clpr, Targets, Attributed, Real),
      projection(clpq, Targets, Attributed, Rational),
      maplist(forget, Attributed)
    },
    braced(Real),
    braced(Rational).

braced(projection(Constraints, Goals, Aliases)) -->
    { maplist(alias, Aliases) },
    (   { Constraints == [] }
    ->  []
    ;   { comma_list(Conjunction, Constraints) },
        [{Conjunction}]
    ),
    goals(Goals).

goals(Goals, List, Tail) :-
    append(Goals, Tail, List).

alias(X = X).

dump_constraints(Targets, Names, Constraints) :-
    must_be(list, Targets),
    maplist(must_be(var), Targets),
    findall(Targets-Found, dumped(Targets, Found), [Copies-Result]),
    Names = Copies,
    Constraints = Result.

dumped(Targets, Constraints) :-
    term_attvars(Targets, Attributed),
    term_variables(Targets, Distinct),
    projection(clpr, Distinct, Attributed, projection(Real, _, RealAliases)),
    projection(clpq, Distinct, Attributed, projection(Rational, _, RationalAliases)),
    maplist(del_attrs, Attributed),
    maplist(alias, RealAliases),
    maplist(alias, RationalAliases),
    append(Real, Rational, Constraints).

% A variable of a waiting goal cannot be eliminated, unless an equation defines it. That is an alias.
projection(Domain, Wanted, Attributed, projection(Constraints, Goals, Aliases)) :-
    include(is_of(Domain), Attributed, Variables),
    foldl(waiting_items, Variables, Items, []),
    foldl(pending, Items, Pending, []),
    partition(is_constraint, Pending, Braced, Goals),
    maplist(arg(1), Braced, Delayed),
    targets(Domain, Wanted, Items, Targets),
    term_variables(Targets-Pending, Mentioned),
    append(Targets, Others, Mentioned),
    include(is_of(Domain), Others, Extras),
    append(Extras, Targets, Shown),
    linear_part(Domain, Shown, Equations, Comparisons),
    partition(defines_one_of(Extras), Equations, Aliases, Definitions),
    append([Definitions, Comparisons, Delayed], Constraints).

is_of(Domain, X) :-
    variable(X, Domain, _, _).

waiting_items(X, Items, Tail) :-
    variable(X, _, _, Waiting),
    reverse(Waiting, Oldest),
    append(Oldest, Tail, Items).

% Marking a goal as woken keeps it from being listed for its other variables.
pending(Item, Pending, Tail) :-
    (   Item = waiting(Woken, Shown, _),
        var(Woken)
    ->  Woken = true,
        Pending = [Shown|Tail]
    ;   Pending = Tail
    ).

is_constraint({_}).

% Those that ordering/1 has named come first. Those with bounds come last, so that the bounds stay simple.
targets(Domain, Wanted, Items, Targets) :-
    include(is_of(Domain), Wanted, Own),
    convlist(ordered_variables, Items, Orders),
    term_variables(Orders, Ordered),
    include(is_among(Own), Ordered, First),
    partition(is_unbounded, Own, Unbounded, Bounded),
    term_variables([First, Unbounded, Bounded], Targets).

is_unbounded(X) :-
    variable(X, _, Node, _),
    state(Node, State),
    limits(State, limits(none, none, _)).

ordered_variables(ordering(Variables), Variables).

is_among(Variables, X) :-
    member(Other, Variables),
    Other == X,
    !.

defines_one_of(Variables, X = _) :-
    is_among(Variables, X).

linear_part(Domain, Variables, Equations, Comparisons) :-
    maplist(node(Domain), Variables, Nodes),
    foldl(label_target, Nodes, 1, _),
    reverse(Nodes, Reversed),
    maplist(make_parameter, Reversed),
    reach(Nodes, -1, Last, Reached),
    foldl(node_comparisons, Reached, All, []),
    partition(is_disequation, All, Disequations, Inequalities),
    include(is_binding(Inequalities), Disequations, Binding),
    findall(Key, ( member(inequality(_, _, Terms), Binding), member(Key-_, Terms) ), Kept),
    eliminated(Inequalities, Kept, Needed),
    append(Needed, Binding, Remaining),
    maplist(normalised, Remaining, Normal),
    sort(Normal, Sorted),
    Hidden is -Last,
    functor(Unnamed, hidden, Hidden),
    Named =.. [targets|Variables],
    Names = names(Domain, Named, Unnamed),
    foldl(equation(Names), Variables, Nodes, Equations, []),
    maplist(comparison(Names), Sorted, Comparisons),
    maplist(del_attrs, Reached).

% A node's key is its target's position, or negative if it has no target.
key(Node, Key) :-
    get_attr(Node, '$clp_projection', Key).

label_target(Node, Key, Next) :-
    (   var(Node)
    ->  put_attr(Node, '$clp_projection', Key)
    ;   true
    ),
    Next is Key + 1.

% A target stays basic only if later targets determine it.
make_parameter(Node) :-
    (   state(Node, basic(_, Row, _)),
        key(Node, Key),
        convlist(replaceable(Key), Row, Candidates),
        sort(1, @>=, Candidates, [_-Entering|_])
    ->  pivot(Node, 0, Entering, [], _, _, [])
    ;   true
    ).

replaceable(Key, Node-A, Size-Node) :-
    \+ ( key(Node, Later), Later > Key ),
    Size is abs(A).

% Reached has the nodes that are connected to the given ones, and each gets a key.
reach([], Key, Key, []).
reach([Node|Nodes], Key0, Key, Reached) :-
    (   state(Node, State),
        \+ get_attr(Node, '$clp_reached', _)
    ->  put_attr(Node, '$clp_reached', true),
        (   key(Node, _)
        ->  Key1 = Key0
        ;   put_attr(Node, '$clp_projection', Key0),
            Key1 is Key0 - 1
        ),
        neighbours(State, Neighbours),
        append(Neighbours, Nodes, Agenda),
        Reached = [Node|Rest],
        reach(Agenda, Key1, Key, Rest)
    ;   reach(Nodes, Key0, Key, Reached)
    ).

neighbours(basic(_, Row, _), Nodes) :-
    pairs_keys(Row, Nodes).
neighbours(parameter(_, _, Users, _), Users).

keyed_row(Node, Constant, Terms) :-
    row(0, [Node-1], Constant, Row),
    maplist(keyed_term, Row, Unsorted),
    keysort(Unsorted, Terms).

keyed_term(Node-A, Key-A) :-
    key(Node, Key).

node_comparisons(Node) -->
    { state(Node, State),
      limits(State, limits(Lower, Upper, Owner)),
      keyed_row(Node, Constant, Terms)
    },
    bound_comparison(Lower, 1, Constant, Terms),
    bound_comparison(Upper, -1, Constant, Terms),
    (   { Owner == nonzero }
    ->  [inequality(=\=, Constant, Terms)]
    ;   []
    ).

bound_comparison(none, _, _, _) --> [].
bound_comparison(bound(Bound, Relation), Side, Constant, Terms) -->
    { Negated is -Bound,
      sum(Constant, Negated, Difference),
      Offset is Side * Difference,
      scaled(Terms, Side, Scaled)
    },
    [inequality(Relation, Offset, Scaled)].

is_disequation(inequality(=\=, _, _)).

% A disequation says nothing if it has a hidden unknown that is free to move.
is_binding(Inequalities, inequality(_, _, Terms)) :-
    forall(( member(Key-_, Terms), Key < 0 ),
           ( member(inequality(_, _, Others), Inequalities), memberchk(Key-_, Others) )).

% The first coefficient becomes 1. Sorting then puts short comparisons first, and lower bounds before upper.
normalised(inequality(Relation, Constant, Terms0), normal(Length, Keys, Rank, Operator, Terms, Bound)) :-
    targets_first(Terms0, Terms1),
    Terms1 = [_-A|_],
    divided(Terms1, A, Terms),
    Negated is -Constant,
    quotient(Negated, A, Bound),
    pairs_keys(Terms, Keys),
    length(Keys, Length),
    (   A > 0
    ->  Operator = Relation
    ;   mirrored(Relation, Operator)
    ),
    once(nth1(Rank, [>=, >, =<, <, =\=], Operator)).

targets_first(Terms, Ordered) :-
    partition(is_hidden, Terms, Hidden, Targets),
    append(Targets, Hidden, Ordered).

is_hidden(Key-_) :-
    Key < 0.

mirrored(>=, =<).
mirrored(>, <).
mirrored(=\=, =\=).

comparison(Names, normal(_, _, _, Operator, Terms, Bound), Comparison) :-
    expression(Names, 0, Terms, Left),
    expression(Names, Bound, [], Right),
    Comparison =.. [Operator, Left, Right].

equation(Names, X, Node, Equations, Tail) :-
    (   state(Node, parameter(_, _, _, _))
    ->  Equations = Tail
    ;   keyed_row(Node, Constant, Terms),
        expression(Names, Constant, Terms, Expression),
        Equations = [X = Expression|Tail]
    ).

expression(Names, Constant, Terms, Expression) :-
    (   Constant =:= 0,
        Terms = [Key-A|Rest]
    ->  monomial(Names, Key, A, First)
    ;   Names = names(Domain, _, _),
        number_in(Domain, Constant, First),
        Rest = Terms
    ),
    foldl(add_term(Names), Rest, First, Expression).

add_term(Names, Key-A, Sum, Expression) :-
    Size is abs(A),
    monomial(Names, Key, Size, Monomial),
    (   A > 0
    ->  Expression = Sum + Monomial
    ;   Expression = Sum - Monomial
    ).

monomial(names(Domain, Named, Unnamed), Key, A, Monomial) :-
    (   Key > 0
    ->  arg(Key, Named, X)
    ;   Position is -Key,
        arg(Position, Unnamed, X)
    ),
    (   order(A, 1, 0)
    ->  Monomial = X
    ;   order(A, -1, 0)
    ->  Monomial = -X
    ;   number_in(Domain, A, Coefficient),
        Monomial = Coefficient * X
    ).
