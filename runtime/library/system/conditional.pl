% Conditional compilation: if/1, elif/1, else/0 and endif/0.
%
% The open conditions are a list of State-Place, innermost first. The state is
% load in the branch that is taken, waiting before it and done after it.

:- module('$conditional', ['$conditional'/3]).

'$conditional'(if(Goal), Open, [State-(File:Line)|Open]) :-
    !,
    source_location(File, Line),
    (   Open = [Outer-_|_],
        Outer \== load
    ->  State = done
    ;   decide(Goal, State)
    ).
'$conditional'(Directive, [], []) :-
    !,
    functor(Directive, Name, _),
    '$load_error'(error(conditional_compilation_error(no_if, Name), _)).
'$conditional'(endif, [_|Open], Open) :- !.
'$conditional'(Directive, [Before-Place|Open], [State-Place|Open]) :-
    (   Before \== waiting
    ->  State = done
    ;   Directive = elif(Goal)
    ->  decide(Goal, State)
    ;   State = load
    ).

decide(Goal, State) :-
    '$current_source_module'(Module),
    Error = error(_, _),
    (   \+ catch(( expand_goal(Goal, Expanded), Module:Expanded ), Error, ( print_message(error, Error), fail ))
    ->  State = waiting
    ;   State = load
    ).
