% library(plunit). Its reports are silenced, as some of these units are meant to fail.

:- multifile user:message_hook/3.
user:message_hook(_, _, _) :- nb_current(quiet, true).

passes(Which) :-
    b_setval(quiet, true),
    run_tests(Which),
    b_setval(quiet, false).

:- begin_tests(good).
colour(red).
test(plain) :- colour(red).
test(value, X == 2) :- X is 1+1.
test(failure, fail) :- colour(blue).
test(error, error(instantiation_error)) :- atom_length(_, _).
test(all, all(X == [b,a])) :- member(X, [b,a]).
test(set, set(X == [a,b])) :- member(X, [b,a,b]).
test(blocked, blocked(why)) :- fail.
test(skipped, condition(fail)) :- fail.
:- end_tests(good).

:- begin_tests(bad).
test(fails) :- fail.
test(value, true(X == 2)) :- X = 1.
test(succeeds, fail) :- true.
test(no_error, throws(a)) :- true.
test(other_error, throws(a)) :- throw(b).
test(raises) :- throw(b).
test(order, all(X == [a,b])) :- member(X, [b,a]).
:- end_tests(bad).

:- begin_tests(order, [setup(write(<)), cleanup(write(>))]).
test(first, [setup(write(s)), cleanup(write(c))]) :- write(1).
test(second) :- write(2).
test(third, forall(member(X, [3,4]))) :- write(X).
:- end_tests(order).

test(each_kind_of_test_can_pass, passes(good), true).
test(each_kind_of_test_can_fail,
     (member(T,[fails,value,succeeds,no_error,other_error,raises,order]),passes(bad:T)), fail).
test(tests_run_in_order_between_setup_and_cleanup, passes(order), output('<s1c234>')).
test(a_unit_keeps_its_helpers, current_predicate(user:colour/1), fail).
