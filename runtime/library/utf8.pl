% Text as bytes.

:- module(utf8, [string_bytes/3, utf8_codes//1]).

%!  utf8_codes(?Codes)//
%   The UTF-8 bytes of the character codes Codes.
utf8_codes([Code|Codes]) --> utf8_code(Code), !, utf8_codes(Codes).
utf8_codes([]) --> [].

utf8_code(Code) -->
    { nonvar(Code) },
    !,
    (   { Code < 0x80 }
    ->  [Code]
    ;   { Count is (msb(Code) - 1) // 5,
          First is (0xff80 >> Count) /\ 0xff \/ (Code >> (6 * Count))
        },
        [First],
        write_rest(Count, Code)
    ).
utf8_code(Code) -->
    [First],
    (   { First < 0x80 }
    ->  { Code = First }
    ;   { between(0xc0, 0xfd, First),
          Count is 6 - msb(0xff - First),
          High is First /\ (0x3f >> Count)
        },
        read_rest(Count, High, Code)
    ).

write_rest(0, _) --> !.
write_rest(Count, Code) -->
    { Left is Count - 1, Byte is (Code >> (6 * Left)) /\ 0x3f \/ 0x80 },
    [Byte],
    write_rest(Left, Code).

read_rest(0, Code, Code) --> !.
read_rest(Count, High, Code) -->
    [Byte],
    { Byte /\ 0xc0 =:= 0x80, Next is High << 6 \/ (Byte /\ 0x3f), Left is Count - 1 },
    read_rest(Left, Next, Code).

%!  string_bytes(?String, ?Bytes, +Encoding)
%   Bytes is String in `utf8`, `text`, `iso_latin_1`, `octet` or `ascii`.
string_bytes(String, Bytes, Encoding) :-
    must_be(atom, Encoding),
    (   nonvar(String)
    ->  string_codes(String, Codes),
        encoded(Encoding, Codes, Found),
        Bytes = Found
    ;   must_be(list(between(0, 255)), Bytes),
        encoded(Encoding, Codes, Bytes),
        string_codes(String, Codes)
    ).

encoded(Encoding, Codes, Bytes) :-
    (   memberchk(Encoding, [utf8, text])
    ->  (   utf8_codes(Codes, Bytes, [])
        ->  true
        ;   syntax_error(illegal_multibyte_sequence)
        )
    ;   memberchk(Encoding-Highest, [iso_latin_1-255, octet-255, ascii-127])
    ->  Codes = Bytes,
        (   maplist(>=(Highest), Codes)
        ->  true
        ;   representation_error(encoding)
        )
    ;   domain_error(encoding, Encoding)
    ).
