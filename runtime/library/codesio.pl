% Reading from and writing to lists of character codes.

:- module(codesio,
          [ format_to_codes/3, format_to_codes/4, open_codes_stream/2,
            read_from_codes/2, read_term_from_codes/3, with_output_to_codes/2,
            with_output_to_codes/3, with_output_to_codes/4,
            write_term_to_codes/3, write_term_to_codes/4, write_to_codes/2,
            write_to_codes/3
          ]).

:- meta_predicate(with_output_to_codes(0, -)).
:- meta_predicate(with_output_to_codes(0, -, ?)).
:- meta_predicate(with_output_to_codes(0, -, -, ?)).

%!  format_to_codes(+Format, +Arguments, -Codes)
%   Codes is what format/2 writes.
format_to_codes(Format, Arguments, Codes) :-
    format_to_codes(Format, Arguments, Codes, []).

%!  format_to_codes(+Format, +Arguments, -Codes, ?Tail)
%   Codes is what format/2 writes, and then Tail.
format_to_codes(Format, Arguments, Codes, Tail) :-
    format(codes(Codes, Tail), Format, Arguments).

%!  write_to_codes(+Term, -Codes)
%   Codes is what write/1 writes.
write_to_codes(Term, Codes) :-
    write_to_codes(Term, Codes, []).

%!  write_to_codes(+Term, -Codes, ?Tail)
%   Codes is what write/1 writes, and then Tail.
write_to_codes(Term, Codes, Tail) :-
    format(codes(Codes, Tail), '~w', [Term]).

%!  open_codes_stream(+Codes, -Stream)
%   Stream reads from Codes.
open_codes_stream(Codes, Stream) :-
    text_to_string(Codes, String),
    open_string(String, Stream).

%!  read_from_codes(+Codes, -Term)
%   Term is the first term in Codes.
read_from_codes(Codes, Term) :-
    read_term_from_codes(Codes, Term, []).

%!  read_term_from_codes(+Codes, -Term, +Options)
%   Term is the first term in Codes, read with Options; the full stop is optional.
read_term_from_codes(Codes, Term, Options) :-
    text_to_string(Codes, Text),
    (   split_string(Text, "", " \t\r\n", [""])
    ->  Term = end_of_file
    ;   string_concat(Text, "\n.", Ended),
        setup_call_cleanup(open_string(Ended, Stream),
                           read_term(Stream, Term, Options),
                           close(Stream))
    ).

%!  with_output_to_codes(:Goal, -Codes)
%   Codes is what Goal writes.
with_output_to_codes(Goal, Codes) :-
    with_output_to(codes(Codes), Goal).

%!  with_output_to_codes(:Goal, -Codes, ?Tail)
%   Codes is what Goal writes, and then Tail.
with_output_to_codes(Goal, Codes, Tail) :-
    with_output_to(codes(Codes, Tail), Goal).

%!  with_output_to_codes(:Goal, -Stream, -Codes, ?Tail)
%   Codes is what Goal writes to Stream, and then Tail.
with_output_to_codes(Goal, Stream, Codes, Tail) :-
    with_output_to(codes(Codes, Tail), ( current_output(Stream), Goal )).

%!  write_term_to_codes(+Term, -Codes, +Options)
%   Codes is what write_term/2 writes.
write_term_to_codes(Term, Codes, Options) :-
    write_term_to_codes(Term, Codes, [], Options).

%!  write_term_to_codes(+Term, -Codes, ?Tail, +Options)
%   Codes is what write_term/2 writes, and then Tail.
write_term_to_codes(Term, Codes, Tail, Options) :-
    with_output_to(codes(Codes, Tail), write_term(Term, Options)).
