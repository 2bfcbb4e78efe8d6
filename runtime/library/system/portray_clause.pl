% Writing a clause as source text, laid out as SWI-Prolog lays it out.
%
% The rules describe the pieces of text of one clause; layout.pl has the terms
% they share. A body's first line is already indented to its Column.

:- module('$portray_clause',
          [ portray_clause/1,
            portray_clause/2,
            portray_clause/3
          ]).

:- meta_predicate portray_clause(+, +, :).

%!  portray_clause(+Clause)
%   Writes Clause as source text, with letters for variables and a goal to a line.
portray_clause(Clause) :-
    current_output(Stream),
    portray_clause(Stream, Clause, user:[]).

%!  portray_clause(+Stream, +Clause)
%   Writes Clause to Stream as source text.
portray_clause(Stream, Clause) :-
    portray_clause(Stream, Clause, user:[]).

%!  portray_clause(+Stream, +Clause, :Options)
%   Like portray_clause/2, with the options variable_names, indent, module and those of write_term/2.
portray_clause(Stream, Clause, Qualified) :-
    strip_module(Qualified, Module, Options),
    must_be(list, Options),
    (   selectchk(variable_names(Given), Options, Options1)
    ->  must_be(list, Given)
    ;   Given = [],
        Options1 = Options
    ),
    (   selectchk(indent(Column), Options1, Options2)
    ->  must_be(nonneg, Column)
    ;   Column = 0,
        Options2 = Options1
    ),
    '$layout_names'(Clause, Given, Names),
    Style = style([ variable_names(Names), numbervars(true), spacing(next_argument), module(Module)
                  | Options2
                  ], 78, clause),
    '$layout_newline'(Column, Style, [_|Pieces], Rest),
    once(clause_text(Clause, Column, Style, Rest, [])),
    terminated(Pieces, Text),
    write(Stream, Text).

% A symbol would merge with the full stop.
terminated(Pieces, Text) :-
    atomic_list_concat(Pieces, Clause),
    (   sub_atom(Clause, _, 1, 0, Last),
        sub_atom('#$&*+-./:<=>?@\\^~', _, 1, _, Last)
    ->  atom_concat(Clause, ' .\n', Text)
    ;   atom_concat(Clause, '.\n', Text)
    ).

clause_text(Term, _, Style) -->
    { var(Term)
    ; \+ acyclic_term(Term)
    },
    '$layout_flat'(Term, 1200, Style).
clause_text((Head :- Body), _, Style) -->
    { Body == true },
    '$layout_flat'(Head, 1199, Style).
clause_text(Rule, Column, Style) -->
    { rule_parts(Rule, Head, Neck, Body),
      Inner is Column + 4
    },
    '$layout_flat'(Head, 1199, Style),
    [' ', Neck],
    '$layout_newline'(Inner, Style),
    body(Body, Inner, 1199, Style).
clause_text(Directive, Column, Style) -->
    { directive_parts(Directive, Neck, Goal),
      Inner is Column + 3
    },
    [Neck, ' '],
    directive(Goal, Inner, Style).
clause_text(Term, Column, Style) -->
    { spans_lines(Term)
    ; Term = (\+ _)
    ; Term = {_}
    },
    body(Term, Column, 1200, Style).
clause_text(Fact, _, Style) -->
    '$layout_flat'(Fact, 1200, Style).

rule_parts((Head :- Body), Head, (:-), Body).
rule_parts((Head --> Body), Head, (-->), Body).
rule_parts((Head => Body), Head, (=>), Body).

directive_parts((:- Goal), (:-), Goal).
directive_parts((?- Goal), (?-), Goal).

directive(Goal, Column, Style) -->
    { subsumes_term(module(_, [_|_]), Goal),
      Goal = module(Name, Exports)
    },
    '$layout_functor'(module, Column, Inner, Style),
    '$layout_flat'(Name, 999, Style),
    [','],
    '$layout_newline'(Inner, Style),
    '$layout_elements'(Exports, Inner, Style),
    [')'].
directive(Goal, _, Style) -->
    { \+ spans_lines(Goal),
      '$layout_operator'(Goal, Priority),
      Priority > 999
    },
    '$layout_flat'(Goal, 999, Style).
