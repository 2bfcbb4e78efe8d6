% The small libraries: record, arithmetic, prolog_code, date, readln, filesex and ansi_term.

:- use_module(library(record)).
:- use_module(library(arithmetic)).

:- record point(x:integer=0, y).

:- arithmetic_function(twice/1).
twice(X, Y) :- Y is 2*X.
odd(N, Odd) :- Odd is twice(N+0)+1, twice(N) < Odd.

words(Text, Words) :-
    open_string(Text, Stream),
    current_input(Old),
    setup_call_cleanup(set_input(Stream), readln(Words), ( set_input(Old), close(Stream) )).

tree(Root, File) :-
    tmp_file(tree, Root),
    atom_concat(Root, '/a/b', Deep),
    make_directory_path(Deep),
    atom_concat(Deep, '/f.txt', File),
    setup_call_cleanup(open(File, write, Out), write(Out, text), close(Out)).

test(a_record_has_defaults, (make_point([y(a)],P),point_x(P,X)), all(P-X, [point(0,a)-0])).
test(a_field_is_replaced, set_x_of_point(3,point(1,a),P), all(P, [point(3,a)])).
test(a_field_has_a_type, set_x_of_point(a,point(1,a),_), error(type_error(integer,a))).
test(unknown_fields_are_left, make_point([z(1),y(2)],P,R), all(P-R, [point(0,2)-[z(1)]])).
test(a_record_is_recognised, (is_point(point(1,_)), \+ is_point(point(a,_)), \+ is_point(_)), true).
test(a_declared_function_is_evaluable, odd(3,X), all(X, [7])).
test(comma_list_flattens, comma_list(((a,b),c),L), all(L, [[a,b,c]])).
test(semicolon_list_builds, semicolon_list(D,[a,b,c]), all(D, [(a;b;c)])).
test(pi_head_keeps_the_module, (pi_head(m:a//1,H),pi_head(P,H)), all(P, [m:a/3])).
test(extend_goal_adds_arguments, extend_goal(m:f(a),[b],G), true(G == m:f(a,b))).
test(days_are_counted,
     (day_of_the_week(date(2024,2,29),W),day_of_the_year(date(2024,3,1),Y)), all(W-Y, [4-61])).
test(a_time_has_an_offset, parse_time('2020-01-02T03:04:05.5+01:00',T), all(T, [1577930645.5])).
test(a_date_has_fields, date_time_value(time,date(1,2,3,4,5,6,0,-,-),T), all(T, [time(4,5,6)])).
test(readln_finds_words, words("Hi, a_b 12 3.5 x-y.\nnext",W), all(W, [['Hi',',',a_b,12,3.5,x,-,y,'.']])).
test(readln_finds_nothing_at_the_end, words("",W), all(W, [[]])).
test(a_tree_is_walked_and_removed,
     ( tree(Root,File),
       copy_file(File,Root),
       findall(T,(directory_member(Root,F,[recursive(true),extensions([txt])]),read_file_to_string(F,T,[])),Ts),
       delete_directory_and_contents(Root)
     ),
     true((Ts == ["text","text"], \+ exists_directory(Root)))).
test(only_a_terminal_gets_colour, ansi_format([bold,fg(red)],"a~w",[b]), output(ab)).
test(foreach_shares_mutable_terms,
     (ht_new(H),foreach(between(1,3,X),ht_put(H,X,X)),ht_pairs(H,P)), all(P, [[1-1,2-2,3-3]])).
test(copy_term_renames_only_some, copy_term([X],f(X,Y),[Z],T), true((T == f(Z,Y), Z \== X))).
test(general_terms_have_distinct_variables,
     (is_most_general_term(f(_,_)), \+ is_most_general_term(f(X,X)), \+ is_most_general_term([_|_])), true).
test(dollar_wants_one_answer, $(member(_,[1,2])), error(determinism_error(_,det,nondet,goal))).
test(dollar_wants_success, $(fail), error(determinism_error(_,det,fail,goal))).
test(rb_map_backtracks,
     (list_to_rbtree([a-1],T),rb_map(T,between(0),U),rb_visit(U,L)), all(L, [[a-0],[a-1]])).
test(equal_strings_unify_however_they_were_made,
     (sub_string("\xe9\ab",1,2,_,S),string_length(S,N),S == "ab",string_code(2,S,C)), all(N-C, [2-0'b])).
