% Writing with a hook: user:portray/1, or the goal of the option portray_goal.
%
% The hook is offered every subterm that is not a variable, from the outside in.
% What it writes stands in for that subterm, as the name of a fresh variable.

:- module('$portray', ['$write_portrayed'/4]).

% Hook is `portray`, or goal(Goal) for portray_goal(Goal).
'$write_portrayed'(Stream, Term, Hook, Options) :-
    (   hook_goal(Hook, Options, Goal),
        acyclic_term(Term)
    ->  portrayed(Term, Goal, Shown, Texts, [])
    ;   Shown = Term,
        Texts = []
    ),
    '$write_with_texts'(Stream, Shown, Options, Texts).

hook_goal(portray, _, portray) :-
    current_predicate(user:portray/1).
hook_goal(goal(Goal), Options, goal(Goal, Options)).

run_hook(portray, Term) :-
    user:portray(Term).
run_hook(goal(Goal, Options), Term) :-
    call(Goal, Term, Options).

portrayed(Term, Hook, Shown) -->
    (   { var(Term) }
    ->  { Shown = Term }
    ;   { with_output_to(atom(Text), \+ \+ run_hook(Hook, Term)) }
    ->  [Text=Shown]
    ;   { Term = [_|_] }
    ->  elements(Term, Hook, Shown)
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, Name, Arguments) },
        elements(Arguments, Hook, ShownArguments),
        { compound_name_arguments(Shown, Name, ShownArguments) }
    ;   { Shown = Term }
    ).

% The hook sees the elements of a list, but not each of its tails.
elements(List, Hook, Shown) -->
    (   { List == [] }
    ->  { Shown = [] }
    ;   { nonvar(List),
          List = [Element|Elements]
        }
    ->  { Shown = [First|Rest] },
        portrayed(Element, Hook, First),
        elements(Elements, Hook, Rest)
    ;   portrayed(List, Hook, Shown)
    ).
