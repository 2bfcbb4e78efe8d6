% Column stops and fills.

test(left_aligned, format("~w~5|x", [a]), output('a    x')).
test(right_aligned, format("~t~w~5|x", [a]), output('    ax')).
test(centred, format("~t~w~t~6|x", [a]), output('  a   x')).
test(the_middle_fill_takes_what_is_left, format("~`-ta~`*tb~`.t~12|", []), output('---a****b...')).
test(fill_by_code, format("~*t~*|", [42, 3]), output(***)).
test(columns_are_eight_wide, format("a~+b~+c", []), output('a       b       c')).
test(overflow_moves_the_stop, format("abcdef~3|a~4+x", []), output('abcdefa   x')).
test(overflow_shifts_later_stops, format("abcd~2|e~5|x", []), output('abcde  x')).
test(a_stop_here, format("ab~|c~3+x", []), output('abc  x')).
test(columns_restart_on_each_line, format("a~3|b~nc~3|d", []), output('a  b\nc  d')).
test(a_new_line_keeps_the_last_stop, format("a~2+b~nc~2+d", []), output('a b\nc   d')).
test(a_tab_in_a_term_reaches_its_stop, format("~w~10|x", ['a\tb']), output('a\tb x')).
test(a_tab_in_the_format_is_one_short, format("a\tb~10|x", []), output('a\tb  x')).
test(columns_count_characters, format(atom(A), "~té~3|", []), true(A == '  é')).
test(earlier_output_counts, (write(ab), format("~tc~5|")), output('ab  c')).
test(newline_only_when_needed, (format("~Na"), format("~N~Nb")), output('a\nb')).
test(a_goal_is_aligned, format("~t~@~4|x", [write(a)]), output('   ax')).
