% read_term/2,3 and reading from text.

read_string_term(Text, Term, Options) :-
    open_string(Text, Stream),
    read_term(Stream, Term, Options).

test(a_read_stops_at_the_full_stop,
     ( open_string("a. b", S), read(S, T), get_char(S, C) ), true(T-C == a-' ')).
test(a_dot_in_quotes_or_a_comment_ends_nothing,
     read_string_term("f('a. b', % c. d\n 0'.).", T, []), true(T == f('a. b', 46))).
test(the_end_of_a_stream_is_end_of_file, read_string_term(" % only a comment", T, []), true(T == end_of_file)).
test(a_stream_needs_the_last_full_stop, read_string_term("a", _, []), error(syntax_error(end_of_file))).
test(reading_resumes_after_a_faulty_clause,
     ( open_string("a b. c.", S), catch(read(S, _), _, true), read(S, T) ), true(T == c)).
test(an_error_tells_its_line, read_string_term("\n\na b.", _, []), throws(error(syntax_error(_), stream(_, 3, _, _)))).
test(variable_names_are_in_order,
     read_string_term("f(Y, _, X, Y).", T, [variable_names(Ns)]), true(T-Ns =@= f(A, _, B, A)-['Y'=A, 'X'=B])).
test(variables_include_anonymous_ones,
     read_string_term("f(X, _, X).", T, [variables(Vs)]), true(T-Vs =@= f(A, B, A)-[A, B])).
test(singletons_occur_once,
     read_string_term("f(X, _Y, Z, Z).", _, [singletons(Ns)]), true(Ns = ['X'=_, '_Y'=_])).
test(term_position_is_the_first_token,
     read_string_term("\n  a.", _, [term_position(P)]), true(P == '$stream_position'(3, 2, 2, 3))).
test(double_quotes_may_be_chosen_for_one_read,
     ( member(Kind, [codes, chars, atom, string]), read_string_term("\"a\".", T, [double_quotes(Kind)]) ),
     all(T, [[97], [a], a, "a"])).
test(a_quiet_syntax_error_fails, read_string_term("a b.", _, [syntax_errors(quiet)]), fail).
test(an_unknown_option_is_passed_over, read_string_term("a.", T, [colour(red)]), true(T == a)).
test(an_unbound_option_is_an_error, read_string_term("a.", _, [_]), error(instantiation_error)).
test(a_bad_option_value_is_an_error,
     read_string_term("a.", _, [double_quotes(x)]), error(domain_error(double_quotes, x))).
test(term_to_atom_reads, term_to_atom(T, 'f(X, Y, X)'), true(T =@= f(A, _, A))).
test(term_to_atom_writes_quoted, term_to_atom(f('A', "s", '$VAR'(1)), A), true(A == 'f(\'A\',"s",\'$VAR\'(1))')).
test(term_to_atom_takes_any_text,
     ( member(Text, ["a+b", `a+b`, [a, +, b], 12]), term_to_atom(T, Text) ), all(T, [a+b, a+b, a+b, 12])).
test(term_to_atom_rejects_other_terms, term_to_atom(_, f(x)), error(type_error(text, f(x)))).
test(an_error_in_text_quotes_the_text, term_to_atom(_, 'f('), throws(error(syntax_error(_), string("f( . ", _)))).
test(empty_text_is_end_of_file, term_string(T, ""), true(T == end_of_file)).
test(term_string_takes_write_options, term_string('A', S, [quoted(false)]), true(S == "A")).
test(term_string_takes_read_options, term_string(T, "X", [variable_names(Ns)]), true(Ns == ['X'=T])).
test(atom_to_term_names_variables, atom_to_term('p(X, _, Y, X)', T, Ns), true(T-Ns =@= p(A, _, B, A)-['X'=A, 'Y'=B])).
test(atom_to_term_needs_text, atom_to_term(_, _, _), error(instantiation_error)).
test(only_the_first_clause_of_a_text_is_read, read_term_from_atom('a. b', T, []), true(T == a)).
test(letters_beyond_ascii_have_case,
     term_to_atom(T, 'f(\xe9\t\xe9\, \xc9\t\xe9\, \x65e5\)'), true(T =@= f('\xe9\t\xe9\', _, '\x65e5\'))).
test(a_non_breaking_space_is_layout, term_to_atom(T, 'a\xa0\=\xa0\b'), true(T == (a = b))).
test(a_declared_operator_is_read,
     setup_call_cleanup(op(700, xfx, likes), term_to_atom(T, 'a likes b'), op(0, xfx, likes)), true(T == likes(a, b))).
test(an_operator_stays_in_its_module,
     ( op(700, xfx, zoo:eats), term_string(T, "a eats b", [module(zoo)]) ),
     true(( T == eats(a, b), \+ current_op(_, _, eats) ))).
test(a_module_sees_the_operators_of_user,
     ( op(200, xfy, zoo:near), setup_call_cleanup(op(700, xfx, far), current_op(P, _, zoo:far), op(0, xfx, far)) ),
     true(P == 700)).
test(current_op_finds_each_fixity, setof(P-T, current_op(P, T, -), Ops), true(Ops == [200-fy, 500-yfx])).
test(the_comma_cannot_be_redeclared, op(200, xfy, ','), error(permission_error(modify, operator, ','))).
test(a_priority_is_at_most_1200, op(1201, xfx, a), error(domain_error(operator_priority, 1201))).
test(comments_are_reported,
     ( read_string_term("% a\n% b\nf('%', /* c */ d).", _, [comments(Pairs)]), pairs_values(Pairs, Texts) ),
     true(Texts == ["% a\n% b", "/* c */"])).
test(read_clause_reads_a_clause, ( open_string("a :- b.", S), read_clause(S, T, []) ), true(T == (a :- b))).
test(the_empty_list_is_its_own_text, ( term_to_atom([], A), term_to_atom(T, A) ), true(T == [])).
