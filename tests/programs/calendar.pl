#!/usr/bin/env swipl
% Prints a month and some Roman numerals, with defaults from an option list.
:- initialization(main, main).

leap(Y) :- Y mod 4 =:= 0, ( Y mod 100 =\= 0 -> true ; Y mod 400 =:= 0 ).

days(Y, 2, N) :- !, ( leap(Y) -> N = 29 ; N = 28 ).
days(_, M, N) :- ( memberchk(M, [4, 6, 9, 11]) -> N = 30 ; N = 31 ).

% Monday is 0.
first_weekday(Y, M, Day) :-
    P is Y - 1, Before is M - 1,
    aggregate_all(sum(N), (between(1, Before, K), days(Y, K, N)), Past),
    Day is (P * 365 + P // 4 - P // 100 + P // 400 + Past) mod 7.

roman(0) --> !.
roman(N) -->
    { member(V-Text, [1000-`M`, 900-`CM`, 500-`D`, 400-`CD`, 100-`C`, 90-`XC`, 50-`L`,
                      40-`XL`, 10-`X`, 9-`IX`, 5-`V`, 4-`IV`, 1-`I`]),
      N >= V, !, Rest is N - V },
    Text, roman(Rest).

month(Options) :-
    option(year(Y), Options, 2000), option(month(M), Options, 2),
    phrase(roman(Y), Numeral),
    format("== ~|~`0t~d~2+/~s ~`=t~28|~n", [M, Numeral]),
    forall(member(D, ['Mo', 'Tu', 'We', 'Th', 'Fr', 'Sa', 'Su']), format("~|~t~a~4+", D)), nl,
    first_weekday(Y, M, Skip), days(Y, M, Days), tab(4 * Skip),
    forall(between(1, Days, D),
           ( format("~|~t~d~4+", D), ( (Skip + D) mod 7 =:= 0 -> nl ; true ) )),
    format("~N").

main(Arguments) :-
    format("arguments: ~q~n", [Arguments]),
    month([]),
    merge_options([month(12)], [year(1994), month(1)], Options),
    month(Options).
