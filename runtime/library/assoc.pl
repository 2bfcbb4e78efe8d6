% Association lists as AVL trees. A tree is `t` or t(Key, Value, Balance, Left,
% Right). Balance is `<` when Left is one level deeper, `>` when Right is, and
% `-` when they are level. Keys ascend in standard order from left to right.

:- module(assoc,
          [ assoc_to_keys/2, assoc_to_list/2, assoc_to_values/2, del_assoc/4,
            del_max_assoc/4, del_min_assoc/4, empty_assoc/1, gen_assoc/3,
            get_assoc/3, get_assoc/5, is_assoc/1, list_to_assoc/2, map_assoc/2,
            map_assoc/3, max_assoc/3, min_assoc/3, ord_list_to_assoc/2,
            put_assoc/4
          ]).

:- meta_predicate(map_assoc(1, ?)).
:- meta_predicate(map_assoc(2, ?, ?)).

%!  empty_assoc(?Assoc)
%   Assoc has no keys.
empty_assoc(t).

need_tree(Tree, Goal) :-
    (   nonvar(Tree),
        is_node(Tree)
    ->  true
    ;   '$no_matching_rule'(assoc:Goal)
    ).

is_node(t).
is_node(t(_, _, _, _, _)).

%!  get_assoc(+Key, +Assoc, -Value)
%   Assoc maps Key to Value.
get_assoc(Key, Assoc, Value) :-
    (   var(Assoc)
    ->  instantiation_error(Assoc)
    ;   Assoc = t(K, V, _, L, R)
    ->  compare(Order, Key, K),
        lookup(Order, Key, V, L, R, Value)
    ;   Assoc \== t,
        type_error(btree, Assoc)
    ).

lookup(=, _, Value, _, _, Value).
lookup(<, Key, _, t(K, V, _, L, R), _, Value) :-
    compare(Order, Key, K),
    lookup(Order, Key, V, L, R, Value).
lookup(>, Key, _, _, t(K, V, _, L, R), Value) :-
    compare(Order, Key, K),
    lookup(Order, Key, V, L, R, Value).

%!  get_assoc(+Key, +Assoc0, ?Old, -Assoc, ?New)
%   Assoc is Assoc0 with the value of Key changed from Old to New.
get_assoc(Key, Assoc0, Old, Assoc, New) :-
    need_tree(Assoc0, get_assoc(Key, Assoc0, Old, Assoc, New)),
    replace(Assoc0, Key, Old, New, Assoc).

replace(t(K, V, B, L, R), Key, Old, New, t(K, V1, B, L1, R1)) :-
    (   Key == K
    ->  V = Old, V1 = New, L1 = L, R1 = R
    ;   Key @< K
    ->  V1 = V, R1 = R,
        replace(L, Key, Old, New, L1)
    ;   V1 = V, L1 = L,
        replace(R, Key, Old, New, R1)
    ).

%!  put_assoc(+Key, +Assoc0, +Value, -Assoc)
%   Assoc is Assoc0 with Key mapped to Value.
put_assoc(Key, Assoc0, Value, Assoc) :-
    (   nonvar(Assoc0),
        is_node(Assoc0)
    ->  insert(Assoc0, Key, Value, Assoc, _)
    ;   '$no_matching_rule'(assoc:insert(Assoc0, Key, Value, Assoc, _))
    ).

% The last argument is `yes` if the tree became deeper.
insert(t, Key, Value, t(Key, Value, -, t, t), yes).
insert(t(K, V, B, L, R), Key, Value, Tree, Grew) :-
    compare(Order, Key, K),
    insert_at(Order, K, V, B, L, R, Key, Value, Tree, Grew).

insert_at(=, K, _, B, L, R, _, Value, t(K, Value, B, L, R), no).
insert_at(<, K, V, B, L, R, Key, Value, Tree, Grew) :-
    insert(L, Key, Value, L1, Deeper),
    (   Deeper == no
    ->  Tree = t(K, V, B, L1, R),
        Grew = no
    ;   tip_left(B, K, V, L1, R, Tree),
        grew(B, Grew)
    ).
