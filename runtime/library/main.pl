% Scripts: calling main/1 with the command line, and parsing its options. If the
% caller defines opt_type(Flag, Name, Type), the parse is guided by it, with
% opt_help/2 and opt_meta/2 for the usage text.

:- module(prolog_main,
          [ argv_options/3, argv_options/4, argv_usage/1,
            cli_parse_debug_options/2, main/0
          ]).

:- meta_predicate(argv_options(:, -, -)).
:- meta_predicate(argv_options(:, -, -, +)).
:- meta_predicate(argv_usage(:)).

%!  main
%   Calls the program's main/1 with the command-line arguments.
main :-
    current_prolog_flag(argv, Arguments),
    main_module(Module),
    call(Module:main, Arguments).

% A script that is a module need not export its main/1.
main_module(Module) :-
    (   \+ defined(user, main(_)),
        current_predicate(Other:main/1)
    ->  Module = Other
    ;   Module = user
    ).

defined(Module, Head) :-
    functor(Head, Name, Arity),
    current_predicate(Module:Name/Arity).

declared(Module, Head) :-
    defined(Module, Head),
    call(Module:Head).

%!  argv_options(:Argv, -Positional, -Options)
%   Splits Argv into options, as Name(Value), and the other arguments.
argv_options(Argv, Positional, Options) :-
    argv_options(Argv, Positional, Options, [on_error(halt(1))]).

%!  argv_options(:Argv, -Positional, -Options, +Settings)
%   Like argv_options/3, with on_error(error or halt(Code)) and options_after_arguments(Bool).
argv_options(Qualified, Positional, Options, Settings) :-
    strip_module(Qualified, Module, Argv),
    must_be(list, Argv),
    (   \+ defined(Module, opt_type(_, _, _))
    ->  unguided(Argv, Positional, Options)
    ;   Argv = [Only],
        help_flag(Only, Flag),
        \+ declared(Module, opt_type(Flag, _, _))
    ->  argv_usage(Module:debug),
        halt(0)
    ;   option(on_error(Reaction), Settings, error),
        option(options_after_arguments(Mixed), Settings, true),
        catch(guided(Argv, Module, Mixed, Positional, Options),
              error(opt_error(Problem), _),
              react(Reaction, Problem))
    ).

help_flag('-h', h).
help_flag('-?', ?).
help_flag('--help', help).

react(error, Problem) :-
    opt_error(Problem).
react(halt(Code), Problem) :-
    explain(Problem, Format, Arguments),
    print_message(error, format(Format, Arguments)),
    halt(Code).

explain(unknown_option(_:Flag), "Unknown option: ~w (-h for help)", [Flag]).
explain(missing_value(Flag, Type), "Option ~w needs a value of type ~w", [Flag, Type]).
explain(value_type(Flag, Type, Text), "Option ~w needs ~w, found ~w", [Flag, Type, Text]).

opt_error(Problem) :-
    throw(error(opt_error(Problem), _)).

unguided([], [], []).
unguided([Argument|Argv], Positional, Options) :-
    (   Argument == (--)
    ->  Positional = Argv,
        Options = []
    ;   atom_concat(--, Long, Argument)
    ->  (   assignment(Long, Flag, Text)
        ->  atom_codes(Text, Codes),
            name(Value, Codes)
        ;   atom_concat('no-', Flag, Long)
        ->  Value = false
        ;   Flag = Long,
            Value = true
        ),
        canonical(Flag, Name),
        Option =.. [Name, Value],
        Options = [Option|More],
        unguided(Argv, Positional, More)
    ;   Positional = [Argument|More],
        unguided(Argv, More, Options)
    ).

assignment(Long, Flag, Text) :-
    sub_atom(Long, Before, 1, After, =),
    !,
    sub_atom(Long, 0, Before, _, Flag),
    sub_atom(Long, _, After, 0, Text).

canonical(Flag, Name) :-
    atomic_list_concat(Words, -, Flag),
    atomic_list_concat(Words, '_', Name).

guided([], _, _, [], []).
guided([Argument|Argv], Module, Mixed, Positional, Options) :-
    (   Argument == (--)
    ->  Positional = Argv,
        Options = []
    ;   atom_concat(--, Long, Argument)
    ->  long_option(Long, Module, Argv, Rest, Option),
        Options = [Option|More],
        guided(Rest, Module, Mixed, Positional, More)
    ;   atom_chars(Argument, [-, Flag|Flags])
    ->  short_options([Flag|Flags], Module, Argv, Rest, Options, More),
        guided(Rest, Module, Mixed, Positional, More)
    ;   Mixed == true
    ->  Positional = [Argument|More],
        guided(Argv, Module, Mixed, More, Options)
    ;   Positional = [Argument|Argv],
        Options = []
    ).

long_option(Long, Module, Argv, Rest, Option) :-
    (   assignment(Long, Written, Text)
    ->  canonical(Written, Flag),
        flag_type(Module, Flag, Name, Type),
        convert(Long, Type, Text, Value),
        Rest = Argv
    ;   canonical(Long, Negated),
        \+ declared(Module, opt_type(Negated, _, _)),
        ( atom_concat(no_, Flag, Negated) ; atom_concat(no, Flag, Negated) ),
        declared(Module, opt_type(Flag, Name, Type)),
        switch(Type, On)
    ->  ( On == true -> Value = false ; Value = true ),
        Rest = Argv
    ;   canonical(Long, Flag),
        flag_type(Module, Flag, Name, Type),
        next_value(Flag, Type, Argv, Rest, Value)
    ),
    Option =.. [Name, Value].

