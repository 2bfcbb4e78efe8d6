% What programs say to SWI-Prolog's compiler and stacks. A request that
% would change the answers is carried out or refused, never ignored.

:- module('$environment',
          [ ($)/1, compile_predicates/1, compiling/0, expects_dialect/1, set_prolog_stack/2
          ]).

:- meta_predicate $(0), compile_predicates(:).

%!  expects_dialect(+Dialect)
%   Raises an error unless Dialect is `swi`.
expects_dialect(Dialect) :-
    must_be(atom, Dialect),
    (   Dialect == swi
    ->  true
    ;   throw(error(unsupported('emulation of dialects', Dialect), context(expects_dialect/1, _)))
    ).

%!  compiling
%   Fails, as a program is always loaded to be run.
compiling :-
    fail.

%!  compile_predicates(:Indicators)
%   Checks that the predicates exist. They stay dynamic.
compile_predicates(Qualified) :-
    strip_module(Qualified, Module, Indicators),
    must_be(list, Indicators),
    forall(member(Indicator, Indicators),
           (   pi_head(Module:Indicator, Head),
               predicate_property(Head, defined)
           ->  true
           ;   existence_error(procedure, Indicator)
           )).

%!  set_prolog_stack(+Stack, +Property)
%   With limit(Bytes), sets the flag `stack_limit`. The other properties only tune the collector, and are ignored.
set_prolog_stack(Stack, Property) :-
    must_be(oneof([global, local, trail, argument]), Stack),
    must_be(compound, Property),
    (   Property = limit(Expression)
    ->  Bytes is Expression,
        set_prolog_flag(stack_limit, Bytes)
    ;   memberchk(Property, [min_free(_), low(_), factor(_), spare(_)])
    ->  true
    ;   domain_error(key, Property)
    ).

%!  $(:Goal)
%   Calls Goal, and raises an error if it fails or leaves a choicepoint.
$(Goal) :-
    (   call_cleanup(Goal, Ended = true),
        (   Ended == true
        ->  true
        ;   not_deterministic(Goal, nondet)
        )
    ->  true
    ;   not_deterministic(Goal, fail)
    ).

not_deterministic(Qualified, Found) :-
    strip_module(Qualified, _, Goal),
    throw(error(determinism_error(Goal, det, Found, goal), _)).
