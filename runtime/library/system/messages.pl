% Printing messages: hooks, prefixes and places. The words are in message_text.pl.

:- module('$messages',
          [ print_message/2,
            print_message_lines/3,
            translate_message//1,
            message_to_string/2,
            '$print_syntax_error'/2,
            '$print_uncaught'/1,
            '$print_thrown'/1
          ]).

%!  print_message(+Kind, +Message)
%   Prints a message on user_error, unless user:message_hook/3 takes it.
print_message(Kind, Message) :-
    must_be(nonvar, Kind),
    \+ \+ ( translate_message(Message, Lines, []),
            (   hooked(Message, Kind, Lines)
            ->  true
            ;   show(Kind, Message, Lines)
            )
          ).

% A message that the hook itself prints does not come back to it.
hooked(Message, Kind, Lines) :-
    current_predicate(user:message_hook/3),
    \+ nb_current('$in_message_hook', true),
    b_setval('$in_message_hook', true),
    user:message_hook(Message, Kind, Lines).

show(Kind, _, _) :-
    is_hidden(Kind),
    !.
show(_, _, []) :- !.
show(error, Message, Lines) :-
    '$host_flag'('$keeps_errors', true),
    !,
    (   \+ '$message_has_place'(Message),
        source_location(File, Line)
    ->  '$keep_error'(['~w:~d: '-[File, Line]|Lines])
    ;   '$keep_error'(Lines)
    ).
show(Kind, Message, Lines) :-
    kind_prefix(Kind, Prefix),
    (   ( Kind == error ; Kind == warning ),
        \+ '$message_has_place'(Message),
        source_location(File, Line)
    ->  atom_concat(Prefix, '   ', Indented),
        emit(Prefix, ['~w:~d:'-[File, Line]]),
        emit(Indented, Lines)
    ;   emit(Prefix, Lines)
    ).

is_hidden(silent).
is_hidden(Kind) :-
    ( Kind == informational ; Kind == banner ),
    current_prolog_flag(verbose, silent).

kind_prefix(error, 'ERROR: ') :- !.
kind_prefix(warning, 'Warning: ') :- !.
kind_prefix(informational, '% ') :- !.
kind_prefix(information, '% ') :- !.
kind_prefix(debug(_), '% ') :- !.
kind_prefix(_, '').

% Standard output goes first, so that a terminal shows both in order.
emit(Prefix, Lines) :-
    catch(flush_output(user_output), error(_, _), true),
    print_message_lines(user_error, Prefix, Lines).

%!  print_message_lines(+Stream, +Prefix, +Lines)
%   Prints the lines of a message, each after Prefix, which is a format or kind(Kind).
print_message_lines(Stream, Prefix, Lines) :-
    must_be(list, Lines),
    (   nonvar(Prefix),
        Prefix = kind(Kind)
    ->  kind_prefix(Kind, Start)
    ;   Start = Prefix
    ),
    (   Lines = [at_same_line|Rest]
    ->  true
    ;   Rest = Lines,
        format(Stream, '~N', []),
        element(Start, Stream)
    ),
    elements(Rest, Stream, Start),
    flush_output(Stream).

elements([], Stream, _) :-
    format(Stream, '~N', []).
elements([Element|Elements], Stream, Prefix) :-
    (   Element == flush,
        Elements == []
    ->  true
    ;   Element == nl
    ->  nl(Stream),
        (   Elements == []
        ->  true
        ;   element(Prefix, Stream)
        ),
        elements(Elements, Stream, Prefix)
    ;   element(Element, Stream),
        elements(Elements, Stream, Prefix)
    ).

element(Variable, Stream) :- var(Variable), !, print(Stream, Variable).
element(flush, Stream) :- !, flush_output(Stream).
element(full_stop, Stream) :- !, write(Stream, '.').
element(at_same_line, _) :- !.
element(begin(_, _), _) :- !.
element(end(_), _) :- !.
element(url(File:Line:Column), Stream) :- !, format(Stream, '~w:~w:~w', [File, Line, Column]).
element(url(File:Line), Stream) :- !, format(Stream, '~w:~w', [File, Line]).
element(url(Address), Stream) :- !, write(Stream, Address).
element(url(_, Label), Stream) :- !, write(Stream, Label).
element(ansi(_, Format, Arguments), Stream) :- !, formatted(Stream, Format, Arguments).
element(ansi(_, Format, Arguments, _), Stream) :- !, formatted(Stream, Format, Arguments).
element(Format-Arguments, Stream) :- !, formatted(Stream, Format, Arguments).
element(Format, Stream) :- formatted(Stream, Format, []).

% A faulty message must not hide the trouble that it reports.
formatted(Stream, Format, Arguments) :-
    catch(format(Stream, Format, Arguments),
          error(Formal, _),
          format(Stream, '[cannot print ~q with ~q: ~q]', [Format, Arguments, Formal])).

%!  translate_message(+Message)//
%   The lines of a message, from prolog:message//1 if that knows it.
translate_message(Message, Lines, Tail) :-
    (   nonvar(Message),
        current_predicate(prolog:message/3),
        catch(prolog:message(Message, Own, Tail), error(_, _), fail)
    ->  Lines = Own
    ;   nonvar(Message),
        copy_term_nat(Message, Copy),
        '$message_text'(Copy, Own, Tail),
        subsumes_term(Copy, Message)
    ->  Copy = Message,
        Lines = Own
    ;   Lines = ['Unknown message: ~p'-[Message]|Tail]
    ).

%!  message_to_string(+Message, -String)
%   The text of a message, without a prefix or a final newline.
message_to_string(Message, String) :-
    translate_message(Message, Lines, []),
    append(Lines, [flush], Open),
    with_output_to(string(String), ( current_output(Stream), elements(Open, Stream, '') )).

% A hook sees the error term, and a person sees the source line.
'$print_syntax_error'(Error, Report) :-
    (   \+ \+ ( translate_message(Error, Lines, []), hooked(Error, error, Lines) )
    ->  true
    ;   '$text_lines'(Report, Lines, []),
        ( '$host_flag'('$keeps_errors', true) -> '$keep_error'(Lines) ; emit('ERROR: ', Lines) )
    ).

'$print_uncaught'(Ball) :-
    (   nonvar(Ball),
        Ball = error(_, _)
    ->  '$print_thrown'(Ball)
    ;   '$print_thrown'(unhandled_exception(Ball))
    ).

% An error message about the last ball thrown, with the clauses that were running then.
'$print_thrown'(Message) :-
    '$backtrace'(Clauses),
    \+ \+ ( translate_message(Message, Lines, []),
            (   hooked(Message, error, Lines)
            ->  true
            ;   foldl(running_clause, Clauses, Trace, []),
                append(Lines, Trace, All),
                show(error, Message, All)
            )
          ).

running_clause(Indicator-Source) -->
    [nl, '    in ~q'-[Indicator]],
    (   { Source = File:Line }
    ->  [' at ~w:~d'-[File, Line]]
    ;   []
    ).
