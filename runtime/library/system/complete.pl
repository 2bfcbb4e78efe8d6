% Complete search: iterative deepening and breadth first.
%
% A step resolves the leftmost call of a predicate of the program, and runs what follows it up to the next such call.
% Both strategies give answers in the order of their number of steps, and from left to right among equals.
% A resolvent is empty, or is call(Home, Head) and then goal(Module, Goal, Step), with the step that brought each in.

:- module('$complete', ['$directed'/2, '$complete_search'/2]).

:- use_module('search/fitness').
:- use_module('search/steps').
:- use_module('search/textbook').

% The query under the strategy that the command line chose.
'$directed'(Query, Directed) :-
    (   '$host_flag'('$strategy', Strategy)
    ->  directed(Strategy, Query, Directed)
    ;   Directed = Query
    ).

% The search ends at the query's first cut or effect. What follows runs as usual, for each answer.
directed(Strategy, Query, Directed) :-
    conjuncts(Query, Goals, []),
    pure_prefix(Goals, Pure, Rest),
    (   has_search(Pure)
    ->  maplist(within(Strategy), Rest, Later),
        comma_list(Directed, ['$complete_search'(Strategy, Pure)|Later])
    ;   Rest = [Impure|Others]
    ->  (   has_search(Impure)
        ->  First = '$complete_search'(Strategy, Impure)
        ;   within(Strategy, Impure, First)
        ),
        within(Strategy, Pure, Before),
        comma_list(Remainder, [true|Others]),
        directed(Strategy, Remainder, After),
        Directed = (Before, First, After)
    ;   within(Strategy, Query, Directed)
    ).

pure_prefix([Goal|Goals], (Goal, Pure), Rest) :-
    is_cut_free(Goal),
    \+ unfit(user:Goal, effect(_, _)),
    !,
    pure_prefix(Goals, Pure, Rest).
pure_prefix(Rest, true, Rest).

% The strategy also holds for a goal that the query gives to findall/3, forall/2, once/1 or the like.
within(Strategy, Goal, Directed) :-
    (   compound(Goal),
        shape(Goal, user, Shape),
        Shape \= clauses(_, _),
        Shape \= in(_, _),
        predicate_property(user:Goal, meta_predicate(Modes))
    ->  Goal =.. [Name|Arguments],
        (   Name == forall
        ->  Kinds = [0, ?]
        ;   Modes =.. [_|Kinds]
        ),
        maplist(argument_within(Strategy, Name), Kinds, Arguments, Passed),
        Directed =.. [Name|Passed]
    ;   Directed = Goal
    ).

argument_within(Strategy, Name, Kind, Argument, Passed) :-
    (   Kind \== 0
    ->  Passed = Argument
    ;   ( memberchk(Name, [',', ;]) ; \+ has_search(Argument) )
    ->  within(Strategy, Argument, Passed)
    ;   directed(Strategy, Argument, Passed)
    ).

'$complete_search'(Strategy, Goal) :-
    (   unfit(user:Goal, Reason)
    ->  refuse(Reason)
    ;   term_variables(Goal, Variables),
        search(Strategy, Goal, Variables)
    ).

refuse(Reason) :-
    '$host_flag'('$strategy', Strategy),
    throw(error(strategy_error(Strategy, Reason), _)).

search(iterative, Goal, Variables) :-
    deepen(Goal, Variables, -1, 1, 0).
search(breadth, Goal, Variables) :-
    findall(Node, child(start(Goal), Variables, Node), Nodes),
    widen(Nodes, 1, Variables).

start(Goal, Resolvent) :-
    '$level'(Level),
    advance(Goal, user, 0, [], 0-Level, Resolvent).

step([call(Home, Head)|Rest], Step, Resolvent) :-
    '$level'(Level),
    '$rule'(Home, Head, Body),
    advance(Body, Home, Step, Rest, Step-Level, Resolvent).

% Own is the step that brought the goal in. Now is this step, with the level of its clause's cut.
advance(Goal, Module, Own, Rest, Now, Resolvent) :-
    shape(Goal, Module, Shape),
    advance(Shape, Goal, Module, Own, Rest, Now, Resolvent).

advance(true, _, _, _, Rest, Now, Resolvent) :-
    go_on(Rest, Now, Resolvent).
advance(cut, _, _, Own, Rest, Step-Level, Resolvent) :-
    (   Own == Step
    ->  '$cut'(Level)
    ;   refuse(cut(unknown))
    ),
    go_on(Rest, Step-Level, Resolvent).
advance(and(First, Second), _, Module, Own, Rest, Now, Resolvent) :-
    advance(First, Module, Own, [goal(Module, Second, Own)|Rest], Now, Resolvent).
advance(or(Either, Or), _, Module, Own, Rest, Now, Resolvent) :-
    ( Next = Either ; Next = Or ),
    advance(Next, Module, Own, Rest, Now, Resolvent).
advance(if(If, Then, Else), _, Module, Own, Rest, Now, Resolvent) :-
    ( call(Module:If) -> Next = Then ; Next = Else ),
    advance(Next, Module, Own, Rest, Now, Resolvent).
