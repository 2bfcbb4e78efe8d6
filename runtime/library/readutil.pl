% Reading whole lines, streams and files.

:- module(read_util,
          [ read_file_to_codes/3, read_file_to_string/3, read_file_to_terms/3,
            read_line_to_codes/2, read_line_to_codes/3, read_line_to_string/2,
            read_stream_to_codes/2, read_stream_to_codes/3, '$with_file'/4
          ]).

:- meta_predicate('$with_file'(+, +, -, 0)).

%!  read_line_to_string(+Stream, -String)
%   String is the next line without its line end, or `end_of_file`.
read_line_to_string(Stream, String) :-
    read_string(Stream, "\n", "\r", Separator, Line),
    (   Separator =:= -1,
        Line == ""
    ->  String = end_of_file
    ;   String = Line
    ).

%!  read_line_to_codes(+Stream, -Codes)
%   Codes is the next line without its line end, or `end_of_file`.
read_line_to_codes(Stream, Codes) :-
    '$read_line'(Stream, codes, Codes).

%!  read_line_to_codes(+Stream, -Codes, ?Tail)
%   Codes is the next line with its line end and then Tail, which is [] at the end of the stream.
read_line_to_codes(Stream, Codes, Tail) :-
    read_string(Stream, "\n", "", Separator, Line),
    (   Separator =:= -1
    ->  Tail = [],
        codes(Line, Codes, [])
    ;   codes(Line, Codes, [0'\n|Tail])
    ).

codes(String, Codes, Tail) :-
    string_codes(String, Closed),
    (   Tail == []
    ->  Codes = Closed
    ;   append(Closed, Tail, Codes)
    ).

%!  read_stream_to_codes(+Stream, -Codes)
%   Codes is the rest of Stream.
read_stream_to_codes(Stream, Codes) :-
    read_stream_to_codes(Stream, Codes, []).

%!  read_stream_to_codes(+Stream, -Codes, ?Tail)
%   Codes is the rest of Stream and then Tail.
read_stream_to_codes(Stream, Codes, Tail) :-
    read_string(Stream, _, String),
    codes(String, Codes, Tail).

%!  read_file_to_string(+File, -String, +Options)
%   String is the content of File.
read_file_to_string(File, String, Options) :-
    '$with_file'(File, Options, Stream, read_string(Stream, _, Content)),
    String = Content.

%!  read_file_to_codes(+File, -Codes, +Options)
%   Codes is the content of File, followed by the option tail(Tail).
read_file_to_codes(File, Codes, Options) :-
    read_file_to_string(File, String, Options),
    option(tail(Tail), Options, []),
    codes(String, Codes, Tail).

%!  read_file_to_terms(+File, -Terms, +Options)
%   Terms holds the terms in File, followed by the option tail(Tail).
read_file_to_terms(File, Terms, Options) :-
    must_be(list, Options),
    option(tail(Tail), Options, []),
    include(option_for(read), Options, ReadOptions),
    '$with_file'(File, Options, Stream,
                 read_terms(Stream, ReadOptions, Found, Tail)),
    Terms = Found.

read_terms(Stream, Options, Terms, Tail) :-
    read_term(Stream, Term, Options),
    (   Term == end_of_file
    ->  Terms = Tail
    ;   Terms = [Term|More],
        read_terms(Stream, Options, More, Tail)
    ).

% Runs Goal once with Stream open on the file that Spec names.
'$with_file'(Spec, Options, Stream, Goal) :-
    must_be(list, Options),
    include(option_for(path), Options, PathOptions),
    include(option_for(open), Options, OpenOptions),
    (   atomic(Spec),
        PathOptions == []
    ->  File = Spec
    ;   absolute_file_name(Spec, File, [access(read)|PathOptions])
    ),
    setup_call_cleanup(open(File, read, Stream, OpenOptions),
                       once(Goal),
                       close(Stream)).

option_for(Step, Option) :-
    (   Option = (Name=_)
    ->  true
    ;   functor(Option, Name, _)
    ),
    step(Name, Step).

step(extensions, path).
step(file_type, path).
step(relative_to, path).
step(bom, open).
step(encoding, open).
step(eof_action, open).
step(newline, open).
step(type, open).
step(back_quotes, read).
step(double_quotes, read).
step(module, read).
step(syntax_errors, read).
