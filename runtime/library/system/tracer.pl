% The four-port tracer.
%
% While it is on, the entry of each of the program's predicates leads to '$traced'/2, which interprets the clauses.
% Compiled code holds no test for it. The global '$box' has at(Invocations, Depth), which backtracking restores, and
% '$tracer' has tracer(Mode, Stream). Mode is creep, leap, or skip(Depth).

:- module('$tracer',
          [ trace/0, notrace/0, notrace/1, tracing/0, spy/1, nospy/1, nospyall/0, debugging/0, leash/1, visible/1,
            '$traced'/2, '$debugged'/1, '$trace_text'/3, '$stop_debugging'/0
          ]).

:- use_module('search/steps').

:- meta_predicate notrace(0), spy(:), nospy(:), '$debugged'(:).

:- dynamic spied/3.                     % Module, Name, Arity

%!  trace
%   Shows every port from now on.
trace :-
    nb_setval('$trace', true),
    set_mode(creep),
    '$set_traced'(true).

%!  notrace
%   Ends trace/0. Spy points stay.
notrace :-
    (   tracing
    ->  nb_setval('$trace', false),
        set_mode(leap),
        follow_spy_points
    ;   true
    ).

%!  notrace(:Goal)
%   Runs Goal once, unseen by the tracer.
notrace(Goal) :-
    (   '$is_traced'
    ->  unseen(once(Goal))
    ;   once(Goal)
    ).

%!  tracing
%   trace/0 is in force.
tracing :-
    nb_current('$trace', true).

%!  spy(:Predicates)
%   Makes the tracer stop at each port of Name, Name/Arity or Name//Arity, or of a list of them.
spy(Predicates) :-
    forall(spy_point(Predicates, Home, Name, Arity),
           (   retractall(spied(Home, Name, Arity)),
               assertz(spied(Home, Name, Arity)),
               print_message(informational, format('Spy point on ~q/~d', [Name, Arity]))
           )),
    follow_spy_points.

%!  nospy(:Predicates)
%   Removes spy points.
nospy(Predicates) :-
    forall(spy_point(Predicates, Home, Name, Arity), retractall(spied(Home, Name, Arity))),
    follow_spy_points.

%!  nospyall
%   Removes every spy point.
nospyall :-
    retractall(spied(_, _, _)),
    follow_spy_points.

%!  debugging
%   Prints whether the tracer is on, and the spy points.
debugging :-
    ( tracing -> State = on ; State = off ),
    findall(Name/Arity, spied(_, Name, Arity), Points),
    print_message(information, format('The tracer is ~w. Spy points: ~q', [State, Points])).

'$stop_debugging' :-
    notrace,
    (   '$is_traced'
    ->  '$set_traced'(false)
    ;   true
    ).

spy_point(Qualified, Home, Name, Arity) :-
    strip_module(Qualified, Module, Predicates),
    must_be(ground, Predicates),
    (   is_list(Predicates)
    ->  member(Predicate, Predicates),
        spy_point(Module:Predicate, Home, Name, Arity)
    ;   (   Predicates = Name/Arity
        ->  true
        ;   Predicates = Name//Count
        ->  Arity is Count + 2
        ;   must_be(atom, Predicates),
            Name = Predicates
        ),
        (   ( nonvar(Arity) ; current_predicate(Module:Name/Arity) ),
            functor(Head, Name, Arity),
            '$definition'(Module, Head, Home, _)
        *-> true
        ;   print_message(warning, format('No predicate matches ~q', [Predicates])),
            fail
        )
    ).

follow_spy_points :-
    (   ( tracing ; spied(_, _, _) )
    ->  '$set_traced'(true)
    ;   '$is_traced'
    ->  '$set_traced'(false)
    ;   true
    ).

%!  leash(+Ports)
%   Chooses the ports at which the tracer waits for a key: a port, a list, all, full, tight, half, loose or none.
%   With + or - in front, it adds or removes them.
leash(Ports) :-
    choose('$leash', Ports).

%!  visible(+Ports)
%   Chooses the ports that the tracer shows, in the same way.
visible(Ports) :-
    choose('$visible', Ports).

choose(Name, Ports) :-
    must_be(nonvar, Ports),
    ( is_list(Ports) -> Choices = Ports ; Choices = [Ports] ),
    (   Choices = [First|_],
        compound(First)
    ->  chosen(Name, Old)
    ;   Old = []
    ),
    foldl(change, Choices, Old, New),
    nb_setval(Name, New).

change(Choice, Old, New) :-
    (   subsumes_term(-(_), Choice)
    ->  Choice = -(Name),
        named_ports(Name, Ports),
        subtract(Old, Ports, New)
    ;   ( subsumes_term(+(_), Choice) -> Choice = +(Name) ; Name = Choice ),
        named_ports(Name, Ports),
        union(Old, Ports, New)
    ).

