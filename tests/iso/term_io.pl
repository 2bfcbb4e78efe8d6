% ISO 13211-1, 8.14.1 and 8.14.2: reading and writing terms, their options and
% their errors.

read_text(Text, Term, Options) :-
    driver_source(Text, [], Source),
    read_term(Source, Term, Options).

% 8.14.1 read/1,2

test(read_from_a_stream, (driver_source('p(a, 1). ', [], S), read(S, X)), true(X == p(a, 1))).
test(read_from_the_current_input,
     (driver_source('p(a). ', [], S), set_input(S), read(X)), true(X == p(a))).
test(read_successive_terms,
     (driver_source('a. b.\n', [], S), read(S, X), read(S, Y)), true(X-Y == a-b)).
test(read_shares_variables_in_a_term,
     read_text('p(A, B, A, _, _). ', X, []), all(X, [p(V, _, V, _, _)])).
test(read_renames_between_terms,
     (driver_source('A. A. ', [], S), read(S, X), read(S, Y)), true(X \== Y)).
test(read_mismatch_consumes_the_term,
     (driver_source('a. b. ', [], S), \+ read(S, b), read(S, X)), true(X == b)).
test(read_stops_after_the_end_token,
     (driver_source('a.%rest', [], S), read(S, _), get_char(S, X)), true(X == '%')).
test(read_leaves_the_layout_after_the_end_token,
     (driver_source('a. b', [], S), read(S, _), get_char(S, X)), true(X == ' ')).
test(read_end_token_at_the_end_of_the_file, read_text('a.', X, []), true(X == a)).
test(read_empty_stream, read_text('', X, []), true(X == end_of_file)).
test(read_only_layout_and_comments,
     read_text(' % note\n /* note */ ', X, []), true(X == end_of_file)).
test(read_past_the_end_with_eof_code,
     (driver_source('', [eof_action(eof_code)], S), read(S, _), read(S, X)),
     true(X == end_of_file)).
test(read_ill_formed_term, read_text('a b. ', _, []), error(syntax_error(_))).
test(read_missing_end_token, read_text('p(a)', _, []), error(syntax_error(_))).
test(read_resumes_after_a_syntax_error,
     (driver_source('a b. c. ', [], S), catch(read(S, _), error(syntax_error(_), _), true), read(S, X)),
     true(X == c)).
test(read_variable_stream, read(_, _), error(instantiation_error)).
test(read_number_as_stream, read(1.5, _), error(domain_error(stream_or_alias, 1.5))).
test(read_unknown_alias, read(no_such_alias, _), error(existence_error(stream, no_such_alias))).
test(read_closed_stream,
     (driver_source(ab, [], S), close(S), read(S, _)), error(existence_error(stream, _))).
test(read_output_stream, read(user_output, _), error(permission_error(input, stream, user_output))).
test(read_binary_stream,
     (driver_source(ab, [type(binary)], S), read(S, _)),
     error(permission_error(input, binary_stream, _))).
test(read_binary_current_input,
     (driver_source(ab, [type(binary)], S), set_input(S), read(_)),
     error(permission_error(input, binary_stream, _))).
test(read_past_the_end,
     (driver_source('', [eof_action(error)], S), get_char(S, _), read(S, _)),
     error(permission_error(input, past_end_of_stream, _))).

% 8.14.1 read_term/2,3

test(read_term_from_the_current_input,
     (driver_source('p(A). ', [], S), set_input(S), read_term(p(V), [variables(X)])),
     true(X == [V])).
test(read_term_variables_in_order,
     read_text('p(B, _, A, B). ', p(U, V, W, _), [variables(X)]), true(X == [U, V, W])).
test(read_term_variable_names_skip_anonymous,
     read_text('p(B, _, _A, B). ', p(U, _, W, _), [variable_names(X)]),
     true(X == ['B' = U, '_A' = W])).
test(read_term_singletons,
     read_text('p(B, _, _A, B, C). ', p(_, _, V, _, W), [singletons(X)]),
     true(X == ['_A' = V, 'C' = W])).
test(read_term_options_of_a_ground_term,
     read_text('a. ', _, [variables(A), variable_names(B), singletons(C)]),
     true(A-B-C == []-[]-[])).
test(read_term_options_at_the_end,
     read_text('', T, [variable_names(X)]), true(T-X == end_of_file-[])).
test(read_term_option_mismatch, read_text('p(A). ', _, [variables([])]), fail).
test(read_term_variable_options, read_text('a. ', _, _), error(instantiation_error)).
test(read_term_partial_options, read_text('a. ', _, [variables(_)|_]), error(instantiation_error)).
test(read_term_variable_option, read_text('a. ', _, [_]), error(instantiation_error)).
test(read_term_non_list_options, read_text('a. ', _, word), error(type_error(list, word))).
test(read_term_unknown_option, read_text('a. ', _, [word]), error(domain_error(read_option, word))).
test(read_term_write_option,
     read_text('a. ', _, [quoted(true)]), error(domain_error(read_option, quoted(true)))).
