% Named access to the arguments of a term.

:- module(record, [(record)/1, op(1150, fx, record)]).

%!  record(+Records)
%   As a directive, defines the predicates that make, read and change a term such as `point(x:integer=0, y)`.
record(Records) :-
    comma_list(Records, List),
    forall(member(Record, List), define(Record)).

define(Record) :-
    must_be(compound, Record),
    Record =.. [Type|Specs],
    maplist(field, Specs, Fields),
    findall(Clause, record_clause(Type, Fields, Clause), Clauses),
    compile_aux_clauses(Clauses).

field(Spec, field(Name, Type, Default)) :-
    must_be(nonvar, Spec),
    (   Spec = (Typed = Default)
    ->  true
    ;   Typed = Spec
    ),
    (   Typed = Name:Type
    ->  true
    ;   Name = Typed,
        Type = any
    ),
    must_be(atom, Name).

% The clauses of each predicate come together.
record_clause(Type, Fields, Clause) :-
    maplist(arg(3), Fields, Defaults),
    Term =.. [Type|Defaults],
    goal([default_, Type], [Term], Clause).
record_clause(Type, Fields, Clause) :-
    place(Type, Fields, _, Name, _, Value, Term),
    goal([Type, '_', Name], [Term, Value], Clause).
record_clause(Type, Fields, Clause) :-
    place(Type, Fields, _, Name, _, Value, Term),
    goal([Type, '_data'], [Name, Term, Value], Clause).
record_clause(Type, Fields, (Head :- Check)) :-
    replacement(Type, Fields, Name, Value, Old, New, Check),
    goal([set_, Name, '_of_', Type], [Value, Old, New], Head).
record_clause(Type, Fields, (Head :- Check, Change)) :-
    member(Prefix-Primitive, [set_-setarg, nb_set_-nb_setarg]),
    place(Type, Fields, Index, Name, Check, Value, _),
    goal([Prefix, Name, '_of_', Type], [Value, Term], Head),
    Change =.. [Primitive, Index, Term, Value].
record_clause(Type, Fields, (Head :- Check)) :-
    replacement(Type, Fields, Name, Value, Old, New, Check),
    Field =.. [Name, Value],
    goal([set_, Type, '_field'], [Field, Old, New], Head).
record_clause(Type, _, Clause) :-
    goal([set_, Type, '_fields'], [[], Term, Term, []], Clause).
record_clause(Type, _, (Head :- ( One -> Unused = Later ; Next = Old, Unused = [Field|Later] ), Others)) :-
    goal([set_, Type, '_fields'], [[Field|Fields], Old, New, Unused], Head),
    goal([set_, Type, '_field'], [Field, Old, Next], One),
    goal([set_, Type, '_fields'], [Fields, Next, New, Later], Others).
record_clause(Type, _, (Head :- Body)) :-
    member(Parts-Arguments, [[set_, Type, '_fields']-[_, _, _], [make_, Type]-[_, _]]),
    goal(Parts, Arguments, Head),
    extend_goal(Head, [[]], Body).
record_clause(Type, _, (Head :- Default, Set)) :-
    goal([make_, Type], [Fields, Term, Unused], Head),
    goal([default_, Type], [Start], Default),
    goal([set_, Type, '_fields'], [Fields, Start, Term, Unused], Set).
record_clause(Type, Fields, (Head :- nonvar(Given), Given = Term, Tests)) :-
    foldl(type_test, Fields, Values, true, Tests),
    Term =.. [Type|Values],
    goal([is_, Type], [Given], Head).

type_test(field(_, Type, Default), Value, Earlier, Tests) :-
    (   Type == any
    ->  Tests = Earlier
    ;   var(Default)
    ->  mkconj(Earlier, ( var(Value) -> true ; is_of_type(Type, Value) ), Tests)
    ;   mkconj(Earlier, is_of_type(Type, Value), Tests)
    ).

% Argument Index of Term is Value, which is the field Name and should pass Check.
place(Type, Fields, Index, Name, Check, Value, Term) :-
    length(Fields, Arity),
    nth1(Index, Fields, field(Name, FieldType, _)),
    functor(Term, Type, Arity),
    arg(Index, Term, Value),
    (   FieldType == any
    ->  Check = true
    ;   Check = must_be(FieldType, Value)
    ).

replacement(Type, Fields, Name, Value, Old, New, Check) :-
    place(Type, Fields, Index, Name, Check, Value, New),
    New =.. [_|NewValues],
    nth1(Index, NewValues, _, Others),
    nth1(Index, OldValues, _, Others),
    Old =.. [Type|OldValues].

goal(Parts, Arguments, Goal) :-
    atomic_list_concat(Parts, Name),
    Goal =.. [Name|Arguments].
