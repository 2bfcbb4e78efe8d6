% ISO 13211-1, 7.10 and 8.11: stream selection and control.

% A file name that a test may create.
file(File) :- driver_scratch_file(file, File).

% A file name that no test creates.
missing(File) :- driver_scratch_file(missing, File).

write_file(Mode, Text) :-
    file(File), open(File, Mode, Sink), write(Sink, Text), close(Sink).

content(Text) :- file(File), driver_file_text(File, Text).

open_with(Options) :- file(File), driver_open(File, write, _, Options).

closed(Stream) :- driver_source('', [], Stream), close(Stream).

% Reads an empty file to its end, and then appends to it.
grow(Source) :-
    write_file(write, ''),
    file(File),
    driver_open(File, read, Source, [eof_action(reset)]),
    get_char(Source, end_of_file),
    write_file(append, z).

% 8.11.1 current_input/1

test(current_input_starts_as_user_input,
     (current_input(S), stream_property(S, alias(user_input))), true).
test(current_input_is_not_an_alias, current_input(S), true(\+ atom(S))).
test(current_input_checks_the_stream, (current_input(S), current_input(S)), true).
test(current_input_other_stream, (current_output(S), current_input(S)), fail).
test(current_input_atom, current_input(word), error(domain_error(stream, word))).
test(current_input_alias, current_input(user_input), error(domain_error(stream, user_input))).

% 8.11.2 current_output/1

test(current_output_starts_as_user_output,
     (current_output(S), stream_property(S, alias(user_output))), true).
test(current_output_checks_the_stream, (current_output(S), current_output(S)), true).
test(current_output_other_stream, (current_input(S), current_output(S)), fail).
test(current_output_atom, current_output(word), error(domain_error(stream, word))).
test(current_output_number, current_output(1.5), error(domain_error(stream, 1.5))).

% 8.11.3 set_input/1

test(set_input_selects_a_stream,
     (driver_source(a, [], S), set_input(S), current_input(X)), true(X == S)).
test(set_input_by_alias,
     (driver_source(a, [alias(source)], S), set_input(source), current_input(X)), true(X == S)).
test(set_input_survives_backtracking,
     (driver_source(a, [], S), (set_input(S), fail ; current_input(X))), true(X == S)).
test(set_input_variable, set_input(_), error(instantiation_error)).
test(set_input_number, set_input(1.5), error(domain_error(stream_or_alias, 1.5))).
test(set_input_compound, set_input(p(a)), error(domain_error(stream_or_alias, p(a)))).
test(set_input_unknown_alias, set_input(word), error(existence_error(stream, word))).
test(set_input_closed_stream, (closed(S), set_input(S)), error(existence_error(stream, _))).
test(set_input_output_stream,
     set_input(user_output), error(permission_error(input, stream, user_output))).

% 8.11.4 set_output/1

test(set_output_selects_a_stream,
     (driver_sink([], S), set_output(S), current_output(X)), true(X == S)).
test(set_output_by_alias,
     (driver_sink([alias(sink)], S), set_output(sink), write(a), driver_written(S, X)),
     true(X == a)).
test(set_output_variable, set_output(_), error(instantiation_error)).
test(set_output_number, set_output(1.5), error(domain_error(stream_or_alias, 1.5))).
test(set_output_unknown_alias, set_output(word), error(existence_error(stream, word))).
test(set_output_closed_stream, (closed(S), set_output(S)), error(existence_error(stream, _))).
test(set_output_input_stream,
     set_output(user_input), error(permission_error(output, stream, user_input))).

% 8.11.5 open/3,4

test(open_write_empties_the_file,
     (write_file(write, old), write_file(write, n), content(X)), true(X == n)).
test(open_append_keeps_the_file,
     (write_file(write, a), write_file(append, b), content(X)), true(X == ab)).
test(open_append_creates_a_file,
     (driver_scratch_file(fresh, F), open(F, append, S), close(S), driver_file_text(F, X)),
     true(X == '')).
test(open_twice_gives_independent_streams,
     (write_file(write, ab), file(F), driver_open(F, read, A, []), driver_open(F, read, B, []), get_char(A, _), get_char(B, X)),
     true(X == a)).
test(open_leaves_the_current_output,
     (current_output(S), open_with([]), current_output(X)), true(X == S)).
