% The constraints of library(clpfd) that have propagators of their own, and what can be asked of a variable.

:- module('$fd_constraints',
          [ (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, (in)/2, (ins)/2,
            (#\)/1, (#\)/2, (#/\)/2, (#\/)/2, (#==>)/2, (#<==)/2, (#<==>)/2,
            all_different/1, all_distinct/1, circuit/1, element/3, global_cardinality/2, global_cardinality/3,
            scalar_product/4, sum/3, tuples_in/2,
            fd_degree/2, fd_dom/2, fd_inf/2, fd_size/2, fd_sup/2, fd_var/1
          ]).

%!  in(?X, +Domain)
%!  ins(+Xs, +Domain)
%   X, or each of Xs, is in Domain: an integer, Low..High with inf and sup for no bound, or a union with \/.
in(X, Domain) :- '$fd_in'([X], Domain).
ins(Xs, Domain) :- '$fd_in'(Xs, Domain).

%!  #=(?Left, ?Right)
%!  #\=(?Left, ?Right)
%!  #<(?Left, ?Right)
%!  #>(?Left, ?Right)
%!  #=<(?Left, ?Right)
%!  #>=(?Left, ?Right)
%   Compares two integer expressions.
#=(Left, Right) :- '$fd_compare'(#=, Left, Right).
#\=(Left, Right) :- '$fd_compare'(#\=, Left, Right).
#<(Left, Right) :- '$fd_compare'(#<, Left, Right).
#>(Left, Right) :- '$fd_compare'(#>, Left, Right).
#=<(Left, Right) :- '$fd_compare'(#=<, Left, Right).
#>=(Left, Right) :- '$fd_compare'(#>=, Left, Right).

%!  #\(?P)
%!  #/\(?P, ?Q)
%!  #\/(?P, ?Q)
%!  #\(?P, ?Q)
%!  #==>(?P, ?Q)
%!  #<==(?P, ?Q)
%!  #<==>(?P, ?Q)
%   Not, and, or, exclusive or, implication and equivalence, of constraints and of variables in 0..1.
#\(P) :- '$fd_formula'(#\(P)).
#/\(P, Q) :- '$fd_formula'(#/\(P, Q)).
#\/(P, Q) :- '$fd_formula'(#\/(P, Q)).
#\(P, Q) :- '$fd_formula'(#\(P, Q)).
#==>(P, Q) :- '$fd_formula'(#==>(P, Q)).
#<==(P, Q) :- '$fd_formula'(#<==(P, Q)).
#<==>(P, Q) :- '$fd_formula'(#<==>(P, Q)).

%!  sum(+Xs, +Comparison, ?Expression)
%   Compares the sum of Xs with Expression.
sum(Xs, Comparison, Expression) :-
    must_be(list, Xs),
    foldl(add, Xs, 0, Sum),
    '$fd_compare'(Comparison, Sum, Expression).

add(X, Sum, Sum + ?(X)).

%!  scalar_product(+Coefficients, +Xs, +Comparison, ?Expression)
%   Compares the sum of the products of Coefficients and Xs with Expression.
scalar_product(Coefficients, Xs, Comparison, Expression) :-
    must_be(list(integer), Coefficients),
    must_be(list, Xs),
    foldl(add_product, Coefficients, Xs, 0, Sum),
    '$fd_compare'(Comparison, Sum, Expression).

add_product(Coefficient, X, Sum, Sum + Coefficient * ?(X)).

%!  all_different(+Xs)
%   No two of Xs are equal. A value leaves the other domains when a variable takes it.
all_different(Xs) :- '$fd_distinct'(all_different, Xs).

%!  all_distinct(+Xs)
%   Like all_different/1, and removes every value that is in no solution of this constraint.
all_distinct(Xs) :- '$fd_distinct'(all_distinct, Xs).

%!  circuit(+Successors)
%   Going from each position to its successor visits all positions in one cycle.
circuit(Successors) :-
    must_be(list, Successors),
    length(Successors, Count),
    ins(Successors, ..(1, Count)),
    (   Count > 1
    ->  foldl(leads_elsewhere, Successors, 1, _),
        '$fd_distinct'(circuit, Successors)
    ;   true
    ).

leads_elsewhere(Successor, Position, Next) :-
    #\=(Successor, Position),
    Next is Position + 1.

%!  element(?Index, +Xs, ?Value)
%   Value is the element of Xs at Index, counted from 1.
element(Index, Xs, Value) :- '$fd_element'(Index, Xs, Value).

%!  tuples_in(+Tuples, +Relation)
%   Each of Tuples is one of the lists of integers in Relation.
tuples_in(Tuples, Relation) :- '$fd_tuples'(Tuples, Relation).

%!  global_cardinality(+Xs, +Pairs)
%!  global_cardinality(+Xs, +Pairs, +Options)
%   Each of Xs is a key of Pairs, and for each Key-Count, Count of them are Key. The options are consistency(value),
%   which prunes less, and cost(Cost, Matrix), with a row for each variable and a column for each key.
global_cardinality(Xs, Pairs) :-
    global_cardinality(Xs, Pairs, []).

global_cardinality(Xs, Pairs, Options) :-
    maplist(must_be(list), [Xs, Pairs, Options]),
    foldl(key_and_count, Pairs, Flat, []),
    pairs_keys(Pairs, Keys),
    (   sort(Keys, Distinct),
        same_length(Keys, Distinct)
    ->  true
    ;   domain_error(gcc_unique_key_pairs, Pairs)
    ),
    (   memberchk(consistency(value), Options)
    ->  '$fd_cardinality'(Xs, Flat, 0)
    ;   '$fd_cardinality'(Xs, Flat, 1)
    ),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  must_be(list(list(integer)), Matrix),
        maplist(cost_of(Keys), Xs, Matrix, Costs),
        sum(Costs, #=, Cost)
    ;   true
    ).

key_and_count(Pair, [Key, Count|Rest], Rest) :-
    must_be(nonvar, Pair),
    (   Pair = Key-Count
    ->  must_be(integer, Key)
    ;   domain_error(gcc_pair, Pair)
    ).

cost_of(Keys, X, Row, Cost) :-
    element(Column, Keys, X),
    element(Column, Row, Cost).

%!  fd_var(@Term)
%   Term is a variable with a domain.
fd_var(Term) :- get_attr(Term, clpfd, _).

%!  fd_inf(?X, -Min)
%!  fd_sup(?X, -Max)
%!  fd_size(?X, -Size)
%!  fd_dom(?X, -Domain)
%   The bounds of the domain of X, its number of values or sup, and the domain as in/2 takes it.
fd_inf(X, Min) :- '$fd_measure'(X, Min, _, _, none).
fd_sup(X, Max) :- '$fd_measure'(X, _, Max, _, none).
fd_size(X, Size) :- '$fd_measure'(X, _, _, Size, none).
fd_dom(X, Domain) :- '$fd_range'(X, Domain).

%!  fd_degree(?X, -Count)
%   How many constraints wait on X.
fd_degree(X, Count) :-
    '$fd_measure'(X, _, _, _, Found),
    Count = Found.
