% Control constructs as predicates, and the goals that the machine itself calls.
%
% The compiler inlines most of these where it can see their goals. What is left is reached through
% call/N, which hands a conjunction or a disjunction to '$interpret'/3.

:- module('$control',
          [ (',')/2, (;)/2, ('|')/2, (->)/2, (*->)/2, (\+)/1, not/1,
            call/1, call/2, call/3, call/4, call/5, call/6, call/7, call/8, call/9, call/10, call/11,
            once/1, ignore/1, forall/2, repeat/0, findall/3, findall/4,
            catch/3, catch_with_backtrace/3,
            setup_call_cleanup/3, setup_call_catcher_cleanup/4, call_cleanup/2, call_cleanup/3,
            '$query'/1, '$cut_to'/1, '$interpret'/3, '$reduce'/4, '$each'/2,
            '$clean_up'/2, '$clean_up_and_fail'/1, '$clean_up_and_throw'/2,
            '$count_up'/3, '$lengthen'/3, '$retract_each'/1, '$no_matching_rule'/2, '$warn_and_fail'/1
          ]).

:- meta_predicate
    ','(0, 0), ;(0, 0), '|'(0, 0), ->(0, 0), *->(0, 0), \+(0), not(0),
    call(0), call(1, ?), call(2, ?, ?), call(3, ?, ?, ?), call(4, ?, ?, ?, ?), call(5, ?, ?, ?, ?, ?),
    call(6, ?, ?, ?, ?, ?, ?), call(7, ?, ?, ?, ?, ?, ?, ?), call(8, ?, ?, ?, ?, ?, ?, ?, ?),
    call(9, ?, ?, ?, ?, ?, ?, ?, ?, ?), call(10, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?),
    once(0), ignore(0), forall(0, 0), findall(?, 0, -), findall(?, 0, -, ?),
    catch(0, ?, 0), catch_with_backtrace(0, ?, 0),
    setup_call_cleanup(0, 0, 0), setup_call_catcher_cleanup(0, 0, ?, 0), call_cleanup(0, 0), call_cleanup(0, ?, 0),
    '$reduce'(+, ?, 0, -).

%!  ','(:First, :Second)
%   Proves both goals.
(First, Second) :- call(First), call(Second).

%!  ;(:Either, :Or)
%   Proves one goal or the other; with ->/2 or *->/2 on the left, an if-then-else.
(Either ; Or) :- ( call(Either) ; call(Or) ).

%!  '|'(:Either, :Or)
%   The same as ;/2.
'|'(Either, Or) :- ( call(Either) ; call(Or) ).

%!  ->(:If, :Then)
%   Proves Then for the first answer of If.
(If -> Then) :- ( call(If) -> call(Then) ).

%!  *->(:If, :Then)
%   Proves Then for each answer of If.
(If *-> Then) :- call(If), call(Then).

%!  \+(:Goal)
%   Goal has no answer.
\+ Goal :- \+ call(Goal).

%!  not(:Goal)
%   The same as \+/1.
not(Goal) :- \+ call(Goal).

%!  call(:Goal)
%!  call(:Goal, ?A)
%!  call(:Goal, ?A, ?B)
%!  call(:Goal, ?A, ?B, ?C)
%!  call(:Goal, ?A, ?B, ?C, ?D)
%!  call(:Goal, ?A, ?B, ?C, ?D, ?E)
%!  call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F)
%!  call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G)
%!  call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G, ?H)
%!  call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G, ?H, ?I)
%!  call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G, ?H, ?I, ?J)
%   Proves Goal, with any further arguments added to it. A cut in Goal is local to it.
call(P) :- call(P).
call(P, A) :- call(P, A).
call(P, A, B) :- call(P, A, B).
call(P, A, B, C) :- call(P, A, B, C).
call(P, A, B, C, D) :- call(P, A, B, C, D).
call(P, A, B, C, D, E) :- call(P, A, B, C, D, E).
call(P, A, B, C, D, E, F) :- call(P, A, B, C, D, E, F).
call(P, A, B, C, D, E, F, G) :- call(P, A, B, C, D, E, F, G).
call(P, A, B, C, D, E, F, G, H) :- call(P, A, B, C, D, E, F, G, H).
call(P, A, B, C, D, E, F, G, H, I) :- call(P, A, B, C, D, E, F, G, H, I).
call(P, A, B, C, D, E, F, G, H, I, J) :- call(P, A, B, C, D, E, F, G, H, I, J).

%!  once(:Goal)
%   The first answer of Goal.
once(Goal) :- call(Goal), !.

%!  ignore(:Goal)
%   The first answer of Goal, if it has one.
ignore(Goal) :- ( call(Goal) -> true ; true ).

%!  forall(:Each, :Action)
%   Action succeeds for every answer of Each.
forall(Each, Action) :- \+ ( call(Each), \+ call(Action) ).

%!  repeat
%   Succeeds again on every backtrack.
repeat.
repeat :- repeat.

%!  findall(?Template, :Goal, -List)
%   List has a copy of Template for each answer of Goal, in order.
findall(Template, Goal, List) :- findall(Template, call(Goal), List).

%!  findall(?Template, :Goal, -List, ?Tail)
%   findall/3, with the list ending in Tail.
findall(Template, Goal, List, Tail) :- findall(Template, call(Goal), List, Tail).

