% Breadth-first search with a difference-list queue and an ordered set.
:- initialization(main, main).

capacity([8, 5, 3]).

pour(State, From>To, Next) :-
    capacity(Limits),
    nth1(From, State, A), A > 0,
    nth1(To, State, B), From \== To,
    nth1(To, Limits, Limit),
    Amount is min(A, Limit - B), Amount > 0,
    A1 is A - Amount, B1 is B + Amount,
    replace(From, State, A1, Middle),
    replace(To, Middle, B1, Next).

replace(I, List, New, Result) :- nth1(I, List, _, Rest), nth1(I, Result, New, Rest).

search([Goal-Path|_]-_, _, Goal, Path) :- !.
search([State-Path|Queue]-Tail, Seen, Goal, Found) :-
    findall(Next-[Move:Next|Path], (pour(State, Move, Next), \+ ord_memberchk(Next, Seen)), New),
    pairs_keys(New, States), list_to_ord_set(States, Set), ord_union(Seen, Set, Seen1),
    append(New, Tail1, Tail),
    nonvar(Queue),
    search(Queue-Tail1, Seen1, Goal, Found).

main :-
    forall(member(Goal, [[4, 4, 0], [4, 2, 2]]),
           (   search([[8, 0, 0]-[]|T]-T, [[8, 0, 0]], Goal, Path)
           ->  reverse(Path, Steps),
               forall(nth1(I, Steps, Step), (tab(I), print(Step), nl))
           ;   format("~w is out of reach~n", [Goal])
           )).
