% The goal that the Andorra rule runs next, for a tree of its search. A resolvent holds Module:Goal and cuts.

:- module('$selection', [andorra_selects/2, andorra_clauses/4, may_apply/2]).

:- use_module(steps).
:- use_module(textbook).

% Position counts from 0.
andorra_selects(Resolvent, Position) :-
    free_prefix(Resolvent, Free, Rest),
    (   \+ term_attvars(Free, [])
    ->  Position = 0
    ;   refuted_check(Rest, Checks)
    ->  length(Free, Length),
        Position is Length + Checks
    ;   nth0(Position, Free, Goal),
        is_determinate(Goal)
    ->  true
    ;   nth0(Position, Free, _:Goal),
        \+ ( inputs(Goal, Inputs), \+ ground(Inputs) )
    ->  true
    ;   Position = 0
    ).

free_prefix([Module:Goal|Goals], [Module:Goal|Free], Rest) :-
    '$is_free'(Module, Goal),
    !,
    free_prefix(Goals, Free, Rest).
free_prefix(Rest, [], Rest).

refuted_check([_:Goal|Goals], Position) :-
    subsumes_term(_ \= _, Goal),
    Goal = (Left \= Right),
    (   Left == Right
    ->  Position = 0
    ;   refuted_check(Goals, Later),
        Position is Later + 1
    ).

% The rule also looks into the free predicates of the library.
andorra_clauses(Goal, Module, Home, Head) :-
    shape(Goal, Module, Shape),
    (   Shape = clauses(Home, Head)
    ->  true
    ;   Shape == opaque,
        '$is_free'(Module, Goal),
        Head = Goal,
        (   ( Goal = member(_, _) ; Goal = select(_, _, _) )
        ->  Home = '$textbook'
        ;   '$definition'(Module, Goal, Home, library),
            Home \== system
        )
    ).

is_determinate(Module:Goal) :-
    (   inputs(Goal, Inputs)
    ->  is_decided(Goal, Inputs)
    ;   shape(Goal, Module, if(If, _, _))
    ->  is_decided(If, If)
    ;   andorra_clauses(Goal, Module, Home, Head)
    ->  '$candidates'(Home, Head, Clauses),
        \+ ( append(_, [First|Others], Clauses), may_apply(Head, First), member(Other, Others), may_apply(Head, Other) )
    ;   ( Goal = (_ = _) ; Goal == true )
    ->  true
    ).

% An error waits until its goal is leftmost.
is_decided(Goal, Inputs) :-
    ground(Inputs),
    \+ \+ catch(ignore(Goal), error(_, _), fail).

inputs(Goal, Inputs) :-
    (   Goal = (_ is Inputs)
    ->  true
    ;   is_comparison(Goal),
        Inputs = Goal
    ).

is_comparison(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [<, >, =<, >=, =:=, =\=]).

may_apply(Head, clause(Own, Body, _, _)) :-
    \+ \+ ( Head = Own, conjuncts(Body, Goals, []), guard_may_hold(Goals) ).

guard_may_hold(Goals) :-
    (   Goals = [Goal|Rest],
        is_comparison(Goal)
    ->  ( is_decided(Goal, Goal) -> call(Goal) ; true ),
        guard_may_hold(Rest)
    ;   true
    ).
