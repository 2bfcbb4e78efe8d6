% Unit tests, written between begin_tests/1 and end_tests/1.
%
% A unit is a module of its own. While it is open, a term_expansion/2 hook files each
% test here and turns its body into a clause. Before a unit runs, it imports whatever the module
% around it can see. Reports go to standard error.

:- module(plunit,
          [ begin_tests/1, begin_tests/2, end_tests/1, load_test_files/1,
            run_tests/0, run_tests/1, set_test_options/1
          ]).

:- dynamic
    unit/4,                     % Name, Module, Parent, Options
    unit_test/5,                % Unit, Name, Options, Body, File:Line
    hook/2,                     % Unit, the reference of its term_expansion/2
    outcome/1.                  % passed, failed or blocked

%!  begin_tests(+Unit)
%   Starts a unit of test/1 and test/2 clauses.
begin_tests(Unit) :-
    begin_tests(Unit, []).

%!  begin_tests(+Unit, +Options)
%   Like begin_tests/1, with the options setup/1, cleanup/1, condition/1 and blocked/1.
begin_tests(Unit, Options) :-
    must_be(atom, Unit),
    must_be(list, Options),
    '$current_source_module'(Parent),
    atom_concat(plunit_, Unit, Module),
    retractall(unit(Unit, _, _, _)),
    retractall(unit_test(Unit, _, _, _, _)),
    assertz(unit(Unit, Module, Parent, Options)),
    forall(( current_op(Priority, Type, Parent:Name),
             \+ current_op(Priority, Type, Module:Name)
           ),
           op(Priority, Type, Module:Name)),
    '$set_source_module'(Module),
    discontiguous(Module:'unit body'/2),
    assertz((system:term_expansion(Term, Clause) :- plunit:expand(Term, Unit, Clause)), Hook),
    asserta(hook(Unit, Hook)).

%!  end_tests(+Unit)
%   Ends the unit that begin_tests/1 started.
end_tests(Unit) :-
    '$current_source_module'(Module),
    (   unit(Unit, Module, Parent, _),
        retract(hook(Unit, Hook))
    ->  erase(Hook),
        '$set_source_module'(Parent)
    ;   existence_error(open_test_unit, Unit)
    ).

expand(Term, Unit, ('unit body'(Number, Variables) :- Body)) :-
    '$current_source_module'(Module),
    unit(Unit, Module, _, _),
    (   Term = (Head :- Body)
    ->  true
    ;   Head = Term,
        Body = true
    ),
    nonvar(Head),
    (   Head = test(Name)
    ->  Given = []
    ;   Head = test(Name, Given)
    ),
    (   is_list(Given)
    ->  maplist(test_option, Given, Options)
    ;   test_option(Given, Option),
        Options = [Option]
    ),
    term_variables(Options, Variables),
    source_location(File, Line),
    flag('$unit_test', Number, Number + 1),
    assertz(unit_test(Unit, Name, Options, 'unit body'(Number, Variables), File:Line)).

test_option(Given, Option) :-
    must_be(callable, Given),
    (   synonym(Given, Standard)
    ->  Option = Standard
    ;   functor(Given, Name, 2),
        memberchk(Name, [=, ==, =:=, =@=])
    ->  Option = true(Given)
    ;   functor(Given, Name, Arity),
        memberchk(Name/Arity,
                  [ true/1, fail/0, throws/1, all/1, set/1, nondet/0, setup/1, cleanup/1, condition/1,
                    forall/1, blocked/1, fixme/1, sto/1, timeout/1, occurs_check/1
                  ])
    ->  Option = Given
    ;   domain_error(test_option, Given)
    ).

synonym(true, true(true)).
synonym(false, fail).
synonym(exception(Ball), throws(Ball)).
synonym(error(Formal), throws(error(Formal, _))).
synonym(error(Formal, Context), throws(error(Formal, Context))).

%!  set_test_options(+Options)
%   Accepts SWI-Prolog's options for loading and reporting, none of which applies here.
set_test_options(Options) :-
    must_be(list, Options).

%!  load_test_files(+Options)
%   Loads NAME.plt for each loaded NAME.pl that has one.
load_test_files(_) :-
    forall(( '$source'(Path, Declared, Context, _),
             file_name_extension(Base, pl, Path),
             file_name_extension(Base, plt, Tests),
             exists_file(Tests)
           ),
           (   Declared == []
           ->  ensure_loaded(Context:Tests)
           ;   ensure_loaded(Declared:Tests)
           )).

%!  run_tests
%   Runs every unit, and fails if a test does.
run_tests :-
    findall(Unit, unit(Unit, _, _, _), Units),
    run_tests(Units).

%!  run_tests(+Which)
%   Runs a Unit, Unit:Test, Unit:Tests or a list of these, and fails if a test does.
run_tests(Which) :-
    retractall(outcome(_)),
    forall(each(Which, Spec), run_unit(Spec)),
    maplist(count, [passed, failed, blocked], [Passed, Failed, Blocked]),
    (   Blocked > 0
    ->  say('~D tests are blocked', [Blocked])
    ;   true
    ),
    (   Failed > 0
    ->  say('~D tests failed', [Failed]),
        say('~D tests passed', [Passed]),
        fail
    ;   Passed > 0
    ->  say('All ~D tests passed', [Passed])
    ;   say('No tests to run', [])
    ).

