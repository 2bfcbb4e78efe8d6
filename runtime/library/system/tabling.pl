% Tabled predicates. runtime/machine/tabling/ keeps the tables, and says how they are completed.

:- module('$tabling',
          [ (table)/1, untable/1, tnot/1, not_exists/1, current_table/2,
            abolish_table_subgoals/1, abolish_module_tables/1, abolish_private_tables/0, abolish_shared_tables/0,
            '$tabled'/2, '$moded'/2, '$table_feed'/2
          ]).

:- meta_predicate table(:), untable(:), tnot(0), not_exists(0), current_table(:, ?), abolish_table_subgoals(:).

:- dynamic joins/3.                     % Module, Head, the modes with their predicates

%!  table(:Predicates)
%   Makes predicates remember their answers. Each is Name/Arity, Name//Arity, or a head with modes.
table(Qualified) :-
    strip_module(Qualified, Module, Predicates),
    forall(item(Predicates, Module, [], Home:Item, Options), declare(Item, Home, Options)).

%!  untable(:Predicates)
%   Makes tabled predicates ordinary ones again.
untable(Qualified) :-
    strip_module(Qualified, Module, Predicates),
    forall(( item(Predicates, Module, [], Home:Item, _), head_modes(Item, Home, Head, _) ),
           ( abolish_table_subgoals(Home:Head), '$untable'(Home, Head) )).

item(Term, _, _, _, _) :- var(Term), !, throw(error(instantiation_error, context((table)/1, _))).
item(Module:Term, _, Options, Item, All) :- !, item(Term, Module, Options, Item, All).
item([], _, _, _, _) :- !, fail.
item(Term as Option, Module, Options, Item, All) :- !, item(Term, Module, [Option|Options], Item, All).
item(Term, Module, Options, Item, All) :-
    (   ( Term = (First, Rest) ; Term = [First|Rest] )
    ->  ( item(First, Module, Options, Item, All) ; item(Rest, Module, Options, Item, All) )
    ;   Item = Module:Term,
        All = Options
    ).

declare(Item, Module, Options) :-
    head_modes(Item, Module, Head, Modes),
    forall(item(Options, Module, [], _:Option, _), option(Option, Module, Head)),
    abolish_table_subgoals(Module:Head),
    retractall(joins(Module, Head, _)),
    (   exclude(==(index), Modes, [])
    ->  Names = []
    ;   maplist(mode_name, Modes, Names),
        assertz(joins(Module, Head, Modes))
    ),
    '$declare_table'(Module, Head, Names).

option(Option, Module, Head) :-
    (   Option == (dynamic)
    ->  functor(Head, Name, Arity),
        dynamic(Module:Name/Arity)
    ;   memberchk(Option, [variant, subsumptive, shared, private, opaque])
    ->  true
    ;   throw(error(domain_error(table_option, Option), context((table)/1, _)))
    ).

