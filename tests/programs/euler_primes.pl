% A sieve in a mutable array, and some questions about its primes.
:- initialization(main, main).

sieve(Limit, Sieve) :-
    functor(Sieve, sieve, Limit),
    nb_setarg(1, Sieve, composite),
    Root is truncate(sqrt(Limit)),
    forall(( between(2, Root, P), prime(Sieve, P), Last is Limit // P, between(P, Last, K) ),
           ( I is P * K, nb_setarg(I, Sieve, composite) )).

prime(Sieve, N) :- arg(N, Sieve, Mark), var(Mark).

factors(1, _, []) :- !.
factors(N, D, [N]) :- D * D > N, !.
factors(N, D, [D|Fs]) :- divmod(N, D, Q, 0), !, factors(Q, D, Fs).
factors(N, D, Fs) :- E is D + 1, factors(N, E, Fs).

rotation(N, R) :-
    atom_chars(N, Digits),
    append(Front, [D|Back], Digits),
    append([D|Back], Front, Rotated),
    number_chars(R, Rotated).

main :-
    sieve(10000, Sieve),
    findall(P, prime(Sieve, P), Primes),
    length(Primes, Count), sumlist(Primes, Sum), last(Primes, Largest),
    format("~d primes, sum ~D, largest ~d~n", [Count, Sum, Largest]),
    aggregate_all(max(Gap, A-B), (nextto(A, B, Primes), Gap is B - A), Widest),
    writeln(Widest),
    include([P]>>forall(rotation(P, R), prime(Sieve, R)), Primes, Circular),
    writeln(Circular),
    factors(9_876_543_210_000, 2, Factors),
    clumped(Factors, Powers),
    maplist([P-E, T]>>(E =:= 1 -> T = P ; T = P^E), Powers, [First|Rest]),
    foldl([T, L, L*T]>>true, Rest, First, Product),
    print(Product), nl.
