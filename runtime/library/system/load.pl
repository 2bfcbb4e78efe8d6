% The core of loading: the loop over a file's terms, and its directives.
%
% Every run reads this file, so it holds only what a plain program needs.
% '$load_next'/3 stores the ordinary clauses without coming back here.

:- module('$load',
          [ (initialization)/1,
            (initialization)/2,
            at_halt/1,
            '$load_program'/2,
            '$load_source'/2,
            '$load_term'/1,
            '$load_error'/1,
            '$load_bindings'/1,
            '$source_path'/2,
            '$run_main'/0,
            '$run_at_halt'/0
          ]).

:- meta_predicate initialization(0), initialization(0, +), at_halt(0).

:- dynamic
    starting/0,                 % The files of the command line are being loaded.
    error_seen/0,               % One clause for each error while starting.
    after_load/3,               % File, Goal, Place
    main_goal/2,                % Goal, Place
    halt_goal/2,                % Goal, Place
    module_flags/2.             % File, Flags to restore at its end

% Each is a file's name, or an origin.
'$load_program'(Files, Errors) :-
    setup_call_cleanup(assertz(starting), load_each(Files), retractall(starting)),
    findall(x, retract(error_seen), Seen),
    length(Seen, Errors).

load_each([]).
load_each([File|Files]) :-
    (   atom(File)
    ->  '$source_path'(File, Path),
        Origin = file(Path)
    ;   arg(1, File, Path),
        Origin = File
    ),
    '$load_source'(Origin, user),
    '$source'(Path, Module, _, _),
    (   Module == []
    ->  true
    ;   '$import_module'(user, Module, all, false)
    ),
    load_each(Files).

'$source_path'(Spec, Path) :-
    (   (   compound(Spec),
            functor(Spec, _, 1)
        ->  '$find_aliased'(Spec, Found)
        ;   '$find_source'(Spec, Found)
        )
    ->  Path = Found
    ;   throw(error(existence_error(source_sink, Spec), _))
    ).

% Origin is file(Path) or text(Name, String).
'$load_source'(Origin, Module) :-
    arg(1, Origin, Path),
    catch(setup_call_cleanup('$open_source'(Origin, Module), load_whole(Path), close_source(Path)),
          Ball,
          ( retractall(after_load(Path, _, _)), throw(Ball) )),
    run_after_load(Path).

load_whole(Path) :-
    expand_marker(begin_of_file),
    load_terms([]),
    expand_marker(end_of_file),
    (   module_flags(Path, _)
    ->  '$check_exports'(Path)
    ;   true
    ).

close_source(Path) :-
    '$close_source',
    (   retract(module_flags(Path, Flags))
    ->  '$restore_flags'(Flags)
    ;   true
    ).

expand_marker(Marker) :-
    (   '$expansion_hooks'([], _)
    ->  true
    ;   \+ \+ ( b_setval('$load_term', Marker-[]), load_expanded(Marker) )
    ).

% Conditions are the open :- if directives, innermost first, each as
% State-Place. The state is load, or why the branch is skipped.
load_terms(Conditions) :-
    (   Conditions = [Mode-_|_]
    ->  true
    ;   Mode = load
    ),
    '$load_next'(Mode, Warnings, Item),
    warn(Warnings),
    (   ( Item == end ; Item = term(Last, _), Last == end_of_file )
    ->  (   Conditions = [_-Place|_]
        ->  '$load_error'(error(conditional_compilation_error(unterminated, Place), _))
        ;   true
        )
    ;   Item = term(Term, _),
        conditional(Term, Directive)
    ->  '$conditional'(Directive, Conditions, Rest),
        load_terms(Rest)
    ;   (   Mode == load
        ->  \+ \+ load_item(Item)
        ;   true
        ),
        load_terms(Conditions)
    ).

conditional(Term, Directive) :-
    nonvar(Term),
    Term = (:- Directive),
    nonvar(Directive),
    ( Directive = if(_) ; Directive = elif(_) ; Directive = else ; Directive = endif ).

warn([]).
warn([Warning|Warnings]) :-
    print_message(warning, Warning),
    warn(Warnings).

load_item(stored).
load_item(syntax_error(Error, Report)) :-
    count_error,
    '$print_syntax_error'(Error, Report).
load_item(term(Term, Bindings)) :-
    b_setval('$load_term', Term-Bindings),
    (   '$expansion_hooks'([], [])
    ->  '$load_term'(Term)
    ;   load_expanded(Term)
    ).

load_expanded(Term) :-
    (   guarded(expand_term(Term, Expanded))
    ->  '$load_term'(Expanded)
    ;   true
    ).

'$load_bindings'(Current) :-
    nb_current('$load_term', Current),
    Current = _-_.

% Loads a term that has been expanded: a clause, a directive or a list of them.
'$load_term'(Term) :-
    var(Term),
    !,
    '$load_error'(error(instantiation_error, _)).
'$load_term'([]) :- !.
'$load_term'([Term|Terms]) :-
    !,
    '$load_term'(Term),
    '$load_term'(Terms).
