% Sound disequality.
%
% A constraint is dif(Over, Open, Equations): the terms are identical just when all the equations
% hold, and Open of them do not yet. An equation is eq(Fate, Left, Right), with a variable on at
% least one side. Once both sides are bound, Fate becomes the list of the equations that replace it,
% so no part of the terms is compared twice. Over is bound when the terms can no longer be equal.
%
% The attribute of a variable is a list of Constraint-Equation, for each equation that it is a side of.

:- module(dif, [dif/2]).

%!  dif(?A, ?B)
%   A and B are different terms. It fails as soon as they become identical.
dif(A, B) :-
    (   unifiable(A, B, Bindings)
    ->  Bindings \== [],
        length(Bindings, Open),
        Constraint = dif(_, Open, Equations),
        equations(Bindings, [], Equations),
        watch_all(Equations, Constraint)
    ;   true
    ).

% unifiable/3 gives the last binding first.
equations([], Equations, Equations).
equations([Var=Value|Bindings], Later, Equations) :-
    equations(Bindings, [eq(_, Var, Value)|Later], Equations).

watch_all([], _).
watch_all([Equation|Equations], Constraint) :-
    Equation = eq(_, Var, Value),
    Watch = Constraint-Equation,
    watch(Var, Watch),
    (   var(Value)
    ->  watch(Value, Watch)
    ;   true
    ),
    watch_all(Equations, Constraint).

% The oldest stays in front, which gives residual goals the order that they have in SWI-Prolog.
watch(Var, Watch) :-
    (   get_attr(Var, dif, Watches)
    ->  Watches = [Oldest|Others],
        put_attr(Var, dif, [Oldest, Watch|Others])
    ;   put_attr(Var, dif, [Watch])
    ).

attr_unify_hook(Watches, Value) :-
    review_all(Watches),
    (   var(Value)
    ->  (   get_attr(Value, dif, Own)
        ->  append(Own, Watches, All)
        ;   All = Watches
        ),
        keep_open(All, Value)
    ;   true
    ).

review_all([]).
review_all([Constraint-eq(Fate, Left, Right)|Watches]) :-
    Constraint = dif(Over, _, _),
    (   ( nonvar(Over) ; nonvar(Fate) )
    ->  true
    ;   ( var(Left) ; var(Right) ),
        Left \== Right
    ->  true
    ;   review(Constraint, Fate, Left, Right)
    ),
    review_all(Watches).

review(Constraint, Fate, Left, Right) :-
    Constraint = dif(Over, Open, Equations),
    (   unifiable(Left, Right, Bindings)
    ->  length(Bindings, Added),
        Remaining is Open - 1 + Added,
        Remaining > 0,
        setarg(2, Constraint, Remaining),
        equations(Bindings, [], Fate),
        watch_all(Fate, Constraint)
    ;   Over = true,
        (   Open =:= 1
        ->  true
        ;   open_sides(Equations, Lefts, [], Rights, []),
            release_all(Lefts),
            release_all(Rights)
        )
    ).

open_sides([], Lefts, Lefts, Rights, Rights).
open_sides([eq(Fate, Left, Right)|Equations], Lefts, LeftEnd, Rights, RightEnd) :-
    (   var(Fate)
    ->  Lefts = [Left|MoreLefts],
        Rights = [Right|MoreRights]
    ;   open_sides(Fate, Lefts, MoreLefts, Rights, MoreRights)
    ),
    open_sides(Equations, MoreLefts, LeftEnd, MoreRights, RightEnd).

% A variable that nothing constrains any more becomes a plain one.
release_all([]).
release_all([Side|Sides]) :-
    (   get_attr(Side, dif, Watches)
    ->  keep_open(Watches, Side)
    ;   true
    ),
    release_all(Sides).

keep_open(Watches, Var) :-
    open_watches(Watches, Open),
    (   Open == []
    ->  del_attr(Var, dif)
    ;   put_attr(Var, dif, Open)
    ).

open_watches([], []).
open_watches([Watch|Watches], Open) :-
    Watch = dif(Over, _, _)-eq(Fate, _, _),
    (   var(Over),
        var(Fate)
    ->  Open = [Watch|Rest]
    ;   Open = Rest
    ),
    open_watches(Watches, Rest).

attribute_goals(Var) -->
    { get_attr(Var, dif, Watches) },
    goals(Watches).

% Equations that can each hold may still contradict one another, and then nothing is left to say.
goals([]) --> [].
goals([dif(Over, _, Equations)-_|Watches]) -->
    (   { var(Over),
          Over = true,
          open_sides(Equations, Lefts, [], Rights, []),
          unifiable(Lefts, Rights, _)
        }
    ->  { side(Lefts, Left),
          side(Rights, Right)
        },
        [dif(Left, Right)]
    ;   []
    ),
    goals(Watches).

side(Terms, Side) :-
    (   Terms = [Only]
    ->  Side = Only
    ;   Side =.. [f|Terms]
    ).
