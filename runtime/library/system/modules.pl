% Modules: what they export, and importing it.

:- module('$modules',
          [ export/1,
            import/1,
            module/1,
            (@)/2,
            '$start_module'/4,
            '$restore_flags'/1,
            '$check_exports'/1,
            '$import_module'/4
          ]).

:- meta_predicate export(:), @(0, +).

% A module is read with the default syntax flags, whatever the file that loads it has set.
'$start_module'(Name, Exports, Path, Flags) :-
    (   var(Name)
    ->  file_base_name(Path, Base),
        file_name_extension(Name, _, Base)
    ;   true
    ),
    (   is_list(Exports)
    ->  true
    ;   must_be(list, Exports)
    ),
    '$declare_module'(Name),
    export_all(Exports, Name),
    (   current_prolog_flag(iso, true)
    ->  Defaults = [double_quotes-codes]
    ;   Defaults = [double_quotes-string, back_quotes-codes, character_escapes-true]
    ),
    findall(Flag-Value, ( element(Defaults, Flag-_), current_prolog_flag(Flag, Value) ), Flags),
    '$restore_flags'(Defaults).

'$restore_flags'(Flags) :-
    forall(element(Flags, Flag-Value), set_prolog_flag(Flag, Value)).

% member/2, without the cost of loading its library.
element([First|Rest], Element) :-
    (   Element = First
    ;   element(Rest, Element)
    ).

'$check_exports'(Path) :-
    '$source'(Path, Module, _, _),
    '$exports'(Module, Exports, _),
    forall(( element(Exports, Name/Arity),
             functor(Head, Name, Arity),
             \+ '$predicate_properties'(Module, Head, _)
           ),
           print_message(error, undefined_export(Module, Name/Arity))).

%!  export(:Indicators)
%   Adds predicates to the exports of the module.
export(Qualified) :-
    strip_module(Qualified, Module, Exports),
    export_all(Exports, Module).

export_all(Exports, _) :-
    var(Exports),
    !,
    throw(error(instantiation_error, _)).
export_all([], _) :- !.
export_all(Exports, Module) :-
    ( Exports = [First|Rest] ; Exports = (First, Rest) ),
    !,
    export_all(First, Module),
    export_all(Rest, Module).
export_all(op(Priority, Type, Names), Module) :-
    !,
    op(Priority, Type, Module:Names),
    forall(( is_list(Names) -> element(Names, Name) ; strip_module(Names, _, Name) ),
           '$export'(Module, op(Priority, Type, Name))).
export_all(Indicator, Module) :-
    '$export'(Module, Indicator).

%!  import(+Indicator)
%   Imports Module:Name/Arity into the module that is being loaded.
import(Qualified) :-
    '$current_source_module'(Module),
    import_predicates(Module, Module, [Qualified], false).

%!  module(+Module)
%   Makes the top level run its queries in Module.
module(Module) :-
    '$set_source_module'(Module).

%!  @(:Goal, +Module)
%   Calls Goal in Module, unless Goal's predicate cannot be seen from there.
@(Qualified, Context) :-
    strip_module(Qualified, Module, Goal),
    (   predicate_property(Module:Goal, implementation_module(Home)),
        predicate_property(Context:Goal, implementation_module(Home))
    ->  call(Context:Goal)
    ;   call(Module:Goal)
    ).

% Imports is all, except(List) or a list.
'$import_module'(Module, From, Imports, Reexport) :-
    '$exports'(From, Predicates, Operators),
    (   Imports == all
    ->  import_predicates(Module, From, Predicates, Reexport),
        import_operators(Operators, Module, Reexport)
    ;   nonvar(Imports),
        Imports = except(Exceptions)
    ->  must_be(list, Exceptions),
        findall(Kept, ( element(Predicates, Kept), \+ excepted(Exceptions, Kept) ), Wanted),
        import_predicates(Module, From, Wanted, Reexport),
        findall(Operator, ( element(Operators, Operator), \+ element(Exceptions, Operator) ), Visible),
        import_operators(Visible, Module, Reexport),
        forall(element(Exceptions, Spec as Name), import_renamed(Spec, Name, Module, From, Reexport))
    ;   is_list(Imports)
    ->  forall(element(Imports, Import), import_one(Import, Module, From, Predicates-Operators, Reexport))
    ;   throw(error(type_error(import_specifier, Imports), _))
    ).

excepted(Exceptions, Indicator) :-
    element(Exceptions, Exception),
    Exception \= op(_, _, _),
    (   Exception = (Spec as _)
    ->  true
    ;   Spec = Exception
    ),
    '$indicator'(Spec, Indicator).

import_one(Import, _, _, _, _) :-
    var(Import),
    !,
    throw(error(instantiation_error, _)).
import_one(op(Priority, Type, Name), Module, _, _-Operators, Reexport) :-
    !,
    Wanted = op(Priority, Type, Name),
    (   ground(Wanted)
    ->  Chosen = [Wanted]
    ;   findall(Wanted, element(Operators, Wanted), Chosen)
    ),
    import_operators(Chosen, Module, Reexport).
import_one(Spec as Name, Module, From, _, Reexport) :-
    !,
    import_renamed(Spec, Name, Module, From, Reexport).
import_one(Spec, Module, From, Predicates-_, Reexport) :-
    '$indicator'(Spec, Indicator),
    (   element(Predicates, Indicator)
    ->  import_predicates(Module, From, [Indicator], Reexport)
    ;   Indicator = Name/Arity,
        functor(Head, Name, Arity),
        '$predicate_properties'(system, Head, _)
    ->  true                    % It is built in here, or in another library.
    ;   print_message(warning, import_private(Module, From:Indicator)),
        import_predicates(Module, From, [Indicator], Reexport)
    ).

import_predicates(Module, From, Indicators, Reexport) :-
    '$import'(Module, From, Indicators, Warnings),
    forall(element(Warnings, Warning),
           (   Warning = import_conflict(_, _, _, _)
           ->  print_message(error, Warning)
           ;   print_message(warning, Warning)
           )),
    reexport_if(Reexport, Indicators, Module).

import_operators(Operators, Module, Reexport) :-
    forall(element(Operators, op(Priority, Type, Name)), op(Priority, Type, Module:Name)),
    reexport_if(Reexport, Operators, Module).

reexport_if(Reexport, Exports, Module) :-
    (   Reexport == true
    ->  export_all(Exports, Module)
    ;   true
    ).

% The new name is a predicate of one clause, which calls the old one.
import_renamed(Spec, NewName, Module, From, Reexport) :-
    '$indicator'(Spec, Name/Arity),
    must_be(atom, NewName),
    length(Arguments, Arity),
    Old =.. [Name|Arguments],
    New =.. [NewName|Arguments],
    (   NewName == Name
    ->  import_predicates(Module, From, [Name/Arity], false)
    ;   (   predicate_property(From:Old, meta_predicate(OldMeta))
        ->  OldMeta =.. [_|Specifiers],
            NewMeta =.. [NewName|Specifiers],
            meta_predicate(Module:NewMeta)
        ;   true
        ),
        Bridge = Module:(New :- From:Old),
        (   source_location(_, _)
        ->  '$load_term'(Bridge)
        ;   retractall(Module:New),
            assertz(Bridge)
        )
    ),
    reexport_if(Reexport, [NewName/Arity], Module).
