% Changes to a tree of library(rbtrees) that survive backtracking. Keys and
% values are copied in. An insertion of a new key replaces nodes, so a node
% from nb_rb_get_node/3 is good until the next one.

:- module(nb_rbtrees,
          [ nb_rb_get_node/3, nb_rb_insert/3, nb_rb_node_value/2,
            nb_rb_set_node_value/2
          ]).

%!  nb_rb_insert(!Tree, +Key, +Value)
%   Maps a copy of Key to a copy of Value in Tree, in place.
nb_rb_insert(Tree, Key, Value) :-
    (   nb_rb_get_node(Tree, Key, Node)
    ->  nb_rb_set_node_value(Node, Value)
    ;   duplicate_term(Key-Value, Key1-Value1),
        rb_insert(Tree, Key1, Value1, t(_, Root)),
        relink(Root, Key1, Linked),
        nb_linkarg(2, Tree, Linked)
    ).

% Backtracking may undo the bindings that hold the new nodes together. They
% all lie on or beside the path to Key, so those are linked again for good.
relink(Node, Key, Fixed) :-
    pin(Node, Fixed),
    Fixed =.. [_, L, K, _, R],
    (   L == ''
    ->  true
    ;   (   Key @< K
        ->  relink(L, Key, L1), pin(R, R1)
        ;   Key @> K
        ->  pin(L, L1), relink(R, Key, R1)
        ;   pin(L, L1), pin(R, R1)
        ),
        nb_linkarg(1, Fixed, L1),
        nb_linkarg(4, Fixed, R1)
    ).

pin(Node, Fixed) :-
    Node =.. [Colour, L, K, V, R],
    (   L == ''
    ->  Fixed = Node
    ;   functor(Fixed, Colour, 4),
        nb_linkarg(1, Fixed, L),
        nb_linkarg(2, Fixed, K),
        nb_linkarg(3, Fixed, V),
        nb_linkarg(4, Fixed, R)
    ).

%!  nb_rb_get_node(+Tree, +Key, -Node)
%   Node is the node of Tree that holds Key.
nb_rb_get_node(t(_, Root), Key, Node) :-
    find(Root, Key, Node).

find(Here, Key, Node) :-
    arg(1, Here, L),
    L \== '',
    arg(2, Here, K),
    (   Key == K
    ->  Node = Here
    ;   Key @< K
    ->  find(L, Key, Node)
    ;   arg(4, Here, R),
        find(R, Key, Node)
    ).

%!  nb_rb_node_value(+Node, -Value)
%   Value is the value that Node holds.
nb_rb_node_value(Node, Value) :-
    arg(3, Node, Value).

%!  nb_rb_set_node_value(!Node, +Value)
%   Stores a copy of Value in Node.
nb_rb_set_node_value(Node, Value) :-
    nb_setarg(3, Node, Value).
