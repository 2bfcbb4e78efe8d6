% Counts the words of standard input and draws a histogram.
:- initialization(main, main).

words(Text, Words) :-
    string_lower(Text, Lower),
    split_string(Lower, " \n", ".,;:!?\"", Parts),
    exclude(==(""), Parts, Words).

by_count(Order, W1-C1, W2-C2) :- compare(Order, C2-W1, C1-W2).

main :-
    read_string(user_input, _, Text),
    words(Text, Words),
    msort(Words, Sorted), clumped(Sorted, Counts),
    predsort(by_count, Counts, Ranked),
    length(Words, Total),
    forall(limit(6, member(Word-Count, Ranked)),
           ( Share is 100 * Count / Total,
             format("~w~t~10|~t~1f%~7+ ~*c~n", [Word, Share, Count, 0'#]) )),
    pairs_keys(Counts, Distinct),
    map_list_to_pairs(string_length, Distinct, Keyed),
    keysort(Keyed, ByLength), group_pairs_by_key(ByLength, Groups),
    forall(member(Length-Group, Groups), format("~d: ~q~n", [Length, Group])).
