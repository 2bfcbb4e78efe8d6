% What a program that embeds the engine asks of it: loading, parameters, messages and its own predicates.

:- module('$embedding',
          [ '$load_text'/1, '$load_file'/1, '$keep_error'/1, '$describe_ball'/2, '$define_foreign'/4,
            '$supply_parameters'/3, '$refuse_parameter'/1
          ]).

:- dynamic kept/1.

'$load_text'(Text) :-
    flag('$texts_loaded', Count, Count + 1),
    Number is Count + 1,
    atomic_list_concat([text_, Number], Name),
    load(text(Name, Text)).

'$load_file'(File) :-
    '$source_path'(File, Path),
    load(file(Path)).

% The errors that loading would print are thrown together at its end.
load(Origin) :-
    retractall(kept(_)),
    setup_call_cleanup(be_strict(true), '$load_program'([Origin], _), be_strict(false)),
    findall(Text, retract(kept(Text)), Texts),
    (   Texts == []
    ->  true
    ;   throw(error(load_error(Texts), _))
    ).

be_strict(Boolean) :-
    create_prolog_flag('$stops_on_errors', Boolean, []),
    create_prolog_flag('$keeps_errors', Boolean, []).

'$keep_error'(Lines) :-
    with_output_to(string(Printed), ( current_output(Stream), print_message_lines(Stream, '', Lines) )),
    split_string(Printed, "", "\n", [Text]),
    assertz(kept(Text)).

'$describe_ball'(Ball, Text) :-
    (   subsumes_term(error(_, _), Ball)
    ->  message_to_string(Ball, Text)
    ;   message_to_string(unhandled_exception(Ball), Text)
    ).

'$supply_parameters'([], Bindings, Bindings).
'$supply_parameters'([Name = Value|Parameters], All, Bindings) :-
    (   selectchk(Name = Variable, All, Others)
    ->  Variable = Value,
        '$supply_parameters'(Parameters, Others, Bindings)
    ;   '$refuse_parameter'(Name = Value)
    ).

'$refuse_parameter'(Name = _) :-
    throw(error(existence_error(variable, Name), context(_, 'the goal has no free variable of that name'))).

% The clause is loaded as text, which makes it static.
'$define_foreign'(Name, Arity, Builtin, Number) :-
    (   Arity > 1024
    ->  throw(error(representation_error(max_procedure_arity), _))
    ;   current_predicate(user:Name/Arity)
    ->  permission_error(modify, procedure, Name/Arity)
    ;   length(Arguments, Arity),
        Head =.. [Name|Arguments],
        Body =.. [Builtin, Number, Arguments],
        format(string(Text), '~k.~n', [(user:Head :- Body)]),
        atomic_list_concat([rust_, Number], Source),
        load(text(Source, Text))
    ).