insert_at(>, K, V, B, L, R, Key, Value, Tree, Grew) :-
    insert(R, Key, Value, R1, Deeper),
    (   Deeper == no
    ->  Tree = t(K, V, B, L, R1),
        Grew = no
    ;   tip_right(B, K, V, L, R1, Tree),
        grew(B, Grew)
    ).

grew(-, yes).
grew(<, no).
grew(>, no).

% Rebuilds a node of the given old balance whose left side gained a level on
% its right side.
tip_left(>, K, V, L, R, t(K, V, -, L, R)).
tip_left(-, K, V, L, R, t(K, V, <, L, R)).
tip_left(<, K, V, t(LK, LV, LB, LL, LR), R, Tree) :-
    rotate_right(LB, LK, LV, LL, LR, K, V, R, Tree).

tip_right(<, K, V, L, R, t(K, V, -, L, R)).
tip_right(-, K, V, L, R, t(K, V, >, L, R)).
tip_right(>, K, V, L, t(RK, RV, RB, RL, RR), Tree) :-
    rotate_left(RB, RK, RV, RL, RR, K, V, L, Tree).

rotate_right(<, LK, LV, LL, LR, K, V, R, t(LK, LV, -, LL, t(K, V, -, LR, R))).
rotate_right(-, LK, LV, LL, LR, K, V, R, t(LK, LV, >, LL, t(K, V, <, LR, R))).
rotate_right(>, LK, LV, LL, t(MK, MV, MB, ML, MR), K, V, R,
             t(MK, MV, -, t(LK, LV, B1, LL, ML), t(K, V, B2, MR, R))) :-
    after_double_rotation(MB, B1, B2).

rotate_left(>, RK, RV, RL, RR, K, V, L, t(RK, RV, -, t(K, V, -, L, RL), RR)).
rotate_left(-, RK, RV, RL, RR, K, V, L, t(RK, RV, <, t(K, V, >, L, RL), RR)).
rotate_left(<, RK, RV, t(MK, MV, MB, ML, MR), RR, K, V, L,
            t(MK, MV, -, t(K, V, B1, L, ML), t(RK, RV, B2, MR, RR))) :-
    after_double_rotation(MB, B1, B2).

after_double_rotation(<, -, >).
after_double_rotation(-, -, -).
after_double_rotation(>, <, -).

%!  del_assoc(+Key, +Assoc0, ?Value, -Assoc)
%   Assoc is Assoc0 without Key, whose value was Value.
del_assoc(Key, Assoc0, Value, Assoc) :-
    need_tree(Assoc0, delete(Assoc0, Key, Value, Assoc, _)),
    remove(Assoc0, Key, Value, Assoc, _).

% The last argument is `yes` if the tree became shallower.
remove(t(K, V, B, L, R), Key, Value, Tree, Shrank) :-
    (   Key == K
    ->  Value = V,
        join(B, L, R, Tree, Shrank)
    ;   Key @< K
    ->  remove(L, Key, Value, L1, Shallower),
        left_shrank(Shallower, K, V, B, L1, R, Tree, Shrank)
    ;   remove(R, Key, Value, R1, Shallower),
        right_shrank(Shallower, K, V, B, L, R1, Tree, Shrank)
    ).

join(B, L, R, Tree, Shrank) :-
    (   L == t
    ->  Tree = R, Shrank = yes
    ;   R == t
    ->  Tree = L, Shrank = yes
    ;   B == (>)
    ->  remove_min(R, K, V, R1, Shallower),
        right_shrank(Shallower, K, V, B, L, R1, Tree, Shrank)
    ;   remove_max(L, K, V, L1, Shallower),
        left_shrank(Shallower, K, V, B, L1, R, Tree, Shrank)
    ).

