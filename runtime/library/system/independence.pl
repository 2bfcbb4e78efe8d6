% Looking through the call graph for a goal that would tie the parts of a search together.
%
% The walk covers the program's own clauses and the goals that they visibly pass on. The fence stops
% what it cannot see, when that runs.

:- module('$independence', ['$tying_goal'/2, '$changes_terms'/1, '$extended'/3, '$goal_in'/2]).

'$tying_goal'(Query, Reason) :-
    findall(Callee-'the goal', callee(Query, Callee), Calls),
    empty_assoc(Seen),
    walk(Calls, Seen, Name/Arity, Caller),
    format(string(Reason), '~w calls ~q/~d', [Caller, Name, Arity]).

walk([callee(Kind, Home, Name, Arity)-Caller|Calls], Seen, Culprit, Place) :-
    (   ties(Kind, Home, Name)
    ->  Culprit = Name/Arity,
        Place = Caller
    ;   ( Kind == library ; get_assoc(Home:Name/Arity, Seen, _) )
    ->  walk(Calls, Seen, Culprit, Place)
    ;   put_assoc(Home:Name/Arity, Seen, true, More),
        format(atom(Own), '~q/~d', [Name, Arity]),
        functor(Head, Name, Arity),
        findall(Callee-Own, ( '$rule'(Home, Head, Body), Body \== true, callee(Home:Body, Callee) ), Pending, Calls),
        walk(Pending, More, Culprit, Place)
    ).

ties(tying, _, _).
ties(library, Home, Name) :-
    (   memberchk(Home, [random, gensym, readutil, readln, '$consult'])
    ->  true
    ;   memberchk(Name, [recorda, recordz])
    ).

callee(Body, Callee) :-
    '$goal_in'(Body, Module:Goal),
    (   draws(Goal, Name, Arity)
    ->  Callee = callee(tying, system, Name, Arity)
    ;   '$definition'(Module, Goal, Home, Kind),
        functor(Goal, Name, Arity),
        Callee = callee(Kind, Home, Name, Arity)
    ).

draws(Goal, Name, Arity) :-
    compound(Goal),
    compound_name_arity(Goal, Evaluator, 2),
    memberchk(Evaluator, [is, <, >, =<, >=, =:=, =\=]),
    within(Goal, Function),
    callable(Function),
    functor(Function, Name, Arity),
    memberchk(Name/Arity, [random/1, random_float/0]).

within(Term, Term).
within(Term, Part) :-
    argument(_, Term, Argument),
    within(Argument, Part).

% In ISO mode, arg/3 does not enumerate.
argument(Position, Term, Argument) :-
    compound(Term),
    compound_name_arity(Term, _, Arity),
    between(1, Arity, Position),
    arg(Position, Term, Argument).

'$changes_terms'(Body) :-
    '$goal_in'(Body, Module:Goal),
    '$definition'(Module, Goal, Home, library),
    functor(Goal, Name, _),
    (   memberchk(Name, [setarg, nb_setarg, nb_linkarg])
    ;   memberchk(Home, [nb_set, nb_rbtrees, hashtable])
    ),
    !.

% Each goal of a body, and of the goals and closures in its meta-arguments.
'$goal_in'(Qualified, Found) :-
    strip_module(Qualified, Module, Goal),
    callable(Goal),
    Goal \= _:_,
    (   ( Goal = (A, B) ; Goal = (A ; B) ; Goal = (A -> B) ; Goal = (A *-> B) )
    ->  ( '$goal_in'(Module:A, Found) ; '$goal_in'(Module:B, Found) )
    ;   compound(Goal),
        compound_name_arguments(Goal, >>, [_, Body|_])
    ->  '$goal_in'(Module:Body, Found)
    ;   Found = Module:Goal
    ;   predicate_property(Module:Goal, meta_predicate(Modes)),
        argument(Position, Modes, Mode),
        arg(Position, Goal, Argument),
        passed(Mode, Module:Argument, Inner),
        '$goal_in'(Inner, Found)
    ).

passed(Mode, Closure, Goal) :-
    integer(Mode),
    length(Extra, Mode),
    '$extended'(Closure, Extra, Goal).
passed(^, Qualified, Goal) :-
    strip_module(Qualified, Module, Plain),
    (   subsumes_term(_^_, Plain)
    ->  Plain = _^Inner,
        passed(^, Module:Inner, Goal)
    ;   Goal = Qualified
    ).
passed(//, Nonterminal, Goal) :-
    '$extended'(Nonterminal, [_, _], Goal).

% The goal that call/N makes of a closure.
'$extended'(Closure, Extra, Module:Goal) :-
    strip_module(Closure, Module, Plain),
    callable(Plain),
    Plain \= _:_,
    (   Extra == []
    ->  Goal = Plain
    ;   (   atom(Plain)
        ->  Name = Plain,
            Own = []
        ;   compound_name_arguments(Plain, Name, Own)
        ),
        append(Own, Extra, Arguments),
        compound_name_arguments(Goal, Name, Arguments)
    ).
