% Evaluating expressions with functions that are defined as predicates. Such a
% function is known to arithmetic_expression_value/2, but not to is/2.

:- module(arithmetic,
          [arithmetic_expression_value/2, arithmetic_function/1]).

:- meta_predicate(arithmetic_expression_value(:, -)).
:- meta_predicate(arithmetic_function(:)).

:- dynamic(function/3).

%!  arithmetic_function(:Name/Arity)
%   Declares a function, computed by the predicate Name with one more argument.
arithmetic_function(Qualified) :-
    strip_module(Qualified, Module, Indicator),
    must_be(ground, Indicator),
    (   Indicator = Name/Arity
    ->  retractall(function(Name, Arity, Module)),
        assertz(function(Name, Arity, Module))
    ;   type_error(predicate_indicator, Indicator)
    ).

%!  arithmetic_expression_value(:Expression, -Value)
%   Like is/2, but also evaluates the declared functions.
arithmetic_expression_value(Qualified, Value) :-
    strip_module(Qualified, Module, Expression),
    evaluate(Module, Expression, Found),
    Value = Found.

evaluate(Module, Expression, Value) :-
    (   callable(Expression),
        Expression \= [_|_],
        Expression \= roundtoward(_, _)
    ->  Expression =.. [Name|Arguments],
        maplist(evaluate(Module), Arguments, Values),
        Applied =.. [Name|Values],
        length(Values, Arity),
        (   member(Home, [Module, user]),
            function(Name, Arity, Home)
        ->  call(Home:Applied, Value)
        ;   Value is Applied
        )
    ;   Value is Expression
    ).
