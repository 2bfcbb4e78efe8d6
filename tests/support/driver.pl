% Runs the facts test(Name, Goal, Expected) of the files loaded beside it.
%
% Expected is one of:
%   true                 Goal succeeds
%   fail                 Goal fails
%   true(Check)          Check succeeds after Goal's first answer
%   all(Template, List)  findall/3 gives a variant of List
%   error(Formal)        Goal throws error(F, _), and Formal subsumes F
%   throws(Ball)         Goal throws a term that Ball subsumes
%   output(Atom)         Goal succeeds and writes exactly Atom
%
% The driver is ISO Prolog, so that orlog, SWI-Prolog and GNU Prolog run the
% same files. It probes for the few extensions that it needs. Every name but
% run_tests/0 starts with driver_, so that no test's helper clashes with one.

:- dynamic(driver_scratch/2).
:- dynamic(driver_stream/1).

%!  run_tests
%   Prints a line for each failing test and the totals; fails if any test
%   failed or none ran.
run_tests :-
    driver_tests(Tests),
    driver_run_all(Tests, 0, Passed, 0, Failed),
    driver_delete_scratch_files,
    write(Passed), write(' passed, '), write(Failed), write(' failed'), nl,
    Failed =:= 0,
    Passed > 0.

driver_tests(Tests) :-
    catch(findall(test(Name, Goal, Expected), test(Name, Goal, Expected), Tests),
          error(existence_error(procedure, test/3), _),
          Tests = []).

driver_run_all([], Passed, Passed, Failed, Failed).
driver_run_all([Test|Tests], Passed0, Passed, Failed0, Failed) :-
    (   \+ driver_passes(Test)
    ->  Passed1 = Passed0,
        Failed1 is Failed0 + 1
    ;   Passed1 is Passed0 + 1,
        Failed1 = Failed0
    ),
    driver_run_all(Tests, Passed1, Passed, Failed1, Failed).

% A test that goes wrong may leave the current streams redirected.
driver_passes(test(Name, Goal, Expected)) :-
    copy_term(Expected, Wanted),
    current_input(Input),
    current_output(Output),
    catch(driver_outcome(Expected, Goal, Got), Ball, Got = throws(Ball)),
    set_input(Input),
    set_output(Output),
    driver_close_streams,
    (   driver_matches(Wanted, Got)
    ->  true
    ;   driver_report(Name, Wanted, Got),
        fail
    ).

driver_outcome(Expected, _, unknown_expectation) :-
    var(Expected),
    !.
driver_outcome(true(Check), Goal, Got) :-
    !,
    (   call(Goal)
    ->  (   call(Check)
        ->  Got = checked
        ;   Got = false(Check)
        )
    ;   Got = fail
    ).
driver_outcome(all(Template, _), Goal, all(Answers)) :-
    !,
    findall(Template, Goal, Answers).
driver_outcome(output(_), Goal, Got) :-
    !,
    (   driver_capture(Goal, Text)
    ->  Got = output(Text)
    ;   Got = fail
    ).
driver_outcome(_, Goal, Got) :-
    (   call(Goal)
    ->  Got = true
    ;   Got = fail
    ).

driver_matches(Wanted, _) :- var(Wanted), !, fail.
driver_matches(true, true).
driver_matches(fail, fail).
driver_matches(true(_), checked).
driver_matches(all(_, Wanted), all(Got)) :-
    subsumes_term(Wanted, Got),
    subsumes_term(Got, Wanted).
driver_matches(error(Formal), throws(Ball)) :-
    subsumes_term(error(Formal, _), Ball).
driver_matches(throws(Wanted), throws(Ball)) :-
    subsumes_term(Wanted, Ball).
driver_matches(output(Wanted), output(Got)) :-
    Wanted == Got.

driver_report(Name, Wanted, Got) :-
    write('FAILED '), writeq(Name),
    write(': expected '), writeq(Wanted),
    write(', got '), writeq(Got), nl.

% Capturing output

driver_capture(Goal, Text) :-
    driver_available(with_output_to(atom(_), true)),
    !,
    with_output_to(atom(Text), Goal).
driver_capture(Goal, Text) :-
    driver_scratch_file(driver_capture, File),
    current_output(Old),
    open(File, write, Sink),
    set_output(Sink),
    (   catch(Goal, Ball, true)
    ->  Succeeded = true
    ;   Succeeded = false
    ),
    set_output(Old),
    close(Sink),
    (   nonvar(Ball)
    ->  throw(Ball)
    ;   Succeeded == true
    ),
    driver_file_text(File, Text).

driver_available(Goal) :-
    catch(Goal, error(existence_error(procedure, _), _), fail).

% Scratch files, which tests may use too

%!  driver_scratch_file(+Key, -File)
%   File is the name of a temporary file, the same for the same Key. It does
%   not exist until a test opens it, and is deleted when the run ends.
driver_scratch_file(Key, File) :-
    driver_scratch(Key, Known),
    !,
    File = Known.
driver_scratch_file(Key, File) :-
    (   driver_available(tmp_file(orlog, Fresh))
    ->  true
    ;   temporary_file('', orlog, Fresh)
    ),
    driver_delete_file(Fresh),
    assertz(driver_scratch(Key, Fresh)),
    File = Fresh.

%!  driver_file_text(+File, -Text)
%   Text is the content of File, as an atom.
driver_file_text(File, Text) :-
    open(File, read, Source),
    get_char(Source, First),
    driver_read_chars(First, Source, Chars),
    close(Source),
    atom_chars(Text, Chars).

driver_read_chars(end_of_file, _, []) :- !.
driver_read_chars(Char, Source, [Char|Chars]) :-
    get_char(Source, Next),
    driver_read_chars(Next, Source, Chars).

driver_delete_scratch_files :-
    retract(driver_scratch(_, File)),
    driver_delete_file(File),
    fail.
driver_delete_scratch_files.

% Most scratch files are never created, so a missing one is no fault.
driver_delete_file(File) :-
    catch(delete_file(File), error(_, _), true).

% Streams for the tests of input and output. The driver closes them after each
% test, which frees their aliases.

%!  driver_source(+Text, +Options, -Stream)
%   Stream reads the characters of the atom Text, and is opened with Options.
driver_source(Text, Options, Stream) :-
    driver_scratch_file(driver_source, File),
    open(File, write, Sink),
    write(Sink, Text),
    close(Sink),
    driver_open(File, read, Stream, Options).

%!  driver_sink(+Options, -Stream)
%   Stream writes to an empty scratch file, and is opened with Options.
driver_sink(Options, Stream) :-
    driver_scratch_file(driver_sink, File),
    driver_open(File, write, Stream, Options).

%!  driver_written(+Stream, -Text)
%   Closes a stream from driver_sink/2; Text is what it received, as an atom.
driver_written(Stream, Text) :-
    close(Stream),
    driver_scratch_file(driver_sink, File),
    driver_file_text(File, Text).

%!  driver_open(+File, +Mode, -Stream, +Options)
%   As open/4, but the stream is closed when the test ends.
driver_open(File, Mode, Stream, Options) :-
    open(File, Mode, Stream, Options),
    assertz(driver_stream(Stream)).

% The test may have closed the stream itself.
driver_close_streams :-
    retract(driver_stream(Stream)),
    catch(close(Stream), error(_, _), true),
    fail.
driver_close_streams.