'$reduce'(Kind, Template, Goal, Result) :- '$reduce'(Kind, Template, call(Goal), Result).

%!  catch(:Goal, ?Catcher, :Recovery)
%   Proves Goal; if that throws a ball that unifies with Catcher, proves Recovery in its place.
catch(Goal, Catcher, Recovery) :-
    '$catch'(Catcher, Recovery),
    call(Goal),
    '$exit_catch'.

%!  catch_with_backtrace(:Goal, ?Catcher, :Recovery)
%   The same as catch/3.
catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

%!  setup_call_cleanup(:Setup, :Goal, :Cleanup)
%   Proves Setup once and then Goal, and runs Cleanup as soon as Goal is over, however it ends.
setup_call_cleanup(Setup, Goal, Cleanup) :- setup_call_catcher_cleanup(Setup, Goal, _, Cleanup).

%!  call_cleanup(:Goal, :Cleanup)
%   setup_call_cleanup/3 with nothing to set up.
call_cleanup(Goal, Cleanup) :- setup_call_catcher_cleanup(true, Goal, _, Cleanup).

%!  call_cleanup(:Goal, ?Catcher, :Cleanup)
%   setup_call_catcher_cleanup/4 with nothing to set up.
call_cleanup(Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(true, Goal, Catcher, Cleanup).

%!  setup_call_catcher_cleanup(:Setup, :Goal, ?Catcher, :Cleanup)
%   Runs Cleanup only if Catcher unifies with how Goal ended: exit, fail, ! or exception(Ball).
setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    call(Setup),
    !,
    strip_module(Cleanup, _, Handler),
    (   callable(Handler)
    ->  true
    ;   must_be(callable, Handler)
    ),
    '$cleanup'(Catcher-Cleanup, Level),
    call(Goal),
    '$exit_cleanup'(Level).

'$clean_up'(Catcher-Cleanup, Ending) :-
    (   Catcher = Ending,
        call(Cleanup)
    ->  true
    ;   true
    ).

'$clean_up_and_fail'(Handler) :- '$clean_up'(Handler, fail), fail.

% The ball in flight wins over one that the handler throws.
'$clean_up_and_throw'(Handler, Ending) :-
    catch('$clean_up'(Handler, Ending), _, true),
    arg(1, Ending, Ball),
    throw(Ball).

'$query'(Goal) :- call(user:Goal), !.

'$cut_to'(Level) :- '$cut'(Level).

% The body has been checked, and Level is where its cuts go back to.
'$interpret'(Goal, Module, _) :- var(Goal), !,
    call(Module:Goal).
'$interpret'((First, Second), Module, Level) :- !,
    '$interpret'(First, Module, Level),
    '$interpret'(Second, Module, Level).
'$interpret'(!, _, Level) :- !,
    '$cut'(Level).
'$interpret'((Either ; Or), Module, Level) :- !,
    either(Either, Or, Module, Level).
'$interpret'('|'(Either, Or), Module, Level) :- !,
    either(Either, Or, Module, Level).
'$interpret'((If -> Then), Module, Level) :- !,
    either((If -> Then), fail, Module, Level).
'$interpret'((If *-> Then), Module, Level) :- !,
    either((If *-> Then), fail, Module, Level).
'$interpret'(Other:Goal, _, Level) :-
    atom(Other),
    callable(Goal),
    !,
    '$interpret'(Goal, Other, Level).
'$interpret'(Goal, Module, _) :-
    call(Module:Goal).

either(Either, Or, Module, Level) :-
    nonvar(Either),
    Either = (If -> Then),
    !,
    (   condition(If, Module)
    ->  '$interpret'(Then, Module, Level)
    ;   '$interpret'(Or, Module, Level)
    ).
either(Either, Or, Module, Level) :-
    nonvar(Either),
    Either = (If *-> Then),
    !,
    (   condition(If, Module)
    *-> '$interpret'(Then, Module, Level)
    ;   '$interpret'(Or, Module, Level)
    ).
either(Either, Or, Module, Level) :-
    (   '$interpret'(Either, Module, Level)
    ;   '$interpret'(Or, Module, Level)
    ).

% Like call/1, which would check a nested condition again at every level.
condition(If, Module) :-
    '$level'(Level),
    '$interpret'(If, Module, Level).

'$each'(Answers, Answer) :- '$cells'(Answers, _, [Answer|_]).

% between/3 past the small integers.
'$count_up'(Low, High, Value) :-
    (   Low == High
    ->  Value = Low
    ;   (   Value = Low
        ;   Next is Low + 1,
            '$count_up'(Next, High, Value)
        )
    ).

'$lengthen'([], Length, Length).
'$lengthen'([_|Tail], Count, Length) :-
    Next is Count + 1,
    '$lengthen'(Tail, Next, Length).

'$retract_each'(Head) :- ( retract((Head :- _)), fail ; true ).

'$no_matching_rule'(Module, Head) :-
    functor(Head, Name, Arity),
    (   Module == user
    ->  throw(error(existence_error(matching_rule, Head), context(Name/Arity, _)))
    ;   throw(error(existence_error(matching_rule, Module:Head), context(Module:Name/Arity, _)))
    ).

'$warn_and_fail'(Error) :- print_message(warning, Error), fail.