'$load_term'(begin_of_file) :- !.
'$load_term'(end_of_file) :- !.
'$load_term'((:- Goal)) :- !, directive(Goal).
'$load_term'((?- Goal)) :- !, directive(Goal).
'$load_term'(Clause) :-
    (   guarded('$load_clause'(Clause, Warnings))
    ->  warn(Warnings)
    ;   true
    ).

% An error here loses part of the program, so it counts.
guarded(Goal) :-
    catch(Goal, error(Formal, Context), ( '$load_error'(error(Formal, Context)), fail )).

'$load_error'(Error) :-
    count_error,
    print_message(error, Error).

count_error :-
    (   starting
    ->  assertz(error_seen)
    ;   true
    ).

directive(Goal) :-
    (   nonvar(Goal),
        text_directive(Goal, Action)
    ->  ignore(guarded(Action))
    ;   '$current_source_module'(Module),
        (   catch(Module:Goal, Ball, ( directive_raised(Ball), fail ))
        ->  true
        ;   print_message(warning, goal_failed(Module:Goal, directive))
        )
    ).

% The directives that are about the text itself, and table/1, without which it means something else.
text_directive(include(Spec), include_file(Spec)).
text_directive(encoding(Encoding), '$source_encoding'(Encoding)).
text_directive(table(Predicates), table(Module:Predicates)) :- '$current_source_module'(Module).
text_directive(module(Name, Exports), start_module(Name, Exports)).
text_directive(module(Name, Exports, _Dialects), start_module(Name, Exports)).

include_file(Spec) :-
    '$source_path'(Spec, Path),
    setup_call_cleanup('$open_include'(Path), load_terms([]), '$close_source').

start_module(Name, Exports) :-
    '$readings'([reading(_, Path, _, _, _)|_]),
    '$start_module'(Name, Exports, Path, Flags),
    assertz(module_flags(Path, Flags)).

% A ball that is not an error is meant for a catch/3 around the load, if there can be one.
directive_raised(Ball) :-
    (   (   Ball = error(_, _)
        ;   starting,
            '$readings'([reading(_, Path, _, _, _)|Outer]),
            \+ ( member(reading(_, Other, _, _, _), Outer), Other \== Path )
        )
    ->  report(Ball, Ball)
    ;   throw(Ball)
    ).

report(Ball, Message) :-
    (   ( Ball = unwind(_) ; Ball == '$aborted' ; Ball == time_limit_exceeded, \+ starting )
    ->  throw(Ball)
    ;   '$print_thrown'(Message)
    ).

%!  initialization(:Goal)
%   Runs Goal once the file has been loaded.
initialization(Goal) :-
    initialization(Goal, after_load).

%!  initialization(:Goal, +When)
%   Runs Goal now, after_load, or as the main goal of a script, after which the process ends.
initialization(Goal, When) :-
    (   '$readings'([reading(File, Path, Line, _, _)|_])
    ->  Place = File:Line
    ;   Place = (-)
    ),
    (   var(When)
    ->  throw(error(instantiation_error, _))
    ;   When == main
    ->  retractall(main_goal(_, _)),
        assertz(main_goal(Goal, Place))
    ;   ( When == now ; When == after_load, Place == (-) )
    ->  run_initialization(Goal, Place)
    ;   ( When == after_load ; When == program )
    ->  assertz(after_load(Path, Goal, Place))
    ;   ( When == restore ; When == restore_state ; When == prepare_state )
    ->  true
    ;   throw(error(domain_error(initialization_type, When), _))
    ).

run_after_load(Path) :-
    (   retract(after_load(Path, Goal, Place))
    ->  (   error_seen,
            '$host_flag'('$stops_on_errors', true)
        ->  true
        ;   \+ \+ run_initialization(Goal, Place)
        ),
        run_after_load(Path)
    ;   true
    ).

run_initialization(Goal, Place) :-
    (   catch(Goal, Ball, report(Ball, initialization_error(Goal, Ball, Place)))
    ->  true
    ;   print_message(warning, initialization_failure(Goal, Place))
    ).

'$run_main' :-
    (   retract(main_goal(Goal, Place))
    ->  (   catch(Goal, Ball, true)
        ->  (   var(Ball)
            ->  halt(0)
            ;   Ball = unwind(_)
            ->  throw(Ball)
            ;   '$print_thrown'(init_goal(goal_raised(Ball), Goal, Place)),
                halt(2)
            )
        ;   print_message(error, init_goal(failed, Goal, Place)),
            halt(1)
        )
    ;   true
    ).

%!  at_halt(:Goal)
%   Runs Goal when the process ends.
at_halt(Goal) :-
    (   source_location(File, Line)
    ->  assertz(halt_goal(Goal, File:Line))
    ;   asserta(halt_goal(Goal, -))
    ).

'$run_at_halt' :-
    (   retract(halt_goal(Goal, _))
    ->  (   catch(Goal, Ball, print_message(error, Ball))
        ->  true
        ;   print_message(warning, goal_failed(Goal, at_halt))
        ),
        '$run_at_halt'
    ;   true
    ).
