% Term expansion and goal expansion.
%
% The hooks of the source module, of user and of system each get a turn, in
% that order. '$expansion_hooks'/2 lists those that have clauses.

:- module('$expand',
          [ expand_term/2,
            expand_term/4,
            expand_goal/2,
            expand_goal/4,
            compile_aux_clauses/1
          ]).

%!  expand_term(+Term, -Expanded)
%   Applies term_expansion/2, then the translation of grammar rules, then goal_expansion/2.
expand_term(Term, Expanded) :-
    (   var(Term)
    ->  Expanded = Term
    ;   '$expansion_hooks'(TermHooks, GoalHooks),
        '$current_source_module'(Module),
        apply_term_hooks(TermHooks, Term, Hooked),
        finish(Hooked, Module, GoalHooks, Finished),
        Expanded = Finished
    ).

%!  expand_term(+Term, ?Layout0, -Expanded, -Layout)
%   Like expand_term/2. The layouts stay unbound.
expand_term(Term, _, Expanded, _) :-
    expand_term(Term, Expanded).

apply_term_hooks([], Term, Term).
apply_term_hooks([Module/Arity|Hooks], Term, Expanded) :-
    (   nonvar(Term),
        call_hook(Arity, Module, term_expansion, Term, Next)
    ->  (   Hooks = [Module/_|Later]
        ->  true
        ;   Later = Hooks
        ),
        (   is_list(Next)
        ->  apply_to_each(Next, Later, Expanded)
        ;   apply_term_hooks(Later, Next, Expanded)
        )
    ;   apply_term_hooks(Hooks, Term, Expanded)
    ).

apply_to_each([], _, []).
apply_to_each([Term|Terms], Hooks, Expanded) :-
    apply_term_hooks(Hooks, Term, First),
    (   is_list(First)
    ->  append(First, Rest, Expanded)
    ;   Expanded = [First|Rest]
    ),
    apply_to_each(Terms, Hooks, Rest).

call_hook(2, Module, Name, From, To) :-
    call(Module:Name, From, To).
call_hook(4, Module, Name, From, To) :-
    call(Module:Name, From, _, To, _).

finish(Term, _, _, Term) :-
    var(Term),
    !.
finish([Term|Terms], Module, Hooks, [First|Rest]) :-
    !,
    finish(Term, Module, Hooks, First),
    finish(Terms, Module, Hooks, Rest).
finish((Head --> Body), Module, Hooks, Finished) :-
    !,
    dcg_translate_rule((Head --> Body), Clause),
    finish(Clause, Module, Hooks, Finished).
finish('$source_location'(_, _):Term, Module, Hooks, Finished) :-
    !,
    finish(Term, Module, Hooks, Finished).
finish(Module:Term, _, Hooks, Module:Finished) :-
    atom(Module),
    !,
    finish(Term, Module, Hooks, Finished).
finish((Head, Guard => Body), Module, Hooks, (Head, NewGuard => NewBody)) :-
    Hooks \== [],
    nonvar(Head),
    !,
    goal(Guard, context(Module, Hooks, []), NewGuard),
    goal(Body, context(Module, Hooks, []), NewBody).
finish(Term, Module, Hooks, Finished) :-
    Hooks \== [],
    with_body(Term, Body, Finished, Expanded),
    !,
    goal(Body, context(Module, Hooks, []), Expanded).
finish(Term, _, _, Term).

with_body((Head :- Body), Body, (Head :- Expanded), Expanded).
with_body((Head => Body), Body, (Head => Expanded), Expanded).
with_body((:- Body), Body, (:- Expanded), Expanded).
with_body((?- Body), Body, (?- Expanded), Expanded).

%!  expand_goal(+Goal, -Expanded)
%   Applies goal_expansion/2 throughout a body, until nothing changes.
expand_goal(Goal, Expanded) :-
    '$expansion_hooks'(_, Hooks),
    (   Hooks == []
    ->  Expanded = Goal
    ;   '$current_source_module'(Module),
        goal(Goal, context(Module, Hooks, []), Result),
        Expanded = Result
    ).

