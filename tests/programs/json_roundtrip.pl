% Reads a JSON document with a grammar, queries it and prints it indented.
:- use_module(library(dcg/basics)).
:- initialization(main, main).

json(V) --> blanks, value(V), blanks.

value(object(Pairs)) --> "{", !, items(pair, Pairs), "}".
value(List) --> "[", !, items(json, List), "]".
value(S) --> "\"", !, characters(Cs), { string_codes(S, Cs) }.
value(N) --> number(N), !.
value(@(Word)) --> { member(Word, [true, false, null]), atom_codes(Word, Cs) }, Cs.

pair(Key-V) --> json(S), { atom_string(Key, S) }, ":", json(V).

items(Item, [X|Xs]) --> call(Item, X), !, ( "," -> items(Item, Xs) ; { Xs = [] } ).
items(_, []) --> blanks.

characters([]) --> "\"", !.
characters([C|Cs]) --> "\\", !, escape(C), characters(Cs).
characters([C|Cs]) --> [C], characters(Cs).

escape(0'\n) --> "n", !.
escape(C) --> "u", !, xdigit(A), xdigit(B), xdigit(D), xdigit(E), { C is A<<12 + B<<8 + D<<4 + E }.
escape(C) --> [C].

leaf(object(Pairs), [K|Path], Leaf) :- !, member(K-V, Pairs), leaf(V, Path, Leaf).
leaf(List, [I|Path], Leaf) :- is_list(List), !, nth0(I, List, V), leaf(V, Path, Leaf).
leaf(Leaf, [], Leaf).

main :-
    read_file_to_codes('data/order.json', Codes, []),
    phrase(json(Document), Codes),
    writeq(Document), nl,
    forall(leaf(Document, Path, Leaf),
           ( atomic_list_concat(Path, '.', Key), format("~w~t~20|~q~n", [Key, Leaf]) )),
    aggregate_all(sum(Q * P),
                  ( leaf(Document, [lines, I, count], Q), leaf(Document, [lines, I, price], P) ),
                  Total),
    format("total ~2f~n", [Total]).
