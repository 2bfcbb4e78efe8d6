% library(ctypes).

test(is_alnum_picks_its_class, (member(C,`aA1_?" \n\f`),is_alnum(C)), all(C, [97,65,49])).
test(is_alpha_picks_its_class, (member(C,`aA1_?" \n\f`),is_alpha(C)), all(C, [97,65])).
test(is_ascii_picks_its_class,
     (member(C,`aA1_?" \n\f`),is_ascii(C)),
     all(C, [97,65,49,95,63,34,32,10,12])).
test(is_cntrl_picks_its_class, (member(C,`aA1_?" \n\f`),is_cntrl(C)), all(C, [10,12])).
test(is_csym_picks_its_class, (member(C,`aA1_?" \n\f`),is_csym(C)), all(C, [97,65,49,95])).
test(is_csymf_picks_its_class, (member(C,`aA1_?" \n\f`),is_csymf(C)), all(C, [97,65,95])).
test(is_digit_picks_its_class, (member(C,`aA1_?" \n\f`),is_digit(C)), all(C, [49])).
test(is_graph_picks_its_class, (member(C,`aA1_?" \n\f`),is_graph(C)), all(C, [97,65,49,95,63,34])).
test(is_lower_picks_its_class, (member(C,`aA1_?" \n\f`),is_lower(C)), all(C, [97])).
test(is_print_picks_its_class, (member(C,`aA1_?" \n\f`),is_print(C)), all(C, [97,65,49,95,63,34])).
test(is_punct_picks_its_class, (member(C,`aA1_?" \n\f`),is_punct(C)), all(C, [95,63,34])).
test(is_space_picks_its_class, (member(C,`aA1_?" \n\f`),is_space(C)), all(C, [32,10,12])).
test(is_upper_picks_its_class, (member(C,`aA1_?" \n\f`),is_upper(C)), all(C, [65])).
test(is_white_picks_its_class, (member(C,`aA1_?" \n\f`),is_white(C)), all(C, [32])).
test(is_period_picks_its_class, (member(C,`aA1_?" \n\f`),is_period(C)), all(C, [63])).
test(is_quote_picks_its_class, (member(C,`aA1_?" \n\f`),is_quote(C)), all(C, [34])).
test(is_endline_picks_its_class, (member(C,`aA1_?" \n\f`),is_endline(C)), all(C, [10,12])).
test(is_newline_picks_its_class, (member(C,`aA1_?" \n\f`),is_newline(C)), all(C, [10])).
test(is_newpage_picks_its_class, (member(C,`aA1_?" \n\f`),is_newpage(C)), all(C, [12])).
test(is_endfile_is_minus_one, is_endfile(C), all(C, [-1])).
test(is_paren_pairs_brackets, is_paren(O,C), all([O,C], [[40,41],[91,93],[123,125]])).
test(is_digit_gives_weights,
     (member(C,`7aFg`),is_digit(C,16,W)),
     all([C,W], [[55,7],[97,10],[70,15]])).
test(to_lower_and_to_upper_convert,
     (member(C,`aA1`),to_lower(C,L),to_upper(C,U)),
     all([C,L,U], [[97,97,65],[65,97,65],[49,49,49]])).
test(upper_lower_works_both_ways, (upper_lower(0'A,L),upper_lower(U,0'b)), all([L,U], [[97,66]])).
