% Reads a CSV file and prints a report in columns.
:- use_module(library(csv)).
:- initialization(main, main).
:- dynamic sale/4.

rule :- format("~`-t~48|~n").

main :-
    csv_read_file('data/sales.csv', [Header|Rows], [functor(sale), arity(4)]),
    maplist(assertz, Rows),
    Header =.. [_|Titles],
    format("~w~t~8|~w~t~20+~t~w~8+~t~w~12+~n", Titles), rule,
    forall(order_by([asc(Region), desc(Units)], sale(Region, Item, Units, Price)),
           format("~w~t~8|~w~t~20+~t~D~8+~t~2f~12+~n", [Region, Item, Units, Price])),
    rule,
    forall(aggregate(r(count, sum(U * P), max(P)), I^sale(Region, I, U, P), r(N, Sum, Dearest)),
           format("~a: ~d lines, ~2f in all, dearest ~w~n", [Region, N, Sum, Dearest])),
    findall(Item, distinct(Item, sale(_, Item, _, _)), Items),
    print(Items), nl,
    findall(row(Item, Units), (sale(west, Item, Units, _)), West),
    phrase(csv(West), Codes),
    exclude(==(0'\r), Codes, Plain),
    format("~s", [Plain]).
