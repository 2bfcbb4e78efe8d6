% library(dcg/basics) and library(dcg/high_order).

:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).

test(string_takes_the_fewest_first, phrase(string(S),`ab`,_), all(S, [[],[97],[97,98]])).
test(string_without_stops_at_an_end,
     phrase(string_without(",",S),`a,b`,R),
     all([S,R], [[[97],[44,98]]])).
test(remainder_and_eos_finish_the_input, phrase(([_],remainder(R),eos),`ab`), all(R, [[98]])).
test(eol_takes_each_kind_of_line_end, phrase((eol,eol,eol),`\r\n\n`), true).
test(blanks_cross_lines, phrase((blank,blanks),` \n a`,R), all(R, [[97]])).
test(whites_stay_on_the_line, phrase((white,whites),` \t\na`,R), all(R, [[10,97]])).
test(blanks_to_nl_takes_one_newline, phrase(blanks_to_nl,` \n\n`,R), all(R, [[10]])).
test(nonblanks_take_a_word,
     phrase((nonblank(C),nonblanks(L)),`ab c`,R),
     all([C,L,R], [[97,[98],[32,99]]])).
test(alpha_to_lower_folds_case, phrase(alpha_to_lower(C),`A`), all(C, [97])).
test(digits_are_greedy, phrase((digit(D),digits(L)),`123a`,R), all([D,L,R], [[49,[50,51],[97]]])).
test(integer_takes_a_sign, phrase((integer(A),integer(B)),`-12+3`), all([A,B], [[-12,3]])).
test(number_takes_a_fraction_and_exponent,
     (member(T,[`1`,`-1.5`,`2e2`,`1.5E-1`,`1.a`]),phrase(number(N),T,R)),
     all([N,R], [[1,[]],[-1.5,[]],[200.0,[]],[0.15,[]],[1,[46,97]]])).
test(float_rejects_an_integer, phrase(float(_),`1`), fail).
test(numbers_are_written_when_given,
     phrase((integer(1),float(2.5),number(3),xinteger(255),atom(z)),L),
     all(L, [[49,50,46,53,51,102,102,122]])).
test(hexadecimal_digits_have_weights,
     phrase((xdigit(A),xdigits(L),` `,xinteger(N)),`aF1 ff`),
     all([A,L,N], [[10,[15,1],255]])).
test(prolog_var_name_reads_a_name, phrase(prolog_var_name(N),`_a1 `,R), all([N,R], [['_a1',[32]]])).
test(sequence_takes_the_longest_first, phrase(sequence(digit,L),`12`,_), all(L, [[49,50],[49],[]])).
test(sequence_takes_separators,
     phrase(sequence(integer,`,`,L),`1,22`,R),
     all([L,R], [[[1,22],[]]])).
test(sequence_rejects_a_trailing_separator, phrase(sequence(integer,`,`,_),`1,`,_), fail).
test(sequence_takes_brackets, phrase(sequence(`[`,integer,`,`,`]`,L),`[1,2]`), all(L, [[1,2]])).
test(sequence_generates, phrase(sequence(integer,`,`,[1,2]),L), all(L, [[49,44,50]])).
test(optional_falls_back,
     (member(T,[`1`,``]),phrase(optional(integer(N),{N=none}),T)),
     all(N, [1,none])).
test(foreach_repeats_an_element, phrase(foreach(member(X,[a,b]),[X]),L), all(L, [[a,b]])).
test(foreach_takes_a_separator, phrase(foreach(member(X,[a,b]),[X],[and]),L), all(L, [[a,and,b]])).
