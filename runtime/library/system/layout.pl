% Breaking a term that is too wide over several lines, for listing and pprint.
%
% The rules describe a list of pieces of text. A Style is
% style(WriteOptions, Margin, Kind), where Kind is `clause` for portray_clause/1
% and `data` for print_term/2. A Column counts from 0.

:- module('$layout',
          [ '$layout_term'//4,
            '$layout_flat'//3,
            '$layout_elements'//3,
            '$layout_newline'//2,
            '$layout_functor'//4,
            '$layout_operator'/2,
            '$layout_names'/3
          ]).

% Term on one line if it fits, and otherwise with an argument to a line.
'$layout_term'(Term, Column, Priority, Style) -->
    (   { compound(Term),
          \+ fits(Term, Column, Style),
          acyclic_term(Term)
        }
    ->  broken(Term, Column, Priority, Style)
    ;   '$layout_flat'(Term, Priority, Style)
    ).

'$layout_flat'(Term, Priority, style(Options, _, _)) -->
    { term_string(Term, Text, [priority(Priority)|Options]) },
    [Text].

% As in SWI-Prolog, the spaces after commas do not count, and a clause's variable is as wide as $VAR(Name).
fits(Term, Column, style(Options, Margin, Kind)) :-
    Room is max(0, Margin - Column),
    (   Kind == clause
    ->  Extra = [numbervars(false), quoted(false)],
        memberchk(variable_names(Names), Options),
        copy_term_nat(Names-Term, Copies-Measured),
        maplist(stand_in, Copies)
    ;   Extra = [],
        Measured = Term
    ),
    append([Options, Extra, [spacing(standard), max_length(Room)]], Measure),
    write_length(Measured, _, Measure).

stand_in(Name=Variable) :-
    ignore(Variable = '$VAR'(Name)).

broken(Term, Column, _, Style) -->
    { Term = [_|_] },
    !,
    '$layout_elements'(Term, Column, Style).
broken({Terms}, Column, _, Style) -->
    !,
    { Inner is Column + 2 },
    ['{ '],
    sequence(Terms, Inner, Style),
    '$layout_newline'(Column, Style),
    ['}'].
broken(Term, Column, Priority, Style) -->
    { '$layout_operator'(Term, Own) },
    !,
    (   { Style = style(_, _, data),
          Own =< min(Priority, 999)
        },
        operation(Term, Column, Own, Style)
    ->  []
    ;   '$layout_flat'(Term, Priority, Style)
    ).
broken(Term, Column, _, Style) -->
    { compound_name_arguments(Term, Name, Arguments) },
    '$layout_functor'(Name, Column, Inner, Style),
    items(Arguments, Inner, Style, _),
    [')'].

operation(Term, Column, Priority, Style) -->
    { Term =.. [Name, Left, Right],
      current_op(Priority, Type, user:Name),
      memberchk(Type-LeftLess-RightLess, [xfx-1-1, xfy-1-0, yfx-0-1]),
      LeftPriority is Priority - LeftLess,
      RightPriority is Priority - RightLess
    },
    '$layout_term'(Left, Column, LeftPriority, Style),
    [' '],
    '$layout_flat'(Name, 1200, Style),
    [' '],
    '$layout_term'(Right, Column, RightPriority, Style).

% The name and the opening parenthesis, after which the arguments start at Inner.
'$layout_functor'(Name, Column, Inner, Style) -->
    { '$layout_flat'(Name, 1200, Style, [Text], []),
      string_length(Text, Length),
      Inner is Column + Length + 1
    },
    [Text, '('].

% A list that is not empty, with an element to a line.
'$layout_elements'(List, Column, Style) -->
    { Inner is Column + 2 },
    ['[ '],
    items(List, Inner, Style, Tail),
    '$layout_newline'(Column, Style),
    (   { Tail == [] }
    ->  []
    ;   ['| '],
        '$layout_term'(Tail, Inner, 999, Style),
        '$layout_newline'(Column, Style)
    ),
    [']'].

items([], _, _, []) -->
    [].
items([Item|Items], Column, Style, Tail) -->
    '$layout_term'(Item, Column, 999, Style),
    (   { nonvar(Items),
          Items = [_|_]
        }
    ->  [','],
        '$layout_newline'(Column, Style),
        items(Items, Column, Style, Tail)
    ;   { Tail = Items }
    ).

sequence(Terms, Column, Style) -->
    (   { nonvar(Terms),
          Terms = (First, Rest)
        }
    ->  '$layout_term'(First, Column, 999, Style),
        [','],
        '$layout_newline'(Column, Style),
        sequence(Rest, Column, Style)
    ;   '$layout_term'(Terms, Column, 999, Style)
    ).

'$layout_newline'(Column, style(_, _, Kind)) -->
    { (   Kind == data
      ->  Tabs is Column // 8
      ;   Tabs = 0
      ),
      Spaces is Column - 8 * Tabs
    },
    ['\n'],
    repeated(Tabs, '\t'),
    repeated(Spaces, ' ').

repeated(Count, Piece) -->
    (   { Count > 0 }
    ->  [Piece],
        { Fewer is Count - 1 },
        repeated(Fewer, Piece)
    ;   []
    ).

% Term is written with an operator of this priority.
'$layout_operator'(Term, Priority) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    current_op(Priority, Type, user:Name),
    atom_length(Type, Length),
    Length =:= Arity + 1,
    !.

% Names has a name for every variable of Term: the one in Given, or else `_`
% for a singleton and the first free letter for any other.
'$layout_names'(Term, Given, Names) :-
    '$canonical_variable_names'(Term, Canonical),
    (   Given == []
    ->  Names = Canonical
    ;   complete_names(Canonical, Given, 0, Names)
    ).

complete_names([], _, _, []).
complete_names([Canonical=Variable|Rest], Given, Next0, [Name=Variable|Names]) :-
    (   member(Name=Other, Given),
        Other == Variable
    ->  Next = Next0
    ;   Canonical == '_'
    ->  Name = '_',
        Next = Next0
    ;   between(Next0, inf, Number),
        term_string('$VAR'(Number), Text, [numbervars(true)]),
        atom_string(Name, Text),
        \+ memberchk(Name=_, Given)
    ->  Next is Number + 1
    ),
    complete_names(Rest, Given, Next, Names).
