% library(readutil) and library(pure_input).

:- use_module(library(dcg/basics)).
file_with(Text, File) :- tmp_file(text, File), open(File, write, S), write(S, Text), close(S).

test(read_line_to_string_strips_line_ends,
     (open_string("a\r\n\nb",S),length(L,4),maplist(read_line_to_string(S),L)),
     all(L, [["a","","b",end_of_file]])).
test(read_line_to_codes_strips_line_ends,
     (open_string("a\r\nb",S),length(L,3),maplist(read_line_to_codes(S),L)),
     all(L, [[[97],[98],end_of_file]])).
test(read_line_to_codes_keeps_the_newline_before_a_tail,
     (open_string("a\nb",S),read_line_to_codes(S,L,T),read_line_to_codes(S,T,E)),
     all([L,E], [[[97,10,98],[]]])).
test(read_stream_to_codes_reads_the_rest,
     (open_string("ab",S),read_stream_to_codes(S,L,T),read_stream_to_codes(S,E)),
     all([L,T,E], [[[97,98|V1],V1,[]]])).
test(read_file_to_string_reads_a_file,
     (file_with('a\nb',F),read_file_to_string(F,S,[])),
     all(S, ["a\nb"])).
test(read_file_to_codes_takes_a_tail,
     (file_with(ab,F),read_file_to_codes(F,L,[tail(T)])),
     all([L,T], [[[97,98|V1],V1]])).
test(read_file_to_terms_reads_clauses,
     (file_with('a. f(X,X).',F),read_file_to_terms(F,L,[])),
     all(L, [[a,f(V1,V1)]])).
test(a_missing_file_is_an_error,
     read_file_to_codes('no such file',_,[]),
     error(existence_error(source_sink,'no such file'))).
test(phrase_from_file_parses_a_file,
     (file_with('12 ',F),phrase_from_file((integer(N),blanks),F)),
     all(N, [12])).
test(phrase_from_file_takes_options,
     (file_with(a,F),phrase_from_file([C],F,[encoding(utf8)])),
     all(C, [97])).
test(phrase_from_stream_parses_a_stream,
     (open_string("7",S),phrase_from_stream(integer(N),S)),
     all(N, [7])).
test(stream_to_lazy_list_gives_the_codes,
     (open_string("ab",S),stream_to_lazy_list(S,L),L=[A,B]),
     all([A,B], [[97,98]])).
test(a_place_in_a_list_counts_from_the_end,
     phrase((lazy_list_character_count(A),[_],lazy_list_location(B)),`abc`,_),
     all([A,B], [[end_of_file-3,end_of_file-2]])).
test(syntax_error_raises_from_a_grammar, phrase(syntax_error(oops),`a`), error(syntax_error(oops))).
