% The modes of the text built-ins that have many answers.

:- module('$text',
          [ '$sub_text'/6,
            '$occurrences'/7,
            '$text_split'/4,
            '$each_char'/3,
            '$each_char_type'/3
          ]).

% Source has Count characters. At most one of the three numbers is known.
'$sub_text'(Source, Count, Before, Length, After, Sub) :-
    (   integer(Length)
    ->  Last is Count - Length,
        between(0, Last, Before),
        After is Last - Before
    ;   integer(After)
    ->  Last is Count - After,
        between(0, Last, Before),
        Length is Last - Before
    ;   between(0, Count, Before),
        Rest is Count - Before,
        between(0, Rest, Length),
        After is Rest - Length
    ),
    '$text_slice'(Source, Before, Length, Sub).

% Sub occurs at character At. Looking one ahead leaves no choicepoint at the last occurrence.
'$occurrences'(Source, Sub, Byte, At, Last, Before, After) :-
    (   '$next_occurrence'(Source, Sub, Byte, At, NextByte, Next)
    ->  (   Before = At,
            After is Last - At
        ;   '$occurrences'(Source, Sub, NextByte, Next, Last, Before, After)
        )
    ;   Before = At,
        After is Last - At
    ).

'$text_split'(Source, Count, First, Second) :-
    between(0, Count, Length),
    '$text_slice'(Source, 0, Length, First),
    Rest is Count - Length,
    '$text_slice'(Source, Length, Rest, Second).

% Classify is char_type or code_type.
'$each_char'(Classify, Char, Type) :-
    code_from(0, Type, Code),
    (   Classify == char_type
    ->  char_code(Char, Code)
    ;   Char = Code
    ),
    call(Classify, Char, Type).

code_from(From, Type, Code) :-
    '$next_code_of_type'(From, Type, Next),
    (   Code = Next
    ;   After is Next + 1,
        code_from(After, Type, Code)
    ).

'$each_char_type'(Classify, Char, Type) :-
    member(Type,
           [ alnum, alpha, csym, csymf, prolog_var_start, prolog_atom_start,
             prolog_identifier_continue, prolog_symbol, decimal, decimal(_),
             ascii, white, cntrl, digit, print, space, graph, lower, upper,
             punct, end_of_file, end_of_line, newline, period, quote, lower(_),
             upper(_), to_lower(_), to_upper(_), paren(_), digit(_), xdigit(_)
           ]),
    call(Classify, Char, Type).
