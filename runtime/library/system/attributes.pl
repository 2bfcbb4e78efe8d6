% Running the hooks of attributed variables, freeze/2, and turning attributes back into goals.
%
% The attribute freeze is a qualified goal, or '$and'(Earlier, Later).

:- module('$attributes',
          [ freeze/2, frozen/2, call_residue_vars/2,
            '$wake'/1, '$test'/2, '$memberchk_waking'/2,
            '$copy_with_goals'/3, '$answer_with_goals'/3, '$report_delayed'/2, '$warn_of_residue'/1
          ]).

:- meta_predicate freeze(?, 0), call_residue_vars(0, -).

% The machine calls this with Attributes-Value for each variable that has been bound.
'$wake'([]).
'$wake'([Attributes-Value|Wakes]) :-
    (   Wakes == []
    ->  hooks(Attributes, Value)
    ;   hooks(Attributes, Value),
        '$wake'(Wakes)
    ).

% The last hook is a last call, so that a chain of woken goals needs no stack.
hooks([], _).
hooks(att(Module, Attribute, Rest), Value) :-
    (   Rest == []
    ->  hook(Module, Attribute, Value)
    ;   hook(Module, Attribute, Value),
        hooks(Rest, Value)
    ).

hook(Module, Attribute, Value) :-
    (   Module \== freeze
    ->  call(Module:attr_unify_hook, Attribute, Value)
    ;   var(Value)
    ->  add_frozen(Value, Attribute)
    ;   thaw(Attribute)
    ).

% An inline test that has to run woken goals.
'$test'(Goal, Outcome) :-
    (   call(Goal)
    ->  Outcome = true
    ;   Outcome = false
    ).

'$memberchk_waking'(Element, List) :-
    (   List = [Element|_]
    ->  true
    ;   List = [_|Rest],
        '$memberchk_waking'(Element, Rest)
    ).

%!  freeze(?Var, :Goal)
%   Proves Goal as soon as Var is bound.
freeze(Var, Goal) :-
    (   var(Var)
    ->  add_frozen(Var, Goal)
    ;   call(Goal)
    ).

add_frozen(Var, Goals) :-
    (   get_attr(Var, freeze, Earlier)
    ->  put_attr(Var, freeze, '$and'(Earlier, Goals))
    ;   put_attr(Var, freeze, Goals)
    ).

thaw(Goals) :-
    (   Goals = '$and'(Earlier, Later)
    ->  thaw(Earlier),
        thaw(Later)
    ;   call(Goals)
    ).

%!  frozen(@Term, -Goal)
%   Goal is the conjunction of the goals that wait on the variables of Term, or true.
frozen(Term, Goal) :-
    term_attvars(Term, Attributed),
    maplist(get_attrs, Attributed, Attributes),
    term_variables(Attributed-Attributes, Variables),
    copy_term(Variables, Copies, Goals),
    pairs_keys_values(Pairs, Copies, Variables),
    sort(1, @<, Pairs, Distinct),
    maplist(restore, Distinct),
    sort(Goals, Sorted),
    conjunction(Sorted, Conjunction),
    Goal = Conjunction.

% What a hook has bound in the copy must not be bound in the original.
restore(Copy-Variable) :-
    (   var(Copy)
    ->  Copy = Variable
    ;   true
    ).

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

% A hook may bind variables to note what it has described; findall/3 undoes that.
'$copy_with_goals'(Term, Copy, Goals) :-
    term_attvars(Term, Variables),
    copy_with_goals(Term, Variables, Copy, Goals).

copy_with_goals(Term, Variables, Copy, Goals) :-
    findall(Term-Found, described(Term, Variables, Found), [Result]),
    Result = Copy-Goals.

described(Term, Variables, Goals) :-
    sort(Variables, ByAge),
    projected('$clp_projection', ['$clp_store', '$clp_tableau'], Term, ByAge, Goals, Boolean),
    projected('$clpb_residue', ['$clpb_store', '$clpb_component'], Term, ByAge, Boolean, Others),
    variables_goals(ByAge, Others, []),
    !,
    term_attvars(Term-Goals, Remaining),
    maplist(del_attrs, Remaining).

% A solver that can eliminate variables describes its whole store at once, and removes its attributes.
% It keeps the variables of Term, and those that other attributes concern.
projected(Projector, Own, Term, Variables) -->
    (   { any_has(Variables, Own) }
    ->  { foldl(foreign_attributes(Own), Variables, Foreign, []),
          term_variables(Term-Foreign, Targets)
        },
        call(Projector:project, Targets, Variables)
    ;   []
    ).

any_has([Var|Vars], Own) :-
    Own = [Public, Internal],
    (   ( get_attr(Var, Public, _) ; get_attr(Var, Internal, _) )
    ->  true
    ;   any_has(Vars, Own)
    ).

foreign_attributes(Own, Var) -->
    (   { get_attrs(Var, Attributes) }
    ->  foreign_attributes(Attributes, Own, Var)
    ;   []
    ).

