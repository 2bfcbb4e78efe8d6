% The properties of predicates, clauses, modules and source files.

:- module('$reflection',
          [ current_predicate/2,
            predicate_property/2,
            nth_clause/3,
            clause_property/2,
            module_property/2,
            import_module/2,
            default_module/2,
            source_file/1,
            source_file/2,
            source_file_property/2,
            prolog_load_context/2
          ]).

:- meta_predicate current_predicate(?, :), predicate_property(:, ?), nth_clause(:, ?, ?), source_file(:, ?).

%!  current_predicate(?Name, :Head)
%   Head is the most general goal of a defined predicate that is called Name.
current_predicate(Name, Qualified) :-
    split(Qualified, Module, Head),
    (   var(Head)
    ->  current_predicate(Module:Name/Arity),
        functor(Head, Name, Arity)
    ;   callable(Head),
        functor(Head, Name, Arity),
        (   var(Module)
        ->  current_predicate(Module:Name/Arity)
        ;   '$predicate_properties'(Module, Head, _)
        )
    ).

% Like strip_module/3, but the module may be unbound.
split(Qualified, Module, Head) :-
    strip_module(Qualified, Known, Rest),
    (   nonvar(Rest),
        Rest = Unknown:Inner,
        var(Unknown)
    ->  Module = Unknown,
        Head = Inner
    ;   Module = Known,
        Head = Rest
    ).

%!  predicate_property(:Head, ?Property)
%   Head's predicate has a property such as dynamic, built_in or number_of_clauses(N).
predicate_property(Qualified, Property) :-
    split(Qualified, Module, Head),
    (   ( var(Module) ; var(Head) )
    ->  some_head(Module, Head, Property)
    ;   callable(Head)
    ),
    (   '$predicate_properties'(Module, Head, Properties)
    ->  (   var(Property)
        ->  element(Properties, Property)
        ;   derived(Property, Module, Head, Properties)
        ->  true
        )
    ;   Property == undefined
    ->  true
    ;   nonvar(Property),
        Property = implementation_module(Module)
    ).

some_head(Module, Head, _) :-
    current_predicate(_, Module:Head).
some_head(Module, Head, Property) :-
    ( Module == system ; Property == built_in ; Property == system ; Property == iso ),
    !,
    ignore(Module = system),
    '$system_predicates'(Indicators),
    element(Indicators, Name/Arity),
    functor(Head, Name, Arity),
    current_predicate(system:Name/Arity).

derived(implementation_module(Home), Module, _, Properties) :-
    !,
    (   element(Properties, imported_from(From))
    ->  Home = From
    ;   Home = Module
    ).
derived(number_of_rules(Count), Module, Head, Properties) :-
    !,
    element(Properties, interpreted),
    aggregate_all(count, ( nth_clause(Module:Head, _, Clause), \+ clause_property(Clause, fact) ), Count).
derived(Property, _, _, Properties) :-
    element(Properties, Property).

% Leaves no choicepoint at the last element.
element([First|Rest], Element) :-
    element(Rest, First, Element).

element([], Element, Element).
element([Next|Rest], First, Element) :-
    (   Element = First
    ;   element(Rest, Next, Element)
    ).

one_of(Properties, Property) :-
    (   var(Property)
    ->  element(Properties, Property)
    ;   once(element(Properties, Property))
    ).

%!  nth_clause(:Head, ?Index, ?Reference)
%   Reference is the clause of Head's predicate at Index, counting from 1.
nth_clause(Qualified, Index, Reference) :-
    split(Qualified, Module, Head),
    (   var(Reference)
    ->  '$nth_clause'(Module, Head, Index, Reference)
    ;   '$clause_index'(Reference, Index),
        clause_property(Reference, predicate(Home:Name/Arity)),
        (   var(Head),
            nonvar(Module),
            Module \== Home
        ->  Head = Home:Plain
        ;   Head = Plain,
            ignore(Module = Home)
        ),
        functor(Plain, Name, Arity)
    ).

%!  clause_property(+Reference, ?Property)
%   The clause has a property such as fact, erased, file(File) or line_count(Line).
clause_property(Reference, Property) :-
    '$clause_properties'(Reference, Properties),
    one_of(Properties, Property).

%!  module_property(?Module, ?Property)
%   The module has a property: class/1, file/1, exports/1 or exported_operators/1.
module_property(Module, Property) :-
    current_module(Module),
    '$exports'(Module, Predicates, Operators),
    Exports = [exports(Predicates), exported_operators(Operators)],
    (   '$source'(File, Module, _, _)
    ->  Properties = [class(user), file(File)|Exports]
    ;   Module == system
    ->  Properties = [class(system)|Exports]
    ;   '$is_library'(Module)
    ->  Properties = [class(library)|Exports]
    ;   Properties = [class(user)|Exports]
    ),
    one_of(Properties, Property).

%!  import_module(+Module, -Parent)
%   Module looks in Parent for the predicates that it lacks.
import_module(Module, Parent) :-
    must_be(atom, Module),
    Module \== system,
    (   ( Module == user ; '$is_library'(Module) )
    ->  Parent = system
    ;   Parent = user
    ).

%!  default_module(+Module, -Default)
%   Default is Module, and then each module that it inherits from.
default_module(Module, Default) :-
    (   Default = Module
    ;   import_module(Module, Parent),
        default_module(Parent, Default)
    ).

%!  source_file(?File)
%   File is the absolute path of a loaded file.
source_file(File) :-
    '$source'(File, _, _, _).

%!  source_file(:Head, ?File)
%   File holds clauses of Head's predicate.
source_file(Qualified, File) :-
    split(Qualified, Module, Head),
    (   ( var(Module) ; var(Head) )
    ->  current_predicate(_, Module:Head),
        \+ predicate_property(Module:Head, imported_from(_))
    ;   callable(Head)
    ),
    '$predicate_sources'(Module, Head, Files),
    element(Files, File).

%!  source_file_property(?File, ?Property)
%   The loaded file has a property: modified/1, module/1 or load_context/3.
source_file_property(File, Property) :-
    '$source'(File, Module, Context, Time),
    (   Module == []
    ->  Declared = []
    ;   Declared = [module(Module)]
    ),
    one_of([modified(Time), load_context(Context, user, [])|Declared], Property).

%!  prolog_load_context(?Key, ?Value)
%   While a file is loading: its module, file, source, directory, dialect, term_position, term or variable_names.
prolog_load_context(Key, Value) :-
    '$current_source_module'(Module),
    (   '$readings'([reading(File, Source, Line, Column, Offset)|_])
    ->  file_directory_name(File, Directory),
        (   '$load_bindings'(Term-Bindings)
        ->  true
        ;   Term-Bindings = []-[]
        ),
        Loading = [ file-File, source-Source, directory-Directory, dialect-swi,
                    term_position-'$stream_position'(Offset, Line, Column, Offset),
                    script-false, variable_names-Bindings, term-Term
                  ]
    ;   Loading = []
    ),
    (   var(Key)
    ->  element([module-Module|Loading], Key-Value)
    ;   one_of([module-Module|Loading], Key-Value)
    ).
