% The block declarations of SICStus Prolog. Importing this library makes `block` an operator.
%
% Each condition becomes a clause in front of the predicate's own, which suspends the call:
%
%   :- block merge(-, ?, -).        merge(A, B, C) :- var(A), var(C), !, '$block'([A, C], merge(A, B, C)).
%
% The attribute of a variable is call(Woken, Goal), or and(Earlier, Later).

:- module(block_directive, [(block)/1, '$block'/2, op(1150, fx, block)]).

:- meta_predicate(block(:)).

%!  block(:Heads)
%   Declares that a call waits while all the arguments that one of Heads marks with `-` are unbound.
block(Module:Heads) :-
    (   source_location(_, _)
    ->  declare(Heads, Module)
    ;   throw(error(context_error(nodirective, block(Heads)), _))
    ).

% The last guard to be added comes first.
declare(Qualified, Context) :-
    strip_module(Context:Qualified, Module, Heads),
    must_be(callable, Heads),
    (   Heads = (First, Rest)
    ->  declare(Rest, Module),
        declare(First, Module)
    ;   Heads =.. [Name|Modes],
        foldl(argument, Modes, Arguments, Awaited, []),
        Goal =.. [Name|Arguments],
        (   Awaited == []
        ->  true
        ;   predicate_property(Module:Goal, dynamic)
        ->  throw(error(permission_error(block, predicate, Module:Heads), _))
        ;   guard(Awaited, (!, '$block'(Awaited, Module:Goal)), Body),
            '$load_first_clause'(Module:(Goal :- Body), Warnings),
            forall(member(Warning, Warnings), print_message(warning, Warning))
        )
    ).

argument(Mode, Argument, Awaited, Rest) :-
    must_be(nonvar, Mode),
    (   Mode == (-)
    ->  Awaited = [Argument|Rest]
    ;   memberchk(Mode, [?, +])
    ->  Awaited = Rest
    ;   domain_error(block_argument, Mode)
    ).

guard([], Body, Body).
guard([Var|Vars], Body, (var(Var), Rest)) :-
    guard(Vars, Body, Rest).

'$block'(Vars, Goal) :-
    wait_on_all(Vars, call(_, Goal)).

wait_on_all([], _).
wait_on_all([Var|Vars], Call) :-
    (   get_attr(Var, block_directive, Earlier)
    ->  put_attr(Var, block_directive, and(Earlier, Call))
    ;   put_attr(Var, block_directive, Call)
    ),
    wait_on_all(Vars, Call).

attr_unify_hook(Calls, Value) :-
    (   nonvar(Value)
    ->  resume(Calls)
    ;   get_attr(Value, block_directive, Own)
    ->  put_attr(Value, block_directive, and(Calls, Own))
    ;   put_attr(Value, block_directive, Calls)
    ).

resume(and(Earlier, Later)) :-
    resume(Earlier),
    resume(Later).
resume(call(Woken, Goal)) :-
    (   var(Woken)
    ->  Woken = true,
        call(Goal)
    ;   true
    ).

attribute_goals(Var) -->
    { get_attr(Var, block_directive, Calls) },
    goals(Calls).

goals(and(Earlier, Later)) -->
    goals(Earlier),
    goals(Later).
goals(call(Woken, Goal)) -->
    (   { var(Woken) }
    ->  { Woken = true },
        [Goal]
    ;   []
    ).
