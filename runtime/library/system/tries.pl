% Tables from terms to values, which survive backtracking. Two keys are the same
% if they are variants. Entries are clauses, found by a digest of the key.

:- module('$tries',
          [ is_trie/1, trie_delete/3, trie_destroy/1, trie_gen/2, trie_gen/3, trie_insert/2,
            trie_insert/3, trie_lookup/3, trie_new/1, trie_update/3
          ]).

:- dynamic
    trie/1,
    entry/4.                    % Digest, Trie, Key, Value

%!  trie_new(-Trie)
%   Trie is a new, empty table.
trie_new(Trie) :-
    gensym('$trie', Trie),
    assertz(trie(Trie)).

%!  is_trie(@Term)
%   Term is a table that has not been destroyed.
is_trie(Term) :-
    atom(Term),
    trie(Term).

%!  trie_destroy(+Trie)
%   Frees a table.
trie_destroy(Trie) :-
    check(Trie),
    retractall(entry(_, Trie, _, _)),
    retractall(trie(Trie)).

%!  trie_insert(+Trie, +Key)
%   Adds Key, and fails if it is there already.
trie_insert(Trie, Key) :-
    trie_insert(Trie, Key, trienode).

%!  trie_insert(+Trie, +Key, +Value)
%   Adds Key. If it is there already, fails for the same Value and raises an error for another.
trie_insert(Trie, Key, Value) :-
    digest(Trie, Key, Digest),
    (   entry(Digest, _, _, Old)
    ->  Old \=@= Value,
        permission_error(modify, trie_key, Key)
    ;   assertz(entry(Digest, Trie, Key, Value))
    ).

%!  trie_update(+Trie, +Key, +Value)
%   Adds Key, or replaces its value.
trie_update(Trie, Key, Value) :-
    digest(Trie, Key, Digest),
    retractall(entry(Digest, _, _, _)),
    assertz(entry(Digest, Trie, Key, Value)).

%!  trie_lookup(+Trie, +Key, -Value)
%   Key has Value.
trie_lookup(Trie, Key, Value) :-
    digest(Trie, Key, Digest),
    once(entry(Digest, _, _, Value)).

%!  trie_delete(+Trie, +Key, ?Value)
%   Removes Key, if it has Value.
trie_delete(Trie, Key, Value) :-
    digest(Trie, Key, Digest),
    once(retract(entry(Digest, _, _, Value))).

%!  trie_gen(+Trie, ?Key)
%!  trie_gen(+Trie, ?Key, ?Value)
%   Enumerates the entries, oldest first.
trie_gen(Trie, Key) :-
    trie_gen(Trie, Key, _).

trie_gen(Trie, Key, Value) :-
    check(Trie),
    entry(_, Trie, Key, Value).

digest(Trie, Key, Digest) :-
    check(Trie),
    variant_sha1(Trie-Key, Digest).

check(Trie) :-
    (   is_trie(Trie)
    ->  true
    ;   must_be(nonvar, Trie),
        type_error(trie, Trie)
    ).
