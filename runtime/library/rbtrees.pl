% Red-black trees. A tree is t(Nil, Root). A node is red(Left, Key, Value,
% Right) or black(Left, Key, Value, Right), and every leaf is Nil, the node
% black('', _, _, ''). No red node has a red child, the root is black, and
% every path from the root to a leaf meets equally many black nodes.

:- module(rbtrees,
          [ is_rbtree/1, list_to_rbtree/2, ord_list_to_rbtree/2, rb_apply/4,
            rb_clone/3, rb_del_max/4, rb_del_min/4, rb_delete/3, rb_delete/4,
            rb_empty/1, rb_fold/4, rb_in/3, rb_insert/4, rb_insert_new/4,
            rb_keys/2, rb_lookup/3, rb_map/2, rb_map/3, rb_max/3, rb_min/3,
            rb_new/1, rb_next/4, rb_partial_map/4, rb_previous/4, rb_size/2,
            rb_update/4, rb_update/5, rb_visit/2
          ]).

:- meta_predicate(rb_apply(+, +, 2, -)).
:- meta_predicate(rb_fold(3, +, +, -)).
:- meta_predicate(rb_map(?, 1)).
:- meta_predicate(rb_map(+, 2, -)).
:- meta_predicate(rb_partial_map(+, +, 2, -)).

%!  rb_new(-Tree)
%   Tree is a new empty tree.
rb_new(t(Nil, Nil)) :-
    Nil = black('', _, _, '').

%!  rb_empty(?Tree)
%   Tree is empty.
rb_empty(Tree) :-
    rb_new(Tree).

% Opens the tree that the named predicate was given.
root(Tree, Predicate, Nil, Root) :-
    (   nonvar(Tree),
        Tree = t(Nil, Root)
    ->  true
    ;   '$no_matching_rule'(rbtrees:Predicate)
    ).

% The parts of a node. Fails on a leaf.
node(red(L, K, V, R), L, K, V, R).
node(black(L, K, V, R), L, K, V, R) :-
    L \== ''.

same_colour(red(_, _, _, _), L, K, V, R, red(L, K, V, R)).
same_colour(black(_, _, _, _), L, K, V, R, black(L, K, V, R)).

blacken(red(L, K, V, R), black(L, K, V, R)).
blacken(black(L, K, V, R), black(L, K, V, R)).

%!  rb_lookup(+Key, -Value, +Tree)
%   Tree maps Key to Value.
rb_lookup(Key, Value, Tree) :-
    root(Tree, rb_lookup(Key, Value, Tree), _, Root),
    lookup(Root, Key, Value).

lookup(red(L, K, V, R), Key, Value) :-
    compare(Order, Key, K),
    lookup(Order, L, V, R, Key, Value).
lookup(black(L, K, V, R), Key, Value) :-
    L \== '',
    compare(Order, Key, K),
    lookup(Order, L, V, R, Key, Value).

lookup(=, _, Value, _, _, Value).
lookup(<, L, _, _, Key, Value) :- lookup(L, Key, Value).
lookup(>, _, _, R, Key, Value) :- lookup(R, Key, Value).

%!  rb_min(+Tree, -Key, -Value)
%   Key is the least key of Tree.
rb_min(Tree, Key, Value) :-
    root(Tree, rb_min(Tree, Key, Value), _, Root),
    leftmost(Root, none, Key-Value).

leftmost(Node, Best, Entry) :-
    (   node(Node, L, K, V, _)
    ->  leftmost(L, K-V, Entry)
    ;   Entry = Best
    ).

%!  rb_max(+Tree, -Key, -Value)
%   Key is the greatest key of Tree.
rb_max(Tree, Key, Value) :-
    root(Tree, rb_max(Tree, Key, Value), _, Root),
    rightmost(Root, none, Key-Value).

rightmost(Node, Best, Entry) :-
    (   node(Node, _, K, V, R)
    ->  rightmost(R, K-V, Entry)
    ;   Entry = Best
    ).

%!  rb_next(+Tree, +Key, -Next, -Value)
%   Next is the key that follows Key in Tree.
rb_next(Tree, Key, Next, Value) :-
    root(Tree, rb_next(Tree, Key, Next, Value), _, Root),
    successor(Root, Key, none, Next-Value).

