% Lists of Key-Value pairs. Every predicate keeps the order of equal keys.

:- module(pairs,
          [ group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys/2,
            pairs_keys_values/3, pairs_values/2, transpose_pairs/2
          ]).

:- meta_predicate(map_list_to_pairs(2, +, -)).

%!  pairs_keys_values(?Pairs, ?Keys, ?Values)
%   Pairs joins the corresponding elements of Keys and Values.
pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs)
    ->  unzip(Pairs, Keys, Values)
    ;   nonvar(Keys)
    ->  zip_by_keys(Keys, Values, Pairs)
    ;   zip_by_values(Values, Keys, Pairs)
    ).

unzip([], [], []).
unzip([K-V|Pairs], [K|Ks], [V|Vs]) :-
    unzip(Pairs, Ks, Vs).

zip_by_keys([], [], []).
zip_by_keys([K|Ks], [V|Vs], [K-V|Pairs]) :-
    zip_by_keys(Ks, Vs, Pairs).

zip_by_values([], [], []).
zip_by_values([V|Vs], [K|Ks], [K-V|Pairs]) :-
    zip_by_values(Vs, Ks, Pairs).

%!  pairs_keys(?Pairs, ?Keys)
%   Keys are the keys of Pairs.
pairs_keys([], []).
pairs_keys([K-_|Pairs], [K|Ks]) :-
    pairs_keys(Pairs, Ks).

%!  pairs_values(?Pairs, ?Values)
%   Values are the values of Pairs.
pairs_values([], []).
pairs_values([_-V|Pairs], [V|Vs]) :-
    pairs_values(Pairs, Vs).

%!  group_pairs_by_key(+Pairs, -Groups)
%   Groups holds Key-Values for each run of identical keys in Pairs.
group_pairs_by_key([], []).
group_pairs_by_key([K-V|Pairs], [K-[V|Vs]|Groups]) :-
    run(Pairs, K, Vs, Rest),
    group_pairs_by_key(Rest, Groups).

run(Pairs, Key, Values, Rest) :-
    (   Pairs = [K-V|More],
        K == Key
    ->  Values = [V|Vs],
        run(More, Key, Vs, Rest)
    ;   Values = [],
        Rest = Pairs
    ).

%!  transpose_pairs(+Pairs, -Transposed)
%   Transposed holds Value-Key for each pair, sorted on its new key.
transpose_pairs(Pairs, Transposed) :-
    flip(Pairs, Flipped),
    keysort(Flipped, Transposed).

flip([], []).
flip([K-V|Pairs], [V-K|Flipped]) :-
    flip(Pairs, Flipped).

%!  map_list_to_pairs(:KeyOf, +List, -Pairs)
%   Pairs holds each element of List under the key that KeyOf gives it.
map_list_to_pairs(KeyOf, List, Pairs) :-
    add_keys(List, KeyOf, Pairs).

add_keys([], _, []).
add_keys([V|Vs], KeyOf, [K-V|Pairs]) :-
    call(KeyOf, V, K),
    add_keys(Vs, KeyOf, Pairs).
