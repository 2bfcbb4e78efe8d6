% Limits on the time, the inferences and the depth of a goal.

:- module('$limits', [call_with_time_limit/2, call_with_inference_limit/3, call_with_depth_limit/3]).

:- meta_predicate
    call_with_time_limit(+, 0),
    call_with_inference_limit(0, +, -),
    call_with_depth_limit(0, +, -).

%!  call_with_time_limit(+Seconds, :Goal)
%   Proves Goal once, or throws time_limit_exceeded.
call_with_time_limit(Seconds, Goal) :-
    Time is float(Seconds),
    (   Time > 0
    ->  setup_call_cleanup('$time_alarm'(Time, Alarm), once(Goal), '$remove_alarm'(Alarm))
    ;   throw(time_limit_exceeded)
    ).

%!  call_with_inference_limit(:Goal, +Limit, -Result)
%   Allows Limit inferences for each answer. Result is !, true or inference_limit_exceeded.
call_with_inference_limit(Goal, Limit, Result) :-
    must_be(integer, Limit),
    (   Limit < 0
    ->  domain_error(not_less_than_zero, Limit)
    ;   true
    ),
    State = alarm(0),
    catch(counted(Goal, Limit, State, Ending), Ball, true),
    (   var(Ball)
    ->  Result = Ending
    ;   State = alarm(Alarm),
        '$remove_alarm'(Alarm),
        (   Ball == '$inference_limit'(Alarm)
        ->  Result = inference_limit_exceeded
        ;   throw(Ball)
        )
    ).

% The alarm is set whenever control is inside Goal.
counted(Goal, Limit, State, Ending) :-
    (   arm(Limit, State),
        call_cleanup(Goal, Done = true),
        disarm(State),
        (   Done == true
        ->  !,
            Ending = !
        ;   (   Ending = true
            ;   arm(Limit, State),
                fail
            )
        )
    ;   disarm(State),
        fail
    ).

% The allowance covers the calls between here and Goal, and those after it.
arm(Limit, State) :-
    Allowed is Limit + 12,
    '$inference_alarm'(Allowed, Alarm),
    nb_setarg(1, State, Alarm).

disarm(alarm(Alarm)) :- '$remove_alarm'(Alarm).

%!  call_with_depth_limit(:Goal, +Limit, -Result)
%   Proves Goal, failing calls deeper than Limit. Result is the depth reached, or depth_limit_exceeded.
call_with_depth_limit(Module:Goal, Limit, Result) :-
    must_be(integer, Limit),
    State = depth(Limit, 0),
    (   call_cleanup(start(Goal, Module, State), Done = true),
        State = depth(_, Reached),
        (   Done == true
        ->  !
        ;   nb_setarg(2, State, 0)
        ),
        Result is max(Reached, 1)
    ;   State = depth(_, Reached),
        Reached > Limit,
        Result = depth_limit_exceeded
    ).

% A control construct counts as a level, and so does true/0 on its own.
start(Goal, Module, State) :-
    (   Goal == true
    ->  opaque(otherwise, Module, 1, State)
    ;   compound(Goal),
        compound_name_arity(Goal, Name, 2),
        memberchk(Name, [',', ;, ->, *->])
    ->  opaque(Goal, Module, 2, State)
    ;   opaque(Goal, Module, 1, State)
    ).

% Compiled code keeps no depth, so the goal is interpreted from its clauses.
opaque(Goal, Module, Depth, State) :-
    '$level'(Level),
    body(Goal, Module, Depth, State, Level).

body(Goal, _, _, _, _) :- var(Goal), !, must_be(callable, Goal).
body(true, _, _, _, _) :- !.
body(!, _, _, _, Level) :- !, '$cut'(Level).
body(Module:Goal, _, Depth, State, Level) :- !, body(Goal, Module, Depth, State, Level).
body((First, Second), Module, Depth, State, Level) :- !,
    body(First, Module, Depth, State, Level),
    body(Second, Module, Depth, State, Level).
body((If -> Then ; Else), Module, Depth, State, Level) :- !,
    (   opaque(If, Module, Depth, State)
    ->  body(Then, Module, Depth, State, Level)
    ;   body(Else, Module, Depth, State, Level)
    ).
body((If *-> Then ; Else), Module, Depth, State, Level) :- !,
    (   opaque(If, Module, Depth, State)
    *-> body(Then, Module, Depth, State, Level)
    ;   body(Else, Module, Depth, State, Level)
    ).
body((Either ; Or), Module, Depth, State, Level) :- !,
    (   body(Either, Module, Depth, State, Level)
    ;   body(Or, Module, Depth, State, Level)
    ).
body((If -> Then), Module, Depth, State, Level) :- !, body((If -> Then ; fail), Module, Depth, State, Level).
body((If *-> Then), Module, Depth, State, Level) :- !, body((If *-> Then ; fail), Module, Depth, State, Level).
body(\+ Goal, Module, Depth, State, _) :- !, \+ opaque(Goal, Module, Depth, State).
body(Goal, Module, Depth, State, _) :-
    State = depth(Limit, Reached),
    (   Depth > Reached
    ->  nb_setarg(2, State, Depth)
    ;   true
    ),
    Depth =< Limit,
    Deeper is Depth + 1,
    descend(Goal, Module, Deeper, State).

descend(Goal, Module, Depth, State) :-
    (   callable(Goal),
        '$predicate_properties'(Module, Goal, Properties)
    ->  true
    ;   Properties = []
    ),
    (   memberchk(built_in, Properties)
    ->  primitive(Goal, Properties, Module, Depth, State)
    ;   memberchk(number_of_clauses(_), Properties),
        \+ memberchk(ssu, Properties),
        \+ memberchk(meta_predicate(_), Properties)
    ->  (   memberchk(imported_from(Home), Properties)
        ->  true
        ;   Home = Module
        ),
        resolve(Goal, Home, Depth, State)
    ;   call(Module:Goal)
    ).

resolve(Goal, Module, Depth, State) :-
    '$level'(Level),
    clause(Module:Goal, Body),
    body(Body, Module, Depth, State, Level).

% The goals that a built-in calls are limited too.
primitive(Goal, Properties, Module, Depth, State) :-
    (   compound(Goal),
        compound_name_arguments(Goal, call, [Closure|Extra])
    ->  strip_module(Module:Closure, Home, Plain),
        (   Extra == []
        ->  Full = Plain
        ;   must_be(callable, Plain),
            Plain =.. Parts,
            append(Parts, Extra, All),
            Full =.. All
        ),
        opaque(Full, Home, Depth, State)
    ;   memberchk(meta_predicate(Modes), Properties)
    ->  Goal =.. [Name|Arguments],
        Modes =.. [_|Kinds],
        maplist(limited(Module, Depth, State), Kinds, Arguments, Limited),
        Wrapped =.. [Name|Limited],
        call(Module:Wrapped)
    ;   call(Module:Goal)
    ).

limited(Module, Depth, State, Kind, Argument, Limited) :-
    (   Kind == 0
    ->  Limited = '$limits':opaque(Argument, Module, Depth, State)
    ;   Limited = Argument
    ).