head_modes(Item, Module, Head, Modes) :-
    (   ( Item = Name/Arity, Extra = 0 ; Item = Name//Arity, Extra = 2 )
    ->  must_be(atom, Name),
        must_be(nonneg, Arity),
        Full is Arity + Extra,
        Modes = []
    ;   must_be(callable, Item),
        Item =.. [Name|Arguments],
        length(Arguments, Full),
        maplist(mode(Module), Arguments, Modes)
    ),
    functor(Head, Name, Full).

mode(Module, Argument, Mode) :-
    (   ( var(Argument) ; Argument == index ; Argument == (+) )
    ->  Mode = index
    ;   Argument == (-)
    ->  Mode = first
    ;   memberchk(Argument, [first, last, min, max, sum])
    ->  Mode = Argument
    ;   Argument =.. [Kind, Indicator],
        memberchk(Kind, [lattice, po]),
        strip_module(Module:Indicator, Home, Plain),
        callable(Plain)
    ->  (   Plain = Qualified/_
        ->  strip_module(Home:Qualified, Definer, Name)
        ;   functor(Plain, Name, _),
            Definer = Home
        ),
        Mode =.. [Kind, Definer:Name]
    ;   throw(error(domain_error(tabled_mode, Argument), context((table)/1, _)))
    ).

mode_name(Mode, Name) :- functor(Mode, Name, _).

% A call of a tabled predicate comes here.
'$tabled'(Module, Goal) :-
    '$table_find'(Module, Goal, Table, Status, Values),
    (   Status == fresh
    ->  fill(Table, derive(Module, Goal, Table, Values))
    ;   true
    ),
    answer(Table, Values).

derive(Module, Goal, Table, Values) :-
    '$table_clauses'(Module, Goal),
    '$table_add'(Table, Values, all).

fill(_, Derive) :-
    '$table_delimit'(Derive).
fill(Table, _) :-
    repeat,
    (   '$table_consumer'(Table, Consumer)
    ->  '$table_resume'(Consumer)
    ;   !
    ).

'$table_feed'(Consumer, Values) :-
    repeat,
    (   '$table_take'(Consumer, Values, Unified)
    ->  Unified == true
    ;   !,
        fail
    ).

answer(Table, Values) :-
    (   '$table_last'(Table, _)
    ->  '$table_answer'(Table, Values)
    ;   '$table_wait'(Table, Values)
    ).

% A moded table's answers have the variables of the index arguments first.
'$moded'(Module, Goal) :-
    '$table_modes'(Module, Goal, _, Modes),
    Goal =.. [Name|Arguments],
    part_arguments(Modes, Arguments, Free, Index, Moded, Given),
    Variant =.. [Name|Free],
    term_variables(Index, Keys),
    append(Keys, Moded, Variables),
    Values =.. [values|Variables],
    '$table_find'(Module, Variant, Table, Status, Values),
    (   Status == fresh
    ->  once(joins(Module, Variant, Joins)),
        exclude(==(index), Joins, Updates),
        length(Keys, Count),
        findall(keep, member(_, Keys), All, Updates),
        fill(Table, improve(Module, Variant, Table, Values, Count, All))
    ;   true
    ),
    answer(Table, Values),
    Given = Moded.

part_arguments([], [], [], [], [], []).
part_arguments([Mode|Modes], [Argument|Arguments], [Free|Frees], Index, Moded, Given) :-
    (   Mode == index
    ->  Free = Argument,
        Index = [Argument|Indexes],
        part_arguments(Modes, Arguments, Frees, Indexes, Moded, Given)
    ;   var(Argument)
    ->  Moded = [Free|Modeds],
        Given = [Argument|Givens],
        part_arguments(Modes, Arguments, Frees, Index, Modeds, Givens)
    ;   throw(error(uninstantiation_error(Argument), _))
    ).

improve(Module, Goal, Table, Values, Keys, Updates) :-
    '$table_clauses'(Module, Goal),
    (   '$table_rival'(Table, Values, Keys, Old)
    ->  functor(Values, Name, Arity),
        functor(Best, Name, Arity),
        once(update(Updates, 1, Old, Values, Best))
    ;   Best = Values
    ),
    '$table_add'(Table, Best, Keys).

update([], _, _, _, _).
update([Mode|Modes], Position, Olds, News, Bests) :-
    arg(Position, Olds, Old),
    arg(Position, News, New),
    arg(Position, Bests, Best),
    join(Mode, Old, New, Best),
    Next is Position + 1,
    update(Modes, Next, Olds, News, Bests).

join(keep, Key, Key, Key).
join(first, Old, _, Old).
join(last, _, New, New).
join(min, Old, New, Best) :- ( Old @< New -> Best = Old ; Best = New ).
join(max, Old, New, Best) :- ( Old @> New -> Best = Old ; Best = New ).
join(sum, Old, New, Best) :- Best is Old + New.
join(lattice(Join), Old, New, Best) :- call(Join, Old, New, Best).
join(po(Order), Old, New, Best) :- ( call(Order, Old, New) -> Best = Old ; Best = New ).

%!  tnot(:Goal)
%   The tabled Goal has no answer. It is an error if Goal depends on this negation.
tnot(Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   '$table_modes'(Module, Goal, Home, Modes)
    ->  true
    ;   functor(Goal, Name, Arity),
        throw(error(permission_error(tnot, non_tabled_procedure, Name/Arity), context(tnot/1, _)))
    ),
    (   Modes \== []
    ->  \+ Home:Goal
    ;   '$table_find'(Home, Goal, Table, Status, Values),
        (   Status == fresh
        ->  fill(Table, derive(Home, Goal, Table, Values))
        ;   true
        ),
        (   '$table_last'(Table, Last)
        ->  Last < 0
        ;   '$table_begun'(Table)
        ->  fail
        ;   throw(error(permission_error(tnot, incomplete_table, Goal),
                        context(tnot/1, 'the goal depends on its own negation')))
        )
    ).

%!  not_exists(:Goal)
%   tnot/1 for any goal.
not_exists(Goal) :-
    (   strip_module(Goal, Module, Plain),
        '$table_modes'(Module, Plain, _, _)
    ->  tnot(Goal)
    ;   \+ Goal
    ).

%!  current_table(:Variant, -Table)
%   There is a completed table for this variant of a goal.
current_table(Qualified, Table) :-
    strip_module(Qualified, Module, Variant),
    '$completed_tables'(Tables),
    (   var(Variant)
    ->  member(Table-(Module:Variant), Tables)
    ;   '$table_modes'(Module, Variant, Home, _),
        member(Table-(Home:Goal), Tables),
        Goal =@= Variant
    ->  true
    ).

%!  abolish_table_subgoals(:Goal)
%   Removes the completed tables whose goals unify with Goal.
abolish_table_subgoals(Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   '$table_modes'(Module, Goal, Home, _)
    ->  true
    ;   Home = Module
    ),
    abolish_matching(Home:Goal).

%!  abolish_module_tables(+Module)
%   Removes the completed tables of a module's predicates.
abolish_module_tables(Module) :-
    must_be(atom, Module),
    abolish_matching(Module:_).

abolish_matching(Goal) :-
    '$completed_tables'(Tables),
    findall(Table, member(Table-Goal, Tables), Doomed),
    '$abolish_tables'(Doomed).

%!  abolish_private_tables
%   The same as abolish_all_tables/0.
abolish_private_tables :- abolish_all_tables.

%!  abolish_shared_tables
%   The same as abolish_all_tables/0.
abolish_shared_tables :- abolish_all_tables.
