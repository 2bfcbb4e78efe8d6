% Evaluating expressions with functions that are defined as predicates. is/2 and
% the comparisons know such a function where it is written in a clause that is
% loaded after its declaration.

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
    ->  (   function(_, _, _)
        ->  true
        ;   assertz((system:goal_expansion(Goal, Expanded) :- arithmetic:expand(Goal, Expanded)))
        ),
        retractall(function(Name, Arity, Module)),
        assertz(function(Name, Arity, Module))
    ;   type_error(predicate_indicator, Indicator)
    ).

expand(Goal, (Calls, Plain)) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Left, Right]),
    memberchk(Name, [is, <, >, =<, >=, =:=, =\=]),
    '$current_source_module'(Module),
    (   Name == (is)
    ->  NewLeft = Left,
        lift(Module, Right, NewRight, Goals, [])
    ;   foldl(lift(Module), [Left, Right], [NewLeft, NewRight], Goals, [])
    ),
    comma_list(Calls, Goals),
    Plain =.. [Name, NewLeft, NewRight].

% The goals that compute the declared functions in Expression, and what is left of it.
lift(Module, Expression, Rest) -->
    (   { callable(Expression), Expression =.. [Name|Arguments] }
    ->  foldl(lift(Module), Arguments, Rests),
        (   { length(Arguments, Arity), declared(Module, Name, Arity, Home) }
        ->  foldl(operand, Rests, Values),
            { append(Values, [Rest], All), Call =.. [Name|All] },
            [Home:Call]
        ;   { Rest =.. [Name|Rests] }
        )
    ;   { Rest = Expression }
    ).

operand(Expression, Value) --> [Value is Expression].

declared(Module, Name, Arity, Home) :-
    member(Home, [Module, user]),
    function(Name, Arity, Home).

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
        (   declared(Module, Name, Arity, Home)
        ->  call(Home:Applied, Value)
        ;   Value is Applied
        )
    ;   Value is Expression
    ).
