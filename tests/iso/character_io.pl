% ISO 13211-1, 8.12: character input and output.

% 8.12.1 get_char/1,2

test(get_char_advances,
     (driver_source(ab, [], S), get_char(S, X), get_char(S, Y)), true([X, Y] == [a, b])).
test(get_char_from_the_current_input,
     (driver_source(ab, [], S), set_input(S), get_char(X)), true(X == a)).
test(get_char_by_alias, (driver_source(ab, [alias(source)], _), get_char(source, X)), true(X == a)).
test(get_char_newline, (driver_source('\n', [], S), get_char(S, X)), true(X == '\n')).
test(get_char_mismatch_consumes_the_input,
     (driver_source(ab, [], S), \+ get_char(S, b), get_char(S, X)), true(X == b)).
test(get_char_at_the_end,
     (driver_source(a, [], S), get_char(S, _), get_char(S, X)), true(X == end_of_file)).
test(get_char_checks_for_the_end, (driver_source('', [], S), get_char(S, end_of_file)), true).
test(get_char_past_the_end_with_eof_code,
     (driver_source('', [eof_action(eof_code)], S), get_char(S, _), get_char(S, X)),
     true(X == end_of_file)).
test(get_char_number_as_character,
     (driver_source(ab, [], S), get_char(S, 7)), error(type_error(in_character, 7))).
test(get_char_long_atom_as_character,
     (driver_source(ab, [], S), get_char(S, ab)), error(type_error(in_character, ab))).
test(get_char_variable_stream, get_char(_, _), error(instantiation_error)).
test(get_char_number_as_stream, get_char(1.5, _), error(domain_error(stream_or_alias, 1.5))).
test(get_char_unknown_alias,
     get_char(no_such_alias, _), error(existence_error(stream, no_such_alias))).
test(get_char_closed_stream,
     (driver_source(ab, [], S), close(S), get_char(S, _)), error(existence_error(stream, _))).
test(get_char_output_stream,
     get_char(user_output, _), error(permission_error(input, stream, user_output))).
test(get_char_binary_stream,
     (driver_source(ab, [type(binary)], S), get_char(S, _)),
     error(permission_error(input, binary_stream, _))).
test(get_char_binary_current_input,
     (driver_source(ab, [type(binary)], S), set_input(S), get_char(_)),
     error(permission_error(input, binary_stream, _))).
test(get_char_past_the_end,
     (driver_source('', [eof_action(error)], S), get_char(S, _), get_char(S, _)),
     error(permission_error(input, past_end_of_stream, _))).

% 8.12.1 get_code/1,2

test(get_code_advances,
     (driver_source(ab, [], S), get_code(S, X), get_code(S, Y)), true([X, Y] == [97, 98])).
test(get_code_from_the_current_input,
     (driver_source(ab, [], S), set_input(S), get_code(X)), true(X == 97)).
test(get_code_by_alias,
     (driver_source(ab, [alias(source)], _), get_code(source, X)), true(X == 97)).
test(get_code_newline, (driver_source('\n', [], S), get_code(S, X)), true(X == 10)).
test(get_code_mismatch_consumes_the_input,
     (driver_source(ab, [], S), \+ get_code(S, 98), get_code(S, X)), true(X == 98)).
test(get_code_at_the_end, (driver_source(a, [], S), get_code(S, _), get_code(S, X)), true(X == -1)).
test(get_code_checks_for_the_end, (driver_source('', [], S), get_code(S, -1)), true).
test(get_code_past_the_end_with_eof_code,
     (driver_source('', [eof_action(eof_code)], S), get_code(S, _), get_code(S, X)),
     true(X == -1)).
test(get_code_atom_as_code,
     (driver_source(ab, [], S), get_code(S, a)), error(type_error(integer, a))).
test(get_code_negative_code,
     (driver_source(ab, [], S), get_code(S, -2)), error(representation_error(in_character_code))).
test(get_code_variable_stream, get_code(_, _), error(instantiation_error)).
test(get_code_number_as_stream, get_code(1.5, _), error(domain_error(stream_or_alias, 1.5))).
test(get_code_unknown_alias,
     get_code(no_such_alias, _), error(existence_error(stream, no_such_alias))).
test(get_code_closed_stream,
     (driver_source(ab, [], S), close(S), get_code(S, _)), error(existence_error(stream, _))).
test(get_code_output_stream,
     get_code(user_output, _), error(permission_error(input, stream, user_output))).
test(get_code_binary_stream,
     (driver_source(ab, [type(binary)], S), get_code(S, _)),
     error(permission_error(input, binary_stream, _))).
test(get_code_binary_current_input,
     (driver_source(ab, [type(binary)], S), set_input(S), get_code(_)),
     error(permission_error(input, binary_stream, _))).
