% Solves sums in which each letter stands for a different digit. Without
% --first the search goes on, and so proves that the answer is the only one.
%
%     orlog solve examples/alphametic.pl -g 'sum([send, more], money, Digits)'

%!  sum(+Words, +Total, -Digits)
%   Digits pairs each letter with a digit, so that Words add up to Total.
sum(Words, Total, Digits) :-
    atomic_list_concat([Total|Words], Text),
    atom_chars(Text, Chars),
    sort(Chars, Letters),
    pairs_keys_values(Digits, Letters, Unknowns),
    maplist(spelling(Digits), [Total|Words], [Result|Terms]),
    numlist(0, 9, Pool),
    draw(Unknowns, Pool),
    value(Result, Sum),
    foldl(add, Terms, 0, Sum).

spelling(Digits, Word, Unknowns) :-
    atom_chars(Word, Letters),
    maplist(digit_of(Digits), Letters, Unknowns).

digit_of(Digits, Letter, Digit) :-
    memberchk(Letter-Digit, Digits).

draw([], _).
draw([Digit|Digits], Pool) :-
    select(Digit, Pool, Rest),
    draw(Digits, Rest).

add(Digits, Sum0, Sum) :-
    value(Digits, Value),
    Sum is Sum0 + Value.

value([First|Digits], Value) :-
    First > 0,
    shift_in(Digits, First, Value).

shift_in([], Value, Value).
shift_in([Digit|Digits], Value0, Value) :-
    Value1 is Value0 * 10 + Digit,
    shift_in(Digits, Value1, Value).
