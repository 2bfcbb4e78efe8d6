% One step of a goal, as the tracer, the trees and the complete strategies take it.

:- module('$steps', [shape/3, opened/3, conjuncts/3, is_cut_free/1]).

% What a goal is: true, cut, and/2, or/2, if/3, soft/3, in(Module, Goal), clauses(Home, Head) if it calls clauses of the
% program that can be read, or else opaque.
shape(Goal, Module, Shape) :-
    (   \+ callable(Goal)
    ->  Shape = opaque
    ;   control(Goal, Control)
    ->  Shape = Control
    ;   '$callee'(Module, Goal, Home, Head)
    ->  Shape = clauses(Home, Head)
    ;   Shape = opaque
    ).

control(true, true).
control(!, cut).
control((First, Second), and(First, Second)).
control((Either ; Or), Shape) :- either(Either, Or, Shape).
control('|'(Either, Or), Shape) :- either(Either, Or, Shape).
control((If -> Then), if(If, Then, fail)).
control((If *-> Then), soft(If, Then, fail)).
control(Module:Goal, in(Module, Goal)) :- atom(Module).

either(Either, Or, Shape) :-
    (   subsumes_term((_ -> _), Either)
    ->  Either = (If -> Then),
        Shape = if(If, Then, Or)
    ;   subsumes_term((_ *-> _), Either)
    ->  Either = (If *-> Then),
        Shape = soft(If, Then, Or)
    ;   Shape = or(Either, Or)
    ).

% An opaque goal only passes on a body, in which cuts are local.
opened(Goal, Module, Body) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Closure|Extra]),
    (   Name == call
    ->  '$extended'(Module:Closure, Extra, Body)
    ;   Name == phrase,
        ( Extra = [List], Rest = [] ; Extra = [List, Rest] ),
        callable(Closure),
        '$skip_list'(_, List, End),
        ( var(End) ; End == [] )
    ->  catch(dcg_translate_rule((phrase --> Closure), (phrase(Start, Stop) :- Translated)), error(_, _), fail),
        Start-Stop = List-Rest,
        Body = Module:Translated
    ).

conjuncts(Body, Goals, Tail) :-
    (   subsumes_term((_, _), Body)
    ->  Body = (First, Second),
        conjuncts(First, Goals, Middle),
        conjuncts(Second, Middle, Tail)
    ;   Goals = [Body|Tail]
    ).

% No cut in the body reaches the clause around it.
is_cut_free(Body) :-
    (   nonvar(Body),
        control(Body, Shape)
    ->  Shape \== cut,
        \+ ( part(Shape, Part), \+ is_cut_free(Part) )
    ;   true
    ).

part(and(First, Second), Part) :- ( Part = First ; Part = Second ).
part(or(Either, Or), Part) :- ( Part = Either ; Part = Or ).
part(if(_, Then, Else), Part) :- ( Part = Then ; Part = Else ).
part(soft(_, Then, Else), Part) :- ( Part = Then ; Part = Else ).
part(in(_, Goal), Goal).
