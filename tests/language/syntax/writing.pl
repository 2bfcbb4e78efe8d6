% write_term/2,3 and its relatives.

:- dynamic portray/1.

portray(secret(_)) :-
    write('<hidden>').

upper(Atom, _) :-
    atom(Atom),
    upcase_atom(Atom, Upper),
    write(Upper).

test(write_leaves_out_quotes, write(f('A b', "s", 'X'+1, '$VAR'(0))), output('f(A b,s,X+1,A)')).
test(writeln_ends_the_line, writeln([a, "b"]), output('[a,b]\n')).
test(a_stream_may_be_given, ( current_output(S), writeq(S, 'A'), writeln(S, b), print(S, 'C') ), output('\'A\'b\n\'C\'')).
test(an_unknown_stream_is_an_error, write(nowhere, a), error(existence_error(stream, nowhere))).
test(write_canonical_names_variables, write_canonical(f(X, _, [X], '$VAR'(1))), output('f(A,_,[A],\'$VAR\'(1))')).
test(write_term_has_no_numbervars_by_default, write_term('$VAR'(1), []), output('$VAR(1)')).
test(spacing_follows_commas,
     write_term(f(a+b, [1, 2|c], (d, e)), [spacing(next_argument)]), output('f(a+b, [1, 2|c], (d, e))')).
test(ignore_ops_keeps_lists_and_braces, write_term([{1+2}], [ignore_ops(true)]), output('[{+(1,2)}]')).
test(no_lists_shows_list_cells, write_term([a], [no_lists(true), quoted(true)]), output('\'[|]\'(a,[])')).
test(dotlists_shows_dots, write_term([a, b], [dotlists(true)]), output('.(a,.(b,[]))')).
test(max_depth_cuts_lists, write_term([1, 2, 3, 4], [max_depth(3)]), output('[1,2|...]')).
test(max_depth_cuts_compounds, write_term(f(g(h(i)), x), [max_depth(2)]), output('f(g(...),x)')).
test(a_low_priority_adds_parentheses, write_term((a :- b), [priority(999)]), output('(a:-b)')).
test(a_full_stop_stays_apart_from_a_symbol, write_term(+, [fullstop(true), nl(true)]), output('+ .\n')).
test(the_first_name_of_a_variable_counts,
     write_term(f(X, Y), [variable_names(['X'=X, 'Foo'=Y, 'Z'=X])]), output('f(X,Foo)')).
test(a_variable_name_must_look_like_one,
     write_term(X, [variable_names([foo=X])]), error(domain_error(variable_name, foo))).
test(the_last_option_counts, write_term('A', [quoted(true), quoted(false)]), output('A')).
test(options_have_short_forms, write_term('A'+1, [quoted, ignore_ops=true]), output('+(\'A\',1)')).
test(a_flag_option_must_be_boolean, write_term(a, [quoted(maybe)]), error(type_error(bool, maybe))).
test(the_options_must_be_a_list, write_term(a, quoted), error(type_error(list, quoted))).
test(control_characters_are_escaped_in_two_ways, ( writeq('\e'), print('\e') ), output('\'\\x1B\\\'\'\\u001B\'')).
test(a_cyclic_term_has_substitutions, ( X = f(X, a), write(g(X)) ), output('@(g(S_1),[S_1=f(S_1,a)])')).
test(a_cyclic_list_has_substitutions, ( X = [a, b|X], print(X) ), output('@(S_1,[S_1=[a,b|S_1]])')).
test(max_depth_cuts_a_cycle, ( X = f(X), write_term(X, [max_depth(3)]) ), output('f(f(f(...)))')).
test(print_offers_subterms_to_portray, print(f(['A', secret(1)], secret(2))), output('f([\'A\',<hidden>],<hidden>)')).
test(writeq_does_not_call_portray, writeq(secret(1)), output('secret(1)')).
test(portray_goal_replaces_portray, write_term(f(a, [b], 1), [portray_goal(upper)]), output('f(A,[B],1)')).
test(write_length_counts_characters, write_length(f('A'), N, [quoted(true)]), true(N == 6)).
test(write_length_fails_past_its_limit, write_length(abc, _, [max_length(2)]), fail).
test(a_long_list_is_written_and_read,
     ( numlist(1, 200000, List), term_to_atom(List, Atom), term_to_atom(Copy, Atom) ), true(Copy == List)).
