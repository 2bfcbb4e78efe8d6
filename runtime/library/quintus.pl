% Names from Quintus Prolog that portable programs use.

:- module(quintus,
          [ abs/2, acos/2, asin/2, atan/2, atan2/3, atom_char/2, ceiling/2,
            compile/1, cos/2, current_stream/3, date/1, floor/2, genarg/3,
            log/2, log10/2, midstring/3, midstring/4, midstring/5, midstring/6,
            mode/1, no_style_check/1, on_exception/3, pow/3,
            prolog_flag/2, raise_exception/1, round/2, sign/2, simple/1, sin/2,
            skip_line/0, skip_line/1, sqrt/2, stream_position/3, tan/2, unix/1
          ]).

:- meta_predicate(compile(:)).
:- meta_predicate(on_exception(+, 0, 0)).

%!  abs(+X, -Y)
%   Y is abs(X).
abs(X, Y) :-
    Y is abs(X).

%!  acos(+X, -Y)
%   Y is acos(X).
acos(X, Y) :-
    Y is acos(X).

%!  asin(+X, -Y)
%   Y is asin(X).
asin(X, Y) :-
    Y is asin(X).

%!  atan(+X, -Y)
%   Y is atan(X).
atan(X, Y) :-
    Y is atan(X).

%!  ceiling(+X, -Y)
%   Y is ceiling(X).
ceiling(X, Y) :-
    Y is ceiling(X).

%!  cos(+X, -Y)
%   Y is cos(X).
cos(X, Y) :-
    Y is cos(X).

%!  floor(+X, -Y)
%   Y is floor(X).
floor(X, Y) :-
    Y is floor(X).

%!  log(+X, -Y)
%   Y is log(X).
log(X, Y) :-
    Y is log(X).

%!  log10(+X, -Y)
%   Y is log10(X).
log10(X, Y) :-
    Y is log10(X).

%!  round(+X, -Y)
%   Y is round(X).
round(X, Y) :-
    Y is round(X).

%!  sign(+X, -Y)
%   Y is sign(X).
sign(X, Y) :-
    Y is sign(X).

%!  sin(+X, -Y)
%   Y is sin(X).
sin(X, Y) :-
    Y is sin(X).

%!  sqrt(+X, -Y)
%   Y is sqrt(X).
sqrt(X, Y) :-
    Y is sqrt(X).

%!  tan(+X, -Y)
%   Y is tan(X).
tan(X, Y) :-
    Y is tan(X).

%!  atan2(+Y, +X, -Angle)
%   Angle is atan2(Y, X).
atan2(Y, X, Angle) :-
    Angle is atan2(Y, X).

%!  pow(+X, +Y, -Power)
%   Power is X ** Y.
pow(X, Y, Power) :-
    Power is X ** Y.

%!  atom_char(?Char, ?Code)
%   The same as char_code/2.
atom_char(Char, Code) :-
    char_code(Char, Code).

%!  compile(:Files)
%   The same as consult/1.
compile(Files) :-
    consult(Files).

%!  genarg(?N, +Term, ?Argument)
%   The same as arg/3.
genarg(N, Term, Argument) :-
    (   var(N)
    ->  compound_name_arity(Term, _, Arity),
        between(1, Arity, N)
    ;   true
    ),
    arg(N, Term, Argument).

%!  prolog_flag(?Flag, ?Value)
%   The same as current_prolog_flag/2.
prolog_flag(Flag, Value) :-
    current_prolog_flag(Flag, Value).

%!  raise_exception(+Ball)
%   The same as throw/1.
raise_exception(Ball) :-
    throw(Ball).

%!  on_exception(?Ball, :Goal, :Recovery)
%   catch/3 with the first two arguments exchanged.
on_exception(Ball, Goal, Recovery) :-
    catch(Goal, Ball, Recovery).

%!  mode(+Modes)
%   Accepts a mode declaration, which has no effect.
mode(_).

%!  no_style_check(+Check)
%   Switches off a style check, given by its Quintus name.
no_style_check(Check) :-
    (   Check == single_var
    ->  style_check(-singleton)
    ;   Check == (discontiguous)
    ->  style_check(-(discontiguous))
    ;   Check == all
    ->  no_style_check(single_var),
        no_style_check(discontiguous)
    ;   true
    ).

%!  simple(@Term)
%   Term is a variable or atomic.
simple(Term) :-
    \+ compound(Term).

%!  skip_line
%   Skips the rest of the line of current input.
skip_line :-
    current_input(Stream),
    skip_line(Stream).

%!  skip_line(+Stream)
%   Skips the rest of the line of Stream.
skip_line(Stream) :-
    skip(Stream, 0'\n).

%!  date(-Date)
%   Date is date(Year, Month, Day) for today.
date(Date) :-
    get_time(Now),
    convert_time(Now, Year, Month, Day, _, _, _, _),
    Date = date(Year, Month, Day).

%!  current_stream(?File, ?Mode, ?Stream)
%   Stream is open on File in Mode.
current_stream(File, Mode, Stream) :-
    stream_property(Stream, file_name(File)),
    stream_property(Stream, mode(Mode)).

%!  stream_position(+Stream, -Old, +New)
%   Moves Stream from position Old to New.
stream_position(Stream, Old, New) :-
    stream_property(Stream, position(Old)),
    set_stream_position(Stream, New).

%!  midstring(?Whole, ?Middle, ?Outside)
%   Outside is Whole without Middle.
midstring(Whole, Middle, Outside) :-
    midstring(Whole, Middle, Outside, _, _, _).

%!  midstring(?Whole, ?Middle, ?Outside, ?Before)
%   Like midstring/3, with Before characters in front of Middle.
midstring(Whole, Middle, Outside, Before) :-
    midstring(Whole, Middle, Outside, Before, _, _).

%!  midstring(?Whole, ?Middle, ?Outside, ?Before, ?Length)
%   Like midstring/4, where Middle has Length characters.
midstring(Whole, Middle, Outside, Before, Length) :-
    midstring(Whole, Middle, Outside, Before, Length, _).

%!  midstring(?Whole, ?Middle, ?Outside, ?Before, ?Length, ?After)
%   Like midstring/5, with After characters behind Middle.
midstring(Whole, Middle, Outside, Before, Length, After) :-
    (   var(Whole)
    ->  atom_length(Middle, Length),
        sub_atom(Outside, 0, Before, After, Front),
        sub_atom(Outside, Before, After, 0, Back),
        atomic_list_concat([Front, Middle, Back], Whole)
    ;   sub_atom(Whole, Before, Length, After, Middle),
        sub_atom(Whole, 0, Before, _, Front),
        sub_atom(Whole, _, After, 0, Back),
        atom_concat(Front, Back, Outside)
    ).

%!  unix(+Command)
%   Runs system(Text), shell(Text), cd(Directory), access(File, 0), argv(List) or args(List).
unix(Command) :-
    must_be(nonvar, Command),
    (   unix_goal(Command, Goal)
    ->  call(Goal)
    ;   domain_error(unix_command, Command)
    ).

unix_goal(system(Text), shell(Text)).
unix_goal(shell(Text), shell(Text)).
unix_goal(cd(Directory), working_directory(_, Directory)).
unix_goal(access(File, 0), access_file(File, read)).
unix_goal(args(List), current_prolog_flag(os_argv, List)).
unix_goal(argv(List), arguments(List)).

arguments(Values) :-
    current_prolog_flag(argv, Atoms),
    maplist(atom_codes, Atoms, Texts),
    maplist(name, Values, Texts).
