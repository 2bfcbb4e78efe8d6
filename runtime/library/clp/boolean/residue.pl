% The goals that state what the Boolean constraints say about chosen variables, the targets.
%
% A small function is split into conjuncts over fewer variables, each in algebraic normal form: an exclusive
% or of products. That form can be exponentially long, so a large function is stated node by node instead.

:- module('$clpb_residue', [project//2]).

:- use_module(bdd).
:- use_module(store).

:- op(300, fy, ~).
:- op(500, yfx, #).

most_variables_in_normal_form(8).
most_nodes_to_split(100).
most_conjuncts(40).

% This uses up the components, so it runs inside findall/3.
project(Targets, Attributed) -->
    { include(is_boolean, Targets, Booleans) },
    components(Booleans, Booleans),
    { maplist(forget, Attributed) }.

is_boolean(X) :-
    stamp(X, _).

forget(X) :-
    del_attr(X, '$clpb_store'),
    del_attr(X, '$clpb_component').

components([], _) --> [].
components([X|Xs], Targets) -->
    (   { is_boolean(X) }
    ->  { opened([], +[1, X], Inputs, Whole),
          copy_term_nat(Targets-Inputs, Marks-Marked),
          maplist(=(target), Marks),
          findall(Level, ( nth1(Level, Marked, variable(_, Mark)), var(Mark) ), Hidden),
          findall(Level, ( nth1(Level, Marked, variable(_, Mark)), nonvar(Mark) ), Shown),
          exists(Hidden, Whole, Bdd),
          maplist(input_name, Inputs, List),
          Names =.. [names|List],
          conjuncts(Bdd, Conjuncts),
          support(Bdd, Support),
          ord_subtract(Shown, Support, Free),
          maplist(forget, List)
        },
        foldl(conjunct_goals(Names), Conjuncts),
        foldl(free_goal(Names), Free)
    ;   []
    ),
    components(Xs, Targets).

input_name(variable(_, X), X).
input_name(atom(Atom), Atom).
input_name(dropped(_), 0).

free_goal(Names, Level) -->
    { arg(Level, Names, X) },
    [clpb:sat(X =:= X)].

conjuncts(Bdd, Conjuncts) :-
    constant(1, True),
    (   size(Bdd, Size),
        most_nodes_to_split(Most),
        Size =< Most,
        most_conjuncts(Room),
        split([Bdd], True, Room, Found)
    ->  Conjuncts = Found
    ;   Conjuncts = [Bdd]
    ).

% Stated is the conjunction of the conjuncts found so far.
split([], _, _, []).
split([Bdd|Bdds], Stated, Room, Conjuncts) :-
    combined(and, Stated, Bdd, Both),
    (   Both == Stated
    ->  split(Bdds, Stated, Room, Conjuncts)
    ;   halves(Bdd, A, B)
    ->  split([A, B|Bdds], Stated, Room, Conjuncts)
    ;   Room > 0,
        Left is Room - 1,
        Conjuncts = [Bdd|More],
        split(Bdds, Both, Left, More)
    ).

% The function is the conjunction of two that each lack a variable.
halves(Bdd, A, B) :-
    support(Bdd, Levels),
    maplist(without_level(Bdd), Levels, Weaker),
    reverse(Weaker, Upwards),
    append(_, [A|Earlier], Upwards),
    reverse(Earlier, Downwards),
    member(B, Downwards),
    combined(and, A, B, Both),
    Both == Bdd.

without_level(Bdd, Level, Weaker) :-
    exists([Level], Bdd, Weaker).

conjunct_goals(Names, Bdd) -->
    { support(Bdd, Levels),
      length(Levels, Count),
      most_variables_in_normal_form(Most),
      Bdd = bdd(Root, _)
    },
    (   { Count =< Most }
    ->  { bottom_up(Bdd, products(Names), [], [[]], Forms),
          arg(Root, Forms, Products),
          normal_form(Products, Names, Expression)
        },
        [clpb:sat(Expression)]
    ;   { bottom_up(Bdd, definition(Names), 0-none, 1-none, Table),
          Table =.. [_, _, _|Inner],
          reverse(Inner, [1-Top|Others]),
          pairs_values(Others, Downwards),
          reverse([Top|Downwards], Definitions)
        },
        foldl(sat_goal, Definitions)
    ).

% A product is an ordered set of factors. Variables sort before atoms, although their levels come after.
products(Names, node(Level, _, _), Low, High, Products) :-
    arg(Level, Names, Name),
    ( var(Name) -> Factor = 0-Level ; Factor = 1-Level ),
    ord_symdiff(Low, High, Difference),
    maplist(ord_union([Factor]), Difference, Extended),
    append(Low, Extended, Unsorted),
    sort(Unsorted, Products).

normal_form(Products, Names, Expression) :-
    (   Products = [[], [Factor], Next|Rest]
    ->  Expression = (A =:= B),
        sum([[Factor]], Names, A),
        sum([Next|Rest], Names, B)
    ;   Products = [[Factor], Next|Rest]
    ->  Expression = (A =\= B),
        sum([[Factor]], Names, A),
        sum([Next|Rest], Names, B)
    ;   sum(Products, Names, Expression)
    ).

sum(Products, Names, Sum) :-
    maplist(product(Names), Products, [First|Rest]),
    foldl(exclusive_or, Rest, First, Sum).

exclusive_or(B, A, A # B).

product(Names, Factors, Product) :-
    (   maplist(factor_name(Names), Factors, [First|Rest])
    ->  foldl(times, Rest, First, Product)
    ;   Product = 1
    ).

factor_name(Names, _-Level, Name) :-
    arg(Level, Names, Name).

times(B, A, A * B).

% Each node has a new variable, which is true where the node's function is.
definition(Names, node(Level, _, _), Low-_, High-_, Node-(Node =:= Choice)) :-
    arg(Level, Names, X),
    (   Low == 0, High == 1
    ->  Choice = X
    ;   Low == 1, High == 0
    ->  Choice = ~X
    ;   Low == 0
    ->  Choice = X * High
    ;   High == 0
    ->  Choice = ~X * Low
    ;   High == 1
    ->  Choice = X + Low
    ;   Low == 1
    ->  Choice = ~X + High
    ;   Choice = X * High + ~X * Low
    ).

sat_goal(Expression) -->
    [clpb:sat(Expression)].
