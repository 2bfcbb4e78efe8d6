% Loading files: directives, conditions and loading again.

:- dynamic part_of/2, seen/1.

order(before).
:- include('data/part.txt').
order(after).

:- if(fail).
branch(if).
:- if(true).
branch(nested).
:- else.
branch(nested_else).
:- endif.
:- elif(true).
branch(elif).
:- elif(true).
branch(second_elif).
:- else.
branch(else).
:- endif.

:- initialization(assertz(seen(after_load))).
:- initialization(assertz(seen(now)), now).
:- source_location(_, Line), assertz(seen(line(Line))).

:- dynamic caught/1.

load_text(Name, Text) :-
    setup_call_cleanup(open_string(Text, Stream), load_files(Name, [stream(Stream)]), close(Stream)).

write_file(File, Text) :-
    setup_call_cleanup(open(File, write, Stream), write(Stream, Text), close(Stream)).

with_file(File, Goal) :-
    tmp_file(loading, Base),
    atom_concat(Base, '.pl', File),
    call_cleanup(once(Goal), delete_file(File)).

:- catch(load_text(nested, ":- throw(up)."), Ball, assertz(caught(Ball))).

test(a_directive_catches_the_ball_of_a_file_it_loads, caught(X), all(X, [up])).
test(include_inserts_in_place, order(X), all(X, [before, inside, after])).
test(an_included_file_knows_its_source,
     (part_of(F, S), file_base_name(F, A), file_base_name(S, B)), true(A-B == 'part.txt'-'consult.pl')).
test(one_branch_is_loaded, branch(X), all(X, [elif])).
test(initialization_waits_for_the_end_of_the_file, seen(X), all(X, [now, line(26), after_load])).
test(source_location_fails_outside_a_load, source_location(_, _), fail).
test(a_missing_file_is_an_error, consult(no_such_file), error(existence_error(source_sink, no_such_file))).
test(an_unbound_file_is_an_error, consult(_), error(instantiation_error)).
test(loading_again_replaces_the_clauses,
     with_file(F, (write_file(F, 'v(1). gone.'), consult(F), write_file(F, 'v(2).'), [F], findall(X, v(X), L))),
     true((L == [2], \+ current_predicate(gone/0)))).
test(loading_again_keeps_asserted_clauses,
     with_file(F, (write_file(F, ':- dynamic d/1. d(1).'), consult(F), assertz(d(2)), consult(F), setof(X, d(X), L),
                   aggregate_all(count, d(_), N))),
     true(L-N == [1, 2]-2)).
test(ensure_loaded_loads_once,
     with_file(F, (write_file(F, 'loaded. :- write(a).'), ensure_loaded(F), ensure_loaded(F))), output(a)).
test(the_extension_is_optional,
     with_file(F, (write_file(F, ':- write(a).'), atom_concat(Base, '.pl', F), consult(Base))), output(a)).
test(unload_file_removes_the_clauses,
     with_file(F, (write_file(F, 'brief(1).'), consult(F), unload_file(F), current_predicate(brief/1))), fail).
test(multifile_collects_from_several_files,
     (load_text(m1, ":- multifile mf/1. mf(1)."), load_text(m2, ":- multifile mf/1. mf(2)."), mf(X)), all(X, [1, 2])).
test(end_of_file_ends_the_text, (load_text(e, "e(1). end_of_file. e(2)."), e(X)), all(X, [1])).
test(a_skipped_branch_may_have_syntax_errors, (load_text(s, ":- if(fail). a b. :- endif. s(1)."), s(X)), all(X, [1])).
test(a_ball_that_is_no_error_ends_the_load, load_text(t, ":- throw(stop)."), throws(stop)).
test(an_operator_outlasts_its_file, (load_text(o, ":- op(200, xfy, lasting)."), current_op(P, _, lasting)), all(P, [200])).
test(style_check_ends_with_its_file, (load_text(c, ":- style_check(-singleton)."), style_check(?(singleton))), true).
test(an_alias_finds_a_file,
     with_file(F, (write_file(F, ':- write(a).'), file_directory_name(F, D), file_base_name(F, B),
                   assertz(user:file_search_path(scratch, D)), consult(scratch(B)))),
     output(a)).