test(get_code_past_the_end,
     (driver_source('', [eof_action(error)], S), get_char(S, _), get_code(S, _)),
     error(permission_error(input, past_end_of_stream, _))).

% 8.12.2 peek_char/1,2

test(peek_char_does_not_advance,
     (driver_source(ab, [], S), peek_char(S, X), get_char(S, Y)), true([X, Y] == [a, a])).
test(peek_char_from_the_current_input,
     (driver_source(ab, [], S), set_input(S), peek_char(X)), true(X == a)).
test(peek_char_by_alias,
     (driver_source(ab, [alias(source)], _), peek_char(source, X)), true(X == a)).
test(peek_char_newline, (driver_source('\n', [], S), peek_char(S, X)), true(X == '\n')).
test(peek_char_mismatch_leaves_the_input,
     (driver_source(ab, [], S), \+ peek_char(S, b), get_char(S, X)), true(X == a)).
test(peek_char_at_the_end,
     (driver_source(a, [], S), get_char(S, _), peek_char(S, X)), true(X == end_of_file)).
test(peek_char_checks_for_the_end, (driver_source('', [], S), peek_char(S, end_of_file)), true).
test(peek_char_past_the_end_with_eof_code,
     (driver_source('', [eof_action(eof_code)], S), get_char(S, _), peek_char(S, X)),
     true(X == end_of_file)).
test(peek_char_does_not_pass_the_end,
     (driver_source('', [eof_action(error)], S), peek_char(S, _), get_char(S, X)),
     true(X == end_of_file)).
test(peek_char_number_as_character,
     (driver_source(ab, [], S), peek_char(S, 7)), error(type_error(in_character, 7))).
test(peek_char_long_atom_as_character,
     (driver_source(ab, [], S), peek_char(S, ab)), error(type_error(in_character, ab))).
test(peek_char_variable_stream, peek_char(_, _), error(instantiation_error)).
test(peek_char_number_as_stream, peek_char(1.5, _), error(domain_error(stream_or_alias, 1.5))).
test(peek_char_unknown_alias,
     peek_char(no_such_alias, _), error(existence_error(stream, no_such_alias))).
test(peek_char_closed_stream,
     (driver_source(ab, [], S), close(S), peek_char(S, _)), error(existence_error(stream, _))).
test(peek_char_output_stream,
     peek_char(user_output, _), error(permission_error(input, stream, user_output))).
test(peek_char_binary_stream,
     (driver_source(ab, [type(binary)], S), peek_char(S, _)),
     error(permission_error(input, binary_stream, _))).
test(peek_char_binary_current_input,
     (driver_source(ab, [type(binary)], S), set_input(S), peek_char(_)),
     error(permission_error(input, binary_stream, _))).
test(peek_char_past_the_end,
     (driver_source('', [eof_action(error)], S), get_char(S, _), peek_char(S, _)),
     error(permission_error(input, past_end_of_stream, _))).

% 8.12.2 peek_code/1,2

test(peek_code_does_not_advance,
     (driver_source(ab, [], S), peek_code(S, X), get_code(S, Y)), true([X, Y] == [97, 97])).
test(peek_code_from_the_current_input,
     (driver_source(ab, [], S), set_input(S), peek_code(X)), true(X == 97)).
test(peek_code_by_alias,
     (driver_source(ab, [alias(source)], _), peek_code(source, X)), true(X == 97)).
test(peek_code_newline, (driver_source('\n', [], S), peek_code(S, X)), true(X == 10)).
test(peek_code_mismatch_leaves_the_input,
     (driver_source(ab, [], S), \+ peek_code(S, 98), get_code(S, X)), true(X == 97)).
test(peek_code_at_the_end,
     (driver_source(a, [], S), get_code(S, _), peek_code(S, X)), true(X == -1)).
test(peek_code_checks_for_the_end, (driver_source('', [], S), peek_code(S, -1)), true).
test(peek_code_past_the_end_with_eof_code,
     (driver_source('', [eof_action(eof_code)], S), get_code(S, _), peek_code(S, X)),
     true(X == -1)).
test(peek_code_does_not_pass_the_end,
     (driver_source('', [eof_action(error)], S), peek_code(S, _), get_code(S, X)), true(X == -1)).
test(peek_code_atom_as_code,
     (driver_source(ab, [], S), peek_code(S, a)), error(type_error(integer, a))).
test(peek_code_negative_code,
     (driver_source(ab, [], S), peek_code(S, -2)), error(representation_error(in_character_code))).
test(peek_code_variable_stream, peek_code(_, _), error(instantiation_error)).
test(peek_code_number_as_stream, peek_code(1.5, _), error(domain_error(stream_or_alias, 1.5))).
test(peek_code_unknown_alias,
     peek_code(no_such_alias, _), error(existence_error(stream, no_such_alias))).
