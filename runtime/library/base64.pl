% The Base64 encoding of RFC 4648.

:- module(base64, [base64/2, base64//1, base64url/2]).

%!  base64(?Plain, ?Encoded)
%   The atom Encoded stands for the bytes that are the characters of Plain.
base64(Plain, Encoded) :-
    convert(`+/`, Plain, Encoded).

%!  base64url(?Plain, ?Encoded)
%   Like base64/2, with `-` and `_` in place of `+` and `/`.
base64url(Plain, Encoded) :-
    convert(`-_`, Plain, Encoded).

%!  base64(?Bytes)//
%   The Base64 codes of Bytes.
base64(Bytes) -->
    (   { nonvar(Bytes) }
    ->  encode(Bytes, `+/`)
    ;   decode(Bytes, `+/`)
    ).

convert(Last, Plain, Encoded) :-
    (   nonvar(Plain)
    ->  string_bytes(Plain, Bytes, octet),
        encode(Bytes, Last, Codes, []),
        atom_codes(Encoded, Codes)
    ;   string_codes(Encoded, Codes),
        decode(Bytes, Last, Codes, []),
        atom_codes(Plain, Bytes)
    ).

% Last holds the digits for 62 and 63.
encode([], _) --> !.
encode([A, B, C|Bytes], Last) --> !, put_digits([18, 12, 6, 0], A << 16 + B << 8 + C, Last), encode(Bytes, Last).
encode([A, B], Last) --> !, put_digits([12, 6, 0], A << 10 + B << 2, Last), `=`.
encode([A], Last) --> put_digits([6, 0], A << 4, Last), `==`.

put_digits([], _, _) --> [].
put_digits([Shift|Shifts], Bits, Last) -->
    { Value is (Bits >> Shift) /\ 63 },
    sextet(Value, Last),
    put_digits(Shifts, Bits, Last).

decode([X|Bytes], Last) -->
    sextet(A, Last),
    sextet(B, Last),
    !,
    { X is A << 2 + B >> 4 },
    (   sextet(C, Last)
    ->  { Y is (B /\ 15) << 4 + C >> 2, Bytes = [Y|More] },
        (   sextet(D, Last)
        ->  { Z is (C /\ 3) << 6 + D, More = [Z|Rest] },
            decode(Rest, Last)
        ;   `=`,
            { More = [] }
        )
    ;   `==`,
        { Bytes = [] }
    ).
decode([], _) --> [].

sextet(Value, [Plus, Slash]) -->
    [Code],
    { member(range(Low, High, First), [range(0, 25, 0'A), range(26, 51, 0'a), range(52, 61, 0'0),
                                       range(62, 62, Plus), range(63, 63, Slash)]),
      Offset is First - Low,
      plus(Value, Offset, Code),
      between(Low, High, Value)
    },
    !.
