% The predicates that load files, all of which are load_files/2 with options.

:- module('$consult',
          [ consult/1,
            '[|]'/2,
            ensure_loaded/1,
            load_files/1,
            load_files/2,
            use_module/1,
            use_module/2,
            autoload/1,
            autoload/2,
            reexport/1,
            reexport/2,
            exists_source/1,
            exists_source/2,
            unload_file/1,
            make/0,
            '$find_aliased'/2
          ]).

:- meta_predicate
    consult(:), '[|]'(:, :), ensure_loaded(:), load_files(:), load_files(:, +),
    use_module(:), use_module(:, +), autoload(:), autoload(:, +), reexport(:), reexport(:, +).

%!  consult(:Files)
%   Loads source files, replacing what an earlier load of each defined.
consult(Files) :-
    load_files(Files, []).

%!  '[|]'(:File, :Files)
%   A list of files, called as a goal, consults them.
[File|Files] :-
    load_files([File|Files], []).

%!  ensure_loaded(:Files)
%   Loads the files that have not been loaded yet.
ensure_loaded(Files) :-
    load_files(Files, [if(not_loaded)]).

%!  use_module(:Files)
%   Loads modules if need be, and imports all that they export.
use_module(Files) :-
    load_files(Files, [if(not_loaded)]).

%!  use_module(:File, +Imports)
%   Imports only a list of exports, or all except(List); `Name/Arity as NewName` renames one.
use_module(File, Imports) :-
    load_files(File, [if(not_loaded), imports(Imports)]).

%!  autoload(:Files)
%   The same as use_module/1.
autoload(Files) :-
    use_module(Files).

%!  autoload(:File, +Imports)
%   The same as use_module/2.
autoload(File, Imports) :-
    use_module(File, Imports).

%!  reexport(:Files)
%   Like use_module/1, and exports what it imports.
reexport(Files) :-
    load_files(Files, [if(not_loaded), reexport(true)]).

%!  reexport(:File, +Imports)
%   Like use_module/2, and exports what it imports.
reexport(File, Imports) :-
    load_files(File, [if(not_loaded), imports(Imports), reexport(true)]).

%!  load_files(:Files)
%   The same as consult/1.
load_files(Files) :-
    load_files(Files, []).

%!  load_files(:Files, +Options)
%   Loads files, with the options if/1, imports/1, reexport/1, must_be_module/1 and stream/1.
load_files(Files, Options) :-
    (   is_list(Options)
    ->  load_specs(Files, user, Options)
    ;   must_be(list, Options)
    ).

load_specs(Specs, _, _) :-
    var(Specs),
    !,
    throw(error(instantiation_error, _)).
load_specs(Module:Specs, _, Options) :-
    !,
    (   atom(Module)
    ->  load_specs(Specs, Module, Options)
    ;   must_be(atom, Module)
    ).
load_specs([], _, _) :- !.
load_specs([Spec|Specs], Module, Options) :-
    !,
    load_specs(Spec, Module, Options),
    load_specs(Specs, Module, Options).
load_specs(Spec, Module, Options) :-
    load_spec(Spec, Module, Options, Loaded),
    (   Loaded \== []
    ->  option_value(Options, imports(Imports), all),
        option_value(Options, reexport(Reexport), false),
        '$import_module'(Module, Loaded, Imports, Reexport)
    ;   option_value(Options, must_be_module(true), false)
    ->  throw(error(domain_error(module_file, Spec), _))
    ;   true
    ).

option_value([], Option, Default) :-
    arg(1, Option, Default).
option_value([First|Options], Option, Default) :-
    (   functor(Option, Name, 1),
        functor(First, Name, 1)
    ->  Option = First
    ;   option_value(Options, Option, Default)
    ).

% Loaded is the module that the source declares, or [].
load_spec(Spec, Module, Options, Loaded) :-
    option_value(Options, stream(Stream), []),
    Stream \== [],
    !,
    read_string(Stream, _, Text),
    format(atom(Name), '~w', [Spec]),
    load_text(Name, Text, Module, Loaded).