directive(Goal, Column, Style) -->
    body(Goal, Column, 1199, Style).

spans_lines(Goal) :-
    nonvar(Goal),
    (   Goal = (_, _)
    ->  true
    ;   branches(Goal, _, _, _)
    ).

branches((Left ; Right), Left, ';   ', Right).
branches((Left -> Right), Left, '->  ', Right).
branches((Left *-> Right), Left, '*-> ', Right).

% Priority is the highest that the goal may have without parentheses.
body(Goal, _, _, Style) -->
    { var(Goal) },
    !,
    '$layout_flat'(Goal, 999, Style).
body((First, Second), Column, Priority, Style) -->
    { Priority >= 1000 },
    !,
    body(First, Column, 1000, Style),
    [','],
    '$layout_newline'(Column, Style),
    body(Second, Column, 1000, Style).
body(Goal, Column, _, Style) -->
    { branches(Goal, _, _, _) },
    !,
    block(Goal, Column, Style).
body(\+ Goal, Column, _, Style) -->
    !,
    { Inner is Column + 3 },
    ['\\+ '],
    body(Goal, Inner, 900, Style).
body({Goal}, Column, _, Style) -->
    !,
    enclosed('{ ', Goal, '}', Column, Style).
body(Module:Goal, Column, _, Style) -->
    { spans_lines(Goal) },
    !,
    '$layout_flat'(Module, 199, Style),
    [:],
    '$layout_newline'(Column, Style),
    block(Goal, Column, Style).
body(Goal, Column, Priority, Style) -->
    { '$layout_operator'(Goal, Own),
      Own > Priority
    },
    !,
    enclosed('( ', Goal, ')', Column, Style).
body(Goal, Column, _, Style) -->
    { goal_arguments(Goal, Name, Arguments) },
    !,
    '$layout_functor'(Name, Column, Inner, Style),
    meta_arguments(Arguments, Inner, Style),
    [')'].
body(Goal, Column, Priority, Style) -->
    '$layout_term'(Goal, Column, Priority, Style).

enclosed(Open, Goal, Close, Column, Style) -->
    { Inner is Column + 2 },
    [Open],
    body(Goal, Inner, 1200, Style),
    '$layout_newline'(Column, Style),
    [Close].

block(Goal, Column, Style) -->
    ['(   '],
    chain(Goal, 1100, Column, Style),
    '$layout_newline'(Column, Style),
    [')'].

% The branches that share one pair of parentheses: those with operators that
% need none at this priority.
chain(Goal, Priority, Column, Style) -->
    { nonvar(Goal),
      branches(Goal, Left, Mark, Right),
      (   Goal = (_ ; _)
      ->  Own = 1100
      ;   Own = 1050
      ),
      Own =< Priority,
      Below is Own - 1
    },
    !,
    chain(Left, Below, Column, Style),
    '$layout_newline'(Column, Style),
    [Mark],
    chain(Right, Own, Column, Style).
chain(Goal, _, Column, Style) -->
    { Inner is Column + 4 },
    body(Goal, Inner, 1000, Style).

% Goal passes a control construct to a meta-predicate. Arguments pairs each
% argument with its meta-argument specifier.
goal_arguments(Goal, Name, Arguments) :-
    compound(Goal),
    \+ '$layout_operator'(Goal, _),
    compound_name_arguments(Goal, Name, Values),
    once(( member(Value, Values),
           spans_lines(Value)
         )),
    predicate_property(user:Goal, meta_predicate(Declaration)),
    Declaration =.. [_|Specifiers],
    pairs_keys_values(Arguments, Specifiers, Values),
    member(Specifier-Control, Arguments),
    integer(Specifier),
    spans_lines(Control),
    !.

meta_arguments([Specifier-Value|Arguments], Column, Style) -->
    (   { integer(Specifier) }
    ->  body(Value, Column, 999, Style)
    ;   '$layout_term'(Value, Column, 999, Style)
    ),
    (   { Arguments == [] }
    ->  []
    ;   [','],
        '$layout_newline'(Column, Style),
        meta_arguments(Arguments, Column, Style)
    ).
