% Linear equations in solved form: incremental Gaussian elimination.
%
% An unknown is a node: a variable that no program sees, and that is bound to its value once that is
% known. All state is in the attributes of nodes, so backtracking, stealing and copy_term/2 need no help.
%
%   basic(Constant, Row, Limits)           It equals Constant plus the terms of Row, whose keys are parameters.
%   parameter(Value, Side, Users, Limits)  It rests at its lower bound (Side is 1), at its upper bound (-1),
%                                          or at zero, if it has neither (0). Users has every node whose row
%                                          mentions it, and may have others.
%
% Limits is limits(Lower, Upper, Owner). A bound is none or bound(Number, Relation), where Relation is >
% if it is strict, and otherwise >=. Owner is owner(Variable), slack, or nonzero for a disequation.
%
% The grammar rules here list Variable-Value for each variable that they determine. Their last two
% arguments collect suspects: basic nodes that may now be out of bounds.

:- module('$clp_tableau',
          [ new_parameter/2, new_basic/4, state/2, set_state/2, limits/2, bound_on/3, resting/5,
            row/4, take_term/4, eliminate//4, fix//4, settle//3, pivot//5
          ]).

:- use_module(numbers).

state(Node, State) :-
    get_attr(Node, '$clp_tableau', State).

set_state(Node, State) :-
    put_attr(Node, '$clp_tableau', State).

new_parameter(Owner, Node) :-
    set_state(Node, parameter(0, 0, [], limits(none, none, Owner))).

new_basic(Constant, Row, Limits, Node) :-
    set_state(Node, basic(Constant, Row, Limits)),
    add_users(Row, Node).

add_users([], _).
add_users([Parameter-_|Row], User) :-
    add_user(Parameter, User),
    add_users(Row, User).

add_user(Parameter, User) :-
    get_attr(Parameter, '$clp_tableau', parameter(Value, Side, Users, Limits)),
    put_attr(Parameter, '$clp_tableau', parameter(Value, Side, [User|Users], Limits)).

limits(basic(_, _, Limits), Limits).
limits(parameter(_, _, _, Limits), Limits).

bound_on(1, limits(Lower, _, _), Lower).
bound_on(-1, limits(_, Upper, _), Upper).

% Makes Node a parameter that rests on Side.
resting(Node, Side, Users, Limits, Value) :-
    (   Side =:= 0
    ->  Value = 0
    ;   bound_on(Side, Limits, bound(Value, _))
    ),
    set_state(Node, parameter(Value, Side, Users, Limits)).

% Restates a sum over any nodes in terms of parameters.
row(Constant0, Terms, Constant, Row) :-
    expanded(Terms, Constant0, Constant, Expanded),
    collected(Expanded, Row).

expanded([], Constant, Constant, []).
expanded([Node-A|Terms], Constant0, Constant, Expanded) :-
    (   nonvar(Node)
    ->  Part is A * Node,
        sum(Constant0, Part, Constant1),
        Expanded = Rest
    ;   state(Node, basic(Offset, Row, _))
    ->  Part is A * Offset,
        sum(Constant0, Part, Constant1),
        scaled(Row, A, Expanded, Rest)
    ;   Constant1 = Constant0,
        Expanded = [Node-A|Rest]
    ),
    expanded(Terms, Constant1, Constant, Rest).

take_term([Term|Row], Node, Coefficient, Rest) :-
    Term = Key-A,
    (   Key == Node
    ->  Coefficient = A,
        Rest = Row
    ;   Rest = [Term|More],
        take_term(Row, Node, Coefficient, More)
    ).

% Adds the equation Constant + Row = 0.
eliminate(Constant, [Term|Row], Suspects0, Suspects) -->
    { subject(Row, Term, Node) },
    solve_for(Node, Constant, [Term|Row], Suspects0, Suspects).

% A parameter with no bound cannot leave its bounds, and one with no user changes no other row.
% Beyond that, the largest coefficient loses the least precision.
subject([], Node-_, Node) :- !.
subject(Row, Term, Node) :-
    merit(Term, Merit),
    best_subject(Row, Term, Merit, Node).

best_subject([], Node-_, _, Node).
best_subject([Term|Row], Best, Highest, Node) :-
    merit(Term, Merit),
    (   Merit @>= Highest
    ->  best_subject(Row, Term, Merit, Node)
    ;   best_subject(Row, Best, Highest, Node)
    ).

merit(Node-A, Rank-Size) :-
    state(Node, parameter(_, Side, Users, _)),
    Size is abs(A),
    (   Side =\= 0
    ->  Rank = 0
    ;   Users == []
    ->  Rank = 2
    ;   Rank = 1
    ).

