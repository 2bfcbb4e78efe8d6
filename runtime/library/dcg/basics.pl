% Everyday grammar rules over character codes. All but string//1 are greedy and
% leave no choicepoint. The rules for numbers write a number that is given.

:- module(dcg_basics,
          [ alpha_to_lower//1, atom//1, blank//0, blanks//0, blanks_to_nl//0,
            digit//1, digits//1, eol//0, eos//0, float//1, integer//1,
            nonblank//1, nonblanks//1, number//1, prolog_var_name//1,
            remainder//1, string//1, string_without//2, white//0, whites//0,
            xdigit//1, xdigits//1, xinteger//1
          ]).

%!  string(-Codes)//
%   Any codes, the fewest first.
string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

%!  string_without(+Ends, -Codes)//
%   The codes up to the first that is in Ends.
string_without(Ends, Codes) -->
    {   string(Ends)
    ->  string_codes(Ends, Stops)
    ;   Stops = Ends
    },
    until(Stops, Codes).

until(Stops, [Code|Codes]) -->
    [Code],
    { \+ memberchk(Code, Stops) },
    !,
    until(Stops, Codes).
until(_, []) --> [].

%!  remainder(-Codes)//
%   All of the remaining input.
remainder(Rest, Rest, []).

%!  eos//
%   The end of the input.
eos([], []).

%!  eol//
%   A line end, or the end of the input.
eol --> `\n`, !.
eol --> `\r\n`, !.
eol --> eos.

%!  blank//
%   One layout character, which may be a newline.
blank --> [Code], { nonvar(Code), code_type(Code, space) }.

%!  blanks//
%   Any number of layout characters.
blanks --> ( blank -> blanks ; [] ).

%!  blanks_to_nl//
%   Layout up to and including a newline, or up to the end of the input.
blanks_to_nl --> `\n`, !.
blanks_to_nl --> blank, !, blanks_to_nl.
blanks_to_nl --> eos.

%!  white//
%   One space or tab.
white --> [Code], { nonvar(Code), code_type(Code, white) }.

%!  whites//
%   Any number of spaces and tabs.
whites --> ( white -> whites ; [] ).

%!  nonblank(-Code)//
%   One visible character.
nonblank(Code) --> [Code], { code_type(Code, graph) }.

%!  nonblanks(-Codes)//
%   Any number of visible characters.
nonblanks([Code|Codes]) --> nonblank(Code), !, nonblanks(Codes).
nonblanks([]) --> [].

%!  alpha_to_lower(?Lower)//
%   A letter whose lower case is Lower.
alpha_to_lower(Lower) -->
    [Code],
    {   var(Code)
    ->  Code = Lower
    ;   is_alpha(Code),
        to_lower(Code, Lower)
    }.

%!  digit(?Code)//
%   One decimal digit.
digit(Code) --> [Code], { code_type(Code, digit) }.

%!  digits(?Codes)//
%   Any number of decimal digits.
digits([Code|Codes]) --> digit(Code), !, digits(Codes).
digits([]) --> [].

%!  integer(?Integer)//
%   A decimal integer with an optional sign.
integer(Integer) -->
    (   { nonvar(Integer) }
    ->  { must_be(integer, Integer) },
        atom(Integer)
    ;   signed_digits(Codes, []),
        { number_codes(Integer, Codes) }
    ).

signed_digits(Codes, Tail) -->
    (   `-`
    ->  { Codes = [0'-|Digits] }
    ;   `+`
    ->  { Codes = Digits }
    ;   { Codes = Digits }
    ),
    some_digits(Digits, Tail).

some_digits([Code|Codes], Tail) -->
    digit(Code),
    (   some_digits(Codes, Tail)
    ->  []
    ;   { Codes = Tail }
    ).

%!  number(?Number)//
%   An integer, with an optional fraction and exponent.
number(Number) -->
    (   { nonvar(Number) }
    ->  atom(Number)
    ;   signed_digits(Codes, Fraction),
        (   `.`,
            some_digits(Digits, Exponent)
        ->  { Fraction = [0'.|Digits] }
        ;   { Fraction = Exponent }
        ),
        (   ( `e` ; `E` )
        ->  { Exponent = [0'e|Power] },
            signed_digits(Power, [])
        ;   { Exponent = [] }
        ),
        { number_codes(Number, Codes) }
    ).

%!  float(?Float)//
%   A number that has a fraction or an exponent.
float(Float) -->
    (   { nonvar(Float) }
    ->  { must_be(float, Float) },
        atom(Float)
    ;   number(Float),
        { float(Float) }
    ).

%!  xdigit(-Weight)//
%   One hexadecimal digit.
xdigit(Weight) --> [Code], { code_type(Code, xdigit(Weight)) }.

%!  xdigits(-Weights)//
%   Any number of hexadecimal digits.
xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

%!  xinteger(?Integer)//
%   A hexadecimal integer with an optional sign.
xinteger(Integer) -->
    (   { nonvar(Integer) }
    ->  formatted('~16r', Integer)
    ;   ( `-` -> { Sign = -1 } ; `+` -> { Sign = 1 } ; { Sign = 1 } ),
        xdigit(First),
        xdigits(Weights),
        { foldl(shift_in, Weights, First, Magnitude),
          Integer is Sign * Magnitude
        }
    ).

shift_in(Weight, Value0, Value) :-
    Value is Value0 * 16 + Weight.

%!  atom(+Term)//
%   The codes that write/1 gives for Term.
atom(Term) -->
    { must_be(nonvar, Term) },
    formatted('~w', Term).

formatted(Format, Term, Codes, Tail) :-
    format(codes(Text), Format, [Term]),
    append(Text, Tail, Codes).

%!  prolog_var_name(-Name)//
%   The name of a Prolog variable.
prolog_var_name(Name) -->
    [First],
    { code_type(First, prolog_var_start) },
    !,
    identifier_rest(Codes),
    { atom_codes(Name, [First|Codes]) }.

identifier_rest([Code|Codes]) -->
    [Code],
    { code_type(Code, prolog_identifier_continue) },
    !,
    identifier_rest(Codes).
identifier_rest([]) --> [].
