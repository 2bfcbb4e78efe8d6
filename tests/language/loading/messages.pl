% Translating, hooking and printing messages.

:- multifile prolog:message//1, user:message_hook/3.
:- dynamic heard/2.

prolog:message(greeting(Who)) --> ['Hello, ~w'-[Who], nl, 'Goodbye'].

user:message_hook(Message, Kind, Lines) :-
    nb_current(listening, true),
    with_output_to(atom(Text), print_message_lines(current_output, '', Lines)),
    assertz(heard(Kind-Message, Text)).

text(Message, Text) :-
    setup_call_cleanup(nb_setval(listening, true), print_message(error, Message), nb_setval(listening, false)),
    retract(heard(error-_, Line)),
    atom_concat(Text, '\n', Line).

test(a_program_may_word_a_message, text(greeting(you), T), true(T == 'Hello, you\nGoodbye')).
test(a_format_is_a_message, text(format("~a!", [x]), T), true(T == 'x!')).
test(an_unknown_message_is_shown, text(odd("s"), T), true(T == 'Unknown message: odd("s")')).
test(an_instantiation_error_is_worded, text(error(instantiation_error, _), T),
     true(T == 'Arguments are not sufficiently instantiated')).
test(a_type_error_has_its_context, text(error(type_error(integer, a), context(system:f/1, why)), T),
     true(T == 'f/1: Type error: `integer\' expected, found `a\' (an atom) (why)')).
test(a_permission_error_is_worded, text(error(permission_error(modify, static_procedure, a/1), _), T),
     true(T == 'No permission to modify static procedure `a/1\'')).
test(an_unknown_error_is_shown, text(error(odd, _), T), true(T == 'Unknown error term: odd')).
test(printing_binds_nothing, text(error(type_error(integer, X), Y), _), true((var(X), var(Y)))).
test(each_line_has_the_prefix, print_message_lines(current_output, '> ', ['a~w'-[1], nl, b]), output('> a1\n> b\n')).
test(flush_leaves_the_line_open, print_message_lines(current_output, 'P', [a, flush]), output('Pa')).
