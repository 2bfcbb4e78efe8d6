% Packs the most value into a knapsack, by branch and bound. The best packing
% so far lives in the database, and each improvement is printed: the lines are
% the same, and in the same order, with any number of workers.
%
%     orlog run examples/knapsack.pl -g 'pack(26, 550)' --stats

:- dynamic best/1.

%!  pack(+Count, +Capacity)
%   Prints ever better choices from the first Count items.
pack(Count, Capacity) :-
    findall(item(I, Weight, Value), ( between(1, Count, I), item(I, Weight, Value) ), Items),
    aggregate_all(sum(Value), member(item(_, _, Value), Items), Total),
    retractall(best(_)),
    assertz(best(0)),
    forall(choose(Items, Capacity, Total, Worth, Chosen), improve(Worth, Chosen)).

item(I, Weight, Value) :-
    Weight is 10 + I * I * 37 mod 71,
    Value is Weight + I * 53 mod 29.

% Hope is the value of everything that has not been left out.
choose([], _, Hope, Hope, []).
choose([item(I, Weight, _)|Items], Room, Hope, Worth, [I|Chosen]) :-
    Weight =< Room,
    Left is Room - Weight,
    choose(Items, Left, Hope, Worth, Chosen).
choose([item(_, _, Value)|Items], Room, Hope, Worth, Chosen) :-
    Less is Hope - Value,
    best(Best),
    Less > Best,
    choose(Items, Room, Less, Worth, Chosen).

improve(Worth, Chosen) :-
    retractall(best(_)),
    assertz(best(Worth)),
    format("~d from ~w~n", [Worth, Chosen]).
