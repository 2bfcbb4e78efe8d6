% A job shop. Each job visits the machines in its own order, and a machine does one thing at a time.
% The search orders each pair of operations on a machine, and the workers share the best finish so far.
%
%     orlog run examples/job_shop.pl -g 'schedule(End, Jobs), show(End, Jobs)'

:- use_module(library(clpfd)).

job(bracket, [saw-3, drill-6, mill-4, paint-2]).
job(shaft,   [lathe-7, mill-3, drill-2, paint-4]).
job(flange,  [saw-5, lathe-4, drill-5, mill-2, paint-3]).
job(housing, [mill-8, drill-3, lathe-3, paint-5]).
job(pulley,  [saw-2, lathe-6, mill-5, drill-4]).

%!  schedule(-End, -Jobs)
%   Jobs pairs each job with its operations, run(Machine, Start, Hours), in a schedule that ends soonest.
schedule(End, Jobs) :-
    findall(Name-Runs, ( job(Name, Steps), maplist(operation, Steps, Runs) ), Jobs),
    pairs_values(Jobs, Routes),
    append(Routes, Operations),
    aggregate_all(sum(Hours), member(run(_, _, Hours), Operations), Horizon),
    End in 0..Horizon,
    maplist(in_order(End), Routes),
    phrase(machine_orders(Operations), Orders),
    maplist(arg(2), Operations, Starts),
    append(Orders, [End|Starts], Variables),
    once(labeling([min(End)], Variables)).

operation(Machine-Hours, run(Machine, _, Hours)).

in_order(End, Runs) :-
    foldl(after, Runs, 0, Finish),
    Finish #=< End.

after(run(_, Start, Hours), Ready, Start + Hours) :-
    Start #>= Ready.

% A truth value for each two operations on one machine, which says whether the first goes first.
machine_orders([]) --> [].
machine_orders([Run|Runs]) -->
    foldl(order(Run), Runs),
    machine_orders(Runs).

order(run(Machine, Start1, Hours1), run(Other, Start2, Hours2)) -->
    (   { Machine == Other }
    ->  { First #<==> Start1 + Hours1 #=< Start2,
          #\ First #<==> Start2 + Hours2 #=< Start1
        },
        [First]
    ;   []
    ).

% A chart with a column for each hour, and the initial of the machine in use.
show(End, Jobs) :-
    format("finished after ~d hours~n", [End]),
    forall(member(Name-Runs, Jobs),
           ( findall(Mark, ( between(1, End, Hour), mark(Runs, Hour, Mark) ), Marks),
             format("~w~t~9|~s~n", [Name, Marks])
           )).

mark(Runs, Hour, Mark) :-
    (   member(run(Machine, Start, Hours), Runs),
        Start < Hour,
        Hour =< Start + Hours
    ->  atom_codes(Machine, [Mark|_])
    ;   Mark = 0'.
    ).
