% Flags and declarations that change arithmetic and printing.

with_flag(Flag, Value, Goal) :-
    current_prolog_flag(Flag, Old),
    setup_call_cleanup(set_prolog_flag(Flag, Value), once(Goal), set_prolog_flag(Flag, Old)).

as_text(Term) :- setup_call_cleanup(portray_text(true), print(Term), portray_text(false)).

quotient(X, Y, Z) :- Z is X/Y.

test(rationals_are_preferred_on_request,
     with_flag(prefer_rationals, true, (quotient(1,3,A), B is 2** -2, quotient(4,2,C), quotient(1,2.0,D))),
     true([A,B,C,D] == [1r3,1r4,2,0.5])).
test(floats_are_preferred_by_default, quotient(1,2,X), true(X == 0.5)).
test(print_follows_its_flag,
     with_flag(print_write_options, [spacing(next_argument)], print(f('A',b))), output('f(A, b)')).
test(codes_are_shown_as_text, as_text(f(`a\nb`,`ab`,[1,2,3])), output('f(`a\\nb`,[97,98],[1,2,3])')).
test(long_text_is_shortened, (numlist(48,90,L), as_text(L)), output('`0123456789:;<=>?@ABCDEFGH...VWXYZ`')).
test(codes_are_numbers_again, (as_text([]), print(`abc`)), output('[][97,98,99]')).
test(ports_can_be_chosen, (leash(-all), visible([+call,-exit])), true).
test(an_unknown_port_is_an_error, leash(+nowhere), error(_)).
test(a_module_inherits_from_user_and_system, default_module(some,M), all(M, [some,user,system])).
