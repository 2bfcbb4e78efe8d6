% Indexing leaves no choicepoint where one clause can match, and never changes
% the answers or their order.

:- dynamic row/3.

% Goal's first answer leaves no choicepoint.
deterministic_exit(Goal) :-
    call_cleanup(Goal, Exited = true),
    ( Exited == true -> Verdict = true ; Verdict = false ),
    !,
    Verdict == true.

kind(a, atom).
kind(1, integer).
kind(1.0, float).
kind("a", string).
kind(100000000000000000000, big).
kind([], nil).
kind([_|_], list).
kind(f(_), f1).
kind(f(_, _), f2).
kind(z, last).

mixed(a, 1).
mixed(_, 2).
mixed(b, 3).
mixed(a, 4).
mixed(f(_), 5).

total([], Sum, Sum).
total([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, total(Xs, Sum1, Sum).

rows :-
    retractall(row(_, _, _)),
    forall(between(1, 100, N), (Square is N * N, Digit is N mod 10, assertz(row(N, Square, Digit)))).

% No choicepoint is left

test(determinate_for_an_atom, deterministic_exit(kind(a, X)), true(X == atom)).
test(determinate_for_an_integer, deterministic_exit(kind(1, X)), true(X == integer)).
test(determinate_for_a_float, deterministic_exit(kind(1.0, X)), true(X == float)).
test(determinate_for_a_string, deterministic_exit(kind("a", X)), true(X == string)).
test(determinate_for_a_large_integer,
     (K is 10 ** 20, deterministic_exit(kind(K, X))), true(X == big)).
test(determinate_for_the_empty_list, deterministic_exit(kind([], X)), true(X == nil)).
test(determinate_for_a_list, deterministic_exit(kind([a], X)), true(X == list)).
test(determinate_for_a_functor_and_arity, deterministic_exit(kind(f(a), X)), true(X == f1)).
test(determinate_for_list_recursion, deterministic_exit(total([1, 2, 3], 0, X)), true(X == 6)).
test(determinate_for_the_last_clause, deterministic_exit(mixed(_, 5)), true).
test(determinate_for_a_dynamic_first_argument,
     (rows, deterministic_exit(row(7, X, _))), true(X == 49)).
test(determinate_for_a_dynamic_second_argument,
     (rows, deterministic_exit(row(X, 49, _))), true(X == 7)).
test(determinate_for_retract, (rows, deterministic_exit(retract(row(7, X, _)))), true(X == 49)).
test(determinate_for_clause, (rows, deterministic_exit(clause(row(7, X, _), true))), true(X == 49)).
test(determinate_for_a_conditional,
     deterministic_exit((member(X, [1, 2]) -> true ; true)), true(X == 1)).
test(determinate_for_catch, deterministic_exit(catch(true, _, true)), true).
test(determinate_for_the_end_of_between, deterministic_exit(between(1, 1, _)), true).
test(determinate_for_the_last_member, deterministic_exit((member(X, [1, 2]), X > 1)), true).
test(determinate_for_append, deterministic_exit(append([a], [b], _)), true).
test(determinate_except_for_a_later_match, deterministic_exit(mixed(a, _)), fail).

% Answers keep their order

test(order_around_a_variable_clause, mixed(a, X), all(X, [1, 2, 4])).
test(order_for_an_absent_key, mixed(c, X), all(X, [2])).
test(order_for_a_compound_key, mixed(f(a), X), all(X, [2, 5])).
test(order_for_an_unbound_key, mixed(_, X), all(X, [1, 2, 3, 4, 5])).
test(order_for_a_third_argument, (rows, row(X, _, 0), X < 40), all(X, [10, 20, 30])).
test(order_after_adding_at_both_ends,
     (rows, once(row(_, 49, _)), asserta(row(first, 49, x)), assertz(row(last, 49, x)), row(X, 49, _)),
     all(X, [first, 7, last])).
test(order_after_adding_a_variable_key,
     (rows, once(row(_, 49, _)), asserta(row(any, _, x)), row(X, 49, _)), all(X, [any, 7])).
test(order_after_removing_a_key,
     (rows, once(row(_, 49, _)), retract(row(7, _, _)), row(_, 49, _)), fail).
