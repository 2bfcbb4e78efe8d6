% Streams on files.

file_of(Bytes, File) :-
    tmp_file(test, File),
    setup_call_cleanup(open(File, write, Out, [type(binary)]), maplist(put_byte(Out), Bytes), close(Out)).

contents(File, Options, Codes) :-
    setup_call_cleanup(open(File, read, In, Options), read_string(In, _, String), close(In)),
    string_codes(String, Codes).

written(Options, Text, Bytes) :-
    tmp_file(test, File),
    setup_call_cleanup(open(File, write, Out, Options), write(Out, Text), close(Out)),
    contents(File, [type(binary)], Bytes).

% Calls Goal with a stream that reads Bytes.
reading(Bytes, Options, In, Goal) :-
    file_of(Bytes, File),
    setup_call_cleanup(open(File, read, In, Options), once(Goal), close(In)).

test(utf8_is_written, written([encoding(utf8)], é, L), true(L == [0xc3, 0xa9])).
test(latin1_is_written, written([encoding(iso_latin_1)], é, L), true(L == [0xe9])).
test(a_mark_is_written, written([encoding(utf16le), bom(true)], a, L), true(L == [0xff, 0xfe, 97, 0])).
test(a_mark_is_skipped, (file_of([0xef, 0xbb, 0xbf, 97], F), contents(F, [], L)), true(L == `a`)).
test(a_mark_sets_the_encoding, (file_of([0xfe, 0xff, 0, 97], F), contents(F, [], L)), true(L == `a`)).
test(an_unencodable_character, written([encoding(iso_latin_1)], 中, _), error(io_error(write, _))).
test(a_full_disk_is_reported_on_close,
     (open('/dev/full', write, S), write(S, a), close(S)),
     error(io_error(write, _))).
test(a_forced_close_ignores_it, (open('/dev/full', write, S), write(S, a), close(S, [force(true)])), true).
test(a_missing_file, open(no_such_file, read, _), error(existence_error(source_sink, no_such_file))).
test(the_end_can_be_read_again, reading([], [], S, (get_char(S, _), get_code(S, C))), true(C == -1)).
test(or_that_is_an_error,
     reading([], [eof_action(error)], S, (get_char(S, _), get_char(S, _))),
     error(permission_error(input, past_end_of_stream, _))).
test(text_has_no_bytes, reading(`a`, [], S, get_byte(S, _)), error(permission_error(input, text_stream, _))).
test(bytes_can_be_text, reading([200], [type(binary)], S, get_code(S, C)), true(C == 200)).
test(lines_and_columns_are_counted,
     reading(`a\nbc`, [], S, (read_string(S, 3, _), line_count(S, L), line_position(S, C), character_count(S, N))),
     true(L-C-N == 2-1-3)).
test(seek_from_the_end, reading(`abc`, [], S, (seek(S, -1, eof, P), get_char(S, C))), true(P-C == 2-c)).
test(a_position_restores_the_line,
     reading(`\na\n`, [], S,
             ( skip(S, 10), stream_property(S, position(P)), skip(S, 10),
               set_stream_position(S, P), line_count(S, L) )),
     true(L == 2)).
test(update_overwrites,
     (file_of(`abc`, F), open(F, update, S), write(S, x), close(S), contents(F, [], L)),
     true(L == `xbc`)).
test(an_alias_ends_with_its_stream, (reading([], [alias(source)], _, is_stream(source)), \+ is_stream(source)), true).
test(tell_and_append,
     (tmp_file(test, F), tell(F), write(a), told, append(F), write(b), told, contents(F, [], L)),
     true(L == `ab`)).
test(see_goes_on_where_it_was,
     (file_of(`ab`, F), see(F), get0(A), see(user), see(F), get0(B), seen),
     true([A, B] == `ab`)).
test(told_goes_back, (tmp_file(test, F), tell(F), write(a), told, write(b)), output(b)).