successor(Node, Key, Best, Entry) :-
    node(Node, L, K, V, R),
    (   Key == K
    ->  leftmost(R, Best, Entry)
    ;   Key @< K
    ->  successor(L, Key, K-V, Entry)
    ;   successor(R, Key, Best, Entry)
    ).

%!  rb_previous(+Tree, +Key, -Previous, -Value)
%   Previous is the key that precedes Key in Tree.
rb_previous(Tree, Key, Previous, Value) :-
    root(Tree, rb_previous(Tree, Key, Previous, Value), _, Root),
    predecessor(Root, Key, none, Previous-Value).

predecessor(Node, Key, Best, Entry) :-
    node(Node, L, K, V, R),
    (   Key == K
    ->  rightmost(L, Best, Entry)
    ;   Key @< K
    ->  predecessor(L, Key, Best, Entry)
    ;   predecessor(R, Key, K-V, Entry)
    ).

%!  rb_update(+Tree0, +Key, ?Value, -Tree)
%   Tree is Tree0 with a new value for the existing Key.
rb_update(Tree0, Key, Value, Tree) :-
    rb_update(Tree0, Key, _, Value, Tree).

%!  rb_update(+Tree0, +Key, -Old, ?New, -Tree)
%   Tree is Tree0 with the value of Key changed from Old to New.
rb_update(Tree0, Key, Old, New, Tree) :-
    root(Tree0, rb_update(Tree0, Key, Old, New, Tree), Nil, Root0),
    replace(Root0, Key, Old, New, Root),
    Tree = t(Nil, Root).

replace(Node, Key, Old, New, Result) :-
    node(Node, L, K, V, R),
    (   Key == K
    ->  Old = V,
        same_colour(Node, L, K, New, R, Result)
    ;   Key @< K
    ->  same_colour(Node, L1, K, V, R, Result),
        replace(L, Key, Old, New, L1)
    ;   same_colour(Node, L, K, V, R1, Result),
        replace(R, Key, Old, New, R1)
    ).

%!  rb_apply(+Tree0, +Key, :Goal, -Tree)
%   Tree is Tree0 with the value of Key mapped by Goal.
rb_apply(Tree0, Key, Goal, Tree) :-
    rb_update(Tree0, Key, Old, New, Tree),
    call(Goal, Old, New).

%!  rb_in(?Key, ?Value, +Tree)
%   Enumerates the entries of Tree in ascending order of Key.
rb_in(Key, Value, Tree) :-
    root(Tree, rb_in(Key, Value, Tree), _, Root),
    entry(Root, Key, Value).

entry(Node, Key, Value) :-
    node(Node, L, K, V, R),
    (   entry(L, Key, Value)
    ;   Key = K, Value = V
    ;   entry(R, Key, Value)
    ).

%!  rb_insert(+Tree0, +Key, ?Value, -Tree)
%   Tree is Tree0 with Key mapped to Value.
rb_insert(Tree0, Key, Value, Tree) :-
    root(Tree0, rb_insert(Tree0, Key, Value, Tree), Nil, Root0),
    insert(Root0, Key, Value, Root1, _),
    blacken(Root1, Root),
    Tree = t(Nil, Root).

%!  rb_insert_new(+Tree0, +Key, ?Value, -Tree)
%   Like rb_insert/4, but fails if Key is already in Tree0.
rb_insert_new(Tree0, Key, Value, Tree) :-
    root(Tree0, rb_insert_new(Tree0, Key, Value, Tree), Nil, Root0),
    insert(Root0, Key, Value, Root1, added),
    blacken(Root1, Root),
    Tree = t(Nil, Root).

% A red result may have a red child; the black node above it repairs that.
insert(red(L, K, V, R), Key, Value, Node, Effect) :-
    compare(Order, Key, K),
    insert_red(Order, L, K, V, R, Key, Value, Node, Effect).
insert(black(L, K, V, R), Key, Value, Node, Effect) :-
    (   L == ''
    ->  Nil = black(L, K, V, R),
        Node = red(Nil, Key, Value, Nil),
        Effect = added
    ;   compare(Order, Key, K),
        insert_black(Order, L, K, V, R, Key, Value, Node, Effect)
    ).

