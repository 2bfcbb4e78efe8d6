% The Boolean constraints in force: one diagram for each set of connected variables.
%
% The attribute of a variable is variable(Stamp, Component). Stamp is a variable made when it was first
% constrained. Levels are in the order of their stamps' ages, which needs no counter. The atoms come before
% them all, because they are quantified outermost.
%
% Component is a variable whose attribute is component(Slots, Bdd), with a slot for each level: atom(Atom),
% variable(Stamp, X), or dropped(Action) if the level is to go by that action of rewritten/3. Changing a
% component takes its attribute away and makes a new one.

:- module('$clpb_store', [post/1, register/1, opened/4, is_satisfiable/2, stamp/2, whole_component/2]).

:- use_module(bdd).
:- use_module(consequences).
:- use_module(formula).

variable(X, Stamp, Component) :-
    get_attr(X, '$clpb_store', variable(Stamp, Component)).

stamp(X, Stamp) :-
    variable(X, Stamp, _).

post(Expression) :-
    post([], Expression).

post(Components, Expression) :-
    opened(Components, Expression, Inputs, Bdd),
    is_satisfiable(Inputs, Bdd),
    length(Inputs, Depth),
    consequences(Bdd, Depth, Facts),
    Table =.. [inputs|Inputs],
    slots(Inputs, Facts, Table, Component, Slots, Bound, Values),
    put_attr(Component, '$clpb_component', component(Slots, Bdd)),
    Bound = Values.

% Makes an unconstrained variable Boolean.
register(X) :-
    (   variable(X, _, _)
    ->  true
    ;   post(+[1, X])
    ).

% Whatever values the atoms have.
is_satisfiable(Inputs, bdd(Root, Nodes)) :-
    Root > 1,
    (   Inputs = [atom(_)|_]
    ->  Table =.. [inputs|Inputs],
        \+ ( arg(_, Nodes, node(Level, Low, High)),
             ( Low =:= 1 ; High =:= 1 ),
             arg(Level, Table, atom(_))
           )
    ;   true
    ).

slots([], [], _, _, [], [], []).
slots([Input|Inputs], [Fact|Facts], Table, Component, [Slot|Slots], Bound, Values) :-
    (   Input = variable(Stamp, X)
    ->  (   Fact == open
        ->  put_attr(X, '$clpb_store', variable(Stamp, Component)),
            Slot = Input,
            Bound-Values = MoreBound-MoreValues
        ;   del_attr(X, '$clpb_store'),
            implied(Fact, Table, Value),
            Slot = dropped(either),
            Bound-Values = [X|MoreBound]-[Value|MoreValues]
        )
    ;   Slot = Input,
        Bound-Values = MoreBound-MoreValues
    ),
    slots(Inputs, Facts, Table, Component, Slots, MoreBound, MoreValues).

implied(value(Bit), _, Bit).
implied(same_as(Level), Table, Value) :-
    arg(Level, Table, Input),
    ( Input = atom(Value) -> true ; Input = variable(_, Value) ).

% One hook deals with all the variables of its component that are bound by then, and the others find it gone.
attr_unify_hook(variable(Stamp, Component), Other) :-
    (   \+ attvar(Component)
    ->  true
    ;   var(Other),
        \+ variable(Other, _, _)
    ->  put_attr(Other, '$clpb_store', variable(Stamp, Component))
    ;   post([Component], 1)
    ).

% Bdd is the conjunction of Expression with the given components and those of its variables, which are used
% up. Inputs has a slot for each of its levels.
opened(Components, Expression, Inputs, Bdd) :-
    formula(Expression, Formula, Atoms, []),
    term_variables(Expression, Variables),
    foldl(component_of, Variables, Agenda-Fresh, Components-[]),
    gathered(Agenda, Parts),
    foldl(part_contents, Parts, contents(Rows, Links, Replaced), contents([], [], [])),
    merged_rows(Atoms, [Fresh|Rows], Entries),
    foldl(numbered, Entries, Inputs, 1, _),
    convlist(variable_level, Entries, Pairs),
    pairs_keys_values(Pairs, Known, Levels),
    copy_term_nat(Known-[Formula|Links], Levels-Formulas),
    constant(1, True),
    foldl(conjoin_part, Parts, True, Stored),
    foldl(conjoin_formula, Formulas, Stored, Linked),
    (   Replaced == []
    ->  Bdd = Linked
    ;   sort(Replaced, Hidden),
        exists(Hidden, Linked, Bdd)
    ).

% A row lists Key-entry(Slot, Level) in the order of levels. A key is an atom, or stamp(Stamp).
component_of(X, Components-Fresh, MoreComponents-MoreFresh) :-
    (   variable(X, _, Component)
    ->  Components = [Component|MoreComponents],
        Fresh = MoreFresh
    ;   put_attr(X, '$clpb_store', variable(Stamp, _)),
        Components = MoreComponents,
        Fresh = [stamp(Stamp)-entry(variable(Stamp, X), _)|MoreFresh]
    ).

