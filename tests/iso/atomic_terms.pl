% ISO 13211-1, 8.16: atomic term processing.

% 8.16.1 atom_length/2

test(atom_length_word, atom_length('two words', X), true(X == 9)).
test(atom_length_empty_atom, atom_length('', X), true(X == 0)).
test(atom_length_escape_counts_once, atom_length('a\nb', X), true(X == 3)).
test(atom_length_empty_list, atom_length([], X), true(X == 2)).
test(atom_length_right_length, atom_length(abc, 3), true).
test(atom_length_wrong_length, atom_length(abc, 4), fail).
test(atom_length_variable, atom_length(_, 3), error(instantiation_error)).
test(atom_length_integer, atom_length(123, _), error(type_error(atom, 123))).
test(atom_length_float, atom_length(1.5, _), error(type_error(atom, 1.5))).
test(atom_length_compound, atom_length(p(a), _), error(type_error(atom, p(a)))).
test(atom_length_atom_as_length, atom_length(abc, three), error(type_error(integer, three))).
test(atom_length_negative_length,
     atom_length(abc, -3), error(domain_error(not_less_than_zero, -3))).

% 8.16.2 atom_concat/3

test(atom_concat_joins, atom_concat(sun, set, X), all(X, [sunset])).
test(atom_concat_joins_empty_atoms, atom_concat('', '', X), true(X == '')).
test(atom_concat_joins_digits_into_an_atom, atom_concat('1', '2', X), true(X == '12')).
test(atom_concat_joins_into_the_empty_list, atom_concat('[', ']', X), true(X == [])).
test(atom_concat_checks, atom_concat(sun, set, sunset), true).
test(atom_concat_mismatch, atom_concat(sun, set, sunrise), fail).
test(atom_concat_finds_the_prefix, atom_concat(X, set, sunset), all(X, [sun])).
test(atom_concat_finds_the_suffix, atom_concat(sun, X, sunset), all(X, [set])).
test(atom_concat_wrong_prefix, atom_concat(moon, _, sunset), fail).
test(atom_concat_overlong_suffix, atom_concat(_, sunset, set), fail).
test(atom_concat_enumerates_splits, atom_concat(A, B, abc), all(A+B, [''+abc, a+bc, ab+c, abc+''])).
test(atom_concat_splits_the_empty_atom, atom_concat(A, B, ''), all(A+B, [''+''])).
test(atom_concat_finds_equal_halves, atom_concat(X, X, abab), all(X, [ab])).
test(atom_concat_variable_prefix_and_whole, atom_concat(_, set, _), error(instantiation_error)).
test(atom_concat_variable_suffix_and_whole, atom_concat(sun, _, _), error(instantiation_error)).
test(atom_concat_number_prefix, atom_concat(1, set, _), error(type_error(atom, 1))).
test(atom_concat_compound_suffix, atom_concat(sun, p(a), _), error(type_error(atom, p(a)))).
test(atom_concat_number_whole, atom_concat(_, _, 12), error(type_error(atom, 12))).

% 8.16.3 sub_atom/5

test(sub_atom_by_start_and_length, sub_atom(banana, 1, 3, A, S), all(A-S, [2-ana])).
test(sub_atom_by_length_and_rest, sub_atom(banana, B, 2, 0, S), all(B-S, [4-na])).
test(sub_atom_by_start_and_rest, sub_atom(banana, 2, L, 1, S), all(L-S, [3-nan])).
test(sub_atom_finds_overlapping_occurrences,
     sub_atom(banana, B, L, A, ana), all(B-L-A, [1-3-2, 3-3-0])).
test(sub_atom_enumerates_everything,
     sub_atom(ab, B, L, A, S),
     all(B-L-A-S, [0-0-2-'', 0-1-1-a, 0-2-0-ab, 1-0-1-'', 1-1-0-b, 2-0-0-''])).
