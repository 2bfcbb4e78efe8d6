% Caesar and Vigenere ciphers, run-length coding and a rolling checksum.
:- initialization(main, main).

shift(By, In, Out) :-
    (   code_type(In, lower) -> Out is 0'a + (In - 0'a + By) mod 26
    ;   code_type(In, upper) -> Out is 0'A + (In - 0'A + By) mod 26
    ;   Out = In
    ).

caesar(By, Plain, Secret) :-
    string_codes(Plain, In), maplist(shift(By), In, Out), string_codes(Secret, Out).

vigenere(Sign, Key, Plain, Secret) :-
    string_length(Key, Period), string_length(Plain, Length),
    findall(Out,
            ( between(1, Length, I),
              string_code(I, Plain, In),
              J is (I - 1) mod Period + 1, string_code(J, Key, K),
              By is Sign * (K - 0'a), shift(By, In, Out) ),
            Codes),
    text_to_string(Codes, Secret).

run_lengths(Atom, Coded) :-
    atom_chars(Atom, Chars), clumped(Chars, Runs),
    with_output_to(atom(Coded), forall(member(C-N, Runs), (N > 1 -> write(N), put_char(C) ; put_char(C)))).

mix(Code, H0, H) :- H is ((H0 xor Code) * 0x100000001b3) /\ (1 << 64 - 1).

main :-
    Plain = "Meet me at Dock 9, at noon.",
    caesar(13, Plain, Rotated), print(Rotated), nl,
    once(( between(1, 25, By), caesar(By, Rotated, Guess), sub_string(Guess, At, _, _, "noon") )),
    format("shift ~d shows the word at ~d~n", [By, At]),
    vigenere(1, "gull", Plain, Secret), vigenere(-1, "gull", Secret, Back),
    format("~s~n~w~n", [Secret, Back]),
    run_lengths(wwwwbbbwcccccccccccc, Coded), writeq(Coded), nl,
    string_codes(Plain, Codes), foldl(mix, Codes, 0xcbf29ce484222325, Hash),
    Low is Hash /\ 0xff,
    format("~16R ~`0t~2r~10+~n", [Hash, Low]),
    format("~|~`0t~2r~10+ ~8r~n", [Low, Low]).
