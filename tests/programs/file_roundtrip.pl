% Saves facts to a temporary file and reads them back in several ways.
:- initialization(main, main).

save(File) :-
    setup_call_cleanup(open(File, write, Out),
                       forall(member(T, [score('Ann Lee', 12), score(bo, -3), note("a\tb")]),
                              format(Out, "~q.~n", [T])),
                       close(Out)),
    append(File), portray_clause((best(W) :- score(W, S), \+ (score(_, O), O > S))), told.

count_chars(In, N0, N) :- get_char(In, C), ( C == end_of_file -> N = N0 ; N1 is N0 + 1, count_chars(In, N1, N) ).

number_lines(In) :- at_end_of_stream(In), !.
number_lines(In) :-
    line_count(In, N), read_line_to_string(In, Line),
    format("~t~d~3| ~s~n", [N, Line]),
    number_lines(In).

with_input(File, Goal) :- setup_call_cleanup(open(File, read, In), call(Goal, In), close(In)).

main :-
    tmp_file(scores, File),
    save(File),
    with_input(File, number_lines),
    with_input(File, [In]>>(count_chars(In, 0, N), writeln(N))),
    size_file(File, Size), writeln(Size),
    see(File), read(First), seen, print(First), nl,
    read_file_to_terms(File, Terms, []), length(Terms, Count), writeln(Count),
    consult(File),
    Query =.. [best, Who], call(Query), print(Who), nl,
    delete_file(File),
    ( exists_file(File) -> writeln(kept) ; writeln(deleted) ),
    open_string("x(1). y", Text), read(Text, X), read_string(Text, _, Rest), close(Text),
    print(X-Rest), nl.
