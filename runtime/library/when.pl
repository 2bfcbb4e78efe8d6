% Goals that wait for a condition.
%
% The attribute of a variable is a waiter, or and(Earlier, Later). A waiter looks at its condition
% again when the variable is bound, and goes on to Next when that holds:
%
%   nonvar(Var, Next)
%   ground(Term, Parts, Next)       Only Parts may still have variables.
%   decided(Seen, A, B, Next)       It waits on several variables, and the first to wake binds Seen.
%
% Next is goal(Goal), then(Condition, Next), or either(Taken, Disjunction, Next), which both sides of
% a disjunction share.

:- module(when, [when/2]).

:- meta_predicate when(+, 0).

%!  when(+Condition, :Goal)
%   Proves Goal as soon as Condition holds: nonvar/1, ground/1 or ?=/2, joined by `,` and `;`.
when(Condition, Goal) :-
    simplified(Condition, Condition, 0, Simple),
    (   Simple == true
    ->  call(Goal)
    ;   await(Simple, goal(Goal))
    ).

% Checks a condition, and leaves out the parts that hold already.
simplified(Condition, _, _, _) :-
    var(Condition),
    !,
    throw(error(instantiation_error, _)).
simplified(nonvar(X), _, _, Simple) :-
    !,
    ( nonvar(X) -> Simple = true ; Simple = nonvar(X) ).
simplified(ground(X), _, _, Simple) :-
    !,
    ( ground(X) -> Simple = true ; Simple = ground(X) ).
simplified(?=(A, B), _, _, Simple) :-
    !,
    ( ?=(A, B) -> Simple = true ; Simple = ?=(A, B) ).
simplified((A, B), Whole, Depth, Simple) :-
    !,
    deeper(Depth, Whole, Deeper),
    simplified(A, Whole, Deeper, First),
    simplified(B, Whole, Deeper, Second),
    (   First == true
    ->  Simple = Second
    ;   Second == true
    ->  Simple = First
    ;   Simple = (First, Second)
    ).
simplified((A ; B), Whole, Depth, Simple) :-
    !,
    deeper(Depth, Whole, Deeper),
    simplified(A, Whole, Deeper, First),
    (   First == true
    ->  Simple = true
    ;   simplified(B, Whole, Deeper, Second),
        ( Second == true -> Simple = true ; Simple = (First ; Second) )
    ).
simplified(_, Whole, _, _) :-
    throw(error(domain_error(when_condition, Whole), _)).

% Only a very deep condition is worth a search for cycles.
deeper(Depth, Whole, Deeper) :-
    Deeper is Depth + 1,
    (   Deeper =:= 1000,
        cyclic_term(Whole)
    ->  throw(error(type_error(acyclic_term, Whole), _))
    ;   true
    ).

await(nonvar(X), Next) :-
    resume(nonvar(X, Next)).
await(ground(Term), Next) :-
    await_ground([Term], Term, Next).
await(?=(A, B), Next) :-
    (   unifiable(A, B, Bindings),
        Bindings \== []
    ->  wait_on_sides(Bindings, decided(_, A, B, Next))
    ;   go_on(Next)
    ).
await((First, Second), Next) :-
    await(First, then(Second, Next)).
await((Either ; Or), Next) :-
    Shared = either(Taken, (Either ; Or), Next),
    await(Either, Shared),
    (   var(Taken)
    ->  await(Or, Shared)
    ;   true
    ).

await_ground([], _, Next) :-
    go_on(Next).
await_ground([Part|Parts], Term, Next) :-
    (   var(Part)
    ->  wait(Part, ground(Term, [Part|Parts], Next))
    ;   term_variables(Part, Remaining, Parts),
        await_ground(Remaining, Term, Next)
    ).

wait_on_sides([], _).
wait_on_sides([Var=Value|Bindings], Waiter) :-
    wait(Var, Waiter),
    (   var(Value)
    ->  wait(Value, Waiter)
    ;   true
    ),
    wait_on_sides(Bindings, Waiter).

wait(Var, Waiter) :-
    (   get_attr(Var, when, Earlier)
    ->  put_attr(Var, when, and(Earlier, Waiter))
    ;   put_attr(Var, when, Waiter)
    ).

go_on(goal(Goal)) :-
    call(Goal).
go_on(then(Condition, Next)) :-
    await(Condition, Next).
go_on(either(Taken, _, Next)) :-
    (   var(Taken)
    ->  Taken = true,
        go_on(Next)
    ;   true
    ).

attr_unify_hook(Waiters, Value) :-
    (   get_attr(Value, when, Own)
    ->  del_attr(Value, when),
        resume(Waiters),
        resume(Own)
    ;   resume(Waiters)
    ).

resume(and(Earlier, Later)) :-
    resume(Earlier),
    resume(Later).
resume(nonvar(X, Next)) :-
    (   var(X)
    ->  wait(X, nonvar(X, Next))
    ;   go_on(Next)
    ).
resume(ground(Term, Parts, Next)) :-
    await_ground(Parts, Term, Next).
resume(decided(Seen, A, B, Next)) :-
    (   var(Seen)
    ->  Seen = true,
        await(?=(A, B), Next)
    ;   true
    ).

attribute_goals(Var) -->
    { get_attr(Var, when, Waiters) },
    goals(Waiters).

goals(and(Earlier, Later)) -->
    goals(Earlier),
    goals(Later).
goals(nonvar(X, Next)) -->
    goal(Next, nonvar(X)).
goals(ground(Term, _, Next)) -->
    goal(Next, ground(Term)).
goals(decided(Seen, A, B, Next)) -->
    goal_once(Seen, Next, ?=(A, B)).

goal(goal(Goal), Condition) -->
    [when(Condition, Goal)].
goal(then(Second, Next), First) -->
    goal(Next, (First, Second)).
goal(either(Taken, Disjunction, Next), _) -->
    goal_once(Taken, Next, Disjunction).

goal_once(Done, Next, Condition) -->
    (   { var(Done) }
    ->  { Done = true },
        goal(Next, Condition)
    ;   []
    ).
