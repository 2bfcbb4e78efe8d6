% Classes of characters.

test(letters_of_any_script, (char_type(é, alpha), char_type(中, alnum)), true).
test(underscore_is_in_identifiers, (char_type('_', csym), \+ char_type('_', alnum)), true).
test(either_form_is_accepted, (code_type(a, alpha), char_type(0'a, alpha)), true).
test(digit_has_a_weight, char_type('7', digit(W)), true(W == 7)).
test(weight_gives_a_digit, char_type(C, xdigit(11)), all(C, [b])).
test(no_digit_is_that_heavy, char_type(_, digit(11)), fail).
test(digits_of_other_scripts, code_type(0x663, decimal(W)), true(W == 3)).
test(digits_are_enumerated, code_type(C, digit), all(C, `0123456789`)).
test(brackets_pair_up, char_type(A, paren(B)), all(A-B, ['('-')', '['-']', '{'-'}'])).
test(upper_gives_its_lower_case, char_type('A', upper(L)), all(L, [a])).
test(lower_case_gives_its_upper, char_type(U, upper(a)), all(U, ['A'])).
test(lower_case_is_not_upper, char_type(a, upper(_)), fail).
test(to_lower_backwards, char_type(C, to_lower('A')), all(C, [a])).
test(to_lower_forwards, code_type(0'a, to_lower(C)), all(C, [0'A])).
test(to_upper_leaves_digits, char_type('1', to_upper(C)), all(C, ['1'])).
test(a_hard_space_is_not_space, code_type(160, space), fail).
test(end_of_file_is_a_class, (code_type(-1, end_of_file), \+ code_type(-1, alpha)), true).
test(classes_are_enumerated, code_type(0, T), all(T, [ascii, cntrl, to_lower(0), to_upper(0)])).
test(unknown_class, char_type(a, foo), error(type_error(char_type, foo))).
test(something_must_be_known, char_type(_, _), error(instantiation_error)).
