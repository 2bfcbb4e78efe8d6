% Hash tables that change in place, and change back on backtracking. A table is
% ht(Size, Buckets), and a bucket is a list of Key-Value. The table grows to
% keep Size at most the number of buckets.

:- module(hashtable,
          [ ht_del/3, ht_gen/3, ht_get/3, ht_is_hashtable/1, ht_keys/2,
            ht_new/1, ht_pairs/2, ht_put/3, ht_put/5, ht_put_new/3, ht_size/2,
            ht_update/4
          ]).

%!  ht_new(-Table)
%   Table is a new empty table.
ht_new(ht(0, Buckets)) :-
    '$empty_buckets'(8, Buckets).

%!  ht_is_hashtable(@Term)
%   Term is a table.
ht_is_hashtable(Term) :-
    nonvar(Term),
    Term = ht(Size, Buckets),
    integer(Size),
    compound(Buckets).

%!  ht_size(+Table, -Size)
%   Table has Size entries.
ht_size(ht(Size, _), Size).

bucket(ht(_, Buckets), Key, Index, Bucket) :-
    must_be(nonvar, Key),
    '$bucket_index'(Key, Buckets, Index),
    arg(Index, Buckets, Bucket).

take([K-V|Entries], Key, Value, Rest) :-
    (   K == Key
    ->  Value = V,
        Rest = Entries
    ;   Rest = [K-V|More],
        take(Entries, Key, Value, More)
    ).

store(Table, Index, Bucket, Change) :-
    Table = ht(Size0, Buckets),
    setarg(Index, Buckets, Bucket),
    Size is Size0 + Change,
    setarg(1, Table, Size),
    functor(Buckets, _, Count),
    (   Size > Count
    ->  entries(Table, Entries),
        Larger is 4 * Count,
        '$empty_buckets'(Larger, Fresh),
        maplist(rehash(Fresh), Entries),
        setarg(2, Table, Fresh)
    ;   true
    ).

rehash(Buckets, Key-Value) :-
    '$bucket_index'(Key, Buckets, Index),
    arg(Index, Buckets, Bucket),
    setarg(Index, Buckets, [Key-Value|Bucket]).

entries(ht(_, Buckets), Entries) :-
    Buckets =.. [_|Lists],
    append(Lists, Entries).

%!  ht_get(+Table, +Key, -Value)
%   Table maps Key to Value.
ht_get(Table, Key, Value) :-
    bucket(Table, Key, _, Bucket),
    take(Bucket, Key, Value, _).

%!  ht_put(!Table, +Key, +Value)
%   Maps Key to Value.
ht_put(Table, Key, Value) :-
    ht_put(Table, Key, Value, _, _).

%!  ht_put(!Table, +Key, +Value, +IfNew, -Old)
%   Maps Key to Value; Old is the former value, or IfNew if there was none.
ht_put(Table, Key, Value, IfNew, Old) :-
    bucket(Table, Key, Index, Bucket),
    (   take(Bucket, Key, Former, Rest)
    ->  Old = Former,
        store(Table, Index, [Key-Value|Rest], 0)
    ;   Old = IfNew,
        store(Table, Index, [Key-Value|Bucket], 1)
    ).

%!  ht_put_new(!Table, +Key, +Value)
%   Like ht_put/3, but fails if Key is already in Table.
ht_put_new(Table, Key, Value) :-
    bucket(Table, Key, Index, Bucket),
    \+ take(Bucket, Key, _, _),
    store(Table, Index, [Key-Value|Bucket], 1).

%!  ht_update(!Table, +Key, ?Old, +New)
%   Changes the value of the existing Key from Old to New.
ht_update(Table, Key, Old, New) :-
    bucket(Table, Key, Index, Bucket),
    take(Bucket, Key, Old, Rest),
    store(Table, Index, [Key-New|Rest], 0).

%!  ht_del(!Table, +Key, -Value)
%   Removes Key, whose value was Value.
ht_del(Table, Key, Value) :-
    bucket(Table, Key, Index, Bucket),
    take(Bucket, Key, Value, Rest),
    store(Table, Index, Rest, -1).

%!  ht_gen(+Table, ?Key, ?Value)
%   Enumerates the entries of Table in no particular order.
ht_gen(Table, Key, Value) :-
    entries(Table, Entries),
    member(Key-Value, Entries).

%!  ht_keys(+Table, -Keys)
%   Keys holds the keys of Table in standard order.
ht_keys(Table, Keys) :-
    ht_pairs(Table, Pairs),
    pairs_keys(Pairs, Keys).

%!  ht_pairs(?Table, ?Pairs)
%   Pairs holds the entries of Table in standard order; builds Table if it is unbound.
ht_pairs(Table, Pairs) :-
    (   var(Table)
    ->  must_be(list, Pairs),
        ht_new(Table),
        maplist(put_pair(Table), Pairs)
    ;   entries(Table, Entries),
        keysort(Entries, Pairs)
    ).

put_pair(Table, Key-Value) :-
    ht_put(Table, Key, Value).
