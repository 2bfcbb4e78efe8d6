% The numbers of library(clpr) and library(clpq), and sums of terms over them.
%
% A domain is clpr, whose numbers are floats, or clpq, whose numbers are rational. A number shows which
% it is, so only floats are compared with a tolerance. A list of terms holds Key-Coefficient, with no zero.

:- module('$clp_numbers',
          [ number_in/3, sum/3, quotient/3, sign/2, order/3, holds/2, scaled/3, scaled/4, divided/3, collected/2
          ]).

number_in(clpr, Number, Float) :-
    Float is Number + 0.0.
number_in(clpq, Number, Rational) :-
    Rational is rationalize(Number).

% What is left when two floats all but cancel is rounding error.
sum(A, B, Sum) :-
    Exact is A + B,
    (   float(Exact),
        abs(Exact) < 1.0e-4 * abs(A),
        abs(Exact) =< 1.0e-10 + 1.0e-14 * abs(A)
    ->  Sum = 0.0
    ;   Sum = Exact
    ).

quotient(A, B, Quotient) :-
    (   ( float(A) ; float(B) )
    ->  Quotient is A / B
    ;   Quotient is A rdiv B
    ).

sign(X, Sign) :-
    (   float(X),
        abs(X) =< 1.0e-10
    ->  Sign = 0
    ;   X > 0
    ->  Sign = 1
    ;   X < 0
    ->  Sign = -1
    ;   Sign = 0
    ).

% Sign is that of A - B.
order(A, B, Sign) :-
    Negated is -B,
    sum(A, Negated, Difference),
    sign(Difference, Sign).

% The number stands in Relation to zero.
holds(Relation, Number) :-
    sign(Number, Sign),
    allows(Relation, Sign).

allows(=, 0).
allows(>, 1).
allows(>=, Sign) :- Sign >= 0.
allows(=\=, Sign) :- Sign =\= 0.

scaled(Terms, Factor, Scaled) :-
    scaled(Terms, Factor, Scaled, []).

scaled([], _, Tail, Tail).
scaled([Key-A|Terms], Factor, Scaled, Tail) :-
    B is A * Factor,
    (   B =:= 0
    ->  Scaled = Rest
    ;   Scaled = [Key-B|Rest]
    ),
    scaled(Terms, Factor, Rest, Tail).

divided([], _, []).
divided([Key-A|Terms], Divisor, [Key-B|Divided]) :-
    quotient(A, Divisor, B),
    divided(Terms, Divisor, Divided).

% Sorts the terms, and adds up those with the same key.
collected(Terms, Collected) :-
    keysort(Terms, Sorted),
    added(Sorted, Collected).

added([], []).
added([Key-A|Terms], Added) :-
    added(Terms, Key, A, Added).

added(Terms, Key, A, Added) :-
    (   Terms = [Next-B|Rest],
        Next == Key
    ->  sum(A, B, Sum),
        added(Rest, Key, Sum, Added)
    ;   A =:= 0
    ->  added(Terms, Added)
    ;   Added = [Key-A|More],
        added(Terms, More)
    ).
