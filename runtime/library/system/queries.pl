% The goals that a host gives as text. Nearly every run reads this file, so it is kept small.

:- module('$queries', ['$solve_text'/3, '$prove_text'/2, '$variable_names'/2, '$read_query'/4]).

% Reports every answer. Attributed variables are recorded, so that a waiting goal is found even if no binding leads to it.
'$solve_text'(Text, Parameters, Mode) :-
    '$read_query'(Text, Parameters, Goal, Bindings),
    governed(query, Goal, Query),
    b_setval('$attributed', 0-[]),
    call(user:Query),
    '$report'(Bindings, Mode),
    fail.

% The strategy governs a query, and not a preparation.
'$prove_text'(Role, Text) :-
    '$read_goal'(Text, Goal, _),
    governed(Role, Goal, Query),
    call(user:Query).

governed(Role, Goal, Query) :-
    (   Role == query,
        '$host_flag'('$strategy', _)
    ->  '$directed'(Goal, Query)
    ;   Query = Goal
    ).

'$variable_names'(Text, Names) :-
    '$read_goal'(Text, _, Bindings),
    names(Bindings, Names).

names([], []).
names([Name = _|Bindings], [Name|Names]) :-
    names(Bindings, Names).

% Parameters are Name = Value. Bindings are those of the other variables.
'$read_query'(Text, Parameters, Goal, Bindings) :-
    '$read_goal'(Text, Goal, All),
    (   Parameters == []
    ->  Bindings = All
    ;   '$supply_parameters'(Parameters, All, Bindings)
    ).