test(read_term_variable_stream, read_term(_, _, []), error(instantiation_error)).
test(read_term_number_as_stream, read_term(1.5, _, []), error(domain_error(stream_or_alias, 1.5))).
test(read_term_unknown_alias,
     read_term(no_such_alias, _, []), error(existence_error(stream, no_such_alias))).
test(read_term_closed_stream,
     (driver_source(ab, [], S), close(S), read_term(S, _, [])), error(existence_error(stream, _))).
test(read_term_output_stream,
     read_term(user_output, _, []), error(permission_error(input, stream, user_output))).
test(read_term_binary_stream,
     (driver_source(ab, [type(binary)], S), read_term(S, _, [])),
     error(permission_error(input, binary_stream, _))).
test(read_term_binary_current_input,
     (driver_source(ab, [type(binary)], S), set_input(S), read_term(_, [])),
     error(permission_error(input, binary_stream, _))).
test(read_term_past_the_end,
     (driver_source('', [eof_action(error)], S), get_char(S, _), read_term(S, _, [])),
     error(permission_error(input, past_end_of_stream, _))).

% 8.14.2 write_term/2,3

test(write_term_defaults, write_term(['A b', 1+2, '$VAR'(1)], []), output('[A b,1+2,$VAR(1)]')).
test(write_term_to_a_stream,
     (driver_sink([], S), write_term(S, 'A', [quoted(true)]), driver_written(S, X)),
     true(X == '''A''')).
test(write_term_quoted_true,
     write_term(p('A', b, 'c d'), [quoted(true)]), output('p(''A'',b,''c d'')')).
