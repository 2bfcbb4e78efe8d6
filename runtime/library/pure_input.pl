% Running a grammar over a file or stream. The input is read in full before the
% grammar starts, so a place in it is known only by its distance from the end.

:- module(pure_input,
          [ lazy_list_character_count//1, lazy_list_location//1,
            phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2,
            stream_to_lazy_list/2, syntax_error//1
          ]).

:- meta_predicate(phrase_from_file(//, +)).
:- meta_predicate(phrase_from_file(//, +, +)).
:- meta_predicate(phrase_from_stream(//, +)).

%!  phrase_from_file(:Grammar, +File)
%   Grammar accepts the codes of File.
phrase_from_file(Grammar, File) :-
    phrase_from_file(Grammar, File, []).

%!  phrase_from_file(:Grammar, +File, +Options)
%   Like phrase_from_file/2, opening File with Options.
phrase_from_file(Grammar, File, Options) :-
    read_file_to_codes(File, Codes, Options),
    phrase(Grammar, Codes).

%!  phrase_from_stream(:Grammar, +Stream)
%   Grammar accepts the rest of Stream.
phrase_from_stream(Grammar, Stream) :-
    read_stream_to_codes(Stream, Codes),
    phrase(Grammar, Codes).

%!  stream_to_lazy_list(+Stream, -Codes)
%   Codes is the rest of Stream, read at once.
stream_to_lazy_list(Stream, Codes) :-
    read_stream_to_codes(Stream, Codes).

%!  lazy_list_character_count(-Place)//
%   Place is end_of_file-N, where N codes are left.
lazy_list_character_count(end_of_file-Left, Here, Here) :-
    '$skip_list'(Left, Here, _).

%!  lazy_list_location(-Place)//
%   The same as lazy_list_character_count//1.
lazy_list_location(Place) -->
    lazy_list_character_count(Place).

%!  syntax_error(+Message)//
%   Raises a syntax error at the current place.
syntax_error(Message) -->
    lazy_list_location(Place),
    { throw(error(syntax_error(Message), Place)) }.
