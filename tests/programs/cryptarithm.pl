% Solves sums of words column by column.
:- initialization(main, main).

letters(Words, Map) :-
    atomic_list_concat(Words, All), atom_chars(All, Chars), list_to_set(Chars, Letters),
    pairs_keys(Map, Letters).

digits(Map, Word, Digits) :-
    atom_chars(Word, Chars), reverse(Chars, Reversed),
    maplist({Map}/[C, D]>>memberchk(C-D, Map), Reversed, Digits).

choose(D, Pool, Pool) :- nonvar(D), !.
choose(D, Pool, Rest) :- select(D, Pool, Rest).

add(Rows, [], 0, _) :- maplist(==([]), Rows).
add(Rows, [D|Ds], Carry, Pool0) :-
    convlist([[H|_], H]>>true, Rows, Column),
    convlist([[_|T], T]>>true, Rows, Rests),
    foldl(choose, Column, Pool0, Pool1),
    sum_list([Carry|Column], Sum),
    divmod(Sum, 10, Next, Digit),
    ( var(D) -> selectchk(Digit, Pool1, Pool) ; Pool = Pool1 ),
    D = Digit,
    add(Rests, Ds, Next, Pool).

value(Digits, N) :- reverse(Digits, [D|Ds]), D > 0, foldl([X, A, B]>>(B is A*10 + X), Ds, D, N).

solve(Words, Total, Values, Sum) :-
    letters([Total|Words], Map),
    maplist(digits(Map), [Total|Words], [Result|Rows]),
    numlist(0, 9, Pool),
    add(Rows, Result, 0, Pool),
    maplist(value, [Result|Rows], [Sum|Values]).

main :-
    forall(member(Words = Total, [[to, go] = out, [two, two] = four, [a, a] = bcd]),
           (   atomic_list_concat(Words, ' + ', Left),
               findall(Vs = S, solve(Words, Total, Vs, S), Found),
               format("~a = ~a: ~p~n", [Left, Total, Found])
           )).
