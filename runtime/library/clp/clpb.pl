% Constraints over the truth values 0 and 1, on binary decision diagrams. The solver is under boolean/.

:- module(clpb,
          [ op(300, fy, ~), op(500, yfx, #),
            labeling/1, random_labeling/2, sat/1, sat_count/2, taut/2, weighted_maximum/3
          ]).

:- use_module('boolean/residue').
:- use_module('boolean/solutions').
:- use_module('boolean/store').

%!  sat(+Expression)
%   Expression is true. Fails if the constraints then have no solution, and binds each variable that they decide.
sat(Expression) :-
    post(Expression).

%!  taut(+Expression, -Truth)
%   Truth is 1 if the constraints make Expression true, and 0 if they make it false. Fails otherwise.
taut(Expression, Truth) :-
    (   \+ is_possible(Expression)
    ->  Found = 0
    ;   \+ is_possible(~Expression)
    ->  Found = 1
    ),
    term_variables(Expression, Variables),
    maplist(register, Variables),
    Truth = Found.

is_possible(Expression) :-
    opened([], Expression, Inputs, Bdd),
    is_satisfiable(Inputs, Bdd).

%!  labeling(+Variables)
%   Enumerates the values of Variables, in the order in which they were first constrained, and 0 before 1.
labeling(Variables) :-
    must_be(list, Variables),
    maplist(must_be_boolean, Variables),
    include(var, Variables, Unknown),
    maplist(labeling_key, Unknown, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Ordered),
    label(Ordered).

must_be_boolean(X) :-
    (   ( var(X) ; X == 0 ; X == 1 )
    ->  true
    ;   domain_error(clpb_variable, X)
    ).

labeling_key(X, Key-X) :-
    (   stamp(X, Stamp)
    ->  Key = stamp(Stamp)
    ;   Key = unconstrained
    ).

% Reading the solutions off the diagram saves restricting it at each step.
label(Terms) :-
    term_variables(Terms, Variables),
    (   Variables == []
    ->  true
    ;   whole_component(Variables, Bdd)
    ->  solution(Bdd, Variables)
    ;   Variables = [X|Rest],
        ( X = 0 ; X = 1 ),
        label(Rest)
    ).

%!  sat_count(+Expression, -Count)
%   Count is the number of ways to give values to the variables of Expression that make it true, given the constraints.
sat_count(Expression, Count) :-
    restricted(Expression, Variables, Bdd),
    length(Variables, Depth),
    count(Bdd, Depth, Count).

%!  weighted_maximum(+Weights, +Variables, -Maximum)
%   Enumerates the values of Variables for which the sum of the integer Weights of those that are 1 is greatest.
weighted_maximum(Weights, Variables, Maximum) :-
    must_be(list(integer), Weights),
    must_be(list(var), Variables),
    pairs_keys_values(Pairs, Variables, Weights),
    restricted(+[1|Variables], Ordered, Bdd),
    same_length(Ordered, Levels),
    copy_term_nat(Ordered-Pairs, Levels-ByLevel),
    foldl(next_level, Levels, 1, _),
    keysort(ByLevel, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Shares),
    maplist(sum_list, Shares, Totals),
    best_solution(Bdd, Totals, Best, Bits),
    Maximum = Best,
    Ordered = Bits.

next_level(Level, Level, Next) :-
    Next is Level + 1.

%!  random_labeling(+Seed, +Variables)
%   Gives Variables one of their solutions, each as likely as any other. Seed is an integer, or `random`.
random_labeling(Seed, Variables) :-
    must_be(list, Variables),
    seed_state(Seed, State),
    term_variables(Variables, Unknown),
    restricted(+[1|Unknown], Ordered, Bdd),
    length(Ordered, Depth),
    count(Bdd, Depth, Count),
    Count > 0,
    Words is Depth // 64 + 2,
    random_words(Words, State, 0, Number),
    Index is Number mod Count,
    length(Bits, Depth),
    nth_solution(Bdd, Index, Bits),
    Ordered = Bits.

seed_state(Seed, State) :-
    must_be(nonvar, Seed),
    (   integer(Seed)
    ->  State = Seed
    ;   Seed == random
    ->  State is random(1 << 64)
    ;   type_error(seed, Seed)
    ).

% SplitMix64. The program's own generator would make a branch wait for its turn.
random_words(Words, State0, Number0, Number) :-
    (   Words =:= 0
    ->  Number = Number0
    ;   Mask is 1 << 64 - 1,
        State is (State0 + 0x9e3779b97f4a7c15) /\ Mask,
        A is ((State xor (State >> 30)) * 0xbf58476d1ce4e5b9) /\ Mask,
        B is ((A xor (A >> 27)) * 0x94d049bb133111eb) /\ Mask,
        Number1 is Number0 << 64 + (B xor (B >> 31)),
        Left is Words - 1,
        random_words(Left, State, Number1, Number)
    ).
