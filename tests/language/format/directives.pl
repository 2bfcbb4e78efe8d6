% The directives of format/2, and its errors.

portray(secret(_)) :-
    write(hidden).

test(write_and_quote, format("~w ~q ~a", ['A', 'A', "s"]), output('A \'A\' s')).
test(one_argument_needs_no_list, format("~w", x), output(x)).
test(canonical, format("~k", [1+'A']), output('+(1,\'A\')')).
test(with_options, format("~W", ['A', [quoted(true)]]), output('\'A\'')).
test(print_calls_portray, format("<~p>", [f(secret(1))]), output('<f(hidden)>')).
test(ignore_and_tilde, format("~i~~~2n", [a]), output('~\n\n')).
test(text_from_codes, format("~s ~s", [`ab`, "c"]), output('ab c')).
test(repeated_character, format("~c~*c", [65, 3, 66]), output('ABBB')).
test(integer_with_a_point, format("~2d ~2d", [-5, 12345]), output('-0.05 123.45')).
test(grouped_integers, format("~D ~2D ~I", [-1234567, 123456, 10000]), output('-1,234,567 1,234.56 10_000')).
test(radix, format("~16r ~16R ~2r", [255, -255, 5]), output('ff -FF 101')).
test(floats_round_by_their_exact_value, format("~2f ~2f ~0f", [0.125, 1.005, 2.5]), output('0.12 1.00 2')).
test(many_digits_are_exact, format("~20f", [0.1]), output('0.10000000000000000555')).
test(rationals_round_half_up, format("~2f ~0f", [1r8, 5r2]), output('0.13 3')).
test(big_integers_keep_their_digits, format("~1f", [100000000000000000000001]), output('100000000000000000000001.0')).
test(numbers_are_evaluated, format("~f ~f", [1+2, inf]), output('3.000000 inf')).
test(exponents, format("~e ~2e ~e", [1, 12345.678, 1r3]), output('1.000000e+00 1.23e+04 3.333333e-01')).
test(shortest_form, format("~g ~g ~g", [1.5, 1.0e20, 0.00001]), output('1.5 1e+20 1e-05')).
test(goal_writes_in_place, format("a~@c", [write(b)]), output(abc)).
test(goal_leaves_no_bindings, format("~@", [X = 1]), true(var(X))).
test(goal_may_fail, format(atom(_), "~@", [fail]), fail).
test(sink_with_a_tail, format(codes(L, T), "a", []), true(L == [0'a|T])).
test(sink_of_chars, format(chars(L), "~w", [12]), true(L == ['1', '2'])).
test(unknown_sink, format(foo(_), "", []), error(type_error(output, foo(_)))).
test(too_few_arguments, format("~w", []), error(format('not enough arguments'))).
test(too_many_arguments, format("", [a]), error(format('too many arguments'))).
test(unknown_directive, format("~z", []), error(existence_error(format_character, z))).
test(a_float_is_no_integer, format("~d", [1.0]), error(format_argument_type(d, 1.0))).
test(radix_has_a_range, format("~37r", [1]), error(domain_error(radix, 37))).
test(text_before_an_error_is_written, catch(format("a~wc~w", [b]), _, true), output(abc)).
test(unpadded_text_is_dropped, catch(format("a~tb~w", []), _, true), output(a)).