test(open_eof_action_reset_reads_again, (grow(S), get_char(S, X)), true(X == z)).
test(open_variable_source, open(_, read, _), error(instantiation_error)).
test(open_variable_mode, (file(F), open(F, _, _)), error(instantiation_error)).
test(open_variable_options, open_with(_), error(instantiation_error)).
test(open_partial_options, open_with([type(text)|_]), error(instantiation_error)).
test(open_variable_option, open_with([_]), error(instantiation_error)).
test(open_variable_option_value, open_with([type(_)]), error(instantiation_error)).
% GNU Prolog departs from the standard: it raises a domain error.
test(open_variable_alias, open_with([alias(_)]), error(instantiation_error)).
test(open_number_mode, (file(F), open(F, 7, _)), error(type_error(atom, 7))).
test(open_non_list_options, open_with(word), error(type_error(list, word))).
test(open_bound_stream, (file(F), open(F, write, word)), error(uninstantiation_error(word))).
test(open_compound_source, open(p(a, b), read, _), error(domain_error(source_sink, p(a, b)))).
test(open_number_source, open(1.5, read, _), error(domain_error(source_sink, 1.5))).
test(open_unknown_mode, (file(F), open(F, word, _)), error(domain_error(io_mode, word))).
test(open_unknown_option, open_with([word]), error(domain_error(stream_option, word))).
test(open_bad_type, open_with([type(word)]), error(domain_error(stream_option, type(word)))).
test(open_bad_reposition,
     open_with([reposition(word)]), error(domain_error(stream_option, reposition(word)))).
test(open_bad_eof_action,
     open_with([eof_action(word)]), error(domain_error(stream_option, eof_action(word)))).
test(open_bad_alias, open_with([alias(7)]), error(domain_error(stream_option, alias(7)))).
test(open_missing_file,
     (missing(F), catch(open(F, read, _), error(X, _), true)),
     true(X == existence_error(source_sink, F))).
test(open_directory_for_writing,
     open('.', write, _), error(permission_error(open, source_sink, '.'))).
test(open_alias_in_use,
     (driver_source(a, [alias(taken)], _), open_with([alias(taken)])),
     error(permission_error(open, source_sink, alias(taken)))).
test(open_standard_alias,
     open_with([alias(user_input)]),
     error(permission_error(open, source_sink, alias(user_input)))).

% 8.11.6 close/1,2

test(close_flushes, (driver_sink([], S), write(S, a), driver_written(S, X)), true(X == a)).
test(close_by_alias,
     (driver_sink([alias(sink)], S), close(sink), write(S, a)), error(existence_error(stream, _))).
test(close_frees_the_alias,
     (driver_sink([alias(sink)], S), close(S), open_with([alias(sink)])), true).
test(close_forgets_the_alias,
     (driver_sink([alias(sink)], S), close(S), write(sink, a)),
     error(existence_error(stream, sink))).
test(close_with_force_true, (driver_sink([], S), close(S, [force(true)])), true).
test(close_with_force_false, (driver_sink([], S), close(S, [force(false)])), true).
test(close_restores_user_input,
     (driver_source(a, [], S), set_input(S), close(S), current_input(C), stream_property(C, alias(user_input))),
     true).
test(close_restores_user_output,
     (driver_sink([], S), set_output(S), close(S), current_output(C), stream_property(C, alias(user_output))),
     true).
test(close_leaves_user_output_open, (close(user_output), flush_output(user_output)), true).
test(close_leaves_user_input_open, (close(user_input), set_input(user_input)), true).
test(close_variable, close(_), error(instantiation_error)).
test(close_variable_options, (driver_sink([], S), close(S, _)), error(instantiation_error)).
test(close_partial_options,
     (driver_sink([], S), close(S, [force(true)|_])), error(instantiation_error)).
test(close_variable_option, (driver_sink([], S), close(S, [_])), error(instantiation_error)).
test(close_non_list_options, (driver_sink([], S), close(S, word)), error(type_error(list, word))).
test(close_unknown_option,
     (driver_sink([], S), close(S, [word])), error(domain_error(close_option, word))).
test(close_bad_force,
     (driver_sink([], S), close(S, [force(word)])),
     error(domain_error(close_option, force(word)))).