short_options([], _, Argv, Argv, Options, Options).
short_options([Flag|Flags], Module, Argv, Rest, [Option|Options], Tail) :-
    flag_type(Module, Flag, Name, Type),
    Option =.. [Name, Value],
    (   switch(Type, Value)
    ->  short_options(Flags, Module, Argv, Rest, Options, Tail)
    ;   Flags == []
    ->  next_value(Flag, Type, Argv, Rest, Value),
        Options = Tail
    ;   atom_chars(Text, Flags),
        convert(Flag, Type, Text, Value),
        Rest = Argv,
        Options = Tail
    ).

flag_type(Module, Flag, Name, Type) :-
    (   declared(Module, opt_type(Flag, Name, Type))
    ->  true
    ;   opt_error(unknown_option(Module:Flag))
    ).

switch(boolean, true).
switch(boolean(Value), Value).

next_value(Flag, Type, Argv, Rest, Value) :-
    (   switch(Type, Value)
    ->  Rest = Argv
    ;   Argv = [Text|Rest]
    ->  convert(Flag, Type, Text, Value)
    ;   opt_error(missing_value(Flag, Type))
    ).

convert(Flag, Type, Text, Value) :-
    (   parse(Type, Text, Value)
    ->  true
    ;   opt_error(value_type(Flag, Type, Text))
    ).

parse(Either, Text, Value) :-
    Either =.. ['|'|Types],
    member(Type, Types),
    parse(Type, Text, Value).
parse(boolean, Text, Value) :-
    downcase_atom(Text, Word),
    (   memberchk(Word, [true, yes, on, y, '1'])
    ->  Value = true
    ;   memberchk(Word, [false, no, off, n, '0']),
        Value = false
    ).
parse(boolean(_), Text, Value) :- parse(boolean, Text, Value).
parse(number, Text, Value) :- atom_number(Text, Value).
parse(integer, Text, Value) :- atom_number(Text, Value), integer(Value).
parse(nonneg, Text, Value) :- parse(integer, Text, Value), Value >= 0.
parse(natural, Text, Value) :- parse(integer, Text, Value), Value >= 1.
parse(float, Text, Value) :- atom_number(Text, Number), Value is float(Number).
parse(between(Low, High), Text, Value) :-
    (   ( float(Low) ; float(High) )
    ->  parse(float, Text, Value)
    ;   parse(integer, Text, Value)
    ),
    is_of_type(between(Low, High), Value).
parse(atom, Text, Text).
parse(oneof(Atoms), Text, Text) :- memberchk(Text, Atoms).
parse(string, Text, Value) :- atom_string(Text, Value).
parse(file, Text, Text).
parse(file(Access), Text, Text) :- ( Text == (-) ; access_file(Text, Access) ).
parse(term, Text, Value) :- term_to_atom(Value, Text).
parse(term(Options), Text, Value) :- term_string(Value, Text, Options).

%!  argv_usage(:Level)
%   Writes the options that opt_type/3 declares to standard error.
argv_usage(Qualified) :-
    strip_module(Qualified, Module, _),
    forall(help_text(Module, help(header), Header),
           format(user_error, '~w~n', [Header])),
    (   help_text(Module, help(usage), Usage)
    ->  true
    ;   Usage = ' [options]'
    ),
    format(user_error, 'Usage:~w~n~nOptions:~n', [Usage]),
    findall(Name, declared(Module, opt_type(_, Name, _)), Mentioned),
    list_to_set(Mentioned, Names),
    maplist(describe(Module), Names),
    forall(help_text(Module, help(footer), Footer),
           format(user_error, '~n~w~n', [Footer])).

help_text(Module, Subject, Text) :-
    once(declared(Module, opt_help(Subject, Text))).

describe(Module, Name) :-
    findall(Spelling, spelling(Module, Name, Spelling), Spellings),
    atomic_list_concat(Spellings, ', ', Flags),
    (   help_text(Module, Name, Help)
    ->  true
    ;   Help = ''
    ),
    format(user_error, '~w ~t~28|~w~n', [Flags, Help]).

spelling(Module, Name, Spelling) :-
    declared(Module, opt_type(Flag, Name, Type)),
    (   atom_length(Flag, 1)
    ->  Dashes = (-), Joint = ' '
    ;   Dashes = (--), Joint = (=)
    ),
    (   switch(Type, _)
    ->  atom_concat(Dashes, Flag, Spelling)
    ;   (   declared(Module, opt_meta(Name, Meta))
        ->  true
        ;   functor(Type, Kind, _),
            upcase_atom(Kind, Meta)
        ),
        atomic_list_concat([Dashes, Flag, Joint, Meta], Spelling)
    ).

%!  cli_parse_debug_options(+Options0, -Options)
%   Switches on the topics of each debug(Topics) option; Options holds the rest.
cli_parse_debug_options(Options0, Options) :-
    exclude(debug_option, Options0, Options).

debug_option(debug(Topics)) :-
    atomic_list_concat(Texts, ',', Topics),
    forall(member(Text, Texts),
           ( term_to_atom(Topic, Text),
             debug(Topic)
           )).