insert_red(=, L, K, _, R, _, Value, red(L, K, Value, R), replaced).
insert_red(<, L, K, V, R, Key, Value, red(L1, K, V, R), Effect) :-
    insert(L, Key, Value, L1, Effect).
insert_red(>, L, K, V, R, Key, Value, red(L, K, V, R1), Effect) :-
    insert(R, Key, Value, R1, Effect).

insert_black(=, L, K, _, R, _, Value, black(L, K, Value, R), replaced).
insert_black(<, L, K, V, R, Key, Value, Node, Effect) :-
    insert(L, Key, Value, L1, Effect),
    repair_left(L1, K, V, R, Node).
insert_black(>, L, K, V, R, Key, Value, Node, Effect) :-
    insert(R, Key, Value, R1, Effect),
    repair_right(R1, K, V, L, Node).

is_red(red(_, _, _, _)).

repair_left(L, K, V, R, Node) :-
    (   L = red(A, LK, LV, B),
        ( is_red(A) -> true ; is_red(B) )
    ->  (   is_red(R)
        ->  blacken(R, R1),
            Node = red(black(A, LK, LV, B), K, V, R1)
        ;   B = red(C, MK, MV, D)
        ->  Node = black(red(A, LK, LV, C), MK, MV, red(D, K, V, R))
        ;   Node = black(A, LK, LV, red(B, K, V, R))
        )
    ;   Node = black(L, K, V, R)
    ).

repair_right(R, K, V, L, Node) :-
    (   R = red(A, RK, RV, B),
        ( is_red(A) -> true ; is_red(B) )
    ->  (   is_red(L)
        ->  blacken(L, L1),
            Node = red(L1, K, V, black(A, RK, RV, B))
        ;   A = red(C, MK, MV, D)
        ->  Node = black(red(L, K, V, C), MK, MV, red(D, RK, RV, B))
        ;   Node = black(red(L, K, V, A), RK, RV, B)
        )
    ;   Node = black(L, K, V, R)
    ).

%!  rb_delete(+Tree0, +Key, -Tree)
%   Tree is Tree0 without Key.
rb_delete(Tree0, Key, Tree) :-
    rb_delete(Tree0, Key, _, Tree).

%!  rb_delete(+Tree0, +Key, -Value, -Tree)
%   Tree is Tree0 without Key, whose value was Value.
rb_delete(Tree0, Key, Value, Tree) :-
    root(Tree0, rb_delete(Tree0, Key, Value, Tree), Nil, Root0),
    remove(Root0, Key, Value, Root, _),
    Tree = t(Nil, Root).

%!  rb_del_min(+Tree0, -Key, -Value, -Tree)
%   Tree is Tree0 without its least key.
rb_del_min(Tree0, Key, Value, Tree) :-
    root(Tree0, rb_del_min(Tree0, Key, Value, Tree), Nil, Root0),
    remove_min(Root0, Key, Value, Root, _),
    Tree = t(Nil, Root).

%!  rb_del_max(+Tree0, -Key, -Value, -Tree)
%   Tree is Tree0 without its greatest key.
rb_del_max(Tree0, Key, Value, Tree) :-
    root(Tree0, rb_del_max(Tree0, Key, Value, Tree), Nil, Root0),
    remove_max(Root0, Key, Value, Root, _),
    Tree = t(Nil, Root).

% The last argument is `short` if the paths lost a black node, else `full`.
remove(Node, Key, Value, Result, Height) :-
    node(Node, L, K, V, R),
    (   Key == K
    ->  Value = V,
        (   is_leaf(L)
        ->  splice(Node, R, Result, Height)
        ;   is_leaf(R)
        ->  splice(Node, L, Result, Height)
        ;   remove_min(R, K1, V1, R1, Below),
            mend_right(Below, Node, L, K1, V1, R1, Result, Height)
        )
    ;   Key @< K
    ->  remove(L, Key, Value, L1, Below),
        mend_left(Below, Node, L1, K, V, R, Result, Height)
    ;   remove(R, Key, Value, R1, Below),
        mend_right(Below, Node, L, K, V, R1, Result, Height)
    ).

