% Conversions between atoms, strings, numbers and lists.

test(length_counts_characters, atom_length('é中😀', N), true(N == 3)).
test(length_of_a_number, atom_length(12.5, N), true(N == 4)).
test(length_of_a_list, string_length([a, b], N), true(N == 2)).
test(length_of_an_empty_list, string_length([], N), true(N == 0)).
test(length_needs_text, atom_length(f(x), _), error(type_error(text, f(x)))).
test(length_must_be_an_integer, atom_length(a, a), error(type_error(integer, a))).
test(negative_length_fails, atom_length(a, -1), fail).
test(digits_make_an_atom, atom_chars(A, ['1']), true(A == '1')).
test(a_number_has_chars, atom_chars(12, L), true(L == ['1', '2'])).
test(a_string_stands_for_a_list, atom_codes(A, "ab"), true(A == ab)).
test(chars_stand_for_codes, atom_codes(ab, [a, b]), true).
test(a_partial_list_is_completed, atom_chars(ab, [X|Y]), true(X-Y == a-[b])).
test(a_partial_list_makes_no_atom, atom_chars(_, [a|_]), error(instantiation_error)).
test(codes_and_chars_do_not_mix, atom_chars(_, [a, 98]), error(type_error(character, 98))).
test(a_code_is_not_negative, atom_codes(_, [-1]), error(type_error(character_code, -1))).
test(nul_is_a_character, (atom_codes(A, [0]), atom_length(A, N)), true(N == 1)).
test(a_cyclic_list_is_no_text, (L = [a|L], atom_chars(_, L)), error(_)).
test(char_from_code, char_code(C, 0x4e2d), true(C == '中')).
test(char_code_needs_one_character, char_code(ab, _), error(type_error(character, ab))).
test(layout_may_precede_a_number, number_codes(N, " 12"), true(N == 12)).
test(layout_may_not_follow_a_number, number_codes(_, "12 "), error(syntax_error(illegal_number))).
test(a_known_list_is_parsed, number_chars(1, ['0', '1']), true).
test(atom_number_reads_hexadecimal, atom_number('0x1A', N), true(N == 26)).
test(atom_number_fails_on_words, atom_number(a, _), fail).
test(atom_number_backwards, atom_number(A, 1.5), true(A == '1.5')).
test(number_string_reads, number_string(N, "-1.5"), true(N == -1.5)).
test(number_string_fails_on_words, number_string(_, "a"), fail).
test(name_prefers_a_number, name(X, `12`), true(X == 12)).
test(name_falls_back_on_an_atom, name(X, `1a`), true(X == '1a')).
test(atom_string_keeps_digits_an_atom, atom_string(A, "12"), true(A == '12')).
test(string_from_chars, string_chars(S, [a, b]), true(S == "ab")).
test(string_to_atom_takes_codes, string_to_atom(`ab`, A), true(A == ab)).
test(a_number_is_not_text, text_to_string(1, _), error(type_error(text, 1))).
test(upper_case_keeps_the_length, upcase_atom('aßé', A), true(A == 'AßÉ')).
test(lower_case_string, string_lower("ÀB", S), true(S == "àb")).
