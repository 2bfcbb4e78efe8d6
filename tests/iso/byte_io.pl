% ISO 13211-1, 8.13: byte input and output.

% Writes A and B to a binary file, and reads back C and D.
round_trip(A, B, C, D) :-
    driver_scratch_file(bytes, File),
    open(File, write, Sink, [type(binary)]),
    put_byte(Sink, A), put_byte(Sink, B), close(Sink),
    driver_open(File, read, Source, [type(binary)]),
    get_byte(Source, C), get_byte(Source, D).

% 8.13.1 get_byte/1,2

test(get_byte_advances,
     (driver_source(ab, [type(binary)], S), get_byte(S, X), get_byte(S, Y)),
     true([X, Y] == [97, 98])).
test(get_byte_from_the_current_input,
     (driver_source(ab, [type(binary)], S), set_input(S), get_byte(X)), true(X == 97)).
test(get_byte_by_alias,
     (driver_source(ab, [type(binary), alias(source)], _), get_byte(source, X)), true(X == 97)).
test(get_byte_newline, (driver_source('\n', [type(binary)], S), get_byte(S, X)), true(X == 10)).
test(get_byte_mismatch_consumes_the_input,
     (driver_source(ab, [type(binary)], S), \+ get_byte(S, 98), get_byte(S, X)), true(X == 98)).
test(get_byte_at_the_end,
     (driver_source(a, [type(binary)], S), get_byte(S, _), get_byte(S, X)), true(X == -1)).
test(get_byte_checks_for_the_end, (driver_source('', [type(binary)], S), get_byte(S, -1)), true).
test(get_byte_past_the_end_with_eof_code,
     (driver_source('', [type(binary), eof_action(eof_code)], S), get_byte(S, _), get_byte(S, X)),
     true(X == -1)).
test(get_byte_atom_as_byte,
     (driver_source(ab, [type(binary)], S), get_byte(S, a)), error(type_error(in_byte, a))).
test(get_byte_large_byte,
     (driver_source(ab, [type(binary)], S), get_byte(S, 256)), error(type_error(in_byte, 256))).
test(get_byte_negative_byte,
     (driver_source(ab, [type(binary)], S), get_byte(S, -2)), error(type_error(in_byte, -2))).
test(get_byte_variable_stream, get_byte(_, _), error(instantiation_error)).
test(get_byte_number_as_stream, get_byte(1.5, _), error(domain_error(stream_or_alias, 1.5))).
test(get_byte_unknown_alias,
     get_byte(no_such_alias, _), error(existence_error(stream, no_such_alias))).
test(get_byte_closed_stream,
     (driver_source(ab, [], S), close(S), get_byte(S, _)), error(existence_error(stream, _))).
test(get_byte_output_stream,
     get_byte(user_output, _), error(permission_error(input, stream, user_output))).
test(get_byte_text_stream,
     (driver_source(ab, [], S), get_byte(S, _)), error(permission_error(input, text_stream, _))).
test(get_byte_text_current_input,
     (driver_source(ab, [], S), set_input(S), get_byte(_)),
     error(permission_error(input, text_stream, _))).
test(get_byte_past_the_end,
     (driver_source('', [type(binary), eof_action(error)], S), get_byte(S, _), get_byte(S, _)),
     error(permission_error(input, past_end_of_stream, _))).

% 8.13.2 peek_byte/1,2

test(peek_byte_does_not_advance,
     (driver_source(ab, [type(binary)], S), peek_byte(S, X), get_byte(S, Y)),
     true([X, Y] == [97, 97])).
test(peek_byte_from_the_current_input,
     (driver_source(ab, [type(binary)], S), set_input(S), peek_byte(X)), true(X == 97)).
test(peek_byte_by_alias,
     (driver_source(ab, [type(binary), alias(source)], _), peek_byte(source, X)), true(X == 97)).
test(peek_byte_newline, (driver_source('\n', [type(binary)], S), peek_byte(S, X)), true(X == 10)).
test(peek_byte_mismatch_leaves_the_input,
     (driver_source(ab, [type(binary)], S), \+ peek_byte(S, 98), get_byte(S, X)), true(X == 97)).
test(peek_byte_at_the_end,
     (driver_source(a, [type(binary)], S), get_byte(S, _), peek_byte(S, X)), true(X == -1)).