chosen(Name, Ports) :-
    ( nb_current(Name, Ports) -> true ; named_ports(all, Ports) ).

named_ports(Name, Ports) :-
    must_be(atom, Name),
    ( ports(Name, Ports) -> true ; domain_error(port, Name) ).

ports(all, [call, exit, redo, fail, exception]).
ports(full, [call, exit, redo, fail, exception]).
ports(tight, [call, redo, fail, exception]).
ports(half, [call, redo]).
ports(loose, [call]).
ports(none, []).
ports(Port, [Port]) :- memberchk(Port, [call, exit, redo, fail, exception, unify, break, cut, cut_call, cut_exit]).

state(Mode, Stream) :-
    ( nb_current('$tracer', tracer(Mode, Stream)) -> true ; Mode = leap, Stream = user_error ).

set_mode(Mode) :-
    state(_, Stream),
    nb_setval('$tracer', tracer(Mode, Stream)).

% The query of `orlog trace`.
'$trace_text'(Text, Parameters, Mode) :-
    '$read_query'(Text, Parameters, Goal, Bindings),
    b_setval('$attributed', 0-[]),
    nb_setval('$tracer', tracer(creep, user_output)),
    leash(none),
    trace,
    '$debugged'(user:Goal),
    '$report'(Bindings, Mode),
    fail.

% A query of the top level. A leap or a skip ends with the query that it was made in.
'$debugged'(Module:Goal) :-
    (   '$is_traced'
    ->  ( tracing -> set_mode(creep) ; set_mode(leap) ),
        called(Goal, Module)
    ;   subsumes_term((trace, _), Goal)
    ->  called(Goal, Module)
    ;   call(Module:Goal)
    ).

'$traced'(Module, Goal) :-
    (   position(hidden)
    ->  '$own_clauses'(Module, Goal)
    ;   '$callee'(Module, Goal, Home, Head)
    ->  box(Module:Goal, resolve(Home, Head))
    ;   box(Module:Goal, '$own_clauses'(Module, Goal))
    ).

position(Position) :-
    ( nb_current('$box', Known) -> Position = Known ; Position = at(0, 0) ).

unseen(Goal) :-
    position(Position),
    b_setval('$box', hidden),
    call(Goal),
    b_setval('$box', Position).

called(Goal, Module) :-
    '$level'(Level),
    body(Goal, Module, goal, Level).

% Only clauses that differ in their first argument are ruled out ahead, as in GNU Prolog: that decides which calls
% leave a choicepoint, and so get a Redo.
resolve(Home, Head) :-
    '$level'(Level),
    '$candidates'(Home, Head, Clauses),
    member(clause(Head, Body, _, _), Clauses),
    body(Body, Home, clause, Level).

% Origin tells a clause's body from a goal that was built as a term.
body(Goal, Module, Origin, Level) :-
    shape(Goal, Module, Shape),
    body(Shape, Goal, Module, Origin, Level).

body(true, _, _, _, _).
body(cut, _, _, _, Level) :-
    '$cut'(Level).
body(and(First, Second), _, Module, Origin, Level) :-
    body(First, Module, Origin, Level),
    body(Second, Module, Origin, Level).
body(or(Either, Or), _, Module, Origin, Level) :-
    ( Next = Either ; Next = Or ),
    body(Next, Module, Origin, Level).
body(if(If, Then, Else), Whole, Module, Origin, Level) :-
    (   condition(If, Module, Origin)
    ->  body(Then, Module, Origin, Level)
    ;   Whole \= (_ -> _),
        body(Else, Module, Origin, Level)
    ).
body(soft(If, Then, Else), Whole, Module, Origin, Level) :-
    (   condition(If, Module, Origin)
    *-> body(Then, Module, Origin, Level)
    ;   Whole \= (_ *-> _),
        body(Else, Module, Origin, Level)
    ).
body(in(Module, Goal), _, _, Origin, Level) :-
    body(Goal, Module, Origin, Level).
body(clauses(Home, Head), Goal, Module, _, _) :-
    box(Module:Goal, resolve(Home, Head)).
body(opaque, Goal, Module, Origin, _) :-
    (   ( \+ callable(Goal) ; is_silent(Goal, Origin) )
    ->  call(Module:Goal)
    ;   '$definition'(Module, Goal, _, special)
    ->  (   '$table_modes'(Module, Goal, _, _)
        ->  box(Module:Goal, unseen(Module:Goal))
        ;   call(Module:Goal)
        )
    ;   watched(Goal, Module, Watched)
    ->  box(Module:Goal, Watched)
    ;   box(Module:Goal, Module:Goal)
    ).

condition(If, Module, Origin) :-
    '$level'(Level),
    body(If, Module, Origin, Level).

is_silent(_ = _, clause).
is_silent(fail, goal).
is_silent(trace, _).
is_silent(notrace, _).
is_silent(nodebug, _).