remove_min(Node, Key, Value, Result, Height) :-
    node(Node, L, K, V, R),
    (   is_leaf(L)
    ->  Key = K, Value = V,
        splice(Node, R, Result, Height)
    ;   remove_min(L, Key, Value, L1, Below),
        mend_left(Below, Node, L1, K, V, R, Result, Height)
    ).

remove_max(Node, Key, Value, Result, Height) :-
    node(Node, L, K, V, R),
    (   is_leaf(R)
    ->  Key = K, Value = V,
        splice(Node, L, Result, Height)
    ;   remove_max(R, Key, Value, R1, Below),
        mend_right(Below, Node, L, K, V, R1, Result, Height)
    ).

is_leaf(black('', _, _, _)).

% Puts the only child of a node in its place.
splice(red(_, _, _, _), Child, Child, full).
splice(black(_, _, _, _), Child, Result, Height) :-
    blacken(Child, Result),
    absorbed(Child, Height).

% Turning a red node black makes up for a lost black node.
absorbed(red(_, _, _, _), full).
absorbed(black(_, _, _, _), short).

% Rebuilds a node, coloured like Old, whose left side may be short.
mend_left(full, Old, L, K, V, R, Node, full) :-
    same_colour(Old, L, K, V, R, Node).
mend_left(short, Old, L, K, V, R, Node, Height) :-
    node(R, A, RK, RV, B),
    (   is_red(R)
    ->  mend_left(short, R, L, K, V, A, L1, _),
        Node = black(L1, RK, RV, B),
        Height = full
    ;   is_red(B)
    ->  blacken(B, B1),
        same_colour(Old, black(L, K, V, A), RK, RV, B1, Node),
        Height = full
    ;   A = red(C, MK, MV, D)
    ->  same_colour(Old, black(L, K, V, C), MK, MV, black(D, RK, RV, B), Node),
        Height = full
    ;   Node = black(L, K, V, red(A, RK, RV, B)),
        absorbed(Old, Height)
    ).

mend_right(full, Old, L, K, V, R, Node, full) :-
    same_colour(Old, L, K, V, R, Node).
mend_right(short, Old, L, K, V, R, Node, Height) :-
    node(L, A, LK, LV, B),
    (   is_red(L)
    ->  mend_right(short, L, B, K, V, R, R1, _),
        Node = black(A, LK, LV, R1),
        Height = full
    ;   is_red(A)
    ->  blacken(A, A1),
        same_colour(Old, A1, LK, LV, black(B, K, V, R), Node),
        Height = full
    ;   B = red(C, MK, MV, D)
    ->  same_colour(Old, black(A, LK, LV, C), MK, MV, black(D, K, V, R), Node),
        Height = full
    ;   Node = black(red(A, LK, LV, B), K, V, R),
        absorbed(Old, Height)
    ).

%!  rb_visit(+Tree, -Pairs)
%   Pairs holds the entries of Tree in ascending order of key.
rb_visit(Tree, Pairs) :-
    root(Tree, rb_visit(Tree, Pairs), _, Root),
    pairs(Root, Pairs, []).

pairs(Node, Pairs, Tail) :-
    (   node(Node, L, K, V, R)
    ->  pairs(L, Pairs, [K-V|More]),
        pairs(R, More, Tail)
    ;   Pairs = Tail
    ).

%!  rb_keys(+Tree, -Keys)
%   Keys holds the keys of Tree in ascending order.
rb_keys(Tree, Keys) :-
    root(Tree, rb_keys(Tree, Keys), _, Root),
    pairs(Root, Pairs, []),
    pairs_keys(Pairs, Keys).

%!  rb_size(+Tree, -Size)
%   Tree has Size entries.
rb_size(Tree, Size) :-
    root(Tree, rb_size(Tree, Size), _, Root),
    count(Root, 0, Size).

count(Node, N0, N) :-
    (   node(Node, L, _, _, R)
    ->  N1 is N0 + 1,
        count(L, N1, N2),
        count(R, N2, N)
    ;   N = N0
    ).

