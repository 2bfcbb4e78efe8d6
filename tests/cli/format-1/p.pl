:- op(700, xfx, ===>).

step(N ===> Text) :-
    between(1, 9, N),
    sleep(0.02),
    format("step ~w~n", [N]),
    member(Text, ["é", 0.5]).