test(close_number, close(1.5), error(domain_error(stream_or_alias, 1.5))).
test(close_unknown_alias, close(word), error(existence_error(stream, word))).
test(close_twice,
     (closed(S), catch(close(S), error(X, _), true)), true(X == existence_error(stream, S))).

% 8.11.7 flush_output/0,1

test(flush_output_stream,
     (file(F), driver_open(F, write, S, []), write(S, a), flush_output(S), content(X)),
     true(X == a)).
test(flush_output_current_output,
     (file(F), driver_open(F, write, S, []), set_output(S), write(a), flush_output, content(X)),
     true(X == a)).
test(flush_output_binary_stream,
     (file(F), driver_open(F, write, S, [type(binary)]), put_byte(S, 97), flush_output(S), content(X)),
     true(X == a)).
test(flush_output_variable, flush_output(_), error(instantiation_error)).
test(flush_output_number, flush_output(1.5), error(domain_error(stream_or_alias, 1.5))).
test(flush_output_unknown_alias, flush_output(word), error(existence_error(stream, word))).
test(flush_output_closed_stream, (closed(S), flush_output(S)), error(existence_error(stream, _))).
test(flush_output_input_stream,
     flush_output(user_input), error(permission_error(output, stream, user_input))).

% 8.11.8 stream_property/2

test(stream_property_file_name,
     (file(F), driver_open(F, write, S, []), stream_property(S, file_name(X))), true(X == F)).
test(stream_property_mode_read,
     (driver_source(a, [], S), stream_property(S, mode(X))), all(X, [read])).
test(stream_property_mode_write,
     (driver_sink([], S), stream_property(S, mode(X))), all(X, [write])).
test(stream_property_mode_append,
     (file(F), driver_open(F, append, S, []), stream_property(S, mode(X))), all(X, [append])).
test(stream_property_input,
     (driver_source(a, [], S), stream_property(S, input), \+ stream_property(S, output)), true).
test(stream_property_output,
     (driver_sink([], S), stream_property(S, output), \+ stream_property(S, input)), true).
test(stream_property_alias,
     (driver_sink([alias(sink)], S), stream_property(S, alias(X))), all(X, [sink])).
test(stream_property_no_alias, (driver_sink([], S), stream_property(S, alias(_))), fail).
test(stream_property_finds_a_stream_by_alias,
     (driver_sink([alias(sink)], S), stream_property(X, alias(sink))), true(X == S)).
test(stream_property_text_by_default,
     (driver_sink([], S), stream_property(S, type(X))), all(X, [text])).
test(stream_property_binary,
     (driver_sink([type(binary)], S), stream_property(S, type(X))), all(X, [binary])).
test(stream_property_reposition_true,
     (driver_source(a, [reposition(true)], S), stream_property(S, reposition(X))), all(X, [true])).
test(stream_property_eof_action_error,
     (driver_source(a, [eof_action(error)], S), stream_property(S, eof_action(X))),
     all(X, [error])).
test(stream_property_eof_action_eof_code,
     (driver_source(a, [eof_action(eof_code)], S), stream_property(S, eof_action(X))),
     all(X, [eof_code])).
test(stream_property_eof_action_reset,
     (driver_source(a, [eof_action(reset)], S), stream_property(S, eof_action(X))),
     all(X, [reset])).
test(stream_property_before_the_end,
     (driver_source(a, [], S), stream_property(S, end_of_stream(X))), all(X, [not])).
test(stream_property_at_the_end,
     (driver_source(a, [], S), get_char(S, _), stream_property(S, end_of_stream(X))),
     all(X, [at])).
test(stream_property_past_the_end,
     (driver_source('', [eof_action(error)], S), get_char(S, _), stream_property(S, end_of_stream(X))),
     all(X, [past])).
test(stream_property_position_is_ground,
     (driver_source(a, [reposition(true)], S), stream_property(S, position(P))), true(ground(P))).
test(stream_property_enumerates_properties,
     (driver_sink([], S), stream_property(S, P), P == mode(write)), true).
test(stream_property_enumerates_streams,
     (driver_sink([], S), stream_property(T, output), T == S), true).
test(stream_property_leaves_out_closed_streams,
     (closed(S), stream_property(T, input), T == S), fail).
