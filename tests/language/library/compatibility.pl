% library(backcomp), library(quintus), library(edinburgh) and library(arithmetic).

:- use_module(library(quintus)).
:- use_module(library(arithmetic)).
:- use_module(library(apply_macros)).
:- use_module(library(statistics)).
twice(X, Y) :- Y is 2*X.
:- arithmetic_function(twice/1).

test(declared_functions_are_evaluated,
     (E=twice(1+2)+1,arithmetic_expression_value(E,X)),
     all(X, [7])).
test(the_terminal_predicate_takes_a_head, 'C'([a,b],H,T), all([H,T], [[a,[b]]])).
test(old_list_predicates_work,
     (checklist(atom,[a]),sublist(atom,[a,1],L),sumlist([1,2],S),proper_list(L)),
     all([L,S], [[[a],3]])).
test(merge_keeps_duplicates_and_merge_set_does_not,
     (merge([1,3],[1,2],A),merge_set([1,3],[1,2],B)),
     all([A,B], [[[1,1,2,3],[1,2,3]]])).
test(old_concatenation_works,
     (concat(a,b,A),concat_atom([a,1],B),concat_atom(L,-,'x-y')),
     all([A,B,L], [[ab,a1,[x,y]]])).
test(old_string_predicates_work,
     (string_to_list(S,`hello`),string_to_atom(S,A),substring(S,2,3,T)),
     all([S,A,T], [["hello",hello,"ell"]])).
test(sformat_makes_a_string, (sformat(S,"a"),sformat(T,"~w",[b])), all([S,T], [["a","b"]])).
test(features_are_flags,
     (feature(double_quotes,A),set_feature(double_quotes,A),prolog_flag(double_quotes,A)),
     all(A, [string])).
test(old_term_predicates_work,
     (free_variables(f(X,Y),L),hash_term(a,H),term_hash(a,H)),
     all([X,Y,L], [[V1,V2,[V1,V2]]])).
test(old_output_predicates_work,
     (write_ln(a),displayq('A'+1),display([1]+a),flush),
     output('a\n+(\'A\',1)+(\'[|]\'(1,[]),a)')).
test(display_takes_a_stream,
     (current_output(S),display(S,a-b),displayq(S,'B')),
     output('-(a,b)\'B\'')).
test(old_cleanup_predicates_work,
     (setup_and_call_cleanup(true,true,write(a)),setup_and_call_cleanup(true,true,C,write(C))),
     output(aexit)).
test(old_reading_predicates_work,
     (open_string("f(X).",S),read_variables(S,T,B)),
     all([T,B], [[f(V1),['X'=V1]]])).
test(convert_time_splits_a_stamp,
     convert_time(1000000000.5,Y,M,_,_,_,S,F),
     all([Y,M,S,F], [[2001,9,40,500]])).
test(export_list_names_exports,
     (pairs_keys([],_),export_list(pairs,L),memberchk(pairs_keys/2,L)),
     true).
test(declarations_are_accepted,
     (index(p(1)),hash(p(_)),mode(p(+)),no_style_check(single_var),otherwise),
     true).
test(rounding_predicates_round,
     (abs(-1,A),ceiling(1.5,B),floor(1.5,C),round(1.5,D),sign(-2,E)),
     all([A,B,C,D,E], [[1,2,1,2,-1]])).
test(trigonometric_predicates_evaluate,
     (sin(0,A),cos(0,B),tan(0,C),asin(0,D),acos(1,E),atan(0,F),atan2(0,1,G)),
     all([A,B,C,D,E,F,G], [[0.0,1.0,0.0,0.0,0.0,0.0,0.0]])).
test(power_predicates_evaluate,
     (sqrt(4,A),log(1.0,B),log10(100,C),pow(2,3,D)),
     all([A,B,C,D], [[2.0,0.0,2.0,8]])).
test(on_exception_catches_raise_exception, on_exception(B,raise_exception(x),true), all(B, [x])).
test(genarg_enumerates, genarg(N,f(a,b),X), all([N,X], [[1,a],[2,b]])).
test(simple_terms_are_not_compound,
     (simple(_),atom_char(a,C),simple(C),\+simple(f(C))),
     all(C, [97])).
test(skip_line_skips_a_line, (open_string("ab\nc",S),skip_line(S),get_char(S,C)), all(C, [c])).
test(stream_position_moves_a_stream,
     (open_string("ab",S),stream_property(S,position(P)),get_char(S,_),stream_position(S,_,P),get_char(S,C)),
     all(C, [a])).
test(current_stream_finds_a_file,
     (tmp_file(text,F),open(F,write,S),once(current_stream(_,M,S)),close(S)),
     all(M, [write])).
test(date_is_a_date_term, (date(date(Y,_,_)),Y>2000), true).
test(midstring_takes_a_middle_out,
     (midstring(abc,b,A),midstring(abcd,B,C,1,2),midstring(abc,c,_,N)),
     all([A,B,C,N], [[ac,bc,ad,2]])).
test(midstring_puts_a_middle_in,
     midstring(W,b,ac,B,L,A),
     all([W,B,L,A], [[bac,0,1,2],[abc,1,1,1],[acb,2,1,0]])).
test(unix_lists_the_arguments, (unix(argv(L)),is_list(L)), true).
test(unknown_and_fileerrors_report_the_defaults,
     (unknown(U,U),fileerrors(F,F)),
     all([U,F], [[trace,true]])).
test(debug_and_nodebug_set_the_flag,
     (debug,current_prolog_flag(debug,A),nodebug,current_prolog_flag(debug,B)),
     all([A,B], [[true,false]])).
test(compile_and_reconsult_load_a_file,
     (tmp_file(program,F),open(F,write,S),format(S,"loaded(yes).~n",[]),close(S),compile(F),reconsult(F),call(loaded,X)),
     all(X, [yes])).
test(read_clause_reads_a_term, (open_string("a.",S),read_clause(S,T)), all(T, [a])).