load_spec(user, Module, _, Loaded) :-
    !,
    typed_lines(Lines),
    joined(Lines, Text),
    flag('$user_sources', Count, Count + 1),
    Number is Count + 1,
    atomic_list_concat(['user://', Number], Name),
    load_text(Name, Text, Module, Loaded).
load_spec(library(Name), _, _, Loaded) :-
    embedded(Name, Module),
    !,
    Loaded = Module.
load_spec(Spec, _, Options, []) :-
    option_value(Options, if(exists), true),
    \+ exists_source(Spec),
    !.
load_spec(Spec, Module, Options, Loaded) :-
    '$source_path'(Spec, Path),
    option_value(Options, if(Condition), true),
    (   is_current(Path, Condition)
    ->  true
    ;   '$load_source'(file(Path), Module)
    ),
    declared_module(Path, Loaded).

load_text(Name, Text, Module, Loaded) :-
    '$load_source'(text(Name, Text), Module),
    declared_module(Name, Loaded).

declared_module(Path, Module) :-
    (   '$source'(Path, Declared, _, _)
    ->  Module = Declared
    ;   Module = []
    ).

typed_lines(Lines) :-
    read_line_to_string(user_input, Line),
    (   (   Line == end_of_file
        ;   normalize_space(atom('end_of_file.'), Line)
        )
    ->  Lines = []
    ;   Lines = [Line, "\n"|Rest],
        typed_lines(Rest)
    ).

joined(Parts, Text) :-
    atomic_list_concat(Parts, Atom),
    atom_string(Atom, Text).

% A file that is being loaded counts as loaded, so files may load one another.
is_current(Path, Condition) :-
    '$source'(Path, _, _, _),
    (   Condition == not_loaded
    ;   Condition \== true,
        \+ '$source_changed'(Path)
    ;   '$readings'(Readings),
        memberchk(reading(_, Path, _, _, _), Readings)
    ).

embedded(Spec, Module) :-
    '$path_text'(Spec, Name),
    (   '$library_module'(Name, Module)
    ->  true
    ;   built_in_library(Name),
        Module = []
    ).

% Libraries of SWI-Prolog whose common predicates are built in here.
built_in_library(dialect).
built_in_library(make).
built_in_library(system).
built_in_library(time).

% Finds Alias(Name) through user:file_search_path/2.
'$find_aliased'(Spec, Path) :-
    aliased_name(Spec, 0, Name),
    '$find_source'(Name, Path),
    !.

% The depth ends a circle of aliases.
aliased_name(Spec, Depth, Name) :-
    (   compound(Spec),
        Spec =.. [Alias, Relative]
    ->  Depth < 16,
        Deeper is Depth + 1,
        alias_folder(Alias, FolderSpec),
        aliased_name(FolderSpec, Deeper, Folder),
        '$path_text'(Relative, Rest),
        '$path_text'(Folder/Rest, Name)
    ;   '$path_text'(Spec, Name)
    ).

alias_folder(Alias, Folder) :-
    current_predicate(user:file_search_path/2),
    user:file_search_path(Alias, Folder).
alias_folder(library, Folder) :-
    current_predicate(user:library_directory/1),
    user:library_directory(Folder).

%!  exists_source(+Spec)
%   Spec names a source file or a library that can be loaded.
exists_source(Spec) :-
    exists_source(Spec, _).

%!  exists_source(+Spec, -Path)
%   Path is the source file that Spec names.
exists_source(Spec, Path) :-
    (   nonvar(Spec),
        Spec = library(Name),
        embedded(Name, _)
    ->  format(atom(Path), '~w', [Spec])
    ;   catch('$source_path'(Spec, Path), error(existence_error(source_sink, _), _), fail)
    ).

%!  unload_file(+File)
%   Removes the clauses that were loaded from File.
unload_file(Spec) :-
    (   (   atom(Spec),
            '$source'(Spec, _, _, _)
        ->  Path = Spec
        ;   exists_source(Spec, Path)
        )
    ->  '$unload_source'(Path)
    ;   true
    ).

%!  make
%   Loads again each file that has changed since it was loaded.
make :-
    forall(( '$source'(Path, _, Context, _),
             '$source_changed'(Path)
           ),
           ( load_files(Context:Path, []),
             print_message(informational, reloaded(Path))
           )).
