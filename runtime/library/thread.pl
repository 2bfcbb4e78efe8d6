% The high-level predicates of SWI-Prolog's library(thread), without threads.
%
% Independent goals become the branches of one search, which the workers share like any other. So
% the number of workers is that of the whole run, and effects happen in the order of the goals.

:- module(thread,
          [ concurrent/3, concurrent_forall/2, concurrent_forall/3,
            concurrent_maplist/2, concurrent_maplist/3, concurrent_maplist/4,
            first_solution/3, '$sleep_in_race'/1
          ]).

:- meta_predicate
    concurrent(+, :, +), concurrent_forall(0, 0), concurrent_forall(0, 0, +),
    concurrent_maplist(1, +), concurrent_maplist(2, ?, ?), concurrent_maplist(3, ?, ?, ?),
    first_solution(-, :, +).

%!  concurrent(+Workers, :Goals, +Options)
%   Proves each of Goals once, independently of the others, and then unifies their results.
concurrent(Workers, Module:Goals, _) :-
    must_be(positive_integer, Workers),
    must_be(list(callable), Goals),
    (   Workers =:= 1
    ->  maplist(once_in(Module), Goals)
    ;   maplist(goal_job(Module), Goals, Jobs),
        run_apart(Jobs)
    ).

once_in(Module, Goal) :-
    once(Module:Goal).

goal_job(Module, Goal, Variables-(Module:Goal)) :-
    term_variables(Goal, Variables).

% A job is Variables-Goal. The first failure leaves fewer results than jobs.
run_apart(Jobs) :-
    findall(Result,
            ( member(Variables-Goal, Jobs),
              first_answer(Variables, Goal, Answers),
              ( Answers == [] -> !, fail ; Answers = [Result] )
            ),
            Results),
    pairs_keys(Jobs, Wanted),
    Wanted = Results.

% With an if-then-else, idle workers would take the branch for a failure that seldom comes.
first_answer(Template, Goal, Answers) :-
    findall(Template, once(Goal), Answers).

%!  concurrent_maplist(:Goal, +List)
%!  concurrent_maplist(:Goal, ?List1, ?List2)
%!  concurrent_maplist(:Goal, ?List1, ?List2, ?List3)
%   Like maplist/2-4, but each call is proved once and independently of the others.
concurrent_maplist(Goal, As) :-
    length(As, _),
    !,
    term_variables(Goal, Shared),
    maplist(job(Goal, Shared), As, Jobs),
    run_apart(Jobs).
concurrent_maplist(Goal, As, Bs) :-
    term_variables(Goal, Shared),
    maplist(job(Goal, Shared), As, Bs, Jobs),
    run_apart(Jobs).
concurrent_maplist(Goal, As, Bs, Cs) :-
    term_variables(Goal, Shared),
    maplist(job(Goal, Shared), As, Bs, Cs, Jobs),
    run_apart(Jobs).

% Goal may hold much data, so its variables are looked for only once.
job(Goal, Shared, A, Variables-call(Goal, A)) :-
    term_variables(A, Variables, Shared).
job(Goal, Shared, A, B, Variables-call(Goal, A, B)) :-
    term_variables(A-B, Variables, Shared).
job(Goal, Shared, A, B, C, Variables-call(Goal, A, B, C)) :-
    term_variables(A-B-C, Variables, Shared).

%!  concurrent_forall(:Each, :Action)
%!  concurrent_forall(:Each, :Action, +Options)
%   Action succeeds for every answer of Each. The option threads/1 has no effect.
concurrent_forall(Each, Action) :-
    \+ ( call(Each), first_answer([], Action, Answers), Answers == [] ).
concurrent_forall(Each, Action, Options) :-
    must_be(list, Options),
    concurrent_forall(Each, Action).

%!  first_solution(-Template, :Goals, +Options)
%   Template as the quickest of Goals binds it. Options: on_fail and on_error, stop or continue.
first_solution(Template, Module:Goals, Options) :-
    length(Goals, _),
    !,
    option(on_fail(OnFail), Options, stop),
    option(on_error(OnError), Options, stop),
    foldl(entrant(Module), Goals, Entrants, 0, _),
    race(Entrants, 100000, race(Template, OnFail, OnError), Ending),
    (   Ending = threw(Ball)
    ->  throw(Ball)
    ;   Ending = found(Template)
    ).

% The race is run in inferences and not in seconds, so that every run has the same winner. Each goal
% starts a little after the one before, as a thread would.
entrant(Module, Goal, Start-(Module:Goal), Start, Next) :-
    Next is Start + 1000.

% Each round starts the goals again, with a later deadline.
race([], _, _, failed).
race([Entrant|Entrants], Deadline, Race, Ending) :-
    (   Entrants == []
    ->  Entrant = _-Goal,
        attempt(Goal, Race, Last),
        ( is_passed_over(Last, Race) -> Ending = failed ; Ending = Last )
    ;   round([Entrant|Entrants], Deadline, Race, none, Best, Unfinished),
        (   Best == none
        ->  Later is 4 * Deadline,
            race(Unfinished, Later, Race, Ending)
        ;   Ending = Best
        )
    ).

% Once a goal has ended, those after it must end sooner to win.
round([], _, _, Best, Best, []).
round([Start-Goal|Entrants], Deadline, Race, Best0, Best, Unfinished) :-
    Allowed is Deadline - Start,
    (   Allowed > 0,
        findall(Ending-Cost, timed(Goal, Allowed, Race, Ending, Cost), [Ending-Cost])
    ->  Unfinished = Rest,
        (   is_passed_over(Ending, Race)
        ->  round(Entrants, Deadline, Race, Best0, Best, Rest)
        ;   Sooner is Start + Cost,
            round(Entrants, Sooner, Race, Ending, Best, Rest)
        )
    ;   Unfinished = [Start-Goal|Rest],
        round(Entrants, Deadline, Race, Best0, Best, Rest)
    ).

is_passed_over(failed, race(_, continue, _)).
is_passed_over(threw(_), race(_, _, continue)).

% Fails unless Goal ends in time. The last test catches a goal that has caught the limit's ball.
timed(Goal, Allowed, Race, Ending, Cost) :-
    Clock = clock(0, Allowed),
    b_setval('$race', Clock),
    statistics(inferences, Before),
    catch(call_with_inference_limit(attempt(Goal, Race, Ending), Allowed, Result), '$overslept', fail),
    Result \== inference_limit_exceeded,
    statistics(inferences, After),
    arg(1, Clock, Slept),
    Cost is After - Before + Slept,
    Cost < Allowed.

attempt(Goal, race(Template, _, _), Ending) :-
    catch(first_answer(Template, Goal, Answers), Ball, true),
    (   nonvar(Ball)
    ->  ( is_from_outside(Ball) -> throw(Ball) ; Ending = threw(Ball) )
    ;   Answers = [Answer]
    ->  Ending = found(Answer)
    ;   Ending = failed
    ).

is_from_outside('$inference_limit'(_)).
is_from_outside('$overslept').
is_from_outside('$aborted').
is_from_outside(time_limit_exceeded).

% sleep/1 comes here during a race, where a second counts as ten million inferences.
'$sleep_in_race'(Seconds) :-
    b_getval('$race', Clock),
    Clock = clock(Earlier, Allowed),
    Slept is Earlier + truncate(max(0, min(Seconds, 1.0e9)) * 10000000),
    nb_setarg(1, Clock, Slept),
    (   Slept >= Allowed
    ->  throw('$overslept')
    ;   \+ \+ ( b_setval('$race', []), sleep(Seconds) )
    ).