%!  rb_map(+Tree, :Goal)
%   Goal holds for every value of Tree.
rb_map(Tree, Goal) :-
    root(Tree, rb_map(Tree, Goal), _, Root),
    map(Root, Goal).

map(Node, Goal) :-
    (   node(Node, L, _, V, R)
    ->  once(call(Goal, V)),
        map(L, Goal),
        map(R, Goal)
    ;   true
    ).

%!  rb_map(+Tree0, :Goal, -Tree)
%   Tree is Tree0 with every value mapped by Goal.
rb_map(Tree0, Goal, Tree) :-
    root(Tree0, rb_map(Tree0, Goal, Tree), Nil, Root0),
    Tree = t(Nil, Root),
    map(Root0, Goal, Root).

map(Node, Goal, Result) :-
    (   node(Node, L, K, V, R)
    ->  same_colour(Node, L1, K, V1, R1, Result),
        call(Goal, V, V1),
        map(L, Goal, L1),
        map(R, Goal, R1)
    ;   Result = Node
    ).

%!  rb_partial_map(+Tree0, +Keys, :Goal, -Tree)
%   Tree is Tree0 with the values of the ascending Keys mapped by Goal.
rb_partial_map(Tree0, Keys, Goal, Tree) :-
    foldl(map_key(Goal), Keys, Tree0, Tree).

map_key(Goal, Key, Tree0, Tree) :-
    once(rb_apply(Tree0, Key, Goal, Tree)).

%!  rb_fold(:Goal, +Tree, +V0, -V)
%   Folds Goal over the Key-Value entries of Tree in ascending order.
rb_fold(Goal, Tree, V0, V) :-
    root(Tree, rb_fold(Goal, Tree, V0, V), _, Root),
    pairs(Root, Pairs, []),
    foldl(Goal, Pairs, V0, V).

%!  rb_clone(+Tree, -Clone, -Pairs)
%   Clone has the keys of Tree with fresh values, and Pairs lists its entries.
rb_clone(Tree, Clone, Pairs) :-
    rb_map(Tree, fresh, Clone),
    rb_visit(Clone, Pairs).

fresh(_, _).

%!  list_to_rbtree(+Pairs, -Tree)
%   Tree holds the Key-Value pairs of Pairs.
list_to_rbtree(Pairs, Tree) :-
    sort(Pairs, Sorted),
    ord_list_to_rbtree(Sorted, Tree).

%!  ord_list_to_rbtree(+Pairs, -Tree)
%   Tree holds Pairs, whose keys must ascend.
ord_list_to_rbtree(Pairs, Tree) :-
    must_be(list, Pairs),
    length(Pairs, Count),
    rb_new(t(Nil, _)),
    BlackLevels is max(1, msb(Count \/ 1)),
    build(Count, BlackLevels, Nil, Pairs, [], Root),
    Tree = t(Nil, Root).

% Only the deepest level, which may be incomplete, is red.
build(Count, BlackLevels, Nil, Pairs, Rest, Node) :-
    (   Count =:= 0
    ->  Node = Nil, Rest = Pairs
    ;   (   BlackLevels =:= 0
        ->  Node = red(L, K, V, R)
        ;   Node = black(L, K, V, R)
        ),
        RightCount is Count >> 1,
        LeftCount is Count - RightCount - 1,
        Levels is BlackLevels - 1,
        build(LeftCount, Levels, Nil, Pairs, [K-V|Middle], L),
        build(RightCount, Levels, Nil, Middle, Rest, R)
    ).

%!  is_rbtree(@Term)
%   Term is a well-formed red-black tree.
is_rbtree(Term) :-
    nonvar(Term),
    Term = t(_, Root),
    black_height(Root, _),
    pairs(Root, Pairs, []),
    sort(1, @<, Pairs, Sorted),
    Sorted == Pairs.

black_height(Node, Height) :-
    nonvar(Node),
    (   node(Node, L, _, _, R)
    ->  black_height(L, Below),
        black_height(R, Below),
        (   is_red(Node)
        ->  \+ is_red(L),
            \+ is_red(R),
            Height = Below
        ;   Height is Below + 1
        )
    ;   is_leaf(Node),
        Height = 0
    ).