% GNU Prolog departs from the standard: a redirected input has eof_action(eof_code).
test(stream_property_of_user_input,
     (current_input(S), stream_property(S, mode(M)), stream_property(S, eof_action(E)), stream_property(S, type(T))),
     true(M-E-T == read-reset-text)).
% GNU Prolog departs from the standard: the mode is write.
test(stream_property_of_user_output,
     (current_output(S), stream_property(S, mode(M)), stream_property(S, type(T))),
     true(M-T == append-text)).
test(stream_property_user_output_cannot_reposition,
     (current_output(S), stream_property(S, reposition(X))), all(X, [false])).
test(stream_property_atom_as_stream, stream_property(word, _), error(domain_error(stream, word))).
test(stream_property_unknown_property,
     stream_property(_, word), error(domain_error(stream_property, word))).
test(stream_property_property_of_wrong_arity,
     stream_property(_, mode(a, b)), error(domain_error(stream_property, mode(a, b)))).

% 8.11.8 at_end_of_stream/0,1

test(at_end_before_the_end, (driver_source(a, [], S), at_end_of_stream(S)), fail).
test(at_end_at_the_end, (driver_source(a, [], S), get_char(S, _), at_end_of_stream(S)), true).
test(at_end_past_the_end,
     (driver_source('', [eof_action(error)], S), get_char(S, _), at_end_of_stream(S)), true).
test(at_end_binary_stream, (driver_source('', [type(binary)], S), at_end_of_stream(S)), true).
test(at_end_of_the_current_input, (driver_source('', [], S), set_input(S), at_end_of_stream), true).
test(at_end_consumes_nothing,
     (driver_source(a, [], S), set_input(S), \+ at_end_of_stream, get_char(X)), true(X == a)).
test(at_end_variable, at_end_of_stream(_), error(instantiation_error)).
test(at_end_number, at_end_of_stream(1.5), error(domain_error(stream_or_alias, 1.5))).
test(at_end_unknown_alias, at_end_of_stream(word), error(existence_error(stream, word))).
test(at_end_closed_stream, (closed(S), at_end_of_stream(S)), error(existence_error(stream, _))).

% 8.11.9 set_stream_position/2

test(set_position_rereads_text,
     (driver_source(abc, [reposition(true)], S), get_char(S, _), stream_property(S, position(P)), get_char(S, _), set_stream_position(S, P), get_char(S, X)),
     true(X == b)).
test(set_position_rereads_bytes,
     (driver_source(ab, [reposition(true), type(binary)], S), stream_property(S, position(P)), get_byte(S, _), set_stream_position(S, P), get_byte(S, X)),
     true(X == 97)).
test(set_position_rereads_a_term,
     (driver_source('a. b. ', [reposition(true)], S), read(S, _), stream_property(S, position(P)), read(S, _), set_stream_position(S, P), read(S, X)),
     true(X == b)).
test(set_position_returns_from_past_the_end,
     (driver_source(a, [reposition(true), eof_action(error)], S), stream_property(S, position(P)), get_char(S, _), get_char(S, _), set_stream_position(S, P), get_char(S, X)),
     true(X == a)).
test(set_position_overwrites_output,
     (driver_sink([reposition(true)], S), stream_property(S, position(P)), write(S, abc), set_stream_position(S, P), write(S, z), driver_written(S, X)),
     true(X == zbc)).
test(set_position_variable_stream,
     (driver_source(a, [reposition(true)], S), stream_property(S, position(P)), set_stream_position(_, P)),
     error(instantiation_error)).
test(set_position_variable_position,
     (driver_source(a, [reposition(true)], S), set_stream_position(S, _)),
     error(instantiation_error)).
test(set_position_number_as_stream,
     (driver_source(a, [reposition(true)], S), stream_property(S, position(P)), set_stream_position(1.5, P)),
     error(domain_error(stream_or_alias, 1.5))).
test(set_position_closed_stream,
     (driver_source(a, [reposition(true)], S), stream_property(S, position(P)), close(S), set_stream_position(S, P)),
     error(existence_error(stream, _))).
test(set_position_bad_position,
     (driver_source(a, [reposition(true)], S), set_stream_position(S, word)),
     error(domain_error(stream_position, word))).
test(set_position_fixed_stream,
     (driver_source(a, [reposition(true)], S), stream_property(S, position(P)), set_stream_position(user_output, P)),
     error(permission_error(reposition, stream, user_output))).