foreign_attributes([], _, _) --> [].
foreign_attributes(att(Module, Value, Rest), Own, Var) -->
    (   { memberchk(Module, Own) }
    ->  []
    ;   [Var-Value]
    ),
    foreign_attributes(Rest, Own, Var).

variables_goals([]) --> [].
variables_goals([Var|Vars]) -->
    (   { get_attrs(Var, Attributes) }
    ->  attributes_goals(Attributes, Var)
    ;   []
    ),
    variables_goals(Vars).

attributes_goals(Attributes, Var) -->
    (   { var(Var), nonvar(Attributes), Attributes = att(Module, Value, Rest) }
    ->  attribute_goals(Module, Value, Var),
        attributes_goals(Rest, Var)
    ;   []
    ).

attribute_goals(Module, Value, Var) -->
    (   { Module == freeze }
    ->  frozen_goals(Value, Var)
    ;   { describes_itself(Module) },
        call(Module:attribute_goals, Var)
    ->  []
    ;   [put_attr(Var, Module, Value)]
    ).

% Asking about a predicate would make a branch wait for its turn.
describes_itself(Module) :-
    (   memberchk(Module, [clpfd, dif, when, block_directive])
    ->  true
    ;   current_predicate(Module:attribute_goals/3)
    ).

frozen_goals(Goals, Var) -->
    (   { Goals = '$and'(Earlier, Later) }
    ->  frozen_goals(Earlier, Var),
        frozen_goals(Later, Var)
    ;   [freeze(Var, Goals)]
    ).

%!  call_residue_vars(:Goal, -Variables)
%   Proves Goal. Variables are those whose attributes it made or changed, and that still have some.
call_residue_vars(Goal, Variables) :-
    term_attvars(Goal, Older),
    maplist(get_attrs, Older, Before),
    (   nb_current('$attributed', Outer)
    ->  true
    ;   Outer = []
    ),
    b_setval('$attributed', 0-[]),
    call(Goal),
    made(Made),
    hand_over(Outer, Made),
    % A copy of an attributed variable is not recorded, but Goal may lead to it.
    term_attvars(Goal, Reached),
    append(Made, Reached, Candidates),
    sort(Candidates, Sorted),
    unchanged(Older, Before, Same),
    sort(Same, Excluded),
    ord_subtract(Sorted, Excluded, Residue),
    Variables = Residue.

% While the global variable holds Length-Variables, put_attr/3 adds each new attributed variable.
made(Variables) :-
    b_getval('$attributed', _-All),
    include(attvar, All, Variables).

hand_over([], _) :-
    b_setval('$attributed', []).
hand_over(_-Earlier, Made) :-
    append(Made, Earlier, All),
    length(All, Length),
    b_setval('$attributed', Length-All).

unchanged([], [], []).
unchanged([Var|Vars], [Before|Befores], Same) :-
    (   get_attrs(Var, Now),
        same_term(Now, Before)
    ->  Same = [Var|Rest]
    ;   Same = Rest
    ),
    unchanged(Vars, Befores, Rest).

% Goals include those that no variable of the query leads to.
'$answer_with_goals'(Bindings, Plain, Goals) :-
    made(Made),
    term_attvars(Bindings-Made, Variables),
    (   Variables == []
    ->  copy_term(Bindings, Plain),
        Goals = []
    ;   copy_with_goals(Bindings, Variables, Plain, Goals)
    ).

% Mode is inline, column or count: how the answers of `orlog solve` can show residual goals. With part,
% that is for the merge to say.
'$report_delayed'(Bindings, Mode) :-
    (   Mode == count,
        get_flag('$warned_of_residue', true)
    ->  '$answer'(Bindings)
    ;   '$answer_with_goals'(Bindings, Plain, Goals),
        (   Goals == []
        ->  '$answer'(Plain)
        ;   '$warn_of_residue'(Mode),
            maplist(without_user, Goals, Shown),
            '$answer'(Plain-Shown)
        )
    ).

% The query runs in user, so its goals mean the same without that qualifier.
without_user(Goal, Shown) :-
    (   subsumes_term(user:_, Goal)
    ->  Goal = user:Inner,
        without_user(Inner, Shown)
    ;   subsumes_term(clpfd:_, Goal)
    ->  Goal = clpfd:Shown
    ;   ( subsumes_term(freeze(_, user:_), Goal) ; subsumes_term(when(_, user:_), Goal) )
    ->  Goal =.. [Name, Condition, user:Inner],
        Shown =.. [Name, Condition, Inner]
    ;   Shown = Goal
    ).

'$warn_of_residue'(Mode) :-
    (   Mode == part
    ->  '$note_residue'
    ;   warning(Mode, Text),
        get_flag('$warned_of_residue', 0)
    ->  set_flag('$warned_of_residue', true),
        format(user_error, 'orlog: warning: ~w~n', [Text])
    ;   true
    ).

warning(count, 'the count includes answers with residual goals, which may have no solution').
warning(column, 'an answer has residual goals; they are in an extra field at the end of its row').
