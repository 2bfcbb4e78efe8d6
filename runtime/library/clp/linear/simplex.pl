% Inequalities and optimisation: the simplex method with bounded variables, on the tableau.
%
% The parameters' resting places give a point, which is kept inside every bound by an infinitesimal
% margin, whether the bound is strict or not. A value is therefore a real part and a multiple of that
% margin. While such a point exists the inequalities imply no equation, so a variable is determined, or
% a disequation false, only if its row is empty. When a row can meet its bound but not with the margin,
% each bound in it is an implied equation.
%
% The grammar rules list Variable-Value for each variable that they determine.

:- module('$clp_simplex', [constrain//3, assign//2, objective/3, minimise/1, hold_at_minimum//1, value/2]).

:- use_module(numbers).
:- use_module(tableau).

% After this many pivots, Bland's rule takes over. It is slower, but cannot cycle.
greedy_pivots(500).

% Adds Constant + Terms Relation 0, where the keys of Terms are nodes.
constrain(Relation, Constant0, Terms) -->
    { row(Constant0, Terms, Constant, Row) },
    (   { Row == [] }
    ->  { holds(Relation, Constant) }
    ;   { Relation == (=) }
    ->  eliminate(Constant, Row, [], Suspects),
        restore(Suspects)
    ;   { Relation == (=\=) }
    ->  { new_basic(Constant, Row, limits(none, none, nonzero), _) }
    ;   { Terms = [Node-A] }
    ->  restrict(Node, A, Constant0, Relation)
    ;   { Row = [Node-A] }
    ->  restrict(Node, A, Constant, Relation)
    ;   { new_basic(Constant, Row, limits(bound(0, Relation), none, slack), Slack) },
        restore([Slack])
    ).

assign(Node, Value) -->
    fix(Node, Value, [], Suspects),
    restore(Suspects).

% Adds Constant + A*Node Relation 0, as a bound.
restrict(Node, A, Constant, Relation) -->
    { Negated is -Constant,
      quotient(Negated, A, Number),
      ( A > 0 -> Side = 1 ; Side = -1 ),
      Opposite is -Side,
      state(Node, State),
      limits(State, Limits),
      bound_on(Side, Limits, Old),
      bound_on(Opposite, Limits, Facing)
    },
    (   { is_as_tight(Old, Side, Number, Relation) }
    ->  []
    ;   { Facing = bound(Other, _),
          order(Other, Number, Sign),
          Sign =\= Side
        }
    ->  { Sign =:= 0,
          Relation == (>=)
        },
        assign(Node, Number)
    ;   { with_bound(Side, bound(Number, Relation), Limits, Tighter),
          tighten(State, Node, Side, Tighter, Suspects)
        },
        restore(Suspects)
    ).

is_as_tight(bound(Old, OldRelation), Side, New, NewRelation) :-
    order(Old, New, Sign),
    (   Sign =:= 0
    ->  ( OldRelation == (>) -> true ; NewRelation == (>=) )
    ;   Sign =:= Side
    ).

with_bound(1, Lower, limits(_, Upper, Owner), limits(Lower, Upper, Owner)).
with_bound(-1, Upper, limits(Lower, _, Owner), limits(Lower, Upper, Owner)).

tighten(basic(Constant, Row, _), Node, _, Limits, [Node]) :-
    set_state(Node, basic(Constant, Row, Limits)).
tighten(parameter(_, Rest, Users, _), Node, Side, Limits, Suspects) :-
    (   Rest =:= -Side
    ->  resting(Node, Rest, Users, Limits, _),
        Suspects = []
    ;   resting(Node, Side, Users, Limits, _),
        Suspects = Users
    ).

% Brings every suspect within its bounds, or fails.
restore(Suspects) -->
    { greedy_pivots(Pivots) },
    restore(Suspects, Pivots).

restore(Suspects, Pivots) -->
    { sort(Suspects, Sorted) },
    restore_each(Sorted, Pivots).

restore_each([], _) --> [].
restore_each([Node|Nodes], Pivots) -->
    (   { state(Node, basic(Constant, Row, Limits)),
          violation(Constant, Row, Limits, Side, Room)
        }
    ->  (   { entering(Row, Side, Pivots, Entering-_) }
        ->  pivot(Node, Side, Entering, Nodes, Suspects)
        ;   { Room =:= 0,
              bound_on(Side, Limits, bound(Bound, _))
            },
            settle(Node, Bound, Limits),
            pin(Row, Nodes, Suspects)
        ),
        { Left is Pivots - 1 },
        restore(Suspects, Left)
    ;   restore_each(Nodes, Pivots)
    ).

violation(Constant, Row, Limits, Side, Room) :-
    Limits \= limits(none, none, _),
    evaluate(Constant, Row, Value),
    ( Side = 1 ; Side = -1 ),
    bound_on(Side, Limits, bound(Bound, _)),
    room(Value, Side, Bound, Room, Margins),
    (   Room =:= 0
    ->  sign(Margins, -1)
    ;   Room < 0
    ).

% Size, the sum of the parts' magnitudes, says how much rounding error to expect.
evaluate(Constant, Row, Value) :-
    Size is abs(Constant),
    evaluate(Row, Constant, 0, Size, Value).

evaluate([], Real, Margins, Size, value(Real, Margins, Size)).
evaluate([Node-A|Row], Real0, Margins0, Size0, Value) :-
    get_attr(Node, '$clp_tableau', parameter(At, Side, _, _)),
    Margins is Margins0 + A * Side,
    (   At =:= 0
    ->  evaluate(Row, Real0, Margins, Size0, Value)
    ;   Part is A * At,
        Real is Real0 + Part,
        Size is Size0 + abs(Part),
        evaluate(Row, Real, Margins, Size, Value)
    ).

% How far a value can move towards a bound.
room(value(Real, Margins, Size), Side, Bound, Room, SpareMargins) :-
    Distance is Side * (Real - Bound),
    (   float(Distance),
        abs(Distance) =< 1.0e-10 + 1.0e-13 * Size
    ->  Room = 0
    ;   Room = Distance
    ),
    SpareMargins is Side * Margins - 1.

% Term is one whose parameter can move the row in Direction.
entering(Row, Direction, Pivots, Term) :-
    movable(Row, Direction, Candidates),
    (   Pivots > 0
    ->  sort(1, @>=, Candidates, [_-Term|_])
    ;   sort(2, @=<, Candidates, [_-Term|_])
    ).

movable([], _, []).
movable([Node-A|Row], Direction, Candidates) :-
    state(Node, parameter(_, Side, _, _)),
    (   A * Direction * Side < 0
    ->  Candidates = Rest
    ;   Free is 1 - abs(Side),
        Size is abs(A),
        Candidates = [merit(Free, Size)-(Node-A)|Rest]
    ),
    movable(Row, Direction, Rest).

% Fixes the parameters of a row where they rest.
pin([], Suspects, Suspects) --> [].
pin([Node-_|Row], Suspects0, Suspects) -->
    { value(Node, Value) },
    fix(Node, Value, Suspects0, Suspects1),
    pin(Row, Suspects1, Suspects).

% The real part of a node's value at the current point.
value(Node, Value) :-
    (   nonvar(Node)
    ->  Value = Node
    ;   state(Node, basic(Constant, Row, _))
    ->  foldl(add_value, Row, Constant, Value)
    ;   state(Node, parameter(Value, _, _, _))
    ).

add_value(Node-A, Sum0, Sum) :-
    state(Node, parameter(Value, _, _, _)),
    Part is A * Value,
    sum(Sum0, Part, Sum).

% Node equals Constant + Terms.
objective(Constant0, Terms, Node) :-
    row(Constant0, Terms, Constant, Row),
    (   Row == []
    ->  Node = Constant
    ;   new_basic(Constant, Row, limits(none, none, slack), Node)
    ).

% Moves to a point where the objective is least. Fails if it has no lower bound.
minimise(Objective) :-
    greedy_pivots(Pivots),
    descend(Objective, Pivots).

descend(Objective, Pivots) :-
    (   state(Objective, basic(_, Row, _)),
        entering(Row, -1, Pivots, Node-A)
    ->  ( A > 0 -> Direction = -1 ; Direction = 1 ),
        advance(Node, Direction),
        Left is Pivots - 1,
        descend(Objective, Left)
    ;   true
    ).

% Moves a parameter until it, or a node that depends on it, meets a bound.
advance(Node, Direction) :-
    state(Node, parameter(Value, _, Listed, Limits)),
    sort(Listed, Users),
    Ahead is -Direction,
    (   bound_on(Ahead, Limits, bound(Bound, _))
    ->  Distance is abs(Bound - Value),
        Own = stop(Distance, -2, Node, Ahead)
    ;   Own = none
    ),
    foldl(nearer_stop(Node, Direction), Users, Own, stop(_, _, Stopped, Side)),
    (   Stopped == Node
    ->  resting(Node, Side, Users, Limits, _)
    ;   pivot(Stopped, Side, Node, [], _, _, [])
    ).

nearer_stop(Node, Direction, User, Stop0, Stop) :-
    (   state(User, basic(Constant, Row, Limits)),
        Limits \= limits(none, none, _),
        take_term(Row, Node, A, _),
        ( A * Direction > 0 -> Side = -1 ; Side = 1 ),
        bound_on(Side, Limits, bound(Bound, _)),
        evaluate(Constant, Row, Value),
        room(Value, Side, Bound, Room, Spare),
        Rate is abs(A),
        quotient(Room, Rate, Distance),
        quotient(Spare, Rate, Margins),
        is_nearer(Stop0, Distance, Margins)
    ->  Stop = stop(Distance, Margins, User, Side)
    ;   Stop = Stop0
    ).

is_nearer(none, _, _).
is_nearer(stop(Distance0, Margins0, _, _), Distance, Margins) :-
    order(Distance, Distance0, Sign),
    (   Sign =:= 0
    ->  order(Margins, Margins0, -1)
    ;   Sign < 0
    ).

% After minimise/1, the objective is at its least exactly where the parameters of its row now rest.
hold_at_minimum(Objective) -->
    (   { state(Objective, basic(_, Row, _)) }
    ->  pin(Row, [], Suspects),
        restore(Suspects)
    ;   []
    ).