% The goals inside a built-in that calls them are traced too.
watched(Goal, Module, called(Body, Home)) :-
    opened(Goal, Module, Home:Body).
watched(\+ Goal, Module, \+ called(Goal, Module)).
watched(not(Goal), Module, \+ called(Goal, Module)).
watched(once(Goal), Module, once(called(Goal, Module))).
watched(ignore(Goal), Module, ignore(called(Goal, Module))).
watched(findall(Template, Goal, List), Module, findall(Template, called(Goal, Module), List)).
watched(forall(Each, Action), Module, forall(called(Each, Module), called(Action, Module))).
watched(catch(Goal, Ball, Recovery), Module, catch(called(Goal, Module), Ball, called(Recovery, Module))).

box(Goal, Run) :-
    position(at(Before, Outer)),
    Number is Before + 1,
    Depth is Outer + 1,
    attempt(box(Number, Depth, Goal), Run).

% A command to retry or fail is thrown from a port of this box, so this is the first catcher that it meets.
attempt(Box, Run) :-
    catch(pass(Box, Run), Ball, recover(Ball, Box, Run)).

pass(Box, Run) :-
    Box = box(Number, Depth, _),
    port(call, Box),
    (   b_setval('$box', at(Number, Depth)),
        call_cleanup(Run, Ended = true),
        position(at(Last, _)),
        Outer is Depth - 1,
        b_setval('$box', at(Last, Outer)),
        (   Ended == true
        ->  !,
            port(exit, Box)
        ;   (   port(exit, Box)
            ;   port(redo, Box),
                fail
            )
        )
    ;   port(fail, Box),
        fail
    ).

recover('$tracer'(retry), Box, Run) :- !,
    attempt(Box, Run).
recover('$tracer'(fail), Box, Run) :- !,
    catch(( port(fail, Box), fail ), '$tracer'(retry), attempt(Box, Run)).
recover(Ball, Box, Run) :-
    (   Ball == '$aborted'
    ->  throw(Ball)
    ;   catch(port(exception, Box), '$tracer'(Command), true),
        ( var(Command) -> throw(Ball) ; recover('$tracer'(Command), Box, Run) )
    ).

port(Port, Box) :-
    state(Mode, Stream),
    (   '$is_traced',
        stops(Mode, Box),
        chosen('$visible', Visible),
        memberchk(Port, Visible)
    ->  ( Mode == creep -> true ; set_mode(creep) ),
        show(Port, Box, Stream)
    ;   true
    ).

stops(creep, _).
stops(skip(Skipped), box(_, Depth, _)) :-
    Depth =< Skipped.
stops(leap, box(_, _, Module:Goal)) :-
    functor(Goal, Name, Arity),
    spied(Home, Name, Arity),
    '$definition'(Module, Goal, Home, _).

show(Port, Box, Stream) :-
    Box = box(Number, Depth, Module:Goal),
    ( Module == user -> Shown = Goal ; Shown = Module:Goal ),
    title(Port, Title),
    flush_output(user_output),
    format(Stream, '~N~t~d~7|~t~d~5+  ~w: ~W', [Number, Depth, Title, Shown, [quoted(true), max_depth(100)]]),
    (   chosen('$leash', Leashed),
        memberchk(Port, Leashed)
    ->  ask(Port, Box, Stream)
    ;   nl(Stream)
    ).

title(call, 'Call').
title(exit, 'Exit').
title(redo, 'Redo').
title(fail, 'Fail').
title(exception, 'Exception').

ask(Port, Box, Stream) :-
    format(Stream, ' ? ', []),
    flush_output(Stream),
    get_single_char(Code),
    (   command(Code, Command)
    ->  format(Stream, '~w~n', [Command]),
        obey(Command, Port, Box)
    ;   format(Stream, '~nc, space or Enter: creep; s: skip; l: leap; r: retry; f: fail; a: abort; n: nodebug~n', []),
        show(Port, Box, Stream)
    ).

% At the end of the input, no command can come.
command(-1, unleash) :- !.
command(Code, Command) :-
    char_code(Key, Code),
    member(Keys-Command, ['c \r\n'-creep, s-skip, l-leap, r-retry, f-fail, 'a\x03\'-abort, n-nodebug]),
    sub_atom(Keys, _, 1, _, Key),
    !.

obey(creep, _, _).
obey(skip, Port, box(_, Depth, _)) :-
    ( memberchk(Port, [call, redo]) -> set_mode(skip(Depth)) ; true ).
obey(leap, _, _) :-
    set_mode(leap).
obey(retry, _, _) :-
    throw('$tracer'(retry)).
obey(fail, Port, _) :-
    ( Port == fail -> true ; throw('$tracer'(fail)) ).
obey(abort, _, _) :-
    abort.
obey(nodebug, _, _) :-
    '$stop_debugging'.
obey(unleash, _, _) :-
    leash(none).
