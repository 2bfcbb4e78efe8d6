% Builds a Huffman code, then encodes and decodes a sentence.
:- initialization(main, main).

count(Char, Counts0, Counts) :-
    ( get_assoc(Char, Counts0, N0) -> N is N0 + 1 ; N = 1 ),
    put_assoc(Char, Counts0, N, Counts).

merge_all([_-Tree], Tree) :- !.
merge_all([W1-A, W2-B|Rest], Tree) :-
    W is W1 + W2, keysort([W-node(A, B)|Rest], Sorted), merge_all(Sorted, Tree).

path(node(L, R), Char) --> !, ( [0], path(L, Char) ; [1], path(R, Char) ).
path(Char, Char) --> [].

message([], _) --> [].
message([Char|Chars], Tree) --> path(Tree, Char), !, message(Chars, Tree).

main :-
    string_chars("seven sleepy seals see the sea", Chars),
    empty_assoc(Empty), foldl(count, Chars, Empty, Counts),
    assoc_to_list(Counts, Pairs), transpose_pairs(Pairs, Leaves),
    merge_all(Leaves, Tree),
    forall(gen_assoc(Char, Counts, N),
           ( once(phrase(path(Tree, Char), Bits)), atomic_list_concat(Bits, Word),
             format("~q~t~5|~t~d~3+  ~w~n", [Char, N, Word]) )),
    once(phrase(message(Chars, Tree), Encoded)), length(Encoded, Size),
    max_assoc(Counts, Last, _),
    format("~d bits; the last letter is ~a~n", [Size, Last]),
    phrase(message(Decoded, Tree), Encoded),
    format("~s~n", [Decoded]).
