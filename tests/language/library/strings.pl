% library(strings) and library(writef).

test(string_lines_splits, string_lines("a\n\nb\n",L), all(L, [["a","","b"]])).
test(string_lines_joins, string_lines(S,[a,"b"]), all(S, ["a\nb\n"])).
test(indent_lines_skips_blank_lines, indent_lines("> ","a\n\nb\n",S), all(S, ["> a\n\n> b\n"])).
test(indent_lines_takes_a_filter, indent_lines(==("b"),"> ","a\nb",S), all(S, ["a\n> b"])).
test(dedent_lines_removes_the_shared_margin,
     dedent_lines("  a\n   b\n \n  c",S,[]),
     all(S, ["a\n b\n\nc"])).
test(dedent_lines_expands_tabs, dedent_lines("\ta\n    b",S,[tab(8)]), all(S, ["    a\nb"])).
test(interpolate_string_fills_names,
     interpolate_string("{X} and {x}",S,['X'=1],[]),
     all(S, ["1 and {x}"])).
test(interpolate_string_runs_goals,
     interpolate_string("<{@write(a)}>",S,['X'=1],[goals(true)]),
     all(S, ["<a>"])).
test(interpolate_string_rejects_an_unknown_name,
     interpolate_string("{Y}",_,[],[]),
     error(existence_error(template_var,'Y'))).
test(writef_interprets_escapes, writef('a\\nb\\65\\%'), output('a\nbA%')).
test(writef_fills_directives,
     writef('%w %d %p %s %n %r %w',['A','B'+1,'C',`xy`,65,ab,2]),
     output('A +(\'B\',1) \'C\' xy A abab %w')).
test(swritef_pads_columns,
     swritef(S,'%4l|%4r|%4c|%2r',[a,b,c,long]),
     all(S, ["a   |   b|  c | long"])).
test(swritef_needs_no_arguments, swritef(S,'a\\tb'), all(S, ["a\tb"])).
