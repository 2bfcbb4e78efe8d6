% Running a goal with its output sent somewhere else.

:- module('$output',
          [ with_output_to/2,
            with_output_to/3,
            '$format_call'/4
          ]).

:- meta_predicate
    with_output_to(?, 0),
    with_output_to(?, 0, +).

%!  with_output_to(+Output, :Goal)
%   Calls Goal once with its output sent to a stream, or to `atom(A)`, `string(S)`, `codes(Cs)`, `codes(Cs, Tail)`, `chars(Cs)` or `chars(Cs, Tail)`.
with_output_to(Output, Goal) :-
    (   '$is_sink'(Output)
    ->  captured(0, Goal, Text),
        '$deliver_text'(Output, Text)
    ;   redirected(Output, Goal)
    ).

%!  with_output_to(+Output, :Goal, +Options)
%   Like with_output_to/2, and `capture(Aliases)` also takes what Goal writes to those streams.
with_output_to(Output, Goal, Options) :-
    must_be(list, Options),
    (   memberchk(capture(Aliases), Options)
    ->  must_be(list, Aliases)
    ;   Aliases = []
    ),
    with_output_to(Output, with_aliases(Aliases, Goal)).

with_aliases([], Goal) :-
    once(Goal).
with_aliases([Alias|Aliases], Goal) :-
    current_output(Stream),
    once(stream_property(Old, alias(Alias))),
    setup_call_cleanup(set_stream(Stream, alias(Alias)),
                       with_aliases(Aliases, Goal),
                       set_stream(Old, alias(Alias))).

captured(Column, Goal, Text) :-
    setup_call_cleanup('$begin_capture'(Column, Stream, Old),
                       ( once(Goal),
                         '$captured_text'(Stream, Text)
                       ),
                       '$end_capture'(Stream, Old)).

redirected(Stream, Goal) :-
    current_output(Old),
    (   Old == Stream
    ->  once(Goal)
    ;   setup_call_cleanup(set_output(Stream), once(Goal), set_output(Old))
    ).

% Runs the goal of a directive of format/2, and then the rest of the format.
'$format_call'(Column, Goal, Output, State) :-
    (   Column == direct
    ->  redirected(Output, \+ \+ Goal),
        Text = ""
    ;   captured(Column, \+ \+ Goal, Text)
    ),
    '$format_resume'(Output, State, Text).
