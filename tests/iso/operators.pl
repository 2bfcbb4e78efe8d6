% ISO 13211-1, 6.3.4.4 and 8.14.3 to 8.14.6: operators and character conversion.
% Operators outlive a test, so each test defines names of its own.

read_text(Text, Term) :- driver_source(Text, [], Source), read(Source, Term).

definitions(Name, Sorted) :-
    findall(Priority-Type, current_op(Priority, Type, Name), Found),
    sort(Found, Sorted).

% Reads Text while From converts to To and the char_conversion flag is Switch.
read_converted(Switch, From, To, Text, Term) :-
    current_prolog_flag(char_conversion, Old),
    set_prolog_flag(char_conversion, Switch),
    char_conversion(From, To),
    catch(read_text(Text, Read), Read, true),
    char_conversion(From, From),
    set_prolog_flag(char_conversion, Old),
    Term = Read.

% 6.3.4.4 the predefined operators

test(table_neck, definitions(:-, X), true(X == [1200-fx, 1200-xfx])).
test(table_grammar_arrow, definitions(-->, X), true(X == [1200-xfx])).
test(table_query, definitions(?-, X), true(X == [1200-fx])).
test(table_semicolon, definitions(;, X), true(X == [1100-xfy])).
test(table_arrow, definitions(->, X), true(X == [1050-xfy])).
test(table_comma, definitions(',', X), true(X == [1000-xfy])).
test(table_negation, definitions(\+, X), true(X == [900-fy])).
test(table_unify, definitions(=, X), true(X == [700-xfx])).
test(table_not_unify, definitions(\=, X), true(X == [700-xfx])).
test(table_identical, definitions(==, X), true(X == [700-xfx])).
test(table_not_identical, definitions(\==, X), true(X == [700-xfx])).
test(table_precedes, definitions(@<, X), true(X == [700-xfx])).
test(table_precedes_or_equal, definitions(@=<, X), true(X == [700-xfx])).
test(table_follows, definitions(@>, X), true(X == [700-xfx])).
test(table_follows_or_equal, definitions(@>=, X), true(X == [700-xfx])).
test(table_univ, definitions(=.., X), true(X == [700-xfx])).
test(table_is, definitions(is, X), true(X == [700-xfx])).
test(table_equal, definitions(=:=, X), true(X == [700-xfx])).
test(table_unequal, definitions(=\=, X), true(X == [700-xfx])).
test(table_less, definitions(<, X), true(X == [700-xfx])).
test(table_less_or_equal, definitions(=<, X), true(X == [700-xfx])).
test(table_greater, definitions(>, X), true(X == [700-xfx])).
test(table_greater_or_equal, definitions(>=, X), true(X == [700-xfx])).
test(table_plus, definitions(+, X), true(X == [200-fy, 500-yfx])).
test(table_minus, definitions(-, X), true(X == [200-fy, 500-yfx])).
test(table_bit_and, definitions(/\, X), true(X == [500-yfx])).
test(table_bit_or, definitions(\/, X), true(X == [500-yfx])).
test(table_times, definitions(*, X), true(X == [400-yfx])).
test(table_slash, definitions(/, X), true(X == [400-yfx])).
test(table_integer_division, definitions(//, X), true(X == [400-yfx])).
test(table_rem, definitions(rem, X), true(X == [400-yfx])).
test(table_mod, definitions(mod, X), true(X == [400-yfx])).
test(table_div, definitions(div, X), true(X == [400-yfx])).
test(table_shift_left, definitions(<<, X), true(X == [400-yfx])).
test(table_shift_right, definitions(>>, X), true(X == [400-yfx])).
test(table_power, definitions(**, X), true(X == [200-xfx])).
test(table_caret, definitions(^, X), true(X == [200-xfy])).
test(table_complement, definitions(\, X), true(X == [200-fy])).

% 8.14.3 op/3

test(op_defines_xfx, (op(700, xfx, o1), read_text('a o1 b. ', X)), true(X == o1(a, b))).
test(op_xfx_does_not_chain,
     (op(700, xfx, o2), read_text('a o2 b o2 c. ', _)), error(syntax_error(_))).
test(op_xfy_groups_right,
     (op(700, xfy, o3), read_text('a o3 b o3 c. ', X)), true(X == o3(a, o3(b, c)))).
test(op_yfx_groups_left,
     (op(700, yfx, o4), read_text('a o4 b o4 c. ', X)), true(X == o4(o4(a, b), c))).
test(op_fy_chains, (op(700, fy, o5), read_text('o5 o5 a. ', X)), true(X == o5(o5(a)))).
test(op_fx_does_not_chain, (op(700, fx, o6), read_text('o6 o6 a. ', _)), error(syntax_error(_))).
test(op_yf_chains, (op(700, yf, o7), read_text('a o7 o7. ', X)), true(X == o7(o7(a)))).
test(op_xf_does_not_chain, (op(700, xf, o8), read_text('a o8 o8. ', _)), error(syntax_error(_))).
test(op_affects_writing, (op(700, xfx, o9), writeq(o9(a, b))), output('a o9 b')).
test(op_takes_a_list,
     (op(30, xfy, [p1, p2]), current_op(30, xfy, p1), current_op(30, xfy, p2)), true).
test(op_replaces_within_a_class,
     (op(30, xfy, p3), op(40, yfx, p3), definitions(p3, X)), true(X == [40-yfx])).
test(op_allows_prefix_with_infix,
     (op(30, fy, p4), op(40, yfx, p4), definitions(p4, X)), true(X == [30-fy, 40-yfx])).
test(op_allows_prefix_with_postfix,
     (op(30, fy, p5), op(40, yf, p5), definitions(p5, X)), true(X == [30-fy, 40-yf])).
test(op_zero_removes_one_class,
     (op(30, fy, p6), op(40, yfx, p6), op(0, xfx, p6), definitions(p6, X)), true(X == [30-fy])).
test(op_zero_on_a_plain_atom, (op(0, xfx, p7), definitions(p7, X)), true(X == [])).
test(op_survives_backtracking,
     (op(1200, xfx, p8), fail ; definitions(p8, X)), true(X == [1200-xfx])).
test(op_bar_as_a_high_infix, (op(1105, xfy, '|'), read_text('(a | b). ', X)), true(X == '|'(a, b))).
test(op_variable_priority, op(_, xfx, q), error(instantiation_error)).
test(op_variable_type, op(30, _, q), error(instantiation_error)).
test(op_variable_name, op(30, xfx, _), error(instantiation_error)).
test(op_partial_list, op(30, xfx, [q|_]), error(instantiation_error)).
test(op_variable_element, op(30, xfx, [q, _]), error(instantiation_error)).
test(op_atom_priority, op(high, xfx, q), error(type_error(integer, high))).
test(op_number_type, op(30, 7, q), error(type_error(atom, 7))).
test(op_number_name, op(30, xfx, 7), error(type_error(list, 7))).
test(op_compound_name, op(30, xfx, p(a)), error(type_error(list, p(a)))).
test(op_compound_element, op(30, xfx, [p(a)]), error(type_error(atom, p(a)))).
test(op_negative_priority, op(-1, xfx, q), error(domain_error(operator_priority, -1))).
test(op_excessive_priority, op(1201, xfx, q), error(domain_error(operator_priority, 1201))).
test(op_unknown_type, op(30, yfy, q), error(domain_error(operator_specifier, yfy))).
test(op_comma, op(1000, xfy, ','), error(permission_error(modify, operator, ','))).
test(op_comma_in_a_list, op(0, xfy, [',']), error(permission_error(modify, operator, ','))).
test(op_postfix_after_infix,
     (op(30, xfx, q1), op(30, xf, q1)), error(permission_error(create, operator, q1))).
test(op_infix_after_postfix,
     (op(30, xf, q2), op(30, xfx, q2)), error(permission_error(create, operator, q2))).
test(op_bar_below_1001, op(1000, xfy, '|'), error(permission_error(create, operator, '|'))).
test(op_bar_as_a_prefix, op(1100, fy, '|'), error(permission_error(create, operator, '|'))).
test(op_empty_list, op(30, xfx, [[]]), error(permission_error(create, operator, []))).
test(op_curly_brackets, op(30, xfx, {}), error(permission_error(create, operator, {}))).

% 8.14.4 current_op/3

test(current_op_checks, current_op(400, yfx, mod), true).
test(current_op_wrong_priority, current_op(401, yfx, mod), fail).
test(current_op_plain_atom, current_op(_, _, word), fail).
test(current_op_enumerates_by_priority,
     (op(123, xfx, [r1, r2]), setof(N, current_op(123, xfx, N), X)), true(X == [r1, r2])).
test(current_op_excessive_priority,
     current_op(1201, _, _), error(domain_error(operator_priority, 1201))).
test(current_op_atom_priority,
     current_op(high, _, _), error(domain_error(operator_priority, high))).
test(current_op_unknown_type, current_op(_, yfy, _), error(domain_error(operator_specifier, yfy))).
test(current_op_number_type, current_op(_, 7, _), error(domain_error(operator_specifier, 7))).
test(current_op_number_name, current_op(_, _, 7), error(type_error(atom, 7))).

% 8.14.5 char_conversion/2

test(conversion_changes_a_name, read_converted(on, x, y, 'axe. ', X), true(X == aye)).
test(conversion_changes_punctuation,
     read_converted(on, &, ',', 'p(a & b). ', X), true(X == p(a, b))).
test(conversion_changes_the_kind_of_token, read_converted(on, x, '7', 'x. ', X), true(X == 7)).
test(conversion_skips_a_quoted_atom,
     read_converted(on, x, y, 'p(x, ''x''). ', X), true(X == p(y, x))).
% GNU Prolog departs from the standard: it converts these quoted characters.
test(conversion_skips_double_quotes, read_converted(on, x, y, '"x". ', X), true(X == [120])).
test(conversion_needs_the_flag, read_converted(off, x, y, 'x. ', X), true(X == x)).
test(conversion_variable_source, char_conversion(_, a), error(instantiation_error)).
test(conversion_variable_target, char_conversion(a, _), error(instantiation_error)).
% GNU Prolog departs from the standard: it raises type_error(character, ab).
test(conversion_long_source, char_conversion(ab, a), error(representation_error(character))).
% GNU Prolog departs from the standard: it raises type_error(character, ab).
test(conversion_long_target, char_conversion(a, ab), error(representation_error(character))).

% 8.14.6 current_char_conversion/2

test(current_conversion_reports_a_conversion,
     (char_conversion(x, y), current_char_conversion(x, X), char_conversion(x, x)), true(X == y)).
test(current_conversion_reports_the_latest,
     (char_conversion(x, y), char_conversion(x, z), current_char_conversion(x, X), char_conversion(x, x)),
     true(X == z)).
test(current_conversion_finds_the_source,
     (char_conversion(x, y), findall(C, (current_char_conversion(C, y), C \== y), X), char_conversion(x, x)),
     true(X == [x])).
test(current_conversion_forgets_a_removed_conversion,
     (char_conversion(x, y), char_conversion(x, x), current_char_conversion(x, y)), fail).
test(current_conversion_long_source,
     current_char_conversion(ab, _), error(type_error(character, ab))).
test(current_conversion_number_target,
     current_char_conversion(_, 7), error(type_error(character, 7))).
