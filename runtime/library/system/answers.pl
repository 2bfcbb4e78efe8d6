% How the top level shows an answer: bindings, and then the goals that are still delayed.

:- module('$answers', ['$print_answer'/3]).

% Ending is the character that follows the answer.
'$print_answer'(Module, Bindings, Ending) :-
    \+ \+ ( '$answer_with_goals'(Bindings, Plain, Goals),
            group(Plain, Groups),
            foldl(name_variable, Groups, Names, []),
            maplist(cut_cycles(Groups), Groups, Finite),
            exclude(is_silent, Finite, Shown),
            name_others(Shown-Goals, Bindings, Names, AllNames),
            current_prolog_flag(answer_write_options, Options),
            answer_text(Shown, Goals, Module, [variable_names(AllNames), module(Module)|Options], Text),
            print_ended(Text, Ending)
          ).

% Names with the same value form a group, Names-Value.
group([], []).
group([Name=Value|Bindings], [[Name|Names]-Value|Groups]) :-
    partition(has_value(Value), Bindings, Same, Others),
    findall(Alias, member(Alias=_, Same), Names),
    group(Others, Groups).

has_value(Value, _=Other) :-
    Value == Other.

name_variable(Names-Value, Named, Tail) :-
    (   var(Value)
    ->  last(Names, Name),
        Named = [Name=Value|Tail]
    ;   Named = Tail
    ).

is_silent([_]-Value) :-
    var(Value).

% A cyclic value inside another, or inside itself, is shown by its name.
cut_cycles(Groups, Names-Value, Names-Finite) :-
    cut_arguments(Value, Groups, [], Finite).

cut_arguments(Term, Groups, Above, Finite) :-
    (   cyclic_term(Term),
        \+ ( member(Ancestor, Above), same_term(Ancestor, Term) ),
        \+ length(Above, 64)
    ->  compound_name_arguments(Term, Name, Arguments),
        maplist(cut_argument(Groups, [Term|Above]), Arguments, Cut),
        compound_name_arguments(Finite, Name, Cut)
    ;   Finite = Term
    ).

cut_argument(Groups, Above, Term, Finite) :-
    (   cyclic_term(Term),
        member(Names-Value, Groups),
        Value == Term
    ->  last(Names, Name),
        Finite = '$VAR'(Name)
    ;   cut_arguments(Term, Groups, Above, Finite)
    ).

% A variable with no name is _ if it occurs once, and otherwise _A, _B and so on.
name_others(Term, Bindings, Names, AllNames) :-
    term_variables(Term, Variables),
    (   acyclic_term(Term)
    ->  term_singletons(Term, Singletons)
    ;   Singletons = []
    ),
    copy_term(Variables-Names-Singletons, Kinds-NamedKinds-SingleKinds),
    maplist(mark_named, NamedKinds),
    term_variables(SingleKinds, Unnamed),
    maplist(=(once), Unnamed),
    name_kinds(Variables, Kinds, Bindings, 0, Others),
    append(Names, Others, AllNames).

mark_named(_=named).

name_kinds([], [], _, _, []).
name_kinds([Variable|Variables], [Kind|Kinds], Bindings, Number, Named) :-
    (   Kind == named
    ->  Named = Rest,
        Next = Number
    ;   Kind == once
    ->  Named = ['_'=Variable|Rest],
        Next = Number
    ;   between(Number, inf, Free),
        format(atom(Name), '_~W', ['$VAR'(Free), [numbervars(true)]]),
        \+ memberchk(Name=_, Bindings)
    ->  Named = [Name=Variable|Rest],
        Next is Free + 1
    ),
    name_kinds(Variables, Kinds, Bindings, Next, Rest).

% A full stop must not join the symbol before it.
print_ended(Text, Ending) :-
    (   Ending == '.',
        sub_atom(Text, _, 1, 0, Last),
        sub_atom('#$&*+-./:<=>?@^~\\', _, 1, _, Last)
    ->  format(user_output, '~w .', [Text])
    ;   format(user_output, '~w~w', [Text, Ending])
    ).

answer_text([], [], _, _, true) :- !.
answer_text(Groups, Goals, Module, Options, Text) :-
    maplist(group_text(Options), Groups, Bound),
    maplist(goal_text(Module, Options), Goals, Delayed),
    append(Bound, Delayed, Lines),
    atomic_list_concat(Lines, ',\n', Text).

group_text(Options, Names-Value, Text) :-
    with_output_to(string(Text), print_group(Names, Value, Options)).

print_group([Name], Value, Options) :-
    !,
    format('~w = ', [Name]),
    (   atom(Value),
        current_op(_, _, Value)
    ->  format('(~W)', [Value, Options])
    ;   write_term(Value, [priority(699)|Options])
    ).
print_group([Name, Next|Names], Value, Options) :-
    format('~w = ~w', [Name, Next]),
    (   Names == [],
        var(Value)
    ->  true
    ;   write(', '),
        print_group([Next|Names], Value, Options)
    ).

% The module is left out of a goal that means the same without it.
goal_text(Module, Options, Qualified, Text) :-
    unqualified(Module, Qualified, Goal),
    (   Goal \= _:_,
        predicate_property(Module:Goal, meta_predicate(Head))
    ->  Goal =.. [Name|Arguments],
        Head =.. [_|Kinds],
        maplist(shown_argument(Module), Kinds, Arguments, Plain),
        Shown =.. [Name|Plain]
    ;   Shown = Goal
    ),
    format(string(Text), '~W', [Shown, [priority(999)|Options]]).

shown_argument(Module, Kind, Argument, Shown) :-
    (   Kind == 0
    ->  unqualified(Module, Argument, Shown)
    ;   Shown = Argument
    ).

unqualified(Module, Qualified, Shown) :-
    strip_module(Module:Qualified, Home, Goal),
    (   (   Home == Module
        ;   callable(Goal),
            predicate_property(Home:Goal, implementation_module(Definer)),
            predicate_property(Module:Goal, implementation_module(Definer))
        )
    ->  Shown = Goal
    ;   Shown = Qualified
    ).
