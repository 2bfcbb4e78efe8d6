% Printing data so that its structure shows.

:- module(pprint, [print_term/2]).

%!  print_term(+Term, +Options)
%   Prints Term, broken over lines to fit; takes output, left_margin, right_margin and write_options.
print_term(Term, Options) :-
    must_be(list, Options),
    setting(output(Stream), Options, user_output),
    setting(right_margin(Margin), Options, 72),
    setting(write_options(Given), Options, [quoted(true), numbervars(true)]),
    (   memberchk(left_margin(Column), Options)
    ->  true
    ;   line_position(Stream, Column)
    ),
    '$layout_names'(Term, [], Names),
    Style = style([quoted(false), variable_names(Names)|Given], Margin, data),
    '$layout_term'(Term, Column, 1200, Style, Pieces, []),
    forall(member(Piece, Pieces), write(Stream, Piece)).

setting(Option, Options, Default) :-
    (   memberchk(Option, Options)
    ->  true
    ;   arg(1, Option, Default)
    ).
