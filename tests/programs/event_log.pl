% Custom messages, portray hooks, generated names and the recorded database.
:- initialization(main, main).
:- multifile prolog:message//1, user:message_hook/3.

prolog:message(stock(low, Item, N)) --> [ 'Only ~d of ~w left'-[N, Item], nl, 'Order more' ].
prolog:message(stock(new, Item, _)) --> [ 'Now selling ~q'-[Item] ].

user:message_hook(stock(_, _, _), Kind, Lines) :-
    format(atom(Prefix), "[~w] ", [Kind]),
    print_message_lines(user_output, Prefix, Lines).

portray(secret(_)) :- write('<hidden>').

log(Event) :- gensym(event_, Id), recordz(journal, Id-Event).

main :-
    print_message(warning, stock(low, candles, 2)),
    print_message(informational, stock(new, 'Blue ink', 40)),
    maplist(log, [login(ann, secret(tulip)), view(1), view(2), logout(ann)]),
    forall(recorded(journal, _-view(1), Ref), erase(Ref)),
    forall(recorded(journal, Entry), format("~p~n", [Entry])),
    empty_nb_set(Kinds),
    forall(( recorded(journal, _-Event), functor(Event, Kind, _) ), add_nb_set(Kind, Kinds)),
    nb_set_to_list(Kinds, List), writeln(List),
    debug(shop, "never shown ~w", [List]),
    assertion(List \== []),
    forall(findnsols(4, N, offset(2, between(1, 11, N)), Page), writeln(Page)),
    forall(call_nth(member(X, List), Nth), writeln(Nth:X)),
    at_halt(writeln(closing)).