test(peek_byte_checks_for_the_end, (driver_source('', [type(binary)], S), peek_byte(S, -1)), true).
test(peek_byte_past_the_end_with_eof_code,
     (driver_source('', [type(binary), eof_action(eof_code)], S), get_byte(S, _), peek_byte(S, X)),
     true(X == -1)).
test(peek_byte_does_not_pass_the_end,
     (driver_source('', [type(binary), eof_action(error)], S), peek_byte(S, _), get_byte(S, X)),
     true(X == -1)).
test(peek_byte_atom_as_byte,
     (driver_source(ab, [type(binary)], S), peek_byte(S, a)), error(type_error(in_byte, a))).
test(peek_byte_large_byte,
     (driver_source(ab, [type(binary)], S), peek_byte(S, 256)), error(type_error(in_byte, 256))).
test(peek_byte_negative_byte,
     (driver_source(ab, [type(binary)], S), peek_byte(S, -2)), error(type_error(in_byte, -2))).
test(peek_byte_variable_stream, peek_byte(_, _), error(instantiation_error)).
test(peek_byte_number_as_stream, peek_byte(1.5, _), error(domain_error(stream_or_alias, 1.5))).
test(peek_byte_unknown_alias,
     peek_byte(no_such_alias, _), error(existence_error(stream, no_such_alias))).
test(peek_byte_closed_stream,
     (driver_source(ab, [], S), close(S), peek_byte(S, _)), error(existence_error(stream, _))).
test(peek_byte_output_stream,
     peek_byte(user_output, _), error(permission_error(input, stream, user_output))).
test(peek_byte_text_stream,
     (driver_source(ab, [], S), peek_byte(S, _)), error(permission_error(input, text_stream, _))).
test(peek_byte_text_current_input,
     (driver_source(ab, [], S), set_input(S), peek_byte(_)),
     error(permission_error(input, text_stream, _))).
test(peek_byte_past_the_end,
     (driver_source('', [type(binary), eof_action(error)], S), get_byte(S, _), peek_byte(S, _)),
     error(permission_error(input, past_end_of_stream, _))).

% 8.13.3 put_byte/1,2

test(put_byte_to_a_stream,
     (driver_sink([type(binary)], S), put_byte(S, 97), driver_written(S, X)), true(X == a)).
test(put_byte_to_the_current_output,
     (driver_sink([type(binary)], S), set_output(S), put_byte(97), driver_written(S, X)),
     true(X == a)).
test(put_byte_keeps_extreme_bytes, round_trip(0, 255, X, Y), true(X-Y == 0-255)).
test(put_byte_keeps_line_ends, round_trip(13, 10, X, Y), true(X-Y == 13-10)).
test(put_byte_keeps_a_byte_order_mark, round_trip(255, 254, X, Y), true(X-Y == 255-254)).
test(put_byte_variable,
     (driver_sink([type(binary)], S), put_byte(S, _)), error(instantiation_error)).
test(put_byte_atom, (driver_sink([type(binary)], S), put_byte(S, a)), error(type_error(byte, a))).
test(put_byte_large,
     (driver_sink([type(binary)], S), put_byte(S, 256)), error(type_error(byte, 256))).
test(put_byte_negative,
     (driver_sink([type(binary)], S), put_byte(S, -1)), error(type_error(byte, -1))).
test(put_byte_variable_stream, put_byte(_, 97), error(instantiation_error)).
test(put_byte_number_as_stream, put_byte(1.5, 97), error(domain_error(stream_or_alias, 1.5))).
test(put_byte_unknown_alias,
     put_byte(no_such_alias, 97), error(existence_error(stream, no_such_alias))).
test(put_byte_closed_stream,
     (driver_sink([], S), close(S), put_byte(S, 97)), error(existence_error(stream, _))).
test(put_byte_input_stream,
     put_byte(user_input, 97), error(permission_error(output, stream, user_input))).
test(put_byte_text_stream,
     (driver_sink([], S), put_byte(S, 97)), error(permission_error(output, text_stream, _))).
test(put_byte_text_current_output,
     (driver_sink([], S), set_output(S), put_byte(97)),
     error(permission_error(output, text_stream, _))).