%!  expand_goal(+Goal, ?Layout0, -Expanded, -Layout)
%   Like expand_goal/2. The layouts stay unbound.
expand_goal(Goal, _, Expanded, _) :-
    expand_goal(Goal, Expanded).

% Done holds the goals that this one came from, so that a hook may wrap a goal in others.
goal(Goal, _, Goal) :-
    \+ callable(Goal),
    !.
goal(Goal, context(Module, Hooks, Done), Expanded) :-
    \+ ( member(Earlier, Done), Earlier == Goal ),
    member(Home/Arity, Hooks),
    call_hook(Arity, Home, goal_expansion, Goal, Next),
    Next \== Goal,
    !,
    goal(Next, context(Module, Hooks, [Goal|Done]), Expanded).
goal(Module:Goal, context(_, Hooks, Done), Module:Expanded) :-
    atom(Module),
    !,
    goal(Goal, context(Module, Hooks, Done), Expanded).
% A branch that expands to an if-then must not turn the disjunction into an if-then-else.
goal((Left ; Right), Context, (Branch ; NewRight)) :-
    !,
    goal(Left, Context, NewLeft),
    goal(Right, Context, NewRight),
    (   is_if_then(NewLeft),
        \+ is_if_then(Left)
    ->  Branch = (NewLeft, true)
    ;   Branch = NewLeft
    ).
goal(Goal, Context, Expanded) :-
    compound(Goal),
    Context = context(Module, _, _),
    '$predicate_properties'(Module, Goal, Properties),
    memberchk(meta_predicate(Meta), Properties),
    !,
    Goal =.. [Name|Arguments],
    Meta =.. [_|Specifiers],
    arguments(Specifiers, Arguments, Context, NewArguments),
    Expanded =.. [Name|NewArguments].
goal(Goal, _, Goal).

is_if_then(Goal) :-
    nonvar(Goal),
    ( Goal = (_ -> _) ; Goal = (_ *-> _) ).

arguments([], [], _, []).
arguments([Specifier|Specifiers], [Argument|Arguments], Context, [Expanded|Rest]) :-
    argument(Specifier, Argument, Context, Expanded),
    arguments(Specifiers, Arguments, Context, Rest).

argument(0, Goal, Context, Expanded) :-
    !,
    goal(Goal, Context, Expanded).
argument(^, Goal, Context, Expanded) :-
    !,
    (   nonvar(Goal),
        Goal = Variable^Inner
    ->  Expanded = Variable^ExpandedInner,
        argument(^, Inner, Context, ExpandedInner)
    ;   goal(Goal, Context, Plain),
        term_variables(Goal, Old),
        term_variables(Old-Plain, All),
        append(Old, New, All),
        (   New == []
        ->  Expanded = Plain
        ;   Expanded = New^Plain
        )
    ).
% A closure is expanded if the result can still be written as a closure.
argument(Count, Closure, Context, Expanded) :-
    integer(Count),
    callable(Closure),
    Closure \= _:_,
    length(Extra, Count),
    Closure =.. Parts,
    append(Parts, Extra, Whole),
    Goal =.. Whole,
    goal(Goal, Context, NewGoal),
    compound(NewGoal),
    NewGoal =.. NewWhole,
    append(NewParts, Last, NewWhole),
    Last == Extra,
    term_variables(NewParts, Used),
    \+ ( member(Variable, Used), member(Added, Extra), Variable == Added ),
    !,
    Expanded =.. NewParts.
argument(_, Argument, _, Argument).

%!  compile_aux_clauses(+Clauses)
%   Adds clauses to the file that is being loaded, from within an expansion hook.
compile_aux_clauses(Clauses) :-
    (   source_location(_, _)
    ->  '$current_definition'(Previous, []),
        '$load_term'(Clauses),
        '$current_definition'(_, Previous)
    ;   throw(error(context_error(nodirective, compile_aux_clauses(Clauses)), _))
    ).
