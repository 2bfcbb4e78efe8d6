% Sets of terms, up to variance, whose additions survive backtracking. A set is
% nb_set(Buckets, Size): a hash table of lists, which grows to keep Size at
% most the number of buckets. The terms in it are private copies.

:- module(nb_set,
          [ add_nb_set/2, add_nb_set/3, empty_nb_set/1, gen_nb_set/2,
            nb_set_to_list/2, size_nb_set/2,
            '$bucket_index'/3, '$empty_buckets'/2
          ]).

%!  empty_nb_set(?Set)
%   Set is a new or an empty set.
empty_nb_set(nb_set(Buckets, 0)) :-
    '$empty_buckets'(32, Buckets).

'$empty_buckets'(Count, Buckets) :-
    length(Lists, Count),
    all_empty(Lists),
    Buckets =.. [buckets|Lists].

all_empty([]).
all_empty([[]|Lists]) :-
    all_empty(Lists).

% The argument of Buckets in which Term and its variants belong.
'$bucket_index'(Term, Buckets, Index) :-
    term_hash(Term, Hash0),
    (   nonvar(Hash0)
    ->  Hash = Hash0
    ;   copy_term_nat(Term, Copy),
        numbervars(Copy, 0, _),
        term_hash(Copy, Hash)
    ),
    functor(Buckets, _, Count),
    Index is Hash mod Count + 1.

%!  add_nb_set(+Term, !Set)
%   Adds Term to Set, unless a variant of it is there.
add_nb_set(Term, Set) :-
    add_nb_set(Term, Set, _).

%!  add_nb_set(+Term, !Set, ?New)
%   Adds Term to Set; New is `true` if it was absent and `false` otherwise.
add_nb_set(Term, Set, New) :-
    Set = nb_set(Buckets, Size0),
    '$bucket_index'(Term, Buckets, Index),
    arg(Index, Buckets, Bucket),
    (   has_variant(Bucket, Term)
    ->  New = false
    ;   New = true,
        duplicate_term(Term, Copy),
        push(Index, Buckets, Copy),
        Size is Size0 + 1,
        nb_setarg(2, Set, Size),
        (   arg(Size, Buckets, _)
        ->  true
        ;   grow(Set, Size)
        )
    ).

has_variant([X|Xs], Term) :-
    (   X =@= Term
    ->  true
    ;   has_variant(Xs, Term)
    ).

% The cell is stored before it is filled, so no undoable binding is part of it.
push(Index, Buckets, Term) :-
    arg(Index, Buckets, Bucket),
    nb_setarg(Index, Buckets, [[]]),
    arg(Index, Buckets, Cell),
    nb_linkarg(1, Cell, Term),
    nb_linkarg(2, Cell, Bucket).

grow(Set, Size) :-
    elements(Set, Terms),
    Count is 4 * Size,
    '$empty_buckets'(Count, Empty),
    nb_setarg(1, Set, Empty),
    arg(1, Set, Buckets),
    rehash(Terms, Buckets).

rehash([], _).
rehash([Term|Terms], Buckets) :-
    '$bucket_index'(Term, Buckets, Index),
    push(Index, Buckets, Term),
    rehash(Terms, Buckets).

elements(nb_set(Buckets, _), Terms) :-
    Buckets =.. [_|Lists],
    append(Lists, Terms).

%!  nb_set_to_list(+Set, -List)
%   List holds the terms of Set in standard order.
nb_set_to_list(Set, List) :-
    elements(Set, Terms),
    sort(Terms, List).

%!  gen_nb_set(+Set, ?Term)
%   Enumerates the terms of Set in standard order.
gen_nb_set(Set, Term) :-
    nb_set_to_list(Set, List),
    member(Term, List).

%!  size_nb_set(+Set, -Size)
%   Set holds Size terms.
size_nb_set(nb_set(_, Size), Size).
