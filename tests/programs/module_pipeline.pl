% A script that is itself a module and passes its private predicates to another.
:- module(pipeline_demo, [main/0]).
:- use_module(data/combinators, [pipe/3, fixpoint/3, times/2, owner/2, tally/3]).
:- use_module(library(lists), [sum_list/2]).
:- initialization(main, main).

double(X, Y) :- Y is 2 * X.
even(X) :- X mod 2 =:= 0.

% The other module has a private step/2 too.
step(N, M) :- number_codes(N, Cs), aggregate_all(sum(C - 0'0), member(C, Cs), M).

main :-
    numlist(1, 10, Ns),
    pipe([include(even), maplist(double), reverse, sum_list], Ns, Sum), writeln(Sum),
    fixpoint(step, 987654321987, Root), writeln(Root),
    tally(even, Ns, Evens), writeln(Evens),
    times(3, write(hip)), nl,
    owner(step, Here), owner(lists:append, There), writeln(Here/There),
    combinators:step(1, Private), writeln(Private),
    predicate_property(pipe(_, _, _), imported_from(From)), writeln(From),
    predicate_property(fixpoint(_, _, _), meta_predicate(Spec)), writeln(Spec),
    catch(pipe([missing], 1, _), error(Formal, _), (print(Formal), nl)).
