% Priority queues as pairing heaps. A heap is heap(Tree, Size), and a tree is
% `nil` or t(Key, Priority, Subtrees). No subtree has a lower priority, in
% standard order, than its parent.

:- module(heaps,
          [ add_to_heap/4, delete_from_heap/4, empty_heap/1, get_from_heap/4,
            heap_size/2, heap_to_list/2, is_heap/1, list_to_heap/2,
            merge_heaps/3, min_of_heap/3, min_of_heap/5, singleton_heap/3
          ]).

%!  empty_heap(?Heap)
%   Heap has no entries.
empty_heap(heap(nil, 0)).

%!  singleton_heap(?Heap, ?Priority, ?Key)
%   Heap has just the one entry.
singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

%!  heap_size(+Heap, -Size)
%   Heap has Size entries.
heap_size(heap(_, Size), Size).

%!  add_to_heap(+Heap0, +Priority, ?Key, -Heap)
%   Heap is Heap0 with one more entry.
add_to_heap(heap(Tree0, Size0), Priority, Key, heap(Tree, Size)) :-
    meld(Tree0, t(Key, Priority, []), Tree),
    Size is Size0 + 1.

%!  merge_heaps(+Heap1, +Heap2, -Heap)
%   Heap holds the entries of both heaps.
merge_heaps(heap(Tree1, Size1), heap(Tree2, Size2), heap(Tree, Size)) :-
    meld(Tree1, Tree2, Tree),
    Size is Size1 + Size2.

% On equal priorities the second tree comes out on top.
meld(First, Second, Tree) :-
    (   First = t(K1, P1, Subs1)
    ->  (   Second = t(K2, P2, Subs2)
        ->  (   P1 @< P2
            ->  Tree = t(K1, P1, [Second|Subs1])
            ;   Tree = t(K2, P2, [First|Subs2])
            )
        ;   Tree = First
        )
    ;   Tree = Second
    ).

%!  get_from_heap(+Heap0, ?Priority, ?Key, -Heap)
%   Heap is Heap0 without its entry of least priority.
get_from_heap(heap(t(Key, Priority, Subs), Size0), Priority, Key,
              heap(Tree, Size)) :-
    meld_all(Subs, Tree),
    Size is Size0 - 1.

meld_all([], nil).
meld_all([First|Trees], Tree) :-
    meld_pairs(Trees, First, Tree).

meld_pairs([], Tree, Tree).
meld_pairs([Second|Trees], First, Tree) :-
    meld(First, Second, Pair),
    meld_all(Trees, Rest),
    meld(Pair, Rest, Tree).

%!  delete_from_heap(+Heap0, -Priority, +Key, -Heap)
%   Heap is Heap0 without the first entry that matches Key.
delete_from_heap(Heap0, Priority, Key, Heap) :-
    get_from_heap(Heap0, P, K, Rest),
    (   P = Priority,
        K = Key
    ->  Heap = Rest
    ;   delete_from_heap(Rest, Priority, Key, Without),
        add_to_heap(Without, P, K, Heap)
    ).

%!  min_of_heap(+Heap, ?Priority, ?Key)
%   The entry of least priority.
min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

%!  min_of_heap(+Heap, ?Priority1, ?Key1, ?Priority2, ?Key2)
%   The two entries of least priority.
min_of_heap(Heap, Priority1, Key1, Priority2, Key2) :-
    get_from_heap(Heap, Priority1, Key1, Rest),
    min_of_heap(Rest, Priority2, Key2).

%!  heap_to_list(+Heap, -Pairs)
%   Pairs holds Priority-Key for each entry, in ascending priority.
heap_to_list(heap(Tree, _), Pairs) :-
    drain(Tree, Pairs).

drain(nil, []).
drain(t(Key, Priority, Subs), [Priority-Key|Pairs]) :-
    meld_all(Subs, Tree),
    drain(Tree, Pairs).

%!  list_to_heap(+Pairs, -Heap)
%   Heap holds the Priority-Key pairs of Pairs.
list_to_heap(Pairs, Heap) :-
    must_be(list, Pairs),
    add_pairs(Pairs, heap(nil, 0), Heap).

add_pairs([], Heap, Heap).
add_pairs([Priority-Key|Pairs], Heap0, Heap) :-
    add_to_heap(Heap0, Priority, Key, Heap1),
    add_pairs(Pairs, Heap1, Heap).

%!  is_heap(@Term)
%   Term is a well-formed heap.
is_heap(Term) :-
    nonvar(Term),
    Term = heap(Tree, Size),
    integer(Size),
    nonvar(Tree),
    (   Tree == nil
    ->  Size =:= 0
    ;   Size > 0,
        Tree = t(_, Priority, _),
        at_least(Priority, Tree)
    ).

at_least(Floor, Tree) :-
    nonvar(Tree),
    Tree = t(_, Priority, Subs),
    Floor @=< Priority,
    is_list(Subs),
    maplist(at_least(Priority), Subs).
