% Finding files by name.

:- module('$files',
          [ absolute_file_name/2,
            absolute_file_name/3,
            directory_file_path/3,
            tmp_file_stream/3
          ]).

%!  absolute_file_name(+Spec, -Path)
%   Path is the absolute name of Spec, which need not exist.
absolute_file_name(Spec, Path) :-
    (   is_alias(Spec)
    ->  (   absolute_file_name(Spec, Found, [access(read), file_errors(fail)])
        ->  Path = Found
        ;   absolute_file_name(Spec, Path, [file_errors(fail)])
        )
    ;   absolute_file_name(Spec, Path, [])
    ).

%!  absolute_file_name(+Spec, -Path, +Options)
%   Finds a file or `Alias(File)`, with the options `extensions`, `file_type`, `access`, `relative_to`, `expand`, `solutions` and `file_errors`.
absolute_file_name(Spec, Options, Path) :-
    is_list(Options),
    \+ is_list(Path),
    !,
    absolute_file_name(Spec, Path, Options).
absolute_file_name(Spec, Path, Options) :-
    must_be(list, Options),
    (   memberchk(solutions(all), Options)
    ->  findall(Found, located(Spec, Options, Found), Repeated),
        list_to_set(Repeated, Paths)
    ;   located(Spec, Options, Found)
    ->  Paths = [Found]
    ;   Paths = []
    ),
    (   Paths == [],
        \+ memberchk(file_errors(fail), Options)
    ->  throw(error(existence_error(source_sink, Spec), _))
    ;   member(Path, Paths)
    ).

located(Spec, Options, Path) :-
    extensions(Options, Extensions),
    base_directory(Options, Directory),
    spelled(Spec, 0, Pattern),
    (   memberchk(expand(true), Options)
    ->  expand_file_name(Pattern, Names),
        member(Name, Names)
    ;   Name = Pattern
    ),
    '$absolute_path'(Name, Directory, Base),
    (   demands_something(Options)
    ->  member(Extension, Extensions)
    ;   Extensions = [Extension|_]
    ),
    file_name_extension(Base, Extension, Path),
    suits(Options, Path).

is_alias(Spec) :-
    compound(Spec),
    compound_name_arity(Spec, _, 1).

% The depth stops an alias that is defined by itself.
spelled(Spec, Depth, Name) :-
    (   is_alias(Spec)
    ->  Depth < 32,
        Deeper is Depth + 1,
        Spec =.. [Alias, Inner],
        current_predicate(user:file_search_path/2),
        user:file_search_path(Alias, Place),
        spelled(Place, Deeper, Directory),
        segments(Inner, File),
        directory_file_path(Directory, File, Name)
    ;   segments(Spec, Name)
    ).

segments(Spec, Name) :-
    (   nonvar(Spec),
        Spec = Directory/File
    ->  segments(Directory, Left),
        segments(File, Right),
        atomic_list_concat([Left, Right], /, Name)
    ;   atom_string(Spec, String),
        atom_string(Name, String)
    ).

extensions(Options, Extensions) :-
    (   memberchk(extensions(Given), Options),
        Given \== []
    ->  must_be(list, Given),
        append(Given, [''], Extensions)
    ;   memberchk(file_type(Type), Options),
        memberchk(Type, [prolog, source])
    ->  Extensions = [pl, prolog, '']
    ;   Extensions = ['']
    ).

base_directory(Options, Directory) :-
    (   memberchk(relative_to(Place), Options)
    ->  (   exists_file(Place)
        ->  file_directory_name(Place, Directory)
        ;   Directory = Place
        )
    ;   prolog_load_context(directory, Loading)
    ->  Directory = Loading
    ;   Directory = '.'
    ).

demands_something(Options) :-
    (   memberchk(file_type(directory), Options)
    ->  true
    ;   memberchk(access(Mode), Options),
        Mode \== none
    ).

suits(Options, Path) :-
    (   memberchk(file_type(directory), Options)
    ->  exists_directory(Path)
    ;   demands_something(Options)
    ->  \+ exists_directory(Path)
    ;   true
    ),
    forall(member(access(Mode), Options), access_file(Path, Mode)).

%!  directory_file_path(?Directory, ?File, ?Path)
%   Path is File in Directory.
directory_file_path(Directory, File, Path) :-
    (   nonvar(Directory),
        nonvar(File)
    ->  (   (   is_absolute_file_name(File)
            ;   Directory == '.'
            ;   Directory == ''
            )
        ->  Path = File
        ;   with_slash(Directory, Prefix),
            atom_concat(Prefix, File, Path)
        )
    ;   nonvar(Directory)
    ->  with_slash(Directory, Prefix),
        atom_concat(Prefix, File, Path)
    ;   nonvar(File)
    ->  atom_concat(/, File, Suffix),
        atom_concat(Directory, Suffix, Path)
    ;   file_directory_name(Path, Directory),
        file_base_name(Path, File)
    ).

with_slash(Directory, Prefix) :-
    (   sub_atom(Directory, _, 1, 0, /)
    ->  Prefix = Directory
    ;   atom_concat(Directory, /, Prefix)
    ).

%!  tmp_file_stream(+Encoding, -File, -Stream)
%   Opens a new temporary file as `text`, `binary` or an encoding; also `tmp_file_stream(-File, -Stream, +Options)`.
tmp_file_stream(File, Stream, Options) :-
    is_list(Options),
    !,
    option(encoding(Encoding), Options, text),
    option(extension(Extension), Options, ''),
    open_temporary(Encoding, Extension, File, Stream).
tmp_file_stream(Encoding, File, Stream) :-
    open_temporary(Encoding, '', File, Stream).

open_temporary(Encoding, Extension, File, Stream) :-
    must_be(atom, Encoding),
    '$create_tmp_file'(Extension, File),
    (   memberchk(Encoding, [binary, octet])
    ->  open(File, write, Stream, [type(binary)])
    ;   open(File, write, Stream, [encoding(Encoding)])
    ).
