% Joining, splitting and cutting text.

leaves_no_choicepoint(Goal) :-
    call_cleanup(Goal, Done = true),
    Done == true.

test(concat_of_numbers_is_an_atom, atom_concat(1, 2, A), true(A == '12')).
test(concat_finds_a_prefix, atom_concat(A, é, abé), all(A, [ab])).
test(concat_enumerates_splits, atom_concat(A, B, aé), all(A-B, [''-aé, a-é, aé-''])).
test(concat_with_equal_halves, atom_concat(A, A, abab), all(A, [ab])).
test(concat_needs_enough_known, atom_concat(_, b, _), error(instantiation_error)).
test(strings_split_into_strings, string_concat(A, B, a), all(A-B, [""-"a", "a"-""])).
test(join_mixed_atomics, atomic_list_concat([a, "b", 1.5], A), true(A == 'ab1.5')).
test(join_with_a_separator, atomic_list_concat([a, b], ', ', A), true(A == 'a, b')).
test(split_keeps_empty_parts, atomic_list_concat(L, ',', ',a,,1'), true(L == ['', a, '', '1'])).
test(split_completes_a_list, atomic_list_concat([a|T], -, 'a-b-c'), true(T == [b, c])).
test(split_needs_a_separator, atomic_list_concat(_, '', ab), error(domain_error(non_empty_atom, ''))).
test(join_refuses_compounds, atomic_list_concat([f(x)], _), error(type_error(text, f(x)))).
test(join_to_a_string, atomics_to_string([a, 1], S), true(S == "a1")).
test(every_part_in_order, sub_atom(ab, _, _, _, S), all(S, ['', a, ab, '', b, ''])).
test(parts_of_one_length, sub_atom(aé中, B, 2, A, S), all(B-A-S, [0-1-aé, 1-0-é中])).
test(parts_with_one_end, sub_atom(abc, _, _, 1, S), all(S, [ab, b, ''])).
test(parts_with_one_start, sub_string("abc", 1, _, _, S), all(S, ["", "b", "bc"])).
test(occurrences_may_overlap, sub_atom(éaaa, B, _, A, aa), all(B-A, [1-1, 2-0])).
test(empty_text_occurs_everywhere, sub_atom(ab, B, _, _, ''), all(B, [0, 1, 2])).
test(shared_positions, sub_atom(abcd, N, N, _, S), all(S, ['', b, cd])).
test(a_suffix_is_deterministic, leaves_no_choicepoint(sub_atom(abc, _, _, 0, bc)), true).
test(a_position_is_deterministic, leaves_no_choicepoint(sub_atom(abc, 1, 1, _, b)), true).
test(a_part_past_the_end_fails, sub_atom(abc, 2, 2, _, _), fail).
test(a_position_is_not_negative, sub_atom(abc, -1, _, _, _), error(domain_error(not_less_than_zero, -1))).
test(search_ignoring_case, sub_atom_icasechk('ABC', B, bc), true(B == 1)).
test(code_by_index, string_code(2, "éa", C), true(C == 0'a)).
test(code_past_the_end_fails, string_code(4, abc, _), fail).
test(checked_code_past_the_end, get_string_code(4, abc, _), error(domain_error(range(1, 3), 4))).
test(fields_may_be_empty, split_string("/a//b", "/", "", L), true(L == ["", "a", "", "b"])).
test(fields_are_trimmed, split_string(" a , ,b ", ",", " ", L), true(L == ["a", "", "b"])).
test(padding_separators_merge, split_string(" a   b ", " ", " ", L), true(L == ["a", "b"])).
test(only_trimming, split_string(" a b\n", "", " \n", L), true(L == ["a b"])).
test(spaces_are_normalized, normalize_space(atom(A), ' a \n b '), true(A == 'a b')).
test(occurrences_overlap, sub_atom(aaaba,B,L,A,aa), all(B-L-A, [0-2-3,1-2-2])).
test(occurrences_count_characters, sub_atom('\xe9\a\x3b1\\xe9\a',B,_,A,a), all(B-A, [1-3,4-0])).
test(the_empty_atom_occurs_everywhere, sub_atom(ab,B,_,_,''), all(B, [0,1,2])).
test(the_last_occurrence_leaves_no_choicepoint,
     (call_cleanup(sub_atom(abab,B,_,_,a), D=true), B == 2), true(D == true)).
test(a_slice_counts_characters, sub_atom('\xe9\a\x3b1\b',2,2,A,S), true(A-S == 0-'\x3b1\b')).
test(a_slice_past_the_end_fails, sub_atom('\xe9\a',1,2,_,_), fail).
