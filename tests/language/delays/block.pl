% Block declarations.

:- use_module(library(dialect/sicstus/block)).

:- block shown(-, ?), any(-, -), both(-, ?), both(?, -).
:- block merged(-, ?, -), merged(?, -, -).

shown(_, Label) :- write(Label).

any(_, _) :- write(any).

both(_, _) :- write(both).

merged([], Ys, Ys).
merged([X|Xs], [], [X|Xs]).
merged([X|Xs], [Y|Ys], [X|Zs]) :- X =< Y, merged(Xs, [Y|Ys], Zs).
merged([X|Xs], [Y|Ys], [Y|Zs]) :- X > Y, merged([X|Xs], Ys, Zs).

test(bound_call_runs, shown(1, a), output(a)).
test(unbound_call_waits, (shown(X, b), write(a), X = 1), output(ab)).
test(one_argument_is_enough, (any(X, Y), write(a), Y = 1, write(b), X = 1), output(aanyb)).
test(every_condition_must_lift, (both(X, Y), X = 1, write(a), Y = 1), output(aboth)).
test(aliasing_joins_calls, (shown(X, a), shown(X, b), shown(Y, c), X = Y, X = 1), output(cab)).
test(recursion_waits_again, (merged(A, B, L), A = [1, 3|T], B = [2], T = []), all(L, [[1, 2, 3]])).
test(residue_is_the_call, (shown(X, a), copy_term(X, Y, Gs)), true(Gs == [user:shown(Y, a)])).