each(Items, Item) :-
    (   is_list(Items)
    ->  member(Item, Items)
    ;   Item = Items
    ).

count(Outcome, Count) :-
    aggregate_all(count, outcome(Outcome), Count).

say(Format, Arguments) :-
    print_message(informational, format(Format, Arguments)).

run_unit(Spec) :-
    must_be(nonvar, Spec),
    (   Spec = Unit:Names
    ->  true
    ;   Unit = Spec
    ),
    (   unit(Unit, Module, Parent, Options)
    ->  say('PL-Unit: ~w', [Unit]),
        inherit(Module, Parent),
        guarded(Options, Module, unit(Unit),
                forall(( each(Names, Name), unit_test(Unit, Name, Own, Body, Place) ),
                       run_test(Own, Module, Body, test(Name, Place))))
    ;   existence_error(unit_test, Unit)
    ).

inherit(_, user) :- !.
inherit(Module, Parent) :-
    findall(Name/Arity,
            ( current_predicate(Parent:Name/Arity),
              \+ ( current_predicate(Module:Name/Arity),
                   functor(Head, Name, Arity),
                   predicate_property(Module:Head, implementation_module(Module))
                 )
            ),
            Indicators),
    '$import'(Module, Parent, Indicators, _).

run_test(Options, Module, Body, Test) :-
    (   selectchk(forall(Generator), Options, Rest)
    ->  forall(Module:Generator, run_test(Rest, Module, Body, Test))
    ;   guarded(Options, Module, Test, judge(Options, Module, Body, Test))
    ).

% Runs Goal between the setup and the cleanup, unless the options say to skip it.
guarded(Options, Module, Subject, Goal) :-
    option(condition(Condition), Options, true),
    option(setup(Setup), Options, true),
    option(cleanup(Cleanup), Options, true),
    (   memberchk(blocked(_), Options)
    ->  assertz(outcome(blocked))
    ;   attempt(Module:Condition, Allowed),
        Allowed \= true(_)
    ->  (   Allowed = raised(Ball)
        ->  failed(Subject, 'its condition raised ~p'-[Ball])
        ;   true
        )
    ;   attempt(Module:Setup, Result),
        (   Result = true(_)
        ->  call_cleanup(once(Goal), ignore(Module:Cleanup))
        ;   failed(Subject, 'its setup ended with ~p'-[Result])
        )
    ).

% Result is true(Deterministic), false or raised(Ball).
attempt(Goal, Result) :-
    (   catch(( call_cleanup(Goal, Ended = true),
                ( Ended == true -> Result = true(true) ; Result = true(false) )
              ),
              Ball,
              Result = raised(Ball))
    ->  true
    ;   Result = false
    ).

judge(Options, Module, Body, Test) :-
    expectation(Options, Module:Body, Goal, Expected),
    attempt(Goal, Result),
    (   memberchk(fixme(_), Options)
    ->  true
    ;   fault(Expected, Result, Module, Why)
    ->  failed(Test, Why)
    ;   assertz(outcome(passed)),
        (   Result == true(false),
            \+ memberchk(nondet, Options)
        ->  report(warning, Test, 'succeeded with choicepoint'-[])
        ;   true
        )
    ).

expectation(Options, Body, Goal, Expected) :-
    (   memberchk(all(Comparison), Options)
    ->  Comparison =.. [Name, Template, List],
        Check =.. [Name, Found, List],
        Goal = findall(Template, Body, Found),
        Expected = holds([Check])
    ;   memberchk(set(Comparison), Options)
    ->  Comparison =.. [Name, Template, List],
        Check =.. [Name, Set, Wanted],
        Goal = ( findall(Template, Body, Found), sort(Found, Set), sort(List, Wanted) ),
        Expected = holds([Check])
    ;   Goal = Body,
        (   memberchk(fail, Options)
        ->  Expected = fails
        ;   memberchk(throws(Ball), Options)
        ->  Expected = throws(Ball)
        ;   convlist(check, Options, Checks),
            Expected = holds(Checks)
        )
    ).

check(true(Check), Check).

fault(throws(Wanted), Result, _, Why) :-
    (   Result = raised(Ball)
    ->  \+ subsumes_term(Wanted, Ball),
        Why = 'wrong error: expected ~p, got ~p'-[Wanted, Ball]
    ;   Why = 'no error, expected ~p'-[Wanted]
    ).
fault(Expected, raised(Ball), _, 'received error: ~p'-[Ball]) :-
    Expected \= throws(_).
fault(fails, true(_), _, 'must fail but succeeded'-[]).
fault(holds(_), false, _, failed-[]).
fault(holds(Checks), true(_), Module, 'wrong answer: ~p does not hold'-[Check]) :-
    member(Check, Checks),
    attempt(Module:Check, Result),
    Result \= true(_).

failed(Subject, Why) :-
    assertz(outcome(failed)),
    report(error, Subject, Why).

report(Kind, unit(Unit), Format-Arguments) :-
    print_message(Kind, format('unit ~w: ~@', [Unit, format(Format, Arguments)])).
report(Kind, test(Name, File:Line), Format-Arguments) :-
    print_message(Kind, format('~w:~d: test ~w: ~@', [File, Line, Name, format(Format, Arguments)])).
