% Turning the domains and propagators of library(clpfd) back into goals. runtime/fd/propagators/ has their arguments.

:- module('$fd_residuals', [residual_goals//1]).

:- op(760, yfx, #<==>).
:- op(750, xfy, #==>).
:- op(740, yfx, #\/).
:- op(730, yfx, #\).
:- op(720, yfx, #/\).
:- op(710, fy, #\).
:- op(700, xfx, #>=).
:- op(700, xfx, #=<).
:- op(700, xfx, #=).
:- op(700, xfx, #\=).
:- op(700, xfx, in).
:- op(450, xfx, ..).

% Binding a propagator's state keeps its other variables from showing it again. The caller undoes that.
residual_goals(X) -->
    { '$fd_range'(X, Range),
      '$fd_propagators'(X, Propagators)
    },
    (   { Range == inf..sup,
          ( Propagators \== [] ; get_attr(X, '$fd_residuals', shown) )
        }
    ->  []
    ;   [clpfd:(X in Range)]
    ),
    propagators(Propagators).

% A variable whose constraint has been shown needs no `in inf..sup`.
attribute_goals(_) --> [].

attr_unify_hook(_, _).

propagators([]) --> [].
propagators([Propagator|Propagators]) -->
    (   { Propagator =.. [Kind, State, _|Arguments],
          var(State)
        }
    ->  { State = true,
          term_variables(Arguments, Variables),
          maplist(note_shown, Variables),
          once(goal(Kind, Arguments, Goal))
        },
        (   { Kind == custom }
        ->  [Goal]
        ;   [clpfd:Goal]
        )
    ;   []
    ),
    propagators(Propagators).

note_shown(X) :-
    put_attr(X, '$fd_residuals', shown).

goal(differ, [X, Y, C], Goal) :- difference(#\=, X, Y, C, Goal).
goal(offset, [X, Y, C], Sum #= Other) :- difference(#=, X, Y, C, Other #= Sum).
goal(mirror, [X, Y, C], X + Y #= C).
goal(at_most, [X, Y, C], Goal) :- at_most(X, Y, C, Goal).
goal(sum_equal, Arguments, Goal) :-
    sides(Arguments, Left, Right),
    (   (   integer(Left)
        ;   var(Left),
            nonvar(Right),
            ( Right = _ * _ ; Right = X + Y, var(X), var(Y) )
        )
    ->  Goal = (Right #= Left)
    ;   Goal = (Left #= Right)
    ).
goal(sum_at_most, Arguments, Goal) :-
    sides(Arguments, Left, Right),
    (   integer(Left)
    ->  Goal = (Right #>= Left)
    ;   Goal = (Left #=< Right)
    ).
goal(sum_differs, Arguments, Goal) :-
    sides(Arguments, Left, Right),
    (   nonvar(Left),
        \+ compound(Right)
    ->  Goal = (Right #\= Left)
    ;   Goal = (Left #\= Right)
    ).
goal(function, [X, Y, Z, Defined, _, Name], Goal) :-
    (   memberchk(Name, [abs, msb, lsb, popcount])
    ->  Expression =.. [Name, X]
    ;   Expression =.. [Name, X, Y]
    ),
    (   memberchk(Name, [*, //, div, mod, rem, ^])
    ->  Equation = (Expression #= Z)
    ;   Equation = (Z #= Expression)
    ),
    (   Defined == 1
    ->  Goal = Equation
    ;   Goal = (Defined #==> Equation)
    ).
goal(if_equal, [X, Y, C, B], Goal #<==> B) :- difference(#=, X, Y, C, Goal).
goal(if_differ, [X, Y, C, B], Goal #<==> B) :- difference(#\=, X, Y, C, Goal).
goal(if_at_most, [X, Y, C, B], Goal #<==> B) :- at_most(X, Y, C, Goal).
goal(if_in, [X, Range, B], X in Range #<==> B).
goal(connective, [P, Q, R, Table], Goal) :- connective(Table, P, Q, R, Goal).
goal(all_different, Xs, all_different(Xs)).
goal(all_distinct, Xs, all_distinct(Xs)).
goal(circuit, Xs, circuit(Xs)).
goal(element, [Index, Value|Xs], element(Index, Xs, Value)).
goal(tuple, [Rows|Xs], tuples_in([Xs], Relation)) :- maplist(row_list, Rows, Relation).
goal(cardinality, [Matches, Keys|Arguments], Goal) :-
    length(Pairs, Keys),
    foldl(pair, Pairs, Arguments, Xs),
    (   Matches == 1
    ->  Goal = global_cardinality(Xs, Pairs)
    ;   Goal = global_cardinality(Xs, Pairs, [consistency(value)])
    ).
goal(custom, [Constraint], Constraint).

row_list(Row, List) :- Row =.. [_|List].

pair(Key-Count, [Key, Count|Rest], Rest).

connective(0b1000, P, Q, R, P #/\ Q #<==> R).
connective(0b1110, P, Q, R, P #\/ Q #<==> R).
connective(0b0110, P, Q, R, #\ P #<==> R) :- Q == 1.
connective(0b0110, P, Q, R, P #\ Q #<==> R).
connective(0b1011, P, Q, R, P #==> Q) :- R == 1.
connective(0b1011, P, Q, R, (P #==> Q) #<==> R).
connective(0b1001, P, Q, R, (P #<==> Q) #<==> R).

% X and Y + C under a symmetric comparison.
difference(Name, X, Y, C, Goal) :-
    (   integer(Y)
    ->  Value is Y + C,
        Goal =.. [Name, X, Value]
    ;   integer(X)
    ->  Value is X - C,
        Goal =.. [Name, Y, Value]
    ;   C =:= 0
    ->  Goal =.. [Name, X, Y]
    ;   C > 0
    ->  Goal =.. [Name, X, Y + C]
    ;   Opposite is -C,
        Goal =.. [Name, Y, X + Opposite]
    ).

at_most(X, Y, C, Goal) :-
    (   integer(Y)
    ->  Value is Y + C,
        Goal = (Value #>= X)
    ;   integer(X)
    ->  Value is X - C,
        Goal = (Y #>= Value)
    ;   C =:= 0
    ->  Goal = (Y #>= X)
    ;   Goal = (X #=< Y + C)
    ).

% Both sides of a sum, with no negative coefficient.
sides([Constant0|Terms], Left, Right) :-
    split_terms(Terms, Positive, Negative, Constant0, Constant),
    (   Positive \== [],
        ( Constant > 0 ; Negative == [] )
    ->  total(Positive, 0, Left),
        total(Negative, Constant, Right)
    ;   Opposite is -Constant,
        total(Positive, Opposite, Left),
        total(Negative, 0, Right)
    ).

split_terms([], [], [], Constant, Constant).
split_terms([A, X|Terms], Positive, Negative, Constant0, Constant) :-
    (   integer(X)
    ->  Constant1 is Constant0 - A * X,
        split_terms(Terms, Positive, Negative, Constant1, Constant)
    ;   Size is abs(A),
        (   Size =:= 1
        ->  Term = X
        ;   Term = Size * X
        ),
        (   A > 0
        ->  Positive = [Term|MorePositive],
            split_terms(Terms, MorePositive, Negative, Constant0, Constant)
        ;   Negative = [Term|MoreNegative],
            split_terms(Terms, Positive, MoreNegative, Constant0, Constant)
        )
    ).

total([], Constant, Constant).
total([First|Terms], Constant, Total) :-
    foldl(add, Terms, First, Sum),
    (   Constant =:= 0
    ->  Total = Sum
    ;   Total = Sum + Constant
    ).

add(Term, Sum, Sum + Term).