left_shrank(no, K, V, B, L, R, t(K, V, B, L, R), no).
left_shrank(yes, K, V, B, L, R, Tree, Shrank) :-
    tip_right(B, K, V, L, R, Tree),
    is_level(Tree, Shrank).

right_shrank(no, K, V, B, L, R, t(K, V, B, L, R), no).
right_shrank(yes, K, V, B, L, R, Tree, Shrank) :-
    tip_left(B, K, V, L, R, Tree),
    is_level(Tree, Shrank).

is_level(t(_, _, B, _, _), Level) :-
    grew(B, Level).

%!  del_min_assoc(+Assoc0, ?Key, ?Value, -Assoc)
%   Assoc is Assoc0 without its least key.
del_min_assoc(Assoc0, Key, Value, Assoc) :-
    remove_min(Assoc0, Key, Value, Assoc, _).

remove_min(t(K, V, B, L, R), Key, Value, Tree, Shrank) :-
    (   L = t
    ->  Key = K, Value = V, Tree = R, Shrank = yes
    ;   remove_min(L, Key, Value, L1, Shallower),
        left_shrank(Shallower, K, V, B, L1, R, Tree, Shrank)
    ).

%!  del_max_assoc(+Assoc0, ?Key, ?Value, -Assoc)
%   Assoc is Assoc0 without its greatest key.
del_max_assoc(Assoc0, Key, Value, Assoc) :-
    remove_max(Assoc0, Key, Value, Assoc, _).

remove_max(t(K, V, B, L, R), Key, Value, Tree, Shrank) :-
    (   R = t
    ->  Key = K, Value = V, Tree = L, Shrank = yes
    ;   remove_max(R, Key, Value, R1, Shallower),
        right_shrank(Shallower, K, V, B, L, R1, Tree, Shrank)
    ).

%!  min_assoc(+Assoc, -Key, -Value)
%   Key is the least key of Assoc.
min_assoc(Assoc, Key, Value) :-
    need_tree(Assoc, min_assoc(Assoc, Key, Value)),
    leftmost(Assoc, Key, Value).

leftmost(t(K, V, _, L, _), Key, Value) :-
    (   L == t
    ->  Key = K, Value = V
    ;   leftmost(L, Key, Value)
    ).

%!  max_assoc(+Assoc, -Key, -Value)
%   Key is the greatest key of Assoc.
max_assoc(Assoc, Key, Value) :-
    need_tree(Assoc, max_assoc(Assoc, Key, Value)),
    rightmost(Assoc, Key, Value).

rightmost(t(K, V, _, _, R), Key, Value) :-
    (   R == t
    ->  Key = K, Value = V
    ;   rightmost(R, Key, Value)
    ).

%!  gen_assoc(?Key, +Assoc, ?Value)
%   Enumerates the entries of Assoc in ascending order of Key.
gen_assoc(Key, Assoc, Value) :-
    (   ground(Key)
    ->  get_assoc(Key, Assoc, Value)
    ;   need_tree(Assoc, gen_assoc_(Key, Assoc, Value)),
        entry(Assoc, Key, Value)
    ).

entry(t(K, V, _, L, R), Key, Value) :-
    (   entry(L, Key, Value)
    ;   Key = K, Value = V
    ;   entry(R, Key, Value)
    ).

%!  assoc_to_list(+Assoc, -Pairs)
%   Pairs holds the entries of Assoc in ascending order of key.
assoc_to_list(Assoc, Pairs) :-
    must_be(nonvar, Assoc),
    pairs(Assoc, Pairs, []).

pairs(t, Tail, Tail).
pairs(t(K, V, _, L, R), Pairs, Tail) :-
    pairs(L, Pairs, [K-V|More]),
    pairs(R, More, Tail).

%!  assoc_to_keys(+Assoc, -Keys)
%   Keys holds the keys of Assoc in ascending order.
assoc_to_keys(Assoc, Keys) :-
    must_be(nonvar, Assoc),
    keys(Assoc, Keys, []).

