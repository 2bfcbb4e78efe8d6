% A logic puzzle: who sits in which of four offices, with what drink and plant?
left_of(A, B, Row) :- append(_, [A, B|_], Row).
beside(A, B, Row) :- left_of(A, B, Row) ; left_of(B, A, Row).

offices(Row) :-
    length(Row, 4),
    Row = [office(_, tea, _)|_],
    member(office(ines, _, fern), Row),
    left_of(office(omar, _, _), office(_, cocoa, _), Row),
    last(Row, office(_, _, cactus)),
    beside(office(pia, _, _), office(_, _, palm), Row),
    member(office(_, _, ivy), Row),
    member(office(raj, coffee, _), Row),
    member(office(_, water, palm), Row),
    \+ Row = [office(pia, _, _)|_].

report(Row) :-
    forall(nth1(N, Row, office(Who, Drink, Plant)),
           ( upcase_atom(Who, Name),
             writef('%w: %w drinks %w by the %w\n', [N, Name, Drink, Plant]) )).

:- ( setof(Row, offices(Row), Rows) -> maplist(report, Rows) ; writeln('no solution') ).
:- halt.
