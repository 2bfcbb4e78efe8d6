% Fresh atoms made of a base and a counter. Each base counts on its own.

:- module(gensym, [gensym/2, reset_gensym/0, reset_gensym/1]).

:- dynamic(counter/2).

%!  gensym(+Base, -Atom)
%   Atom is Base followed by the next number, counting from 1.
gensym(Base, Atom) :-
    key(Base, Key),
    (   retract(counter(Key, Last))
    ->  Next is Last + 1
    ;   Next = 1
    ),
    assertz(counter(Key, Next)),
    atomic_list_concat([Key, Next], Atom).

key(Base, Key) :-
    must_be(atomic, Base),
    atomic_list_concat([Base], Key).

%!  reset_gensym
%   Restarts the counters of all bases.
reset_gensym :-
    retractall(counter(_, _)).

%!  reset_gensym(+Base)
%   Restarts the counter of Base.
reset_gensym(Base) :-
    key(Base, Key),
    retractall(counter(Key, _)).
