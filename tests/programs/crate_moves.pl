% Parses crane instructions from a file with a lazy-list grammar.
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(pure_input)).
:- initialization(main, main).

plan(Stacks, Moves) --> sequence(stack, Stacks), "\n", sequence(move, Moves), eos.

stack(N-Crates) -->
    integer(N), ":", whites, string_without(`\n`, Codes), "\n",
    { atom_codes(Atom, Codes), atom_chars(Atom, Crates) }.

move(move(Count, From, To)) -->
    "move ", integer(Count), " from ", integer(From), " to ", integer(To), blanks.

step(Order, move(Count, From, To), S0, S) :-
    length(Lifted, Count),
    get_assoc(From, S0, Source),
    append(Lifted, Left, Source),
    put_assoc(From, S0, Left, S1),
    call(Order, Lifted, Dropped),
    get_assoc(To, S1, Target),
    append(Dropped, Target, Grown),
    put_assoc(To, S1, Grown, S).

main :-
    phrase_from_file(plan(Stacks, Moves), 'data/crates.txt'),
    list_to_assoc(Stacks, Start),
    forall(member(Order, [reverse, =]),
           ( foldl(step(Order), Moves, Start, End),
             assoc_to_values(End, Piles),
             findall(Top, member([Top|_], Piles), Tops),
             format("~w: ~s ~w~n", [Order, Tops, Piles]) )).
