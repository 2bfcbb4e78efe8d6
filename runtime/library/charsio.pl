% The Quintus names for library(codesio). In spite of the names, the lists hold
% codes.

:- module(charsio,
          [ atom_to_chars/2, atom_to_chars/3, format_to_chars/3,
            format_to_chars/4, number_to_chars/2, number_to_chars/3,
            open_chars_stream/2, read_from_chars/2, read_term_from_chars/3,
            with_output_to_chars/2, with_output_to_chars/3,
            with_output_to_chars/4, write_to_chars/2, write_to_chars/3
          ]).

:- meta_predicate(with_output_to_chars(0, -)).
:- meta_predicate(with_output_to_chars(0, -, ?)).
:- meta_predicate(with_output_to_chars(0, -, -, ?)).

%!  format_to_chars(+Format, +Arguments, -Codes)
%   Codes is what format/2 writes.
format_to_chars(Format, Arguments, Codes) :-
    format_to_chars(Format, Arguments, Codes, []).

%!  format_to_chars(+Format, +Arguments, -Codes, ?Tail)
%   Codes is what format/2 writes, and then Tail.
format_to_chars(Format, Arguments, Codes, Tail) :-
    format(codes(Codes, Tail), Format, Arguments).

%!  write_to_chars(+Term, -Codes)
%   Codes is what write/1 writes.
write_to_chars(Term, Codes) :-
    write_to_chars(Term, Codes, []).

%!  write_to_chars(+Term, -Codes, ?Tail)
%   Codes is what write/1 writes, and then Tail.
write_to_chars(Term, Codes, Tail) :-
    format(codes(Codes, Tail), '~w', [Term]).

%!  open_chars_stream(+Codes, -Stream)
%   Stream reads from Codes.
open_chars_stream(Codes, Stream) :-
    text_to_string(Codes, String),
    open_string(String, Stream).

%!  read_from_chars(+Codes, -Term)
%   Term is the first term in Codes.
read_from_chars(Codes, Term) :-
    read_term_from_chars(Codes, Term, []).

%!  read_term_from_chars(+Codes, -Term, +Options)
%   Term is the first term in Codes, read with Options; the full stop is optional.
read_term_from_chars(Codes, Term, Options) :-
    read_term_from_codes(Codes, Term, Options).

%!  with_output_to_chars(:Goal, -Codes)
%   Codes is what Goal writes.
with_output_to_chars(Goal, Codes) :-
    with_output_to(codes(Codes), Goal).

%!  with_output_to_chars(:Goal, -Codes, ?Tail)
%   Codes is what Goal writes, and then Tail.
with_output_to_chars(Goal, Codes, Tail) :-
    with_output_to(codes(Codes, Tail), Goal).

%!  with_output_to_chars(:Goal, -Stream, -Codes, ?Tail)
%   Codes is what Goal writes to Stream, and then Tail.
with_output_to_chars(Goal, Stream, Codes, Tail) :-
    with_output_to(codes(Codes, Tail), ( current_output(Stream), Goal )).

%!  atom_to_chars(+Atom, -Codes)
%   Codes is the text of Atom.
atom_to_chars(Atom, Codes) :-
    atom_to_chars(Atom, Codes, []).

%!  atom_to_chars(+Atom, -Codes, ?Tail)
%   Codes is the text of Atom, and then Tail.
atom_to_chars(Atom, Codes, Tail) :-
    must_be(atom, Atom),
    write_to_chars(Atom, Codes, Tail).

%!  number_to_chars(+Number, -Codes)
%   Codes is the text of Number.
number_to_chars(Number, Codes) :-
    number_to_chars(Number, Codes, []).

%!  number_to_chars(+Number, -Codes, ?Tail)
%   Codes is the text of Number, and then Tail.
number_to_chars(Number, Codes, Tail) :-
    must_be(number, Number),
    write_to_chars(Number, Codes, Tail).