keys(t, Tail, Tail).
keys(t(K, _, _, L, R), Keys, Tail) :-
    keys(L, Keys, [K|More]),
    keys(R, More, Tail).

%!  assoc_to_values(+Assoc, -Values)
%   Values holds the values of Assoc in ascending order of key.
assoc_to_values(Assoc, Values) :-
    must_be(nonvar, Assoc),
    values(Assoc, Values, []).

values(t, Tail, Tail).
values(t(_, V, _, L, R), Values, Tail) :-
    values(L, Values, [V|More]),
    values(R, More, Tail).

%!  list_to_assoc(+Pairs, -Assoc)
%   Assoc holds Pairs, whose keys must differ.
list_to_assoc(Pairs, Assoc) :-
    must_be(list, Pairs),
    keysort(Pairs, Sorted),
    (   ascending(Sorted)
    ->  from_sorted(Sorted, Assoc)
    ;   domain_error(unique_key_pairs, Pairs)
    ).

%!  ord_list_to_assoc(+Pairs, -Assoc)
%   Assoc holds Pairs, whose keys must ascend strictly.
ord_list_to_assoc(Pairs, Assoc) :-
    must_be(list, Pairs),
    (   ascending(Pairs)
    ->  from_sorted(Pairs, Assoc)
    ;   domain_error(key_ordered_pairs, Pairs)
    ).

ascending([]).
ascending([Key-_|Pairs]) :-
    ascending(Pairs, Key).

ascending([], _).
ascending([Key-_|Pairs], Previous) :-
    Previous @< Key,
    ascending(Pairs, Key).

from_sorted(Pairs, Assoc) :-
    length(Pairs, Count),
    build(Count, Pairs, [], _, Tree),
    Assoc = Tree.

build(Count, Pairs, Rest, Depth, Tree) :-
    (   Count =:= 0
    ->  Rest = Pairs, Depth = 0, Tree = t
    ;   LeftCount is Count >> 1,
        RightCount is Count - LeftCount - 1,
        Tree = t(K, V, B, L, R),
        build(LeftCount, Pairs, [K-V|Middle], LeftDepth, L),
        build(RightCount, Middle, Rest, RightDepth, R),
        Depth is LeftDepth + 1,
        balance(LeftDepth, RightDepth, B)
    ).

balance(Left, Right, B) :-
    (   Left =:= Right
    ->  B = (-)
    ;   Left =:= Right + 1
    ->  B = (<)
    ;   Left + 1 =:= Right,
        B = (>)
    ).

%!  is_assoc(@Term)
%   Term is a balanced tree with ground, ascending keys.
is_assoc(Term) :-
    checked_depth(Term, _),
    pairs(Term, Pairs, []),
    ascending(Pairs).

checked_depth(Tree, Depth) :-
    nonvar(Tree),
    (   Tree == t
    ->  Depth = 0
    ;   Tree = t(K, _, B, L, R),
        ground(K),
        checked_depth(L, Left),
        checked_depth(R, Right),
        balance(Left, Right, Expected),
        B == Expected,
        Depth is max(Left, Right) + 1
    ).

%!  map_assoc(:Goal, +Assoc)
%   Goal holds for every value of Assoc.
map_assoc(Goal, Assoc) :-
    need_tree(Assoc, map_assoc_(Assoc, Goal)),
    map(Assoc, Goal).

map(t, _).
map(t(_, V, _, L, R), Goal) :-
    map(L, Goal),
    call(Goal, V),
    map(R, Goal).

%!  map_assoc(:Goal, +Assoc0, -Assoc)
%   Assoc is Assoc0 with every value mapped by Goal.
map_assoc(Goal, Assoc0, Assoc) :-
    need_tree(Assoc0, map_assoc_(Assoc0, Goal, Assoc)),
    map(Assoc0, Goal, Assoc).

map(t, _, t).
map(t(K, V, B, L, R), Goal, t(K, V1, B, L1, R1)) :-
    map(L, Goal, L1),
    call(Goal, V, V1),
    map(R, Goal, R1).
