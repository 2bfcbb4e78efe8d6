% Operations on very deep and very long terms. check(Shape, Size) prints the name of each that goes wrong.

check(Shape, Size) :-
    build(Shape, Size, Leaf, Open),
    build(Shape, Size, 1, Ground),
    forall(clause(operation(Name, _, _, _), _), try(Name, operation(Name, Leaf, Open, Ground))).

try(Name, Goal) :-
    (   catch(Goal, error(Formal, _), (functor(Formal, Kind, _), writeln(Name:Kind)))
    ->  true
    ;   writeln(Name:failed)
    ).

% The first three shapes are expressions too, and the last five are goals.
build(_, 0, Term, Term) :- !.
build(Shape, Size, Inner, Term) :-
    wrap(Shape, Inner, Outer),
    Rest is Size - 1,
    build(Shape, Rest, Outer, Term).

wrap(left, Term, Term + 1).
wrap(right, Term, 1 ^ Term).
wrap(middle, Term, powm(1, Term, 2)).
wrap(list, Term, [1|Term]).
wrap(nested_list, Term, [Term]).
wrap(conjunction, Goal, (step, Goal)).
wrap(left_conjunction, Goal, (Goal, step)).
wrap(disjunction, Goal, (miss ; Goal)).
wrap(condition, Goal, (Goal -> step ; miss)).
wrap(negation, Goal, \+ Goal).

:- dynamic operation/4, stored/1, rule/1.

operation(write_and_read, _, _, Ground) :- term_to_atom(Ground, Text), term_to_atom(Copy, Text), Copy == Ground.
operation(unify, Leaf, Open, Ground) :- Open = Ground, Leaf == 1.
operation(occurs_check, Leaf, Open, _) :- \+ unify_with_occurs_check(Leaf, Open).
operation(compare, _, Open, Ground) :- compare(<, Open, Ground).
operation(copy, _, Open, _) :- copy_term(Open, Copy), Copy =@= Open, Copy \== Open.
operation(inspect, Leaf, Open, Ground) :- term_variables(Open, [V]), V == Leaf, ground(Ground), acyclic_term(Open).
operation(fact, _, Open, Ground) :- assertz(stored(Open)), stored(Ground), retract(stored(Copy)), Copy =@= Open.
operation(rule, _, Open, Ground) :- assertz((rule(X) :- step, X = Open)), rule(Ground), retractall(rule(_)).
operation(findall, _, Open, _) :- findall(Open, true, [Copy]), Copy =@= Open.
operation(throw, _, Open, _) :- catch(throw(Open), Copy, true), Copy =@= Open.
operation(sort, _, Open, Ground) :- sort([Ground, Open, Ground], Sorted), Sorted == [Open, Ground].
operation(collect, Leaf, Open, Ground) :- garbage_collect, Leaf = 1, garbage_collect, Open == Ground.

evaluates(Shape, Size, Value) :-
    build(Shape, Size, Leaf, Expression),
    assertz((rule(Leaf-Result) :- Result is Expression)),
    try(compiled, retracted_after(rule(1-Value))),
    Leaf = 1,
    try(evaluated, Value is Expression).

% Size must be even, for the negations to cancel.
runs(Shape, Size) :-
    build(Shape, Size, Leaf = reached, Goal),
    assertz((rule(Leaf) :- Goal)),
    try(body, retracted_after((rule(reached), \+ rule(other)))),
    try(call, (\+ \+ call(Goal), Leaf = other, \+ call(Goal))).

retracted_after(Goal) :- once(Goal), retractall(rule(_)).

sorts(Length) :-
    numlist(1, Length, Ascending),
    reverse(Ascending, Descending),
    try(msort, msort(Descending, Ascending)),
    try(findall, findall(X, member(X, Ascending), Ascending)),
    try(length, length(Descending, Length)).

step.

miss :- fail.

% Every variable is live across every call.
crowded(Count) :-
    length(Variables, Count),
    foldl(then_bind, Variables, sum_list(Variables, Sum), Body),
    assertz((rule(Sum) :- Body)),
    try(crowded, retracted_after(rule(Count))).

then_bind(Variable, Body, (Variable = 1, step, Body)).
