% Lambda expressions: Params>>Body, Free/Params>>Body and Free/Body, where
% Free is {X, ...}. Each call works on a copy of the expression in which only
% the variables of Free stay shared with the caller.

:- module(yall,
          [ (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
            (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9,
            is_lambda/1, lambda_calls/2, lambda_calls/3
          ]).

:- meta_predicate(>>(?, 0)).
:- meta_predicate(>>(?, :, ?)).
:- meta_predicate(>>(?, :, ?, ?)).
:- meta_predicate(>>(?, :, ?, ?, ?)).
:- meta_predicate(>>(?, :, ?, ?, ?, ?)).
:- meta_predicate(>>(?, :, ?, ?, ?, ?, ?)).
:- meta_predicate(>>(?, :, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(>>(?, :, ?, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(/(?, 0)).
:- meta_predicate(/(?, 1, ?)).
:- meta_predicate(/(?, 2, ?, ?)).
:- meta_predicate(/(?, 3, ?, ?, ?)).
:- meta_predicate(/(?, 4, ?, ?, ?, ?)).
:- meta_predicate(/(?, 5, ?, ?, ?, ?, ?)).
:- meta_predicate(/(?, 6, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(/(?, 7, ?, ?, ?, ?, ?, ?, ?)).

%!  >>(+Params, :Body)
%   Calls a copy of Body.
>>(Params, Body) :-
    instantiate(Params, Body, Formals, Goal),
    call_with(Formals, [], Goal, Params>>Body).

%!  >>(+Params, :Body, ?A1)
%   Calls a copy of Body with Params bound to the arguments; further arguments are added to it.
>>(Params, Body, A1) :-
    instantiate(Params, Body, Formals, Goal),
    (   Formals = [P1]
    ->  P1 = A1,
        call(Goal)
    ;   call_with(Formals, [A1], Goal, Params>>Body)
    ).

%!  >>(+Params, :Body, ?A1, ?A2)
%   Calls a copy of Body with Params bound to the arguments; further arguments are added to it.
>>(Params, Body, A1, A2) :-
    instantiate(Params, Body, Formals, Goal),
    (   Formals = [P1, P2]
    ->  P1 = A1, P2 = A2,
        call(Goal)
    ;   call_with(Formals, [A1, A2], Goal, Params>>Body)
    ).

%!  >>(+Params, :Body, ?A1, ?A2, ?A3)
%   Calls a copy of Body with Params bound to the arguments; further arguments are added to it.
>>(Params, Body, A1, A2, A3) :-
    instantiate(Params, Body, Formals, Goal),
    (   Formals = [P1, P2, P3]
    ->  P1 = A1, P2 = A2, P3 = A3,
        call(Goal)
    ;   call_with(Formals, [A1, A2, A3], Goal, Params>>Body)
    ).

%!  >>(+Params, :Body, ?A1, ?A2, ?A3, ?A4)
%   Calls a copy of Body with Params bound to the arguments; further arguments are added to it.
>>(Params, Body, A1, A2, A3, A4) :-
    instantiate(Params, Body, Formals, Goal),
    (   Formals = [P1, P2, P3, P4]
    ->  P1 = A1, P2 = A2, P3 = A3, P4 = A4,
        call(Goal)
    ;   call_with(Formals, [A1, A2, A3, A4], Goal, Params>>Body)
    ).

%!  >>(+Params, :Body, ?A1, ?A2, ?A3, ?A4, ?A5)
%   Calls a copy of Body with Params bound to the arguments; further arguments are added to it.
>>(Params, Body, A1, A2, A3, A4, A5) :-
    instantiate(Params, Body, Formals, Goal),
    call_with(Formals, [A1, A2, A3, A4, A5], Goal, Params>>Body).

%!  >>(+Params, :Body, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6)
%   Calls a copy of Body with Params bound to the arguments; further arguments are added to it.
>>(Params, Body, A1, A2, A3, A4, A5, A6) :-
    instantiate(Params, Body, Formals, Goal),
    call_with(Formals, [A1, A2, A3, A4, A5, A6], Goal, Params>>Body).

%!  >>(+Params, :Body, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6, ?A7)
%   Calls a copy of Body with Params bound to the arguments; further arguments are added to it.
>>(Params, Body, A1, A2, A3, A4, A5, A6, A7) :-
    instantiate(Params, Body, Formals, Goal),
    call_with(Formals, [A1, A2, A3, A4, A5, A6, A7], Goal, Params>>Body).

%!  /(+Free, :Body)
%   Calls a copy of Body that shares the variables of Free.
/(Free, Body) :-
    copy_sharing(Free, Body, Goal),
    call(Goal).

%!  /(+Free, :Body, ?A1)
%   Calls a copy of Body that shares the variables of Free, with the arguments added.
/(Free, Body, A1) :-
    copy_sharing(Free, Body, Goal),
    call(Goal, A1).

%!  /(+Free, :Body, ?A1, ?A2)
%   Calls a copy of Body that shares the variables of Free, with the arguments added.
/(Free, Body, A1, A2) :-
    copy_sharing(Free, Body, Goal),
    call(Goal, A1, A2).

%!  /(+Free, :Body, ?A1, ?A2, ?A3)
%   Calls a copy of Body that shares the variables of Free, with the arguments added.
/(Free, Body, A1, A2, A3) :-
    copy_sharing(Free, Body, Goal),
    call(Goal, A1, A2, A3).

%!  /(+Free, :Body, ?A1, ?A2, ?A3, ?A4)
%   Calls a copy of Body that shares the variables of Free, with the arguments added.
/(Free, Body, A1, A2, A3, A4) :-
    copy_sharing(Free, Body, Goal),
    call(Goal, A1, A2, A3, A4).

%!  /(+Free, :Body, ?A1, ?A2, ?A3, ?A4, ?A5)
%   Calls a copy of Body that shares the variables of Free, with the arguments added.
/(Free, Body, A1, A2, A3, A4, A5) :-
    copy_sharing(Free, Body, Goal),
    call(Goal, A1, A2, A3, A4, A5).

%!  /(+Free, :Body, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6)
%   Calls a copy of Body that shares the variables of Free, with the arguments added.
/(Free, Body, A1, A2, A3, A4, A5, A6) :-
    copy_sharing(Free, Body, Goal),
    call(Goal, A1, A2, A3, A4, A5, A6).

%!  /(+Free, :Body, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6, ?A7)
%   Calls a copy of Body that shares the variables of Free, with the arguments added.
/(Free, Body, A1, A2, A3, A4, A5, A6, A7) :-
    copy_sharing(Free, Body, Goal),
    call(Goal, A1, A2, A3, A4, A5, A6, A7).

instantiate(Params, Body, Formals, Goal) :-
    (   is_list(Params)
    ->  copy_term_nat(Params-Body, Formals-Goal)
    ;   nonvar(Params),
        Params = Free/List
    ->  copy_sharing(Free, List-Body, Formals-Goal),
        must_be(list, List)
    ;   must_be(list, Params)
    ).

copy_sharing(Free, Term, Copy) :-
    (   var(Free)
    ->  instantiation_error(Free)
    ;   is_free(Free)
    ->  copy_term_nat(Free-Term, Free-Copy)
    ;   type_error(lambda_free, Free)
    ).

is_free({}).
is_free({_}).

call_with(Formals, Arguments, Goal, Lambda) :-
    bind(Formals, Arguments, Extra, Lambda),
    apply(Goal, Extra).

bind([], Extra, Extra, _).
bind([Formal|Formals], Arguments, Extra, Lambda) :-
    (   Arguments = [Argument|More]
    ->  Formal = Argument,
        bind(Formals, More, Extra, Lambda)
    ;   domain_error(lambda_parameters, Lambda)
    ).

%!  is_lambda(@Term)
%   Term is a well-formed lambda expression.
is_lambda(Term) :-
    nonvar(Term),
    (   Term = (Params>>Body)
    ->  nonvar(Params),
        (   Params = Free/List
        ->  true
        ;   Free = {}, List = Params
        ),
        is_list(List)
    ;   Term = Free/Body
    ),
    nonvar(Free),
    is_free(Free),
    callable(Body).

%!  lambda_calls(+Call, -Goal)
%   Goal is what runs for Call, a lambda expression with its arguments added.
lambda_calls(Call, Goal) :-
    compound(Call),
    compound_name_arguments(Call, Name, [Params, Body|Arguments]),
    Lambda =.. [Name, Params, Body],
    lambda_calls(Lambda, Arguments, Goal).

%!  lambda_calls(+Lambda, +Arguments, -Goal)
%   Goal is what runs when Lambda gets Arguments, a list or a count.
lambda_calls(Lambda, Given, Goal) :-
    (   integer(Given)
    ->  length(Arguments, Given)
    ;   Arguments = Given
    ),
    (   Lambda = (Params>>Body)
    ->  instantiate(Params, Body, Formals, Copy),
        bind(Formals, Arguments, Extra, Lambda)
    ;   Lambda = Free/Body,
        copy_sharing(Free, Body, Copy),
        Extra = Arguments
    ),
    add_arguments(Copy, Extra, Goal).

add_arguments(Closure, Extra, Goal) :-
    (   Closure = Module:Plain
    ->  Goal = Module:Extended,
        add_arguments(Plain, Extra, Extended)
    ;   Closure =.. Parts,
        append(Parts, Extra, All),
        Goal =.. All
    ).
