% Each case warms a predicate up on one kind of input, and then gives it others.

warm(Goal) :- forall(between(1, 40000, _), ignore(Goal)).

show(Goal) :-
    catch(( Goal -> Result = Goal ; Result = failed ), error(Formal, _), Result = Formal),
    \+ \+ ( copy_term(Result, Copy, Goals), numbervars(Copy-Goals, 0, _), print(Copy-Goals), nl ).

number_sample(X) :-
    member(E, [0, 1, -1, 2, 7, -7, 59, 60, 64, 2^60-1, -(2^60), 2^60, 2^53+1, 0.0, -0.0, 2.5, 1.0e19, 1.0e-30, 1.0e300, inf, nan, 1r3]),
    X is E.
number_sample(X) :- member(X, [a, 1+2, _]).

term_sample(X) :- member(X, [1, 2.0, a, [], "s", 100000000000000000000, f(1), f(_), f(a, b), [1], [1, 2|_], _, g()]).
term_sample(X) :- freeze(X, write(woken)).
term_sample(X) :- freeze(Y, fail), X = f(Y).

term_expansion(operations, Clauses) :-
    findall((operation(N, A, B, C) :- C is E),
            nth1(N, [A+B, A-B, A*B, A/B, A//B, A div B, A mod B, A rem B, A<<(B mod 70), A>>B, A/\B, A\/B, A xor B, min(A, B),
                     max(A, B), -A, abs(A), +A, A mod 8, A//2, A div 3, A*2.0, 1-A], E),
            Functions),
    findall((operation(N, A, B, C) :- ( G -> C = yes ; C = no )),
            ( nth1(I, [A<B, A=:=B, A=\=B, A>=B], G), N is I + 23 ),
            Comparisons),
    findall((inspect(N, A, B, C) :- ( G -> true ; C = no )),
            nth1(N, [A=B, A\=B, A==B, A\==B, A@<B, compare(C, A, B), functor(A, B, C), arg(A, B, C), char_code(A, C), var(A),
                     nonvar(A), atom(A), number(A), integer(A), float(A), atomic(A), compound(A), callable(A),
                     A=[B|C], A=f(B), (A=f(C), B=[C]), (A=B, C=1, A=1)], G),
            Inspections),
    append([Functions, Comparisons, Inspections], Clauses).
operations.

sum([], Sum, Sum).
sum([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, sum(Xs, Sum1, Sum).

kind(X, X, same) :- X > 0, !.
kind(f(X), Y, inner) :- X = Y, Y \== 2.
kind(_, a, second).
kind(X, Y, last) :- X \== Y.

wide(1, A, B, C, D, E, F, G, H, I, [A, B, C, D, E, F, G, H, I]).
wide(_, A, B, C, D, E, F, G, H, I, R) :- wide(1, I, H, G, F, E, D, C, B, A, R), !.

changes(T, Values) :- member(V, [1, 2]), setarg(1, T, V), arg(1, T, Values), V > 1.

cuts(1) :- !.
bind_and_cut(X) :- X = 1, cuts(X).

calls_changing(X) :- changing(X).
changing(old).

descend(N) :- M is N + 1, descend(M), cuts(M).
forever(N) :- M is 1 - N, forever(M).

case(arithmetic) :-
    forall(member(A-B, [6-3, 1.5-2.5]),
           ( warm(( random_between(1, 27, N), catch(operation(N, A, B, _), _, true) )),
             forall(( between(1, 27, N), number_sample(X), number_sample(Y), \+ ( N == 10, number(Y), Y < -100 ) ),
                    show(operation(N, X, Y, _))) )).
case(inspection) :-
    forall(member(A-B, [1-f(1), f(_)-f(2), a-_]),
           ( warm(( random_between(1, 22, N), catch(inspect(N, A, B, _), _, true) )),
             forall(( between(1, 22, N), term_sample(X), term_sample(Y) ), show(inspect(N, X, Y, _))) )).
case(overflow) :-
    warm(sum([1, 2, 3], 0, _)),
    Big is 2^59,
    forall(member(List, [[Big, Big, Big, -1], [1, 2.5], [1, a], [1|foo]]), show(sum(List, 0, _))).
case(heads) :-
    warm(catch(findall(K, kind(f(1), _, K), _), _, findall(K, kind(0, a, K), _))),
    forall(( term_sample(X), term_sample(Y) ), show(findall(K-X-Y, kind(X, Y, K), _))),
    warm(( wide(_, 1, 2, 3, 4, 5, 6, 7, 8, 9, _), fail )),
    show(findall(R, wide(_, a, b, c, d, e, f, g, h, i, R), _)).
case(assignment) :-
    warm(changes(t(0), _)),
    T = t(0),
    show(\+ \+ changes(T, _)),
    show(changes(T, _)).
case(wake_ups) :-
    warm(bind_and_cut(_)),
    findall(Y, ( freeze(X, member(Y, [a, b])), bind_and_cut(X) ), [a, b]),
    writeln(both).
case(redefinition) :-
    warm(calls_changing(_)),
    abolish(changing/1),
    show(calls_changing(_)),
    assertz(changing(new)),
    calls_changing(new).
case(limits) :-
    show(descend(0)),
    catch(call_with_time_limit(0.2, forever(0)), time_limit_exceeded, writeln(stopped)),
    show(call_with_inference_limit(forever(0), 500000, _)).
case(inferences) :-
    numlist(1, 1000, List),
    statistics(inferences, Before),
    forall(between(1, 500, _), ( sum(List, 0, _), \+ \+ changes(t(0), _) )),
    statistics(inferences, After),
    Count is After - Before,
    writeln(Count).