solve_for(Node, Constant, Row, Suspects0, Suspects) -->
    { take_term(Row, Node, A, Rest),
      Divisor is -A,
      quotient(Constant, Divisor, Offset),
      divided(Rest, Divisor, Unsorted),
      keysort(Unsorted, Definition)
    },
    define(Node, Offset, Definition, Suspects0, Suspects).

% The parameter Node becomes basic, or known.
define(Node, Offset, Definition, Suspects0, Suspects) -->
    { state(Node, parameter(_, _, Listed, Limits)),
      sort(Listed, Users),
      add_users(Definition, Node)
    },
    substitute(Users, Node, Offset, Definition, Suspects0, Suspects1),
    set_row(Definition, Offset, Limits, Node, Suspects1, Suspects).

substitute([], _, _, _, Suspects, Suspects) --> [].
substitute([User|Users], Node, Offset, Definition, Suspects0, Suspects) -->
    (   { state(User, basic(Constant0, Row0, Limits)),
          take_term(Row0, Node, A, Rest)
        }
    ->  { Part is A * Offset,
          sum(Constant0, Part, Constant),
          % Rows are in the order of their nodes' ages, which a copy does not keep.
          keysort(Rest, Sorted),
          merged(Definition, Sorted, A, User, Row)
        },
        set_row(Row, Constant, Limits, User, Suspects0, Suspects1)
    ;   { Suspects1 = Suspects0 }
    ),
    substitute(Users, Node, Offset, Definition, Suspects1, Suspects).

% Adds Factor times the first row to the second, which is that of User.
merged([], Row, _, _, Row).
merged([Node-A|Added], Row, Factor, User, Merged) :-
    Part is A * Factor,
    merged(Row, Node, Part, Added, Factor, User, Merged).

merged(Row, Node, Part, Added, Factor, User, Merged) :-
    (   Row = [Key-B|Rest],
        Key == Node
    ->  sum(B, Part, Sum),
        (   Sum =:= 0
        ->  Merged = More
        ;   Merged = [Node-Sum|More]
        ),
        merged(Added, Rest, Factor, User, More)
    ;   Row = [Term|Rest],
        Term = Key-_,
        Key @< Node
    ->  Merged = [Term|More],
        merged(Rest, Node, Part, Added, Factor, User, More)
    ;   Part =:= 0
    ->  merged(Added, Row, Factor, User, Merged)
    ;   add_user(Node, User),
        Merged = [Node-Part|More],
        merged(Added, Row, Factor, User, More)
    ).

set_row(Row, Constant, Limits, Node, Suspects0, Suspects) -->
    (   { Row == [] }
    ->  { Suspects = Suspects0 },
        settle(Node, Constant, Limits)
    ;   { set_state(Node, basic(Constant, Row, Limits)),
          (   Limits = limits(none, none, _)
          ->  Suspects = Suspects0
          ;   Suspects = [Node|Suspects0]
          )
        }
    ).

% Gives a value to a node that no row mentions.
settle(Node, Number, limits(Lower, Upper, Owner)) -->
    { within(Lower, 1, Number, Above),
      within(Upper, -1, Above, Value),
      del_attr(Node, '$clp_tableau'),
      Node = Value
    },
    report(Owner, Value).

% A value that meets a bound takes the bound's digits, which have no rounding error.
within(none, _, Value, Value).
within(bound(Bound, Relation), Side, Number, Value) :-
    order(Number, Bound, Sign),
    (   Sign =:= 0
    ->  Relation == (>=),
        Value = Bound
    ;   Sign =:= Side,
        Value = Number
    ).

report(owner(Variable), Value) --> [Variable-Value].
report(slack, _) --> [].
report(nonzero, Value) --> { holds(=\=, Value) }.

% Adds the equation Node = Value.
fix(Node, Value, Suspects0, Suspects) -->
    (   { nonvar(Node) }
    ->  { order(Node, Value, 0),
          Suspects = Suspects0
        }
    ;   { state(Node, basic(Offset, Row, Limits)) }
    ->  { Negated is -Value,
          sum(Offset, Negated, Constant)
        },
        settle(Node, Value, Limits),
        eliminate(Constant, Row, Suspects0, Suspects)
    ;   define(Node, Value, [], Suspects0, Suspects)
    ).

% The basic node Leaving comes to rest on Side, and the parameter Entering takes over its row.
pivot(Leaving, Side, Entering, Suspects0, Suspects) -->
    { state(Leaving, basic(Constant, Row, Limits)),
      resting(Leaving, Side, [], Limits, _)
    },
    solve_for(Entering, Constant, [Leaving-(-1)|Row], Suspects0, Suspects).
