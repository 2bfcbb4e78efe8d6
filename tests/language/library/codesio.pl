% library(codesio) and library(charsio).

test(format_to_codes_formats,
     (format_to_codes("~w",[a],A),format_to_codes("~w",[b],B,T)),
     all([A,B,T], [[[97],[98|V1],V1]])).
test(write_to_codes_writes,
     (write_to_codes('A'+1,A),write_to_codes(b,B,T)),
     all([A,B,T], [[[65,43,49],[98|V1],V1]])).
test(open_codes_stream_reads, (open_codes_stream(`a.`,S),read(S,T),close(S)), all(T, [a])).
test(read_from_codes_needs_no_full_stop, read_from_codes(`f(X,X)`,T), all(T, [f(V1,V1)])).
test(read_term_from_codes_takes_options,
     read_term_from_codes(`f(X). g.`,T,[variable_names(V)]),
     all([T,V], [[f(V1),['X'=V1]]])).
test(with_output_to_codes_captures,
     (with_output_to_codes(write(a),A),with_output_to_codes(write(b),B,[]),with_output_to_codes(write(S,c),S,C,[])),
     all([A,B,C], [[[97],[98],[99]]])).
test(format_to_chars_formats,
     (format_to_chars("~w",[a],A),format_to_chars("~w",[b],B,T)),
     all([A,B,T], [[[97],[98|V1],V1]])).
test(write_to_chars_writes,
     (write_to_chars('A'+1,A),write_to_chars(b,B,T)),
     all([A,B,T], [[[65,43,49],[98|V1],V1]])).
test(open_chars_stream_reads, (open_chars_stream(`a.`,S),read(S,T),close(S)), all(T, [a])).
test(read_from_chars_needs_no_full_stop, read_from_chars(`f(X,X)`,T), all(T, [f(V1,V1)])).
test(read_term_from_chars_takes_options,
     read_term_from_chars(`f(X). g.`,T,[variable_names(V)]),
     all([T,V], [[f(V1),['X'=V1]]])).
test(with_output_to_chars_captures,
     (with_output_to_chars(write(a),A),with_output_to_chars(write(b),B,[]),with_output_to_chars(write(S,c),S,C,[])),
     all([A,B,C], [[[97],[98],[99]]])).
test(write_term_to_codes_takes_options,
     (write_term_to_codes('A',A,[quoted(true)]),write_term_to_codes('A',B,T,[])),
     all([A,B,T], [[[39,65,39],[65|V1],V1]])).
test(atom_to_chars_gives_codes,
     (atom_to_chars(ab,A),atom_to_chars(c,B,T)),
     all([A,B,T], [[[97,98],[99|V1],V1]])).
test(number_to_chars_gives_codes,
     (number_to_chars(1.5,A),number_to_chars(2,B,T)),
     all([A,B,T], [[[49,46,53],[50|V1],V1]])).
