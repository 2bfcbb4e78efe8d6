% Modules, imports and their scope.

:- use_module('data/shapes.txt', except([sides/2 as edges])).
:- use_module('data/colours.txt', [red/1, green/1 as lime]).
:- use_module('data/palette.txt').
:- use_module(library(pairs)).
:- use_module(library(lists), [append/3]).
:- use_module(library(time)).

shaped(a is_shaped b).
text("abc").
last(_, mine).
between(_, _, mine).
only_in_user(yes).
elsewhere:fact(1).
(elsewhere:rule(X) :- only_in_user(X)).

test(an_export_is_imported, area(square(3), A), true(A == 9)).
test(a_private_predicate_is_hidden, squared(2, _), error(existence_error(procedure, _))).
test(a_private_predicate_can_be_qualified, shapes:squared(2, X), true(X == 4)).
test(except_renames, edges(square(1), N), true(N == 4)).
test(except_hides_the_old_name, sides(_, _), error(existence_error(procedure, _))).
test(an_import_list_imports, red(X), true(X == 1)).
test(an_import_list_renames, lime(X), true(X == 2)).
test(an_import_list_leaves_out_the_rest, green(_), error(existence_error(procedure, _))).
test(reexport_passes_an_import_on, (blue(X), mix(Y)), true(X-Y == 3-3)).
test(a_nonterminal_is_exported, phrase(corner, [0'L]), true).
test(an_exported_operator_is_imported, shaped(X), true(X == is_shaped(a, b))).
test(a_private_operator_stays_in_its_module, current_op(_, _, private_op), fail).
test(double_quotes_ends_with_the_module, text(X), true(string(X))).
test(a_meta_argument_runs_in_the_caller, twice(write(a)), output(aa)).
test(a_meta_argument_carries_the_module, (who(x, A), who(m:x, B)), true(A-B == user-m)).
test(a_definition_overrides_the_library, last([a], X), true(X == mine)).
test(the_library_keeps_its_own_definition, lists:last([a], X), true(X == a)).
test(a_file_may_redefine_a_nonstandard_built_in, between(1, 2, X), all(X, [mine])).
test(a_clause_may_name_its_module, (elsewhere:fact(X), elsewhere:rule(Y)), true(X-Y == 1-yes)).
test(a_module_sees_user, shapes:only_in_user(X), true(X == yes)).
test(an_unknown_library_is_an_error, use_module(library(no_such)), error(existence_error(source_sink, library(no_such)))).
test(current_module_finds_a_module, current_module(shapes), true).
test(current_module_makes_none, current_module(no_such_module), fail).
test(module_property_lists_exports, (module_property(colours, exports(L)), msort(L, S)), true(S == [blue/1, green/1, red/1])).
test(module_property_gives_the_file, (module_property(colours, file(F)), file_base_name(F, B)), true(B == 'colours.txt')).
test(imported_from_names_the_definer, predicate_property(blue(_), imported_from(M)), true(M == colours)).
test(strip_module_takes_the_innermost, strip_module(a:b:c, M, T), true(M-T == b-c)).
test(context_module_is_that_of_the_call, shapes:context_module(M), true(M == shapes)).
test(export_and_import_work_at_run_time,
     (assertz(late:p(1)), late:export(p/1), import(late:p/1), p(X)), true(X == 1)).
