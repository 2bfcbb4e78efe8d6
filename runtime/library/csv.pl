% Comma-separated values (RFC 4180), read to and written from terms such as
% row(a, 1). Options are compiled once into a csv_options/9 term.

:- module(csv,
          [ csv//1, csv//2, csv_options/2, csv_read_file/2, csv_read_file/3,
            csv_read_file_row/3, csv_read_row/3, csv_read_stream/3,
            csv_write_file/2, csv_write_file/3, csv_write_stream/3
          ]).

%!  csv_options(-Compiled, +Options)
%   Compiles separator, strip, ignore_quotes, convert, case, functor, arity, match_arity and skip_header for csv_read_row/3.
csv_options(csv_options(Separator, Strip, IgnoreQuotes, Convert, Case, Functor,
                        Arity, MatchArity, Header), Options) :-
    option(separator(Separator), Options, 0',),
    option(strip(Strip), Options, false),
    option(ignore_quotes(IgnoreQuotes), Options, false),
    option(convert(Convert), Options, true),
    option(case(Case), Options, preserve),
    option(functor(Functor), Options, row),
    option(arity(Arity), Options, _),
    option(match_arity(MatchArity), Options, true),
    option(skip_header(Header), Options, _),
    must_be(integer, Separator),
    must_be(oneof([preserve, down, up]), Case).

%!  csv(?Rows)//
%   Rows in CSV notation.
csv(Rows) -->
    csv(Rows, []).

%!  csv(?Rows, +Options)//
%   Reads Rows, or writes them if they are ground.
csv(Rows, Options) -->
    { csv_options(Compiled, Options) },
    (   { ground(Rows) }
    ->  { arg(1, Compiled, Separator) },
        write_rows(Rows, Separator)
    ;   { arg(9, Compiled, Comment) },
        header(Comment),
        rows(Compiled, Rows)
    ).

header(Comment) -->
    (   { nonvar(Comment) }
    ->  comment_lines(Comment),
        blank_lines
    ;   []
    ).

comment_lines(Comment) -->
    (   atom(Comment)
    ->  string_without(`\r\n`, _),
        line_end,
        comment_lines(Comment)
    ;   []
    ).

blank_lines --> ( \+ eos, line_end -> blank_lines ; [] ).

line_end --> `\r\n`, !.
line_end --> `\n`, !.
line_end --> `\r`, !.
line_end --> eos.

rows(Compiled, Rows) -->
    (   eos
    ->  { Rows = [] }
    ;   row(Compiled, Row),
        { Rows = [Row|More] },
        rows(Compiled, More)
    ).

row(Compiled, Row) -->
    fields(Compiled, Fields),
    { Compiled = csv_options(_, _, _, _, _, Functor, Arity, MatchArity, _),
      Row =.. [Functor|Fields],
      length(Fields, Count),
      (   ( Arity = Count ; MatchArity == false )
      ->  true
      ;   domain_error(row_arity(Arity), Count)
      )
    }.

fields(Compiled, [Value|Values]) -->
    { Compiled = csv_options(Separator, Strip, IgnoreQuotes, Convert, Case,
                             _, _, _, _) },
    (   { IgnoreQuotes == false },
        `"`
    ->  quoted(Codes)
    ;   bare(Separator, Raw),
        { strip(Strip, Raw, Codes) }
    ),
    { value(Convert, Case, Codes, Value) },
    (   [Separator]
    ->  fields(Compiled, Values)
    ;   line_end,
        { Values = [] }
    ).

quoted(Codes) -->
    [Code],
    (   { Code \== 0'" }
    ->  { Codes = [Code|More] },
        quoted(More)
    ;   `"`
    ->  { Codes = [Code|More] },
        quoted(More)
    ;   { Codes = [] }
    ).

bare(Separator, Codes) -->
    (   [Code],
        { Code \== Separator, Code \== 0'\n, Code \== 0'\r }
    ->  { Codes = [Code|More] },
        bare(Separator, More)
    ;   { Codes = [] }
    ).

strip(false, Codes, Codes).
strip(true, Raw, Codes) :-
    string_codes(Text, Raw),
    split_string(Text, "", " \t", [Stripped]),
    string_codes(Stripped, Codes).

value(Convert, Case, Codes, Value) :-
    (   Convert == true,
        name(Number, Codes),
        number(Number)
    ->  Value = Number
    ;   atom_codes(Atom, Codes),
        change_case(Case, Atom, Value)
    ).

change_case(preserve, Atom, Atom).
change_case(down, Atom, Lower) :- downcase_atom(Atom, Lower).
change_case(up, Atom, Upper) :- upcase_atom(Atom, Upper).

write_rows([], _) --> [].
write_rows([Row|Rows], Separator) -->
    { Row =.. [_|Fields] },
    write_fields(Fields, Separator),
    `\r\n`,
    write_rows(Rows, Separator).

write_fields([], _) --> [].
write_fields([Field|Fields], Separator) -->
    {   ( atom(Field) ; string(Field) )
    ->  atom_codes(Field, Codes)
    ;   number_codes(Field, Codes)
    },
    (   { member(Code, Codes),
          memberchk(Code, [Separator|`"\n\r`])
        }
    ->  `"`, escaped(Codes), `"`
    ;   escaped(Codes)
    ),
    (   { Fields == [] }
    ->  []
    ;   [Separator],
        write_fields(Fields, Separator)
    ).

escaped([]) --> [].
escaped([Code|Codes]) -->
    ( { Code == 0'" } -> `""` ; [Code] ),
    escaped(Codes).

% A file whose name ends in .tsv has tabs, unless the options say otherwise.
file_options(File, Options0, Options) :-
    (   atomic(File),
        downcase_atom(File, Name),
        sub_atom(Name, _, _, 0, '.tsv'),
        \+ option(separator(_), Options0)
    ->  Options = [separator(0'\t)|Options0]
    ;   Options = Options0
    ).

%!  csv_read_file(+File, -Rows)
%   Rows are the records of File.
csv_read_file(File, Rows) :-
    csv_read_file(File, Rows, []).

%!  csv_read_file(+File, -Rows, +Options)
%   Like csv_read_file/2, with the options of csv_options/2 and open/4.
csv_read_file(File, Rows, Options0) :-
    file_options(File, Options0, Options),
    phrase_from_file(csv(Found, Options), File, Options),
    Rows = Found.

%!  csv_read_stream(+Stream, -Rows, +Options)
%   Rows are the remaining records of Stream.
csv_read_stream(Stream, Rows, Options) :-
    phrase_from_stream(csv(Found, Options), Stream),
    Rows = Found.

%!  csv_read_file_row(+File, -Row, +Options)
%   Enumerates the records of File; the option line(N) gives their number.
csv_read_file_row(File, Row, Options) :-
    csv_read_file(File, Rows, [match_arity(false)|Options]),
    option(line(Line), Options, _),
    nth1(Line, Rows, Row).

%!  csv_read_row(+Stream, -Row, +Compiled)
%   Row is the next record of Stream, or `end_of_file`.
csv_read_row(Stream, Row, Compiled) :-
    read_line_to_codes(Stream, Line),
    (   Line == end_of_file
    ->  Row = end_of_file
    ;   complete_row(Line, Stream, Compiled, Found),
        Row = Found
    ).

% A line that does not parse may end inside a quoted field.
complete_row(Codes, Stream, Compiled, Row) :-
    (   row(Compiled, Row, Codes, [])
    ->  true
    ;   aggregate_all(count, member(0'", Codes), Quotes),
        Quotes mod 2 =:= 1,
        read_line_to_codes(Stream, Line),
        Line \== end_of_file,
        append(Codes, [0'\n|Line], Longer),
        complete_row(Longer, Stream, Compiled, Row)
    ).

%!  csv_write_file(+File, +Rows)
%   Writes Rows to File.
csv_write_file(File, Rows) :-
    csv_write_file(File, Rows, []).

%!  csv_write_file(+File, +Rows, +Options)
%   Like csv_write_file/2, with the options separator and encoding.
csv_write_file(File, Rows, Options0) :-
    file_options(File, Options0, Options),
    findall(encoding(Name), option(encoding(Name), Options), OpenOptions),
    setup_call_cleanup(open(File, write, Stream, OpenOptions),
                       csv_write_stream(Stream, Rows, Options),
                       close(Stream)).

%!  csv_write_stream(+Stream, +Rows, +Options)
%   Writes Rows to Stream.
csv_write_stream(Stream, Rows, Options) :-
    must_be(list, Rows),
    option(separator(Separator), Options, 0',),
    forall(member(Row, Rows),
           ( write_rows([Row], Separator, Codes, []),
             format(Stream, '~s', [Codes])
           )).