test(sub_atom_enumerates_prefixes, sub_atom(abc, 0, _, _, X), all(X, ['', a, ab, abc])).
test(sub_atom_enumerates_suffixes, sub_atom(abc, _, _, 0, X), all(X, [abc, bc, c, ''])).
test(sub_atom_enumerates_by_length, sub_atom(abcd, _, 2, _, X), all(X, [ab, bc, cd])).
test(sub_atom_finds_the_empty_atom_everywhere, sub_atom(ab, X, _, _, ''), all(X, [0, 1, 2])).
test(sub_atom_of_the_empty_atom, sub_atom('', B, L, A, S), all(B-L-A-S, [0-0-0-''])).
test(sub_atom_shared_start_and_rest, sub_atom(abcd, N, _, N, X), all(X, [abcd, bc, ''])).
test(sub_atom_digits_stay_an_atom, sub_atom(a12, 1, 2, _, X), true(X == '12')).
test(sub_atom_checks, sub_atom(banana, 2, 2, 2, na), true).
test(sub_atom_absent, sub_atom(banana, _, _, _, nab), fail).
test(sub_atom_start_past_the_end, sub_atom(abc, 4, _, _, _), fail).
test(sub_atom_length_past_the_end, sub_atom(abc, 2, 2, _, _), fail).
test(sub_atom_rest_past_the_start, sub_atom(abc, _, _, 4, _), fail).
test(sub_atom_inconsistent_length, sub_atom(abc, _, 1, _, ab), fail).
test(sub_atom_variable, sub_atom(_, 0, 1, _, a), error(instantiation_error)).
test(sub_atom_number, sub_atom(123, _, _, _, _), error(type_error(atom, 123))).
test(sub_atom_compound, sub_atom(p(a), _, _, _, _), error(type_error(atom, p(a)))).
test(sub_atom_number_as_part, sub_atom(a1, _, _, _, 1), error(type_error(atom, 1))).
test(sub_atom_atom_as_start, sub_atom(abc, x, _, _, _), error(type_error(integer, x))).
test(sub_atom_atom_as_length, sub_atom(abc, _, x, _, _), error(type_error(integer, x))).
test(sub_atom_atom_as_rest, sub_atom(abc, _, _, x, _), error(type_error(integer, x))).
test(sub_atom_negative_start,
     sub_atom(abc, -1, _, _, _), error(domain_error(not_less_than_zero, -1))).
test(sub_atom_negative_length,
     sub_atom(abc, _, -1, _, _), error(domain_error(not_less_than_zero, -1))).
test(sub_atom_negative_rest,
     sub_atom(abc, _, _, -1, _), error(domain_error(not_less_than_zero, -1))).

% 8.16.4 atom_chars/2

