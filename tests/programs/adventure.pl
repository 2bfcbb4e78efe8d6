% A text adventure in the old style: read/1, retract/1 and write/1.
:- dynamic here/1, at/2.

here(porch).
at(key, shed).
at(lamp, porch).

door(porch, north, hall).
door(porch, east, shed).
door(shed, west, porch).
door(hall, down, cellar) :- at(key, bag).

do(go(Way)) :-
    here(Here), door(Here, Way, There), !,
    retract(here(Here)), assert(here(There)), do(look).
do(go(_)) :- !, write('You can\'t go that way.'), nl.
do(take(Thing)) :-
    here(Here), retract(at(Thing, Here)), !, assert(at(Thing, bag)), write('Taken.'), nl.
do(look) :-
    !, here(Here), write('You are in the '), write(Here), write('.'), nl,
    ( at(Thing, Here), tab(2), write('There is a '), write(Thing), put(0'.), nl, fail ; true ).
do(inventory) :- !, findall(T, at(T, bag), Things), print(Things), nl.
do(Other) :- writeq(Other), write(' makes no sense here.'), nl.

play :-
    do(look),
    repeat,
    read(Command),
    ( Command = end_of_file -> true ; do(Command), here(cellar) ),
    !,
    write('The end.'), nl.

:- initialization((play, halt)).
