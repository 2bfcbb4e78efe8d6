% Streams on text in memory.

test(output_is_captured, with_output_to(string(S), (write(a), tab(1+1), put_char(é))), true(S == "a  é")).
test(captures_nest,
     with_output_to(atom(A), (write(a), with_output_to(codes(L), write(b)), write(c))),
     true(A-L == ac-`b`)).
test(the_goal_runs_once, with_output_to(atom(_), member(X, [1, 2])), all(X, [1])).
test(failure_restores_the_output, (with_output_to(atom(_), (write(a), fail)) ; write(b)), output(b)).
test(an_error_restores_the_output, catch(with_output_to(atom(_), throw(ball)), ball, write(b)), output(b)).
test(other_streams_are_captured,
     with_output_to(atom(A), (write(a), write(user_error, b)), [capture([user_error])]),
     true(A == ab)).
test(peeking_takes_nothing,
     (open_string("é中", S), peek_string(S, 5, T), peek_char(S, A), get_char(S, B)),
     true(T-A-B == "é中"-é-é)).
test(fields_are_read_and_trimmed,
     (open_string(" a b ,c", S), read_string(S, ",", " ", E1, A), read_string(S, ",", " ", E2, B)),
     true([E1, A, E2, B] == [44, "a b", -1, "c"])).
test(the_rest_is_counted, (open_string("abc", S), get_char(S, _), read_string(S, N, T)), true(N-T == 2-"bc")).
test(get_skips_blanks, (open_string(" \na", S), get(S, C)), true(C == 0'a)).
test(the_end_is_seen_before_it_is_read, (open_string("a", S), get_char(S, _), at_end_of_stream(S)), true).
test(data_is_copied, (open_string("a\nbc", S), current_output(O), copy_stream_data(S, O)), output('a\nbc')).
test(some_data_is_copied, (open_string("a\nbc", S), current_output(O), copy_stream_data(S, O, 3)), output('a\nb')).
test(the_null_stream_counts, (open_null_stream(S), write(S, abc), character_count(S, N), close(S)), true(N == 3)).
test(a_closed_stream_is_gone, (open_string("", S), close(S), get_char(S, _)), error(existence_error(stream, _))).
