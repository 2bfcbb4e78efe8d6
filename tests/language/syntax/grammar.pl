% Grammar rules and phrase/2,3.

greeting --> [hello], name.
name --> [world].
name --> "you".

digits([D|Ds]) --> [D], { code_type(D, digit) }, !, digits(Ds).
digits([]) --> [].

peek(X), [X] --> [X].
twice(Body) --> Body, Body.
item(X, [X|Rest], Rest).

translates(Rule, Clause) :-
    dcg_translate_rule(Rule, Translated),
    Translated =@= Clause.

test(phrase_wants_the_whole_list, phrase(greeting, [hello, world, !]), fail).
test(phrase_gives_the_rest, phrase(greeting, [hello, world, !], Rest), all(Rest, [[!]])).
test(phrase_generates, phrase(name, List), all(List, [[world], `you`])).
test(a_cut_commits_its_rule, phrase(digits(Ds), `12a`, Rest), all(Ds-Rest, [`12`-`a`])).
test(pushback_restores_input, phrase(peek(X), [a, b], Rest), all(X-Rest, [a-[a, b]])).
test(a_variable_is_a_body, phrase(twice(([a] ; [b])), List), all(List, [[a, a], [a, b], [b, a], [b, b]])).
test(call_adds_the_two_lists, phrase(call(item, X), [a]), all(X, [a])).
test(negation_consumes_nothing, phrase((\+ [a], [X]), [b]), all(X, [b])).
test(if_then_else_commits, phrase(([X] -> [] ; [X, X]), List), all(List, [[_]])).
test(a_cut_is_local_to_phrase, ( member(X, [1, 2]), phrase(!, []) ), all(X, [1, 2])).
test(a_partial_list_is_completed, phrase([a|Tail], [a, b]), true(Tail == [b])).
test(call_dcg_takes_any_state, call_dcg([], state, Final), true(Final == state)).
test(the_body_must_be_bound, phrase(_, []), error(instantiation_error)).
test(the_whole_body_is_checked_first, phrase(([a], 1), [b]), error(type_error(callable, 1))).
test(the_input_must_be_a_list, phrase(name, "you"), error(type_error(list, "you"))).
test(terminals_are_matched_in_the_body, translates((a --> [x], b), (a(S0, S) :- S0 = [x|S1], b(S1, S))), true).
test(a_goal_runs_before_the_lists_unify, translates((a --> {g}), (a(S0, S) :- g, S = S0)), true).
test(a_bar_is_a_disjunction, translates((a --> b | c), (a(S0, S) :- b(S0, S) ; c(S0, S))), true).
test(a_module_reaches_every_goal, translates((a --> m:(b, {g})), (a(S0, S) :- m:b(S0, S1), m:g, S = S1)), true).
test(a_head_may_be_qualified, translates((m:a --> b), (m:a(S0, S) :- b(S0, S))), true).
test(a_list_is_no_head, dcg_translate_rule(([a] --> b), _), error(permission_error(define, dcg_nonterminal, [a]))).
test(terminals_must_be_a_list, dcg_translate_rule((a --> [x|y]), _), error(type_error(list_or_partial_list, [x|y]))).
test(only_a_rule_is_translated, dcg_translate_rule(a, _), fail).