% Each part is part(Bdd, Actions, Rows, Links, Replaced). Links equate the Replaced levels with their values.
gathered([], []).
gathered([Component|Agenda], Parts) :-
    (   get_attr(Component, '$clpb_component', component(Slots, Bdd))
    ->  del_attr(Component, '$clpb_component'),
        slot_actions(Slots, Actions, Row, Bindings),
        foldl(link, Bindings, Links, Atoms, []),
        pairs_values(Bindings, Values),
        term_variables(Values, Variables),
        foldl(component_of, Variables, Next-Fresh, Agenda-[]),
        atom_row(Atoms, AtomRow),
        pairs_keys(Bindings, Replaced),
        Parts = [part(Bdd, Actions, [Row, AtomRow, Fresh], Links, Replaced)|More],
        gathered(Next, More)
    ;   gathered(Agenda, Parts)
    ).

% A variable that is bound to anything but a bit keeps its level until that has been equated with the value.
slot_actions([], [], [], []).
slot_actions([Slot|Slots], [Action|Actions], Row, Bindings) :-
    (   Slot = variable(Stamp, X)
    ->  (   variable(X, Own, _),
            Own == Stamp
        ->  Row-Bindings = [stamp(Stamp)-entry(Slot, Action)|MoreRow]-MoreBindings
        ;   ( X == 0 -> Action = low ; X == 1 -> Action = high )
        ->  Row-Bindings = MoreRow-MoreBindings
        ;   Row-Bindings = [stamp(Stamp)-entry(dropped(low), Action)|MoreRow]-[Action-X|MoreBindings]
        )
    ;   Slot = dropped(Action)
    ->  Row-Bindings = MoreRow-MoreBindings
    ;   Slot = atom(Atom),
        Row-Bindings = [Atom-entry(Slot, Action)|MoreRow]-MoreBindings
    ),
    slot_actions(Slots, Actions, MoreRow, MoreBindings).

link(Level-Value, not(join(xor, [input(Level), Formula]))) -->
    formula(Value, Formula).

atom_row(Atoms, Row) :-
    keysort(Atoms, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(atom_entry, Groups, Row).

atom_entry(Atom-Levels, Atom-entry(atom(Atom), Level)) :-
    maplist(=(Level), Levels).

part_contents(part(_, _, Rows, Links, Replaced), contents(AllRows, AllLinks, AllReplaced),
              contents(MoreRows, MoreLinks, MoreReplaced)) :-
    append(Rows, MoreRows, AllRows),
    append(Links, MoreLinks, AllLinks),
    append(Replaced, MoreReplaced, AllReplaced).

merged_rows(Atoms, Rows, Entries) :-
    atom_row(Atoms, AtomRow),
    foldl(merged, Rows, AtomRow, Merged),
    pairs_values(Merged, Entries).

% Keeps the order of each row, even if it is not that of the keys: a copy of a stamp has another age.
merged([], Row, Row).
merged([A|As], Row, Merged) :-
    (   Row = [B|Bs]
    ->  A = KeyA-EntryA,
        B = KeyB-EntryB,
        (   KeyA @< KeyB
        ->  Merged = [A|More],
            merged(As, Row, More)
        ;   KeyA == KeyB
        ->  EntryA = EntryB,
            Merged = [A|More],
            merged(As, Bs, More)
        ;   Merged = [B|More],
            merged([A|As], Bs, More)
        )
    ;   Merged = [A|As]
    ).

numbered(entry(Slot, Level), Slot, Level, Next) :-
    Next is Level + 1.

variable_level(entry(variable(_, X), Level), X-Level).

conjoin_part(part(Old, Actions, _, _, _), Bdd0, Bdd) :-
    (   is_identity(Actions, 1)
    ->  New = Old
    ;   Table =.. [actions|Actions],
        rewritten(Old, Table, New)
    ),
    combined(and, Bdd0, New, Bdd).

is_identity([], _).
is_identity([Action|Actions], Level) :-
    Action == Level,
    Next is Level + 1,
    is_identity(Actions, Next).

conjoin_formula(Formula, Bdd0, Bdd) :-
    diagram(Formula, New),
    combined(and, Bdd0, New, Bdd).

% Variables are all those of one component, in order, and nothing else concerns them. They are released from it.
whole_component(Variables, Bdd) :-
    Variables = [First|_],
    variable(First, _, Component),
    get_attr(Component, '$clpb_component', component(Slots, _)),
    are_only_inputs(Slots, Variables),
    opened([Component], 1, _, Bdd),
    maplist(del_attrs, Variables).

are_only_inputs([], []).
are_only_inputs([Slot|Slots], Variables) :-
    (   Slot = dropped(_)
    ->  are_only_inputs(Slots, Variables)
    ;   Slot = variable(Stamp, X),
        Variables = [Y|Rest],
        X == Y,
        get_attrs(X, att(_, variable(Own, _), [])),
        Own == Stamp,
        are_only_inputs(Slots, Rest)
    ).
