% Asking for the Andorra rule, and the library predicates that have a form of their own under it.

:- module('$andorra',
          [ andorra/1, '$ordered_catch'/3, '$ordered_cleanup'/2, '$ordered_cleanup'/3, '$ordered_cleanup'/4,
            '$between'/3, '$member'/2, '$select'/3
          ]).

:- meta_predicate
    andorra(:),
    '$ordered_catch'(0, ?, 0),
    '$ordered_cleanup'(0, 0),
    '$ordered_cleanup'(0, 0, 0),
    '$ordered_cleanup'(0, 0, ?, 0).

%!  andorra(:Goal)
%   Proves Goal with determinate goals first. Given Name/Arity, makes that predicate's clauses run so.
andorra(Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   indicators(Goal, Indicators, [])
    ->  forall(member(Name/Arity, Indicators), '$declare_andorra'(Module, Name, Arity))
    ;   with_strategy(true, Module:Goal)
    ).

indicators(Term) --> { var(Term) }, !, { fail }.
indicators((First, Rest)) --> indicators(First), indicators(Rest).
indicators(Name/Arity) --> [Name/Arity].
indicators(Name//Arity) --> { Full is Arity + 2 }, [Name/Full].

with_strategy(Strategy, Goal) :-
    '$swap_strategy'(Strategy, Outer),
    call(Goal),
    '$swap_strategy'(Outer, _).

% A user's catch/3. Which error comes first is part of its goal's meaning.
'$ordered_catch'(Goal, Catcher, Recovery) :-
    '$swap_strategy'([], Outer),
    catch(Goal, Catcher, with_strategy(Outer, Recovery)),
    '$swap_strategy'(Outer, _).

% A user's clean-up handlers. They can tell which answer is the last to leave a choicepoint.
'$ordered_cleanup'(Goal, Cleanup) :- '$ordered_cleanup'(true, Goal, _, Cleanup).
'$ordered_cleanup'(Setup, Goal, Cleanup) :- '$ordered_cleanup'(Setup, Goal, _, Cleanup).
'$ordered_cleanup'(Setup, Goal, Catcher, Cleanup) :-
    setup_call_catcher_cleanup(Setup, with_strategy([], Goal), Catcher, Cleanup).

% A goal to the right may have bound Value early, to something that between/3 would refuse.
'$between'(Low, High, Value) :-
    (   var(Value)
    ->  between(Low, High, Value),
        '$branch'
    ;   integer(Value)
    ->  between(Low, High, Value)
    ;   between(Low, High, 0),
        fail
    ).

'$member'(Element, [Element|_]).
'$member'(Element, [_|List]) :- '$member'(Element, List).

'$select'(Element, [Element|Rest], Rest).
'$select'(Element, [Other|List], [Other|Rest]) :- '$select'(Element, List, Rest).