advance(soft(If, Then, Else), _, Module, Own, Rest, Now, Resolvent) :-
    ( call(Module:If) *-> Next = Then ; Next = Else ),
    advance(Next, Module, Own, Rest, Now, Resolvent).
advance(in(Module, Goal), _, _, Own, Rest, Now, Resolvent) :-
    advance(Goal, Module, Own, Rest, Now, Resolvent).
advance(clauses(Home, Head), _, _, _, Rest, _, [call(Home, Head)|Rest]).
advance(opaque, Goal, Module, Own, Rest, Now, Resolvent) :-
    (   textbook(Goal, Module, Head)
    ->  Resolvent = [call('$textbook', Head)|Rest]
    ;   opened(Goal, Module, Body),
        is_cut_free(Body)
    ->  (   Body = Home:Called,
            has_effect(Called, Home, Indicator)
        ->  refuse(effect(Indicator, unknown))
        ;   advance(Body, Module, Own, Rest, Now, Resolvent)
        )
    ;   call(Module:Goal),
        go_on(Rest, Now, Resolvent)
    ).

go_on([], _, []).
go_on([goal(Module, Goal, Own)|Rest], Now, Resolvent) :-
    advance(Goal, Module, Own, Rest, Now, Resolvent).

% A copy of an answer takes along the delayed goals that none of its variables leads to.
saved(Variables, Variables-Delayed) :-
    ( nb_current('$attributed', Delayed) -> true ; Delayed = none ).

restored(Variables, Variables-Delayed) :-
    ( Delayed == none -> true ; b_setval('$attributed', Delayed) ).

% All answers of up to Done steps have been given. A round of one more step streams its answers. While rounds hardly
% grow they get wider, and sort their answers, so the clock decides only how much work is repeated.
deepen(Goal, Variables, Done, Width, Before) :-
    Limit is Done + Width,
    Cut = off(false),
    get_time(Start),
    (   Width =:= 1
    ->  (   round(Goal, Done, Limit, Cut, _)
        ;   next_round(Cut, Goal, Variables, Limit, Width, Before, Start)
        )
    ;   Allowed is 0.01 + 6 * Before,
        wide_round(Goal, Variables, Done, Limit, Cut, Start, Allowed, Answers)
    ->  (   member(_-Saved, Answers),
            restored(Variables, Saved)
        ;   next_round(Cut, Goal, Variables, Limit, Width, Before, Start)
        )
    ;   Narrower is max(1, Width // 4),
        deepen(Goal, Variables, Done, Narrower, Before)
    ).

next_round(off(true), Goal, Variables, Done, Width, Before, Start) :-
    get_time(End),
    Time is End - Start,
    (   Time < 1.8 * Before + 0.0002
    ->  Next is 2 * Width
    ;   Time > 4 * Before
    ->  Next is max(1, Width // 2)
    ;   Next = Width
    ),
    deepen(Goal, Variables, Done, Next, Time).

% Fails if it is slow or meets an error, since answers of fewer steps may lie beyond either.
wide_round(Goal, Variables, Done, Limit, Cut, Start, Allowed, Answers) :-
    Each = ( round(Goal, Done, Limit, Cut, Steps), saved(Variables, Saved) ),
    catch(call_with_time_limit(Allowed, findall(Steps-Saved, Each, Found)), Ball, given_up(Ball, Start + Allowed)),
    keysort(Found, Answers).

% A limit that was set around the search is not the round's own.
given_up(Ball, Deadline) :-
    get_time(Now),
    ( Ball = '$inference_limit'(_) ; Ball == time_limit_exceeded, Now < Deadline ),
    throw(Ball).

round(Goal, Done, Limit, Cut, Steps) :-
    start(Goal, Resolvent),
    descend(Resolvent, 0, Limit, Cut, Steps),
    Steps > Done.

descend(Resolvent, Taken, Limit, Cut, Steps) :-
    (   Resolvent == []
    ->  Steps = Taken
    ;   Taken < Limit
    ->  Step is Taken + 1,
        step(Resolvent, Step, Next),
        descend(Next, Step, Limit, Cut, Steps)
    ;   Cut = off(false),
        nb_setarg(1, Cut, true),
        fail
    ).

% An error takes its turn among the answers of its level.
child(Step, Variables, Node) :-
    catch(( call(Step, Resolvent), saved(Variables, Saved), Node = node(Resolvent, Saved) ), Ball, Node = error(Ball)).

widen(Nodes, Step, Variables) :-
    (   member(Node, Nodes),
        (   Node = error(Ball)
        ->  throw(Ball)
        ;   Node = node([], Saved),
            restored(Variables, Saved)
        )
    ;   findall(Child, grown(Nodes, Step, Child), Children),
        Children \== [],
        Next is Step + 1,
        widen(Children, Next, Variables)
    ).

grown(Nodes, Step, Child) :-
    member(node(Resolvent, Saved), Nodes),
    Resolvent \== [],
    restored(Variables, Saved),
    child(step(Resolvent, Step), Variables, Child).