test(peek_code_closed_stream,
     (driver_source(ab, [], S), close(S), peek_code(S, _)), error(existence_error(stream, _))).
test(peek_code_output_stream,
     peek_code(user_output, _), error(permission_error(input, stream, user_output))).
test(peek_code_binary_stream,
     (driver_source(ab, [type(binary)], S), peek_code(S, _)),
     error(permission_error(input, binary_stream, _))).
test(peek_code_binary_current_input,
     (driver_source(ab, [type(binary)], S), set_input(S), peek_code(_)),
     error(permission_error(input, binary_stream, _))).
test(peek_code_past_the_end,
     (driver_source('', [eof_action(error)], S), get_char(S, _), peek_code(S, _)),
     error(permission_error(input, past_end_of_stream, _))).

% 8.12.3 put_char/1,2

test(put_char_to_the_current_output, (put_char(a), put_char('''')), output('a''')).
test(put_char_to_a_stream,
     (driver_sink([], S), put_char(S, a), driver_written(S, X)), true(X == a)).
test(put_char_by_alias,
     (driver_sink([alias(sink)], S), put_char(sink, a), driver_written(S, X)), true(X == a)).
test(put_char_variable, put_char(_), error(instantiation_error)).
test(put_char_number, put_char(97), error(type_error(character, 97))).
test(put_char_long_atom, put_char(user_output, ab), error(type_error(character, ab))).
test(put_char_empty_atom, put_char(''), error(type_error(character, ''))).
test(put_char_variable_stream, put_char(_, a), error(instantiation_error)).
test(put_char_number_as_stream, put_char(1.5, a), error(domain_error(stream_or_alias, 1.5))).
test(put_char_unknown_alias,
     put_char(no_such_alias, a), error(existence_error(stream, no_such_alias))).
test(put_char_closed_stream,
     (driver_sink([], S), close(S), put_char(S, a)), error(existence_error(stream, _))).
test(put_char_input_stream,
     put_char(user_input, a), error(permission_error(output, stream, user_input))).
test(put_char_binary_stream,
     (driver_sink([type(binary)], S), put_char(S, a)),
     error(permission_error(output, binary_stream, _))).
test(put_char_binary_current_output,
     (driver_sink([type(binary)], S), set_output(S), put_char(a)),
     error(permission_error(output, binary_stream, _))).

% 8.12.3 put_code/1,2

test(put_code_to_the_current_output, (put_code(97), put_code(10)), output('a\n')).
test(put_code_to_a_stream,
     (driver_sink([], S), put_code(S, 97), driver_written(S, X)), true(X == a)).
test(put_code_variable, put_code(_), error(instantiation_error)).
test(put_code_atom, put_code(a), error(type_error(integer, a))).
test(put_code_negative, put_code(user_output, -1), error(representation_error(character_code))).
test(put_code_variable_stream, put_code(_, 97), error(instantiation_error)).
test(put_code_number_as_stream, put_code(1.5, 97), error(domain_error(stream_or_alias, 1.5))).
test(put_code_unknown_alias,
     put_code(no_such_alias, 97), error(existence_error(stream, no_such_alias))).
test(put_code_closed_stream,
     (driver_sink([], S), close(S), put_code(S, 97)), error(existence_error(stream, _))).
test(put_code_input_stream,
     put_code(user_input, 97), error(permission_error(output, stream, user_input))).
test(put_code_binary_stream,
     (driver_sink([type(binary)], S), put_code(S, 97)),
     error(permission_error(output, binary_stream, _))).
test(put_code_binary_current_output,
     (driver_sink([type(binary)], S), set_output(S), put_code(97)),
     error(permission_error(output, binary_stream, _))).

% 8.12.3 nl/0,1

test(nl_to_the_current_output, nl, output('\n')).
test(nl_to_a_stream, (driver_sink([], S), nl(S), driver_written(S, X)), true(X == '\n')).
test(nl_variable_stream, nl(_), error(instantiation_error)).
test(nl_number_as_stream, nl(1.5), error(domain_error(stream_or_alias, 1.5))).
test(nl_unknown_alias, nl(no_such_alias), error(existence_error(stream, no_such_alias))).
test(nl_closed_stream, (driver_sink([], S), close(S), nl(S)), error(existence_error(stream, _))).
test(nl_input_stream, nl(user_input), error(permission_error(output, stream, user_input))).
test(nl_binary_stream,
     (driver_sink([type(binary)], S), nl(S)), error(permission_error(output, binary_stream, _))).
test(nl_binary_current_output,
     (driver_sink([type(binary)], S), set_output(S), nl),
     error(permission_error(output, binary_stream, _))).
