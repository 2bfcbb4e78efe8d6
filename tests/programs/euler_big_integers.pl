% Number puzzles whose answers outgrow a machine word.
:- initialization(main, main).

digit_sum(N, Sum) :-
    number_codes(N, Codes),
    foldl([C, S0, S]>>(S is S0 + C - 0'0), Codes, 0, Sum).

factorial(0, 1) :- !.
factorial(N, F) :- succ(M, N), factorial(M, G), F is N * G.

first_fibonacci_over(Limit, A, _, I, I) :- A >= Limit, !.
first_fibonacci_over(Limit, A, B, I, Index) :-
    C is A + B, J is I + 1,
    first_fibonacci_over(Limit, B, C, J, Index).

answer('digit sum of 2^1000', S) :- N is 2 ** 1000, digit_sum(N, S).
answer('digit sum of 100!', S) :- factorial(100, F), digit_sum(F, S).
answer('first 500-digit Fibonacci', I) :- L is 10^499, first_fibonacci_over(L, 1, 1, 1, I).
answer('self powers, last ten', S) :-
    aggregate_all(sum(N^N), between(1, 300, N), Total), S is Total mod 10^10.
answer('lattice paths 40x40', P) :- factorial(80, A), factorial(40, B), P is A // (B * B).
answer('distinct powers', C) :-
    setof(P, A^B^(between(2, 40, A), between(2, 40, B), P is A^B), Ps), length(Ps, C).
answer('lcm of 1..60', L) :-
    numlist(1, 60, Ns), foldl([N, A, B]>>(B is A * N // gcd(A, N)), Ns, 1, L).
answer('modular power', M) :- M is powm(7, 10^30, 1_000_000_007).
answer('bits of 3^200', Top-Ones) :- Top is msb(3^200), Ones is popcount(3^200).
answer('root of 2*10^60', R) :- N is 2 * 10^60, nth_integer_root_and_remainder(2, N, R, _).

main :-
    forall(answer(Name, Value), format("~w~t~28|~w~n", [Name, Value])),
    factorial(25, F),
    format("~D~n~16r~n~2d~n~e~n", [F, F, F, F]).
