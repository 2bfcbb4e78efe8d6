% File names, the file system, the environment, dates and flags.

touch(Directory, Name) :-
    directory_file_path(Directory, Name, File),
    open(File, write, Stream),
    write(Stream, abc),
    close(Stream).

% Calls Goal with a directory that holds a.pl and b.txt.
with_directory(Directory, Goal) :-
    tmp_file(test, Directory),
    setup_call_cleanup(( make_directory(Directory), touch(Directory, 'a.pl'), touch(Directory, 'b.txt') ),
                       once(Goal),
                       ( atom_concat(Directory, '/*', Pattern),
                         expand_file_name(Pattern, Files),
                         maplist(delete_file, Files),
                         delete_directory(Directory)
                       )).

test(base_and_directory,
     (member(P, ['a/b/', /, a, '/a']), file_base_name(P, B), file_directory_name(P, D)),
     all(D-B, [a-b, (/)-(/), '.'-a, (/)-a])).
test(the_last_extension_is_taken, file_name_extension(B, E, 'a.b.c'), true(B-E == 'a.b'-c)).
test(an_extension_is_added_once, (member(B, [a, 'a.pl']), file_name_extension(B, pl, F)), all(F, ['a.pl', 'a.pl'])).
test(a_path_is_tidied, absolute_file_name('/a/../b/./c', P), true(P == '/b/c')).
test(an_extension_is_searched_for,
     with_directory(D, absolute_file_name(b, P, [relative_to(D), extensions([pl, txt]), access(read)])),
     true(file_base_name(P, 'b.txt'))).
test(nothing_is_found, absolute_file_name(absent, _, [access(read)]), error(existence_error(source_sink, absent))).
test(a_directory_is_listed,
     (with_directory(D, directory_files(D, L)), msort(L, S)),
     true(S == ['.', '..', 'a.pl', 'b.txt'])).
test(wildcards_are_expanded,
     with_directory(D, (atom_concat(D, '/[a-c].{t?t,c}', P), expand_file_name(P, [F]))),
     true(file_base_name(F, 'b.txt'))).
test(a_file_is_renamed,
     with_directory(D, ( atom_concat(D, '/a.pl', Old), atom_concat(D, '/c', New),
                         rename_file(Old, New), \+ exists_file(Old), size_file(New, N) )),
     true(N == 3)).
test(a_missing_file_is_not_deleted, delete_file(absent), error(existence_error(file, absent))).
test(a_command_sees_a_variable, (setenv('TEST_STATUS', 3), shell('exit $TEST_STATUS', S)), true(S == 3)).
test(an_unset_variable, (setenv('TEST_NAME', a), unsetenv('TEST_NAME'), getenv('TEST_NAME', _)), fail).
test(a_stamp_is_a_date, stamp_date_time(0, D, 3600), true(D == date(1969, 12, 31, 23, 0, 0.0, 3600, -, -))).
test(months_may_overflow, date_time_stamp(date(2020, 14, 3, 4, 5, 6, 0, -, -), S), true(S == 1612325106.0)).
test(a_date_is_written,
     format_time(atom(A), '%a %e %b %F %T %:z %j %G-%V', date(2021, 1, 3, 4, 5, 6.0, -3600, -, -)),
     true(A == 'Sun  3 Jan 2021-01-03 04:05:06 +01:00 003 2020-53')).
test(runtime_gives_a_difference,
     (statistics(runtime, [A, _]), statistics(runtime, [B, D])),
     true(D =:= B - A)).
test(unknown_statistic, statistics(foo, _), error(domain_error(statistics_key, foo))).
test(a_flag_holds_a_term,
     (create_prolog_flag(shape, f("a", 1.0e100), []), current_prolog_flag(shape, V)),
     true(V == f("a", 1.0e100))).
test(a_flag_keeps_its_type, (set_prolog_flag(size, 1), set_prolog_flag(size, a)), error(type_error(integer, a))).
test(a_flag_may_be_fixed, set_prolog_flag(bounded, true), error(permission_error(modify, flag, bounded))).
test(a_flag_has_a_domain, set_prolog_flag(unknown, foo), error(domain_error(unknown, foo))).
test(an_unknown_flag_fails, current_prolog_flag(absent, _), fail).
