% Reading a line as a list of words, numbers and punctuation marks.

:- module(readln, [readln/1, readln/2, readln/5]).

%!  readln(-Words)
%   Words are the atoms and numbers on the next line of the current input.
readln(Words) :-
    readln(Words, _).

%!  readln(-Words, -Last)
%   Like readln/1; Last is the code that ended the line.
readln(Words, Last) :-
    readln(Words, Last, _, _, _).

%!  readln(-Words, -Last, ?Stops, ?Letters, ?Case)
%   Reads up to one of the codes Stops, counts Letters as part of words, and folds them if Case is `lowercase`.
readln(Words, Last, Stops, Letters, Case) :-
    codes_or(Stops, `\n`, StopCodes),
    codes_or(Letters, `_0123456789`, LetterCodes),
    current_input(Stream),
    read_string(Stream, StopCodes, "", Last, Line),
    (   Case == lowercase
    ->  string_lower(Line, Text)
    ;   Text = Line
    ),
    string_codes(Text, Codes),
    (   Last == -1
    ->  Whole = Codes
    ;   append(Codes, [Last], Whole)
    ),
    words(LetterCodes, Found, Whole, []),
    Words = Found.

codes_or(Text, Default, Codes) :-
    (   var(Text)
    ->  Codes = Default
    ;   string_codes(Text, Codes)
    ).

words(Letters, Words) -->
    [Code],
    !,
    (   { Code =< 32 }
    ->  { Words = Rest }
    ;   { Words = [Word|Rest] },
        word(Code, Letters, Word)
    ),
    words(Letters, Rest).
words(_, []) --> [].

word(First, _, Number) -->
    { between(0'0, 0'9, First) },
    !,
    digits(Whole),
    (   `.`,
        digits([Tenths|Fraction])
    ->  { append([First|Whole], [0'., Tenths|Fraction], Codes) }
    ;   { Codes = [First|Whole] }
    ),
    { number_codes(Number, Codes) }.
word(First, Letters, Word) -->
    (   { is_letter(First, Letters) }
    ->  letters(Letters, Rest)
    ;   { Rest = [] }
    ),
    { atom_codes(Word, [First|Rest]) }.

letters(Letters, [Code|Codes]) --> [Code], { is_letter(Code, Letters) }, !, letters(Letters, Codes).
letters(_, []) --> [].

is_letter(Code, Letters) :-
    (   memberchk(Code, Letters)
    ->  true
    ;   code_type(Code, alnum),
        \+ code_type(Code, digit)
    ).
