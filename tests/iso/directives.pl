% ISO 13211-1, 7.4: directives in Prolog text.

:- dynamic(single/1).
:- dynamic((first_of_pair/1, second_of_pair/2)).
:- dynamic([first_of_list/1, second_of_list/2]).
:- dynamic(started/1).

:- discontiguous(scattered/1).
scattered(1).
between_the_scattered.
scattered(2).

:- multifile(shared/1).
shared(1).

:- op(700, xfx, likes).
liking(ann likes tea).
:- op(200, xfy, [and, or]).
formula(a and b or c).
:- op(0, xfy, or).

:- set_prolog_flag(double_quotes, atom).
quoted("ab").
:- set_prolog_flag(double_quotes, chars).
quoted("ab").
:- set_prolog_flag(double_quotes, codes).
quoted("ab").

:- include('data/included.txt').
included(after).

:- ensure_loaded('data/loaded.txt').
:- ensure_loaded('data/loaded.txt').

:- initialization(note_start).
note_start :- defined_later(X), assertz(started(X)).
defined_later(yes).

% 7.4.2 directives

test(directive_dynamic_defines_an_empty_procedure, single(_), fail).
test(directive_dynamic_takes_a_sequence, (first_of_pair(_) ; second_of_pair(_, _)), fail).
test(directive_dynamic_takes_a_list, (first_of_list(_) ; second_of_list(_, _)), fail).
test(directive_discontiguous_keeps_every_clause, scattered(X), all(X, [1, 2])).
test(directive_multifile_keeps_its_clauses, shared(X), all(X, [1])).
test(directive_op_applies_to_later_clauses, liking(X), true(X == likes(ann, tea))).
test(directive_op_takes_a_list, formula(X), true(X == and(a, or(b, c)))).
test(directive_op_removes_an_operator, current_op(_, _, or), fail).
test(directive_set_prolog_flag_applies_to_later_clauses, quoted(X), all(X, [ab, [a, b], [97, 98]])).
test(directive_initialization_runs_once_after_loading, started(X), all(X, [yes])).
test(directive_include_inserts_the_text_in_place, included(X), all(X, [inside, after])).
% GNU Prolog departs from the standard: it ignores ensure_loaded/1.
test(directive_ensure_loaded_loads_once, loaded(X), all(X, [once])).
