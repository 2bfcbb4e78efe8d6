% Whether a goal keeps its meaning when its branches are searched in another order, and more than once.

:- module('$fitness', [unfit/2, has_effect/3, has_search/1]).

:- use_module(steps).
:- use_module(textbook).

% Reason is effect(Indicator, Place) or cut(Place), for the first that the call graph shows.
unfit(Goal, Reason) :-
    empty_assoc(Seen),
    (   reached([query-Goal], any, Seen, Place, Body),
        '$goal_in'(Body, Module:Called),
        has_effect(Called, Module, Indicator)
    ->  Reason = effect(Indicator, Place)
    ;   reached([query-Goal], searched, Seen, Place, Body),
        cuts_late(Body)
    ->  Reason = cut(Place)
    ).

% Each body that a goal leads to. A condition or a findall/3 is no part of the search, so it is `any` only.
reached([Own-Goal|Pending], Reach, Seen, Place, Body) :-
    (   Place = Own,
        Body = Goal
    ;   findall(Callee, callee(Reach, Goal, Callee), Callees),
        foldl(new_rules, Callees, Seen-Next, More-Pending),
        reached(Next, Reach, More, Place, Body)
    ).

callee(Reach, Body, Home:Name/Arity) :-
    (   Reach == any
    ->  '$goal_in'(Body, Module:Goal),
        '$definition'(Module, Goal, Home, Kind),
        memberchk(Kind, [clauses, special])
    ;   searched(Body, user, Module:Goal),
        '$callee'(Module, Goal, Home, _)
    ),
    functor(Goal, Name, Arity).

new_rules(Home:Name/Arity, Seen-Rules, More-Tail) :-
    (   get_assoc(Home:Name/Arity, Seen, _)
    ->  More-Tail = Seen-Rules
    ;   put_assoc(Home:Name/Arity, Seen, true, More),
        '$rule_bodies'(Home, Name, Arity, Bodies),
        findall(clause(Name/Arity, Source)-(Home:Body), member(Source-Body, Bodies), Rules, Tail)
    ).

% The goals of a body that are branches of the search.
searched(Goal, Module, Found) :-
    shape(Goal, Module, Shape),
    (   Shape = in(Other, Inner)
    ->  searched(Inner, Other, Found)
    ;   branch(Shape, _)
    ->  branch(Shape, Part),
        searched(Part, Module, Found)
    ;   Shape == opaque,
        opened(Goal, Module, Body)
    ->  is_cut_free(Body),
        searched(Body, Module, Found)
    ;   callable(Goal),
        Found = Module:Goal
    ).

branch(and(First, Second), Part) :- ( Part = First ; Part = Second ).
branch(or(Either, Or), Part) :- ( Part = Either ; Part = Or ).
branch(if(_, Then, Else), Part) :- ( Part = Then ; Part = Else ).
branch(soft(_, Then, Else), Part) :- ( Part = Then ; Part = Else ).

has_search(Body) :-
    \+ \+ ( searched(Body, user, Module:Goal),
            ( '$callee'(Module, Goal, _, _) ; textbook(Goal, Module, _) )
          ).

% A cut follows a call of the program's own, whose first answer depends on the order of the search.
cuts_late(Qualified) :-
    strip_module(Qualified, Module, Body),
    shape(Body, Module, Shape),
    (   Shape = and(First, Second),
        \+ is_cut_free(Second),
        searched(First, Module, Home:Goal),
        '$callee'(Home, Goal, _, _)
    ;   branch(Shape, Part),
        cuts_late(Module:Part)
    ),
    !.

has_effect(Goal, Module, Name/Arity) :-
    functor(Goal, Name, Arity),
    '$definition'(Module, Goal, Home, Kind),
    (   Kind == tying
    ->  true
    ;   Kind == library,
        (   '$is_logged'(Goal)
        ->  \+ ( Goal = format(Sink, _, _), compound(Sink) )
        ;   changes_state(Name)
        ->  true
        ;   memberchk(Home, [random, gensym, readutil, readln, listing, writef, pprint, ansi_term, '$consult'])
        )
    ).

changes_state(b_setval).
changes_state(halt).
changes_state(nb_linkarg).
changes_state(nb_setarg).
changes_state(portray_clause).
changes_state(print).
changes_state(print_message).
changes_state(recorda).
changes_state(recordz).
changes_state(setarg).
