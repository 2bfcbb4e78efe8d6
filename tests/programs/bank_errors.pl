% Transfers that are checked, rolled back and reported with exceptions.
:- use_module(library(error)).
:- initialization(main, main).
:- dynamic balance/2.

balance(ann, 100).
balance(bo, 20).

adjust(Who, Delta) :-
    ( retract(balance(Who, Old)) -> true ; existence_error(account, Who) ),
    New is Old + Delta,
    assertz(balance(Who, New)),
    ( New >= 0 -> true ; throw(overdrawn(Who, New)) ).

transfer(From, To, Amount) :-
    must_be(atom, From), must_be(positive_integer, Amount),
    ( From == To -> domain_error(other_account, To) ; true ),
    adjust(From, -Amount), adjust(To, Amount).

atomically(Goal) :-
    findall(balance(W, B), balance(W, B), Saved),
    catch(Goal, Ball, ( retractall(balance(_, _)), maplist(assertz, Saved), throw(Ball) )).

describe(error(Formal, _)) :- !, format("refused: ~p", [Formal]).
describe(overdrawn(Who, By)) :- format("~w would have ~d", [Who, By]).

attempt(Goal) :-
    setup_call_cleanup(flag(attempts, N, N + 1),
                       catch((atomically(Goal), write(done)), Ball, describe(Ball)),
                       format(" [~d]~n", [N])).

main :-
    maplist(attempt,
            [ transfer(ann, bo, 30), transfer(bo, ann, 500), transfer(ann, cy, 1),
              transfer(ann, ann, 1), transfer(ann, bo, -5), transfer(ann, bo, 1.5),
              transfer(_, bo, 1), transfer("ann", bo, 1), must_be(list(integer), [1, a]),
              must_be(oneof([eur, usd]), yen), must_be(between(1, 5), 9), audit(all),
              atom_to_term('a b', _, _), format("~d", [x]), _ is 1 / 0, open('data/none', read, _)
            ]),
    listing(balance/2).
