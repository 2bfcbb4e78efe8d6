% portray_clause/1,2,3, listing/1,2 and print_term/2.

:- dynamic counter/1, empty/2, added/2.

counter(0).

parent(Parent, Child) :-
    mother(Parent, Child).

wide(aaaaaaaaaaaaaaaaaaaaaaaaa).

pretty(Term, Margin) :-
    current_output(Stream),
    print_term(Term, [output(Stream), right_margin(Margin)]).

test(a_fact_has_letters_and_underscores,
     portray_clause(f(X, _, 'A b', "s", [1, 2|X])), output('f(A, _, \'A b\', "s", [1, 2|A]).\n')).
test(portraying_binds_nothing, with_output_to(string(_), portray_clause(f(X, X))), true(var(X))).
test(a_true_body_is_left_out, portray_clause((a :- true)), output('a.\n')).
test(each_goal_has_a_line, portray_clause((a(X) :- X > 1, \+ b)), output('a(A) :-\n    A>1,\n    \\+ b.\n')).
test(branches_share_parentheses,
     portray_clause((a :- b -> c, d ; e *-> f ; g)),
     output('a :-\n    (   b\n    ->  c,\n        d\n    ;   e\n    *-> f\n    ;   g\n    ).\n')).
test(a_negated_conjunction_is_enclosed,
     portray_clause((a :- \+ (b, c))), output('a :-\n    \\+ ( b,\n         c\n       ).\n')).
test(control_in_a_meta_argument_is_laid_out,
     portray_clause((a :- findall(x, (b, c), _))),
     output('a :-\n    findall(x,\n            ( b,\n              c\n            ),\n            _).\n')).
test(a_wide_goal_has_an_argument_to_a_line,
     ( wide(A), with_output_to(string(S), portray_clause((a :- f([A, A, A], b)))),
       format(string(Expected), "a :-~n    f([ ~w,~n        ~w,~n        ~w~n      ],~n      b).~n", [A, A, A]) ),
     true(S == Expected)).
test(a_directive_is_marked, portray_clause((:- a, b)), output(':- a,\n   b.\n')).
test(a_grammar_rule_keeps_its_arrow, portray_clause((a --> [b], {c})), output('a -->\n    [b],\n    { c\n    }.\n')).
test(a_symbol_stays_apart_from_the_full_stop, portray_clause(a - #), output('a- # .\n')).
test(variables_may_be_named,
     ( current_output(S), portray_clause(S, f(X, Y, Y), [variable_names(['Foo'=X])]) ), output('f(Foo, A, A).\n')).
test(a_dynamic_predicate_is_declared, listing(counter/1), output(':- dynamic counter/1.\n\ncounter(0).\n\n')).
test(a_name_is_enough, listing(empty), output(':- dynamic empty/2.\n\n\n')).
test(asserted_clauses_have_letters,
     ( assertz((added(X, _) :- counter(X))), listing(added) ),
     output(':- dynamic added/2.\n\nadded(A, _) :-\n    counter(A).\n\n')).
test(source_clauses_keep_their_names,
     listing(parent/2), output('parent(Parent, Child) :-\n    mother(Parent, Child).\n\n')).
test(names_may_be_generated,
     listing(parent/2, [variable_names(generated)]), output('parent(A, B) :-\n    mother(A, B).\n\n')).
test(a_built_in_has_no_clauses, listing(atom_length/2), output('%   Foreign: system:atom_length/2\n\n')).
test(an_unknown_predicate_is_an_error, listing(nothing/1), error(existence_error(procedure, nothing/1))).
test(print_term_keeps_what_fits_on_a_line, pretty(f('A', [X, X]), 72), output('f(\'A\',[A,A])')).
test(print_term_breaks_what_does_not, pretty(f(a, [b, c]), 5), output('f(a,\n  [ b,\n    c\n  ])')).
