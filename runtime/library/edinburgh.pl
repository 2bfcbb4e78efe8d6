% Names from DEC-10 and C-Prolog that old programs use.

:- module(edinburgh,
          [ debug/0, display/1, display/2, fileerrors/2, nodebug/0,
            reconsult/1, unknown/2
          ]).

:- meta_predicate(reconsult(:)).
:- meta_predicate(unknown(:, :)).

%!  display(+Term)
%   Writes Term in functional notation, lists included.
display(Term) :-
    current_output(Stream),
    display(Stream, Term).

%!  display(+Stream, +Term)
%   Like display/1, to Stream.
display(Stream, Term) :-
    must_be(acyclic, Term),
    functional(Stream, Term).

%!  reconsult(:Files)
%   The same as consult/1.
reconsult(Files) :-
    consult(Files).

%!  debug
%   Sets the flag `debug`.
debug :-
    set_prolog_flag(debug, true).

%!  nodebug
%   Clears the flag `debug`, and stops the tracer.
nodebug :-
    '$stop_debugging',
    set_prolog_flag(debug, false).

%!  fileerrors(-Old, +New)
%   Old is `true`, because a file that cannot be opened always raises an error; New must be too.
fileerrors(Old, New) :-
    Old = true,
    must_be(oneof([true]), New).

%!  unknown(:Old, :New)
%   Changes the flag `unknown`, under the names `trace` and `fail`.
unknown(Old, New) :-
    strip_module(Old, _, Before),
    strip_module(New, _, After),
    current_prolog_flag(unknown, Current),
    (   Current == error
    ->  Before = trace
    ;   Before = Current
    ),
    (   After == trace
    ->  set_prolog_flag(unknown, error)
    ;   set_prolog_flag(unknown, After)
    ).

functional(Stream, Term) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        format(Stream, '~q(', [Name]),
        foldl(argument(Stream), Arguments, '', _),
        put_char(Stream, ')')
    ;   writeq(Stream, Term)
    ).

argument(Stream, Term, Separator, ',') :-
    write(Stream, Separator),
    functional(Stream, Term).
