% library(csv).

:- use_module(library(csv)).

test(csv_converts_numbers_and_unquotes,
     phrase(csv(R),`a,1\r\n"x,""y""",2.5\n`),
     all(R, [[row(a,1),row('x,"y"',2.5)]])).
test(csv_rejects_a_ragged_row, phrase(csv(_),`a,b\nc\n`), error(domain_error(row_arity(2),1))).
test(csv_takes_options,
     phrase(csv(R,[separator(0';),strip(true),convert(false),case(up),functor(f)]),` a ;1`),
     all(R, [[f('A','1')]])).
test(csv_skips_a_header, phrase(csv(R,[skip_header('#')]),`#x\na`), all(R, [[row(a)]])).
test(csv_quotes_when_it_must,
     (phrase(csv([row(a,'b,c','q"',1)]),C),atom_codes(A,C)),
     all(A, ['a,"b,c","q""",1\r\n'])).
test(csv_read_row_spans_lines,
     (open_string("\"a\nb\",1\n",S),csv_options(O,[]),csv_read_row(S,A,O),csv_read_row(S,B,O)),
     all([A,B], [[row('a\nb',1),end_of_file]])).
test(csv_read_stream_reads_all_rows,
     (open_string("a\nb\n",S),csv_read_stream(S,R,[])),
     all(R, [[row(a),row(b)]])).
test(csv_write_stream_writes_rows,
     (current_output(S),csv_write_stream(S,[r(a,1)],[])),
     output('a,1\r\n')).
test(a_file_reads_back,
     (tmp_file(csv,F),csv_write_file(F,[r(a,1)]),csv_read_file(F,R)),
     all(R, [[row(a,1)]])).
test(a_file_reads_back_with_options,
     (tmp_file(csv,F),O=[separator(0'|)],csv_write_file(F,[r(a,1)],O),csv_read_file(F,R,O)),
     all(R, [[row(a,1)]])).
test(csv_read_file_row_numbers_rows,
     (tmp_file(csv,F),csv_write_file(F,[r(a),r(b)]),csv_read_file_row(F,R,[line(N)])),
     all([R,N], [[row(a),1],[row(b),2]])).
