% Constraints over integers, with SWI-Prolog's interface. The solver is in runtime/fd/.
%
% This file gathers the parts, and holds what must be in the module clpfd: the attribute's hooks, and the interface
% for propagators that are written in Prolog.

:- module(clpfd,
          [ op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/), op(730, yfx, #\),
            op(720, yfx, #/\), op(710, fy, #\), op(700, xfx, #>), op(700, xfx, #<), op(700, xfx, #>=),
            op(700, xfx, #=<), op(700, xfx, #=), op(700, xfx, #\=), op(700, xfx, in), op(700, xfx, ins),
            op(700, xfx, in_set), op(450, xfx, ..),
            (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, (in)/2, (ins)/2,
            (#\)/1, (#\)/2, (#/\)/2, (#\/)/2, (#==>)/2, (#<==)/2, (#<==>)/2,
            all_different/1, all_distinct/1, circuit/1, element/3, global_cardinality/2, global_cardinality/3,
            scalar_product/4, sum/3, tuples_in/2,
            fd_degree/2, fd_dom/2, fd_inf/2, fd_size/2, fd_sup/2, fd_var/1,
            indomain/1, label/1, labeling/2,
            automaton/3, automaton/8, chain/2, cumulative/1, cumulative/2, disjoint2/1, lex_chain/1,
            serialized/2, transpose/2, zcompare/3,
            (in_set)/2, fd_set/2, is_fdset/1, empty_fdset/1, empty_interval/2, fdset_parts/4, fdset_interval/3,
            fdset_singleton/2, fdset_min/2, fdset_max/2, fdset_size/2, list_to_fdset/2, fdset_to_list/2,
            range_to_fdset/2, fdset_to_range/2, fdset_add_element/3, fdset_del_element/3, fdset_disjoint/2,
            fdset_intersect/2, fdset_intersection/3, fdset_member/2, fdset_eq/2, fdset_subset/2, fdset_subtract/3,
            fdset_union/2, fdset_union/3, fdset_complement/2
          ]).

:- use_module(fd_constraints).
:- use_module(fd_globals).
:- use_module(fd_labeling).
:- use_module(fd_residuals).
:- use_module(fd_sets).

:- dynamic run_propagator/2.

attr_unify_hook(Attribute, Other) :-
    '$fd_unified'(Attribute, Other).

attribute_goals(X) -->
    residual_goals(X).

% The solver calls this with what it has left: its queue after a long run, so that the machine can attend to its
% limits, and the propagators that are written in Prolog.
resume(Queue, Custom) :-
    (   Custom == []
    ->  '$fd_schedule'(Queue)
    ;   '$fd_schedule'(Queue),
        maplist(run_custom, Custom)
    ).

run_custom(custom(State, _, Constraint)) :-
    (   var(State)
    ->  run_propagator(Constraint, State)
    ;   true
    ).

%!  clpfd:make_propagator(+Constraint, -Propagator)
%   A propagator that calls the program's clauses of clpfd:run_propagator(Constraint, State).
make_propagator(Constraint, Propagator) :-
    '$fd_custom'(Constraint, Propagator).

%!  clpfd:init_propagator(?X, +Propagator)
%   Makes each change to the domain of X run Propagator.
init_propagator(X, Propagator) :-
    '$fd_subscribe'(X, Propagator).

%!  clpfd:trigger_once(+Propagator)
%   Runs Propagator now.
trigger_once(Propagator) :-
    '$fd_schedule'([Propagator]).

%!  clpfd:kill(+State)
%   Stops the propagator that has this state from running again.
kill(State) :-
    (   var(State)
    ->  State = true
    ;   true
    ).
