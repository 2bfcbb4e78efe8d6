% Reporting what a goal, or the whole run, has cost.

:- module('$timing',
          [ time/1,
            call_time/2,
            statistics/0
          ]).

:- meta_predicate
    time(0),
    call_time(0, -).

%!  time(:Goal)
%   Calls Goal, and reports on `user_error` what each answer, and a failure or an error, has cost.
time(Goal) :-
    reading(Start),
    Since = since(Start),
    (   catch(call_cleanup(Goal, Finished = true), Ball, (report(Since), throw(Ball))),
        report(Since),
        (   Finished == true
        ->  !
        ;   true
        ;   reading(Again),
            nb_setarg(1, Since, Again),
            fail
        )
    ;   report(Since),
        fail
    ).

%!  call_time(:Goal, -Cost)
%   Cost is `[cpu(Seconds), inferences(Count), wall(Seconds)]` from the call of Goal to this answer.
call_time(Goal, [cpu(Cpu), inferences(Inferences), wall(Wall)]) :-
    reading(Start),
    call(Goal),
    spent(Start, Wall, Cpu, Inferences).

reading(reading(Wall, Cpu, Inferences)) :-
    get_time(Wall),
    statistics(cputime, Cpu),
    statistics(inferences, Inferences).

spent(reading(Wall0, Cpu0, Inferences0), Wall, Cpu, Inferences) :-
    reading(reading(Wall1, Cpu1, Inferences1)),
    Wall is Wall1 - Wall0,
    Cpu is Cpu1 - Cpu0,
    Inferences is Inferences1 - Inferences0.

report(since(Start)) :-
    spent(Start, Wall, Cpu, Inferences),
    (   Wall > 0,
        Cpu > 0
    ->  Share is round(100 * Cpu / Wall),
        Lips is round(Inferences / Cpu)
    ;   Share = 0,
        Lips = 'Infinite'
    ),
    format(user_error, "~N% ~D inferences, ~3f CPU in ~3f seconds (~w% CPU, ~w Lips)~n",
           [Inferences, Cpu, Wall, Share, Lips]).

%!  statistics
%   Reports the time and the memory used so far on `user_error`.
statistics :-
    statistics(epoch, Epoch),
    format_time(atom(Started), '%+', Epoch),
    reading(reading(_, Cpu, Inferences)),
    statistics(stack, Stacks),
    statistics(stack_limit, Limit),
    statistics(program_space, Program),
    statistics(garbage_collection, [Collections, Collected|_]),
    format(user_error, "~N% Started at ~w~n", [Started]),
    format(user_error, "% ~3f seconds cpu time for ~D inferences~n", [Cpu, Inferences]),
    format(user_error, "% Stacks: ~D bytes in use, of at most ~D~n", [Stacks, Limit]),
    format(user_error, "% Clauses and atoms: ~D bytes~n", [Program]),
    format(user_error, "% ~D garbage collections gained ~D bytes~n", [Collections, Collected]).
