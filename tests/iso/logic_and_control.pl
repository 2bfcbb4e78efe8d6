% ISO 13211-1, 8.15: logic and control.

:- dynamic(turns/1).

digit(1).
digit(2).
digit(3).

seven(A, B, C, D, E, F, [A, B, C, D, E, F]).

next_turn(N) :- retract(turns(M)), N is M + 1, assertz(turns(N)).

% 8.15.1 (\+)/1

test(negation_of_failure, \+ fail, all(x, [x])).
test(negation_of_success, \+ digit(_), fail).
test(negation_of_cut, \+ !, fail).
test(negation_of_cut_then_failure, \+ (!, fail), true).
test(negation_leaves_no_binding, \+ \+ X = 1, true(var(X))).
test(negation_filters, (digit(X), \+ X = 2), all(X, [1, 3])).
test(negation_keeps_side_effects, \+ (write(a), fail), output(a)).
test(negation_variable, \+ _, error(instantiation_error)).
test(negation_number, \+ 7, error(type_error(callable, 7))).
test(negation_ill_formed_goal, \+ (fail, 7), error(type_error(callable, (fail, 7)))).

% 8.15.2 once/1

test(once_takes_the_first_answer, once(digit(X)), all(X, [1])).
test(once_retries_until_an_answer, once((digit(X), X > 1)), all(X, [2])).
test(once_of_failure, once(fail), fail).
test(once_of_repeat, once(repeat), all(x, [x])).
test(once_is_opaque_to_cut, (digit(X), once(!)), all(X, [1, 2, 3])).
test(once_variable, once(_), error(instantiation_error)).
test(once_number, once(7), error(type_error(callable, 7))).
test(once_ill_formed_goal, once((fail, 7)), error(type_error(callable, (fail, 7)))).

% 8.15.3 repeat/0

test(repeat_succeeds, repeat, true).
test(repeat_succeeds_on_every_retry,
     (assertz(turns(0)), repeat, next_turn(X), (X =:= 4 -> ! ; true)), all(X, [1, 2, 3, 4])).

% 8.15.4 call/2 to call/8

test(call_n_adds_one_argument, call(digit, X), all(X, [1, 2, 3])).
test(call_n_adds_two_arguments, call(atom_length, abc, X), true(X == 3)).
test(call_n_adds_three_arguments, call(seven(a, b, c, d), e, f, X), true(X == [a, b, c, d, e, f])).
test(call_n_adds_four_arguments, call(seven(a, b, c), d, e, f, X), true(X == [a, b, c, d, e, f])).
test(call_n_adds_five_arguments, call(seven(a, b), c, d, e, f, X), true(X == [a, b, c, d, e, f])).
test(call_n_adds_six_arguments, call(seven(a), b, c, d, e, f, X), true(X == [a, b, c, d, e, f])).
test(call_n_adds_seven_arguments, call(seven, a, b, c, d, e, f, X), true(X == [a, b, c, d, e, f])).
test(call_n_of_call, call(call, call, digit, X), all(X, [1, 2, 3])).
test(call_n_builds_a_conjunction, call(',', digit(X), X > 1), all(X, [2, 3])).
test(call_n_builds_a_disjunction, call(;, X = 1, X = 2), all(X, [1, 2])).
test(call_n_builds_a_conditional, call(;, (true -> X = 1), X = 2), all(X, [1])).
test(call_n_builds_a_negation, call(\+, fail), true).
test(call_n_keeps_a_cut_local, (digit(X), call(',', !, true)), all(X, [1, 2, 3])).
test(call_n_fails, call(digit, 4), fail).
test(call_n_variable, call(_, a), error(instantiation_error)).
test(call_n_number, call(7, a), error(type_error(callable, 7))).
test(call_n_builds_an_ill_formed_goal, call(',', fail, 7), error(type_error(callable, (fail, 7)))).
test(call_n_unknown_procedure, call(digit(1), a), error(existence_error(procedure, digit/2))).

% 8.15.5 false/0

test(false_fails, false, fail).