test(write_term_quoted_false, write_term('A', [quoted(false)]), output('A')).
test(write_term_ignore_ops_true, write_term(1+2*3, [ignore_ops(true)]), output('+(1,*(2,3))')).
test(write_term_ignore_ops_false, write_term(1+2*3, [ignore_ops(false)]), output('1+2*3')).
test(write_term_ignore_ops_on_a_list,
     write_term([a], [ignore_ops(true), quoted(true)]), output('''.''(a,[])')).
test(write_term_numbervars_letters,
     write_term(p('$VAR'(0), '$VAR'(25)), [numbervars(true)]), output('p(A,Z)')).
test(write_term_numbervars_suffixes,
     write_term(p('$VAR'(26), '$VAR'(53)), [numbervars(true)]), output('p(A1,B2)')).
test(write_term_numbervars_false, write_term('$VAR'(0), [numbervars(false)]), output('$VAR(0)')).
test(write_term_numbervars_skips_a_negative,
     write_term('$VAR'(-1), [numbervars(true)]), output('$VAR(-1)')).
test(write_term_numbervars_skips_an_atom,
     write_term('$VAR'(a), [numbervars(true)]), output('$VAR(a)')).
test(write_term_last_option_wins, write_term('A', [quoted(true), quoted(false)]), output('A')).
test(write_term_variable_names,
     write_term(p(A, B, A), [variable_names(['One' = A, 'Two' = B])]), output('p(One,Two,One)')).
test(write_term_variable_names_are_not_quoted,
     write_term(A, [quoted(true), variable_names(['a b' = A])]), output('a b')).
test(write_term_variable_names_take_the_leftmost,
     write_term(A, [variable_names(['One' = A, 'Two' = A])]), output('One')).
test(write_term_variable_names_skip_bound_terms,
     write_term(a, [variable_names(['One' = a])]), output(a)).
test(write_term_variable_names_leave_no_binding,
     (driver_sink([], S), write_term(S, A, [variable_names(['One' = A])])), true(var(A))).
test(write_term_variable_options, write_term(a, _), error(instantiation_error)).
test(write_term_partial_options, write_term(a, [quoted(true)|_]), error(instantiation_error)).
test(write_term_variable_option, write_term(a, [_]), error(instantiation_error)).
test(write_term_variable_option_value, write_term(a, [quoted(_)]), error(instantiation_error)).
test(write_term_partial_variable_names,
     write_term(a, [variable_names(['A' = _|_])]), error(instantiation_error)).
test(write_term_unbound_variable_name,
     write_term(a, [variable_names([_ = _])]), error(instantiation_error)).
test(write_term_non_list_options, write_term(a, word), error(type_error(list, word))).
test(write_term_unknown_option, write_term(a, [word]), error(domain_error(write_option, word))).
test(write_term_bad_quoted,
     write_term(a, [quoted(maybe)]), error(domain_error(write_option, quoted(maybe)))).
test(write_term_bad_ignore_ops,
     write_term(a, [ignore_ops(1)]), error(domain_error(write_option, ignore_ops(1)))).
test(write_term_bad_numbervars,
     write_term(a, [numbervars(maybe)]), error(domain_error(write_option, numbervars(maybe)))).
test(write_term_bad_variable_names,
     write_term(a, [variable_names(word)]),
     error(domain_error(write_option, variable_names(word)))).
test(write_term_number_as_variable_name,
     write_term(a, [variable_names([1 = _])]),
     error(domain_error(write_option, variable_names([1 = _])))).
test(write_term_variable_stream, write_term(_, a, []), error(instantiation_error)).
test(write_term_number_as_stream,
     write_term(1.5, a, []), error(domain_error(stream_or_alias, 1.5))).
test(write_term_unknown_alias,
     write_term(no_such_alias, a, []), error(existence_error(stream, no_such_alias))).
test(write_term_closed_stream,
     (driver_sink([], S), close(S), write_term(S, a, [])), error(existence_error(stream, _))).
test(write_term_input_stream,
     write_term(user_input, a, []), error(permission_error(output, stream, user_input))).
test(write_term_binary_stream,
     (driver_sink([type(binary)], S), write_term(S, a, [])),
     error(permission_error(output, binary_stream, _))).
test(write_term_binary_current_output,
     (driver_sink([type(binary)], S), set_output(S), write_term(a, [])),
     error(permission_error(output, binary_stream, _))).

% 8.14.2 write/1,2

test(write_uses_operators_and_numbervars,
     write(['A b', 1+2, '$VAR'(1), {x}]), output('[A b,1+2,B,{x}]')).
test(write_numbers, write([-7, 2.5, 3.0]), output('[-7,2.5,3.0]')).
test(write_to_a_stream, (driver_sink([], S), write(S, 'A'), driver_written(S, X)), true(X == 'A')).
test(write_variable_starts_with_an_underscore,
     (driver_sink([], S), write(S, _), driver_written(S, T)), true(sub_atom(T, 0, 1, _, '_'))).
test(write_variable_stream, write(_, a), error(instantiation_error)).
test(write_number_as_stream, write(1.5, a), error(domain_error(stream_or_alias, 1.5))).
test(write_unknown_alias, write(no_such_alias, a), error(existence_error(stream, no_such_alias))).
test(write_closed_stream,
     (driver_sink([], S), close(S), write(S, a)), error(existence_error(stream, _))).
test(write_input_stream, write(user_input, a), error(permission_error(output, stream, user_input))).
test(write_binary_stream,
     (driver_sink([type(binary)], S), write(S, a)),
     error(permission_error(output, binary_stream, _))).
test(write_binary_current_output,
     (driver_sink([type(binary)], S), set_output(S), write(a)),
     error(permission_error(output, binary_stream, _))).

% 8.14.2 writeq/1,2

test(writeq_quotes_and_uses_numbervars,
     writeq(['A b', 1+2, '$VAR'(1), []]), output('[''A b'',1+2,B,[]]')).
test(writeq_to_a_stream,
     (driver_sink([], S), writeq(S, 'A'), driver_written(S, X)), true(X == '''A''')).
test(writeq_reads_back,
     (driver_sink([], S), writeq(S, p(A, _, A, 'x y')), write(S, '. '), driver_written(S, T), read_text(T, X, [])),
     all(X, [p(V, _, V, 'x y')])).
test(writeq_variable_stream, writeq(_, a), error(instantiation_error)).
test(writeq_number_as_stream, writeq(1.5, a), error(domain_error(stream_or_alias, 1.5))).
test(writeq_unknown_alias, writeq(no_such_alias, a), error(existence_error(stream, no_such_alias))).
test(writeq_closed_stream,
     (driver_sink([], S), close(S), writeq(S, a)), error(existence_error(stream, _))).
test(writeq_input_stream,
     writeq(user_input, a), error(permission_error(output, stream, user_input))).
test(writeq_binary_stream,
     (driver_sink([type(binary)], S), writeq(S, a)),
     error(permission_error(output, binary_stream, _))).
test(writeq_binary_current_output,
     (driver_sink([type(binary)], S), set_output(S), writeq(a)),
     error(permission_error(output, binary_stream, _))).

% 8.14.2 write_canonical/1,2

test(write_canonical_quotes_and_ignores_operators,
     write_canonical('A b'+2), output('+(''A b'',2)')).
test(write_canonical_ignores_numbervars, write_canonical('$VAR'(1)), output('''$VAR''(1)')).
test(write_canonical_writes_a_list_with_dots,
     write_canonical([a, b]), output('''.''(a,''.''(b,[]))')).
test(write_canonical_to_a_stream,
     (driver_sink([], S), write_canonical(S, a-b), driver_written(S, X)), true(X == '-(a,b)')).
test(write_canonical_variable_stream, write_canonical(_, a), error(instantiation_error)).
test(write_canonical_number_as_stream,
     write_canonical(1.5, a), error(domain_error(stream_or_alias, 1.5))).
test(write_canonical_unknown_alias,
     write_canonical(no_such_alias, a), error(existence_error(stream, no_such_alias))).
test(write_canonical_closed_stream,
     (driver_sink([], S), close(S), write_canonical(S, a)), error(existence_error(stream, _))).
test(write_canonical_input_stream,
     write_canonical(user_input, a), error(permission_error(output, stream, user_input))).
test(write_canonical_binary_stream,
     (driver_sink([type(binary)], S), write_canonical(S, a)),
     error(permission_error(output, binary_stream, _))).
test(write_canonical_binary_current_output,
     (driver_sink([type(binary)], S), set_output(S), write_canonical(a)),
     error(permission_error(output, binary_stream, _))).
