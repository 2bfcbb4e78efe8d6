% The interactive top level.
%
% Without a terminal it prints no prompt, and takes a line of input as the
% reply wherever it would wait for a key.

:- module('$toplevel', ['$toplevel'/1, prolog/0, version/0, abort/0]).

'$toplevel'(Quiet) :-
    (   Quiet == false,
        '$at_terminal'
    ->  version
    ;   true
    ),
    prolog.

%!  version
%   Prints the name and version of the system.
version :-
    current_prolog_flag(orlog_version, Version),
    print_message(help, format('orlog ~w. End a query with a full stop; halt. or Ctrl-D leaves.~n~n', [Version])).

%!  abort
%   Ends the query and returns to the top level.
abort :-
    throw('$aborted').

%!  prolog
%   Reads and answers queries until the input ends.
prolog :-
    repeat,
    next_queries(Texts),
    (   Texts == []
    ;   member(Text, Texts),
        catch(answer(Text, Outcome), Ball, ( report(Ball), fail )),
        Outcome == end_of_input
    ),
    !,
    nl(user_output).

next_queries(Texts) :-
    '$current_source_module'(Module),
    (   Module == user
    ->  Prompt = '?- '
    ;   format(atom(Prompt), '~q:  ?- ', [Module])
    ),
    '$read_queries'(Prompt, Texts).

% The command line takes note of an interrupt, and then starts the top level again.
report(Ball) :-
    (   Ball == unwind(interrupt)
    ->  throw(Ball)
    ;   Ball == '$aborted'
    ->  print_message(information, Ball)
    ;   '$print_uncaught'(Ball)
    ).

answer(Text, Outcome) :-
    '$read_goal'(Text, Query, Bindings),
    '$current_source_module'(Module),
    (   Query == end_of_file
    ->  Outcome = end_of_input
    ;   expand_goal(Query, Expanded),
        '$directed'(Expanded, Goal),
        b_setval('$attributed', 0-[]),
        setup_call_cleanup(true, '$debugged'(Module:Goal), Exit = determinate),
        format(user_output, '~N', []),
        (   Exit == determinate
        ->  '$print_answer'(Module, Bindings, '.'),
            format(user_output, '~n~n', []),
            Outcome = done
        ;   '$print_answer'(Module, Bindings, ' '),
            ask(Outcome),
            Outcome \== more
        )
    ->  true
    ;   format(user_output, '~Nfalse.~n~n', []),
        Outcome = done
    ).

ask(Outcome) :-
    get_single_char(Code),
    (   meaning(Code, Meaning)
    ->  echo(Meaning),
        Outcome = Meaning
    ;   (   '$at_terminal'
        ->  format(user_output, '~nPress ; or space for another answer, or Enter to stop. ', [])
        ;   format(user_output, 'Unknown action: ~c (h for help)~nAction? ', [Code])
        ),
        ask(Outcome)
    ).

meaning(-1, end_of_input) :- !.
meaning(Code, Meaning) :-
    char_code(Key, Code),
    (   sub_atom(';nNrR \t', _, 1, _, Key)
    ->  Meaning = more
    ;   sub_atom('.acyY\r\n\e\x03\\x04\', _, 1, _, Key)
    ->  Meaning = done
    ).

echo(end_of_input).
echo(more) :-
    (   '$at_terminal'
    ->  format(user_output, ';~n', []),
        flush_output(user_output)
    ;   set_stream(user_output, line_position(0))
    ).
echo(done) :-
    (   '$at_terminal'
    ->  format(user_output, '.~n~n', [])
    ;   nl(user_output)
    ).
