% Term expansion and goal expansion.

:- use_module(library(apply)).

term_expansion(pair(X), [left(X), right(X)]).
term_expansion(dropped, []).
term_expansion(word(W), (word --> [W])).
term_expansion(named(_), names(Names)) :-
    prolog_load_context(variable_names, Bindings),
    findall(Name, member(Name=_, Bindings), Names).
term_expansion(end_of_file, [ended, end_of_file]) :-
    prolog_load_context(source, File),
    file_base_name(File, 'expansion.pl').

goal_expansion(double(X, Y), Y is 2 * X).
goal_expansion(quadruple(X, Z), (double(X, Y), double(Y, Z))).
goal_expansion(logged(X), (write(log), logged(X))).
goal_expansion(alias(X), atom(X)).

pair(1).
dropped.
word(hello).
named(Twice-Twice).
logged(_).
plain(X) :- quadruple(1, X).
nested(L) :- findall(Y, ( member(X, [1, 2]), \+ \+ double(X, _), double(X, Y) ), L).
quantified(L) :- setof(Z, X^(member(X, [1, 2]), quadruple(X, Z)), L).
closure :- maplist(alias, [a, b]).
wrapped :- logged(a).
data(X) :- X = double(1, _).

test(a_term_may_become_several, (left(X), right(Y)), true(X-Y == 1-1)).
test(a_term_may_vanish, current_predicate(dropped/0), fail).
test(a_grammar_rule_from_a_hook_is_translated, phrase(word, L), true(L == [hello])).
test(a_hook_sees_variable_names, names(N), true(N == ['Twice'])).
test(the_end_of_the_file_is_expanded, ended, true).
test(goals_expand_until_nothing_changes, plain(X), true(X == 4)).
test(meta_arguments_are_expanded, nested(L), true(L == [2, 4])).
test(new_variables_are_quantified_in_setof, quantified(L), all(L, [[4, 8]])).
test(a_closure_is_expanded, closure, true).
test(a_goal_is_not_expanded_within_its_own_expansion, wrapped, output(log)).
test(data_is_not_expanded, data(X), true(X = double(1, _))).
test(expand_term_translates_grammar_rules, (expand_term((a --> b), T), flatten([T], L), last(L, C)),
     true(C = (a(S, E) :- b(S, E)))).
test(expand_term_leaves_a_variable, expand_term(X, Y), true(X == Y)).
test(expand_goal_goes_through_control, expand_goal((a ; double(1, X)), G), true(G == (a ; X is 2 * 1))).