test(atom_chars_splits, atom_chars('a 1', X), true(X == [a, ' ', '1'])).
test(atom_chars_splits_the_empty_atom, atom_chars('', X), true(X == [])).
test(atom_chars_splits_the_empty_list, atom_chars([], X), true(X == ['[', ']'])).
test(atom_chars_splits_a_quote, atom_chars('''', X), true(X == [''''])).
test(atom_chars_fills_a_partial_list, atom_chars(cat, [c, Y|X]), true(Y-X == a-[t])).
test(atom_chars_mismatch, atom_chars(cat, [c, a]), fail).
test(atom_chars_joins, atom_chars(X, [c, a, t]), true(X == cat)).
test(atom_chars_joins_nothing, atom_chars(X, []), true(X == '')).
test(atom_chars_joins_digits_into_an_atom, atom_chars(X, ['4', '2']), true(X == '42')).
test(atom_chars_two_variables, atom_chars(_, _), error(instantiation_error)).
test(atom_chars_partial_list, atom_chars(_, [a|_]), error(instantiation_error)).
test(atom_chars_variable_element, atom_chars(_, [a, _]), error(instantiation_error)).
test(atom_chars_number, atom_chars(42, _), error(type_error(atom, 42))).
test(atom_chars_compound, atom_chars(p(a), _), error(type_error(atom, p(a)))).
test(atom_chars_non_list, atom_chars(_, cat), error(type_error(list, cat))).
test(atom_chars_improper_list, atom_chars(_, [a|b]), error(type_error(list, [a|b]))).
test(atom_chars_non_list_with_a_bound_atom, atom_chars(cat, cat), error(type_error(list, cat))).
test(atom_chars_long_element, atom_chars(_, [a, bc]), error(type_error(character, bc))).
test(atom_chars_number_element, atom_chars(_, [a, 1]), error(type_error(character, 1))).

% 8.16.5 atom_codes/2

test(atom_codes_splits, atom_codes('a 1', X), true(X == [97, 32, 49])).
test(atom_codes_splits_the_empty_atom, atom_codes('', X), true(X == [])).
test(atom_codes_splits_the_empty_list, atom_codes([], X), true(X == [91, 93])).
test(atom_codes_fills_a_partial_list, atom_codes(cat, [99|X]), true(X == [97, 116])).
test(atom_codes_mismatch, atom_codes(cat, [99]), fail).
test(atom_codes_joins, atom_codes(X, [99, 97, 116]), true(X == cat)).
test(atom_codes_joins_nothing, atom_codes(X, []), true(X == '')).
test(atom_codes_joins_digits_into_an_atom, atom_codes(X, [52, 50]), true(X == '42')).
test(atom_codes_two_variables, atom_codes(_, _), error(instantiation_error)).
test(atom_codes_partial_list, atom_codes(_, [97|_]), error(instantiation_error)).
test(atom_codes_variable_element, atom_codes(_, [97, _]), error(instantiation_error)).
test(atom_codes_number, atom_codes(42, _), error(type_error(atom, 42))).
test(atom_codes_compound, atom_codes(p(a), _), error(type_error(atom, p(a)))).
test(atom_codes_non_list, atom_codes(_, cat), error(type_error(list, cat))).
test(atom_codes_improper_list, atom_codes(_, [97|b]), error(type_error(list, [97|b]))).
test(atom_codes_atom_element, atom_codes(_, [97, b]), error(type_error(integer, b))).
test(atom_codes_negative_element,
     atom_codes(_, [97, -1]), error(representation_error(character_code))).

% 8.16.6 char_code/2

test(char_code_gives_the_code, char_code(z, X), true(X == 122)).
test(char_code_gives_the_character, char_code(X, 10), true(X == '\n')).
test(char_code_digit_is_an_atom, char_code(X, 55), true(X == '7')).
test(char_code_checks, char_code('A', 65), true).
test(char_code_mismatch, char_code(a, 65), fail).
test(char_code_two_variables, char_code(_, _), error(instantiation_error)).
test(char_code_long_atom, char_code(ab, _), error(type_error(character, ab))).
test(char_code_empty_atom, char_code('', _), error(type_error(character, ''))).
test(char_code_number, char_code(7, _), error(type_error(character, 7))).
test(char_code_atom_as_code, char_code(_, a), error(type_error(integer, a))).
test(char_code_atom_as_code_of_a_character, char_code(a, a), error(type_error(integer, a))).
test(char_code_negative_code, char_code(_, -1), error(representation_error(character_code))).
test(char_code_huge_code, char_code(_, 100000000), error(representation_error(character_code))).

% 8.16.7 number_chars/2

test(number_chars_splits_an_integer, number_chars(-42, X), true(X == [-, '4', '2'])).
test(number_chars_splits_a_float, number_chars(2.5, X), true(X == ['2', '.', '5'])).
test(number_chars_float_round_trip, (number_chars(0.1, L), number_chars(X, L)), true(X == 0.1)).
test(number_chars_fills_a_partial_list, number_chars(42, ['4'|X]), true(X == ['2'])).
test(number_chars_fills_a_variable_element, number_chars(42, [X, '2']), true(X == '4')).
test(number_chars_parses_a_complete_list_first, number_chars(7, ['0', '7']), true).
test(number_chars_mismatch, number_chars(7, ['8']), fail).
test(number_chars_parses_an_integer, number_chars(X, ['4', '2']), true(X == 42)).
test(number_chars_parses_a_negative_float, number_chars(X, [-, '2', '.', '5']), true(X == -2.5)).
test(number_chars_parses_an_exponent,
     number_chars(X, ['2', '.', '5', 'E', +, '2']), true(X == 250.0)).
test(number_chars_parses_hexadecimal, number_chars(X, ['0', x, '1', 'F']), true(X == 31)).
test(number_chars_parses_octal, number_chars(X, ['0', o, '1', '7']), true(X == 15)).
test(number_chars_parses_binary, number_chars(X, ['0', b, '1', '0']), true(X == 2)).
test(number_chars_parses_a_character_code, number_chars(X, ['0', '''', z]), true(X == 122)).
test(number_chars_parses_an_escaped_code, number_chars(X, ['0', '''', \, n]), true(X == 10)).
test(number_chars_skips_leading_layout, number_chars(X, [' ', '\n', '7']), true(X == 7)).
% GNU Prolog departs from the standard: it raises a syntax error.
test(number_chars_skips_a_leading_comment, number_chars(X, [/, *, *, /, '7']), true(X == 7)).
test(number_chars_allows_layout_after_minus, number_chars(X, [-, ' ', '7']), true(X == -7)).
test(number_chars_trailing_layout, number_chars(_, ['7', ' ']), error(syntax_error(_))).
test(number_chars_trailing_stop, number_chars(_, ['7', '.']), error(syntax_error(_))).
test(number_chars_trailing_letter, number_chars(_, ['7', a]), error(syntax_error(_))).
test(number_chars_empty_list, number_chars(_, []), error(syntax_error(_))).
test(number_chars_lone_sign, number_chars(_, [-]), error(syntax_error(_))).
test(number_chars_two_signs, number_chars(_, [-, -, '7']), error(syntax_error(_))).
test(number_chars_exponent_without_a_fraction,
     number_chars(_, ['1', e, '3']), error(syntax_error(_))).
test(number_chars_fraction_without_a_whole_part,
     number_chars(_, ['.', '5']), error(syntax_error(_))).
test(number_chars_brackets, number_chars(_, ['(', '7', ')']), error(syntax_error(_))).
test(number_chars_digit_groups, number_chars(_, ['1', '_', '0', '0', '0']), error(syntax_error(_))).
test(number_chars_bad_text_with_a_bound_number, number_chars(7, [a]), error(syntax_error(_))).
test(number_chars_two_variables, number_chars(_, _), error(instantiation_error)).
test(number_chars_partial_list, number_chars(_, ['7'|_]), error(instantiation_error)).
test(number_chars_variable_element, number_chars(_, ['7', _]), error(instantiation_error)).
test(number_chars_atom, number_chars(seven, _), error(type_error(number, seven))).
test(number_chars_non_list, number_chars(_, seven), error(type_error(list, seven))).
test(number_chars_improper_list, number_chars(_, ['7'|a]), error(type_error(list, ['7'|a]))).
test(number_chars_number_element, number_chars(_, ['1', 7]), error(type_error(character, 7))).
test(number_chars_long_element, number_chars(_, ['17']), error(type_error(character, '17'))).

% 8.16.8 number_codes/2

test(number_codes_splits_an_integer, number_codes(-42, X), true(X == [45, 52, 50])).
test(number_codes_splits_a_float, number_codes(2.0, X), true(X == "2.0")).
test(number_codes_fills_a_partial_list, number_codes(42, [52|X]), true(X == [50])).
test(number_codes_parses_a_complete_list_first, number_codes(2.5, "25.0e-1"), true).
test(number_codes_mismatch, number_codes(7, "7.0"), fail).
test(number_codes_parses_an_integer, number_codes(X, "-042"), true(X == -42)).
test(number_codes_parses_hexadecimal, number_codes(X, "0xff"), true(X == 255)).
test(number_codes_parses_a_quote_code, number_codes(X, "0'''"), true(X == 39)).
test(number_codes_skips_leading_layout, number_codes(X, "\t 7"), true(X == 7)).
test(number_codes_trailing_layout, number_codes(_, "7 "), error(syntax_error(_))).
test(number_codes_empty_list, number_codes(_, []), error(syntax_error(_))).
test(number_codes_expression, number_codes(_, "1+2"), error(syntax_error(_))).
test(number_codes_radix_without_digits, number_codes(_, "0x"), error(syntax_error(_))).
test(number_codes_two_variables, number_codes(_, _), error(instantiation_error)).
test(number_codes_partial_list, number_codes(_, [55|_]), error(instantiation_error)).
test(number_codes_variable_element, number_codes(_, [55, _]), error(instantiation_error)).
test(number_codes_atom, number_codes(seven, _), error(type_error(number, seven))).
test(number_codes_non_list, number_codes(_, seven), error(type_error(list, seven))).
test(number_codes_atom_element, number_codes(_, [55, a]), error(type_error(integer, a))).
test(number_codes_negative_element,
     number_codes(_, [55, -1]), error(representation_error(character_code))).
