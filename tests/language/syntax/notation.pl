% SWI-Prolog's syntax. Each case is read and written again, and is one of:
%
%   Text - error(Message)        reading it is this syntax error
%   Text - Canonical - Quoted    what write_canonical/1 and writeq/1 then write
%   Text - Written               the same, when the two agree

test(Name, Goal, Expected) :-
    cases(Behaviour, Cases),
    member(Case, Cases),
    once(case_test(Case, Text, Goal, Expected)),
    atomic_list_concat([Behaviour, ': ', Text], Name).

case_test(Text - error(Message), Text, term_string(_, Text), error(syntax_error(Message))).
case_test(Text - Canonical - Quoted, Text, rewrite(Text), output(Output)) :-
    atomic_list_concat([Canonical, '\n', Quoted], Output).
case_test(Text - Written, Text, Goal, Expected) :-
    case_test(Text - Written - Written, Text, Goal, Expected).

rewrite(Text) :-
    term_string(Term, Text),
    write_canonical(Term),
    nl,
    writeq(Term).

cases(digits_may_be_grouped,
      [ "1_000_000" - "1000000",
        "1 000 000" - "1000000",
        "0xFF_FF" - "65535",
        "1__0" - error(operator_expected),
        "1  0" - error(operator_expected),
        "1_a" - error(operator_expected)
      ]).

cases(integers_have_a_radix_or_are_character_codes,
      [ "16'FF" - "255",
        "36'z" - "35",
        "0b101" - "5",
        "0o17" - "15",
        "0'a" - "97",
        "0''" - "39",
        "0'''" - "39",
        "0'\\e" - "27",
        "0'\\s" - "32",
        "0'\\u00e9" - "233",
        "0xg" - error(illegal_number),
        "123456789012345678901234567890" - "123456789012345678901234567890",
        "-9223372036854775808" - "-9223372036854775808"
      ]).

cases(rationals_are_normalised,
      [ "2r4" - "1r2",
        "-1r3" - "-1r3",
        "4r2" - "2",
        "1r0" - error(illegal_number)
      ]).

cases(floats_have_the_fewest_digits,
      [ "1e10" - "10000000000.0",
        "1E10" - "10000000000.0",
        "1e15" - "1.0e+15",
        "1.0e-4" - "0.0001",
        "1.0e-5" - "1.0e-5",
        "0.1e1" - "1.0",
        "1.2345678901234567e15" - "1234567890123456.8",
        "123456789012345678.0" - "1.2345678901234568e+17",
        "-0.0" - "-0.0",
        "1.0Inf" - "1.0Inf",
        "-1.0Inf" - "-1.0Inf",
        "1.5NaN" - "1.5NaN",
        "1e400" - error(float_overflow),
        "1e-400" - "0.0"
      ]).

cases(escapes_go_beyond_the_standard,
      [ "'\\e\\s'" - "'\\x1B\\ '",
        "'\\u0041\\U00000042'" - "'AB'",
        "'\\101'" - "'A'",
        "'\\x41'" - "'A'",
        "'a\\c   b'" - "ab",
        "'\\0\\'" - "'\\x0\\'",
        "'\\z'" - error(undefined_char_escape(z)),
        "'\\u00e'" - error('Illegal \\u or \\U sequence'),
        "'\\x110000\\'" - error('Illegal character code')
      ]).

cases(quotes_make_strings_and_codes,
      [ "\"a\"\"b\"" - "\"a\\\"b\"",
        "\"it's\"" - "\"it's\"",
        "'say \"x\"'" - "'say \"x\"'",
        "'it''s'" - "'it\\'s'",
        "`abc`" - "[97,98,99]",
        "\"abc" - error(end_of_file_in_quoted('"'))
      ]).

cases(block_comments_nest,
      [ "/* a /* b */ c */ d" - "d",
        "/* a /* b */ d" - error(end_of_file_in_block_comment)
      ]).

cases(a_minus_sign_must_touch_its_number,
      [ "-1" - "-1",
        "- 1" - "-(1)" - "- 1",
        "-(1)" - "-(1)" - "- 1",
        "- -1" - "-(-1)" - "- -1",
        "-(-(1))" - "-(-(1))" - "- - 1",
        "+1" - "+(1)" - "+1",
        "1 -1" - "-(1,1)" - "1-1",
        "1 - -1" - "-(1,-1)" - "1- -1",
        "-1^2" - "^(-1,2)" - "-1^2",
        "-(1)^2" - "^(-(1),2)" - "(- 1)^2",
        "- 1^2" - "-(^(1,2))" - "- 1^2"
      ]).

cases(an_operator_may_be_a_bare_atom,
      [ "- = -" - "=(-,-)" - "(-)=(-)",
        "* = *" - "=(*,*)" - "(*)=(*)",
        "a = dynamic" - "=(a,dynamic)" - "a=(dynamic)",
        "\\+ , a" - "','(\\+,a)" - "(\\+),a",
        "f(:-, dynamic)" - "f(:-,dynamic)",
        "[-|-]" - "[-|-]",
        "{-}" - "{}(-)" - "{-}",
        "- - -" - "-(-(-))" - "- - (-)",
        "- * 1" - "*(-,1)" - "(-)*1",
        "is is is" - "is(is,is)" - "(is)is(is)"
      ]).

cases(priorities_still_bind_operands,
      [ "a = b = c" - error(operator_clash),
        "2** -a" - error(operator_clash),
        "a = \\+ b" - error(operator_clash),
        ":- :- a" - error(operator_clash),
        "a =" - error(operator_balance)
      ]).

cases(arguments_may_have_any_priority,
      [ "f(a:-b)" - "f(:-(a,b))" - "f((a:-b))",
        "f(a:-b,c)" - "f(:-(a,b),c)" - "f((a:-b),c)",
        "f(:- a)" - "f(:-(a))" - "f((:-a))",
        "[a:-b,c]" - "[:-(a,b),c]" - "[(a:-b),c]",
        "[a|b:-c]" - "[a|:-(b,c)]" - "[a|(b:-c)]",
        "f(dynamic a)" - "f(dynamic(a))" - "f((dynamic a))",
        "f(a|b)" - "f('|'(a,b))" - "f((a|b))"
      ]).

cases(a_bar_is_an_operator,
      [ "(a|b)" - "'|'(a,b)" - "a|b",
        "{a,b|c}" - "{}('|'(','(a,b),c))" - "{a,b|c}",
        "[a|b|c]" - error(list_rest),
        "f(|)" - error(quoted_punctuation)
      ]).

cases(needless_quotes_disarm_an_operator,
      [ "a '=' b" - error(operator_expected),
        "'-' a" - error(operator_expected),
        "a ',' b" - "','(a,b)" - "a,b"
      ]).

cases(compounds_may_be_empty_or_oddly_named,
      [ "f()" - "f()",
        "f( )" - "f()",
        "{}(a)" - "{}(a)" - "{a}",
        "{}(a,b)" - "{}(a,b)",
        "[](a)" - "[](a)",
        "'[|]'(a,b)" - "[a|b]",
        "''(a)" - "''(a)",
        "foo (a)" - error(operator_expected),
        "X(a)" - error(operator_expected)
      ]).

cases(spaces_appear_only_where_needed,
      [ "a- - -1" - "-(a,-(-1))" - "a- - -1",
        "a= -b" - "=(a,-(b))" - "a= -b",
        "-(-(a))" - "-(-(a))" - "- -a",
        "-(3*4)" - "-(*(3,4))" - "- (3*4)",
        "\\+ (a,b)" - "\\+(','(a,b))" - "\\+ (a,b)",
        "\\+ [a]" - "\\+([a])" - "\\+[a]",
        "\\+ {a}" - "\\+({}(a))" - "\\+ {a}",
        "a mod (b,c)" - "mod(a,','(b,c))" - "a mod (b,c)",
        "(a,b) mod c" - "mod(','(a,b),c)" - "(a,b)mod c",
        "'A' is 'B'" - "is('A','B')" - "'A'is'B'",
        "1 rdiv 2" - "rdiv(1,2)" - "1 rdiv 2",
        "a:b:c" - ":(a,:(b,c))" - "a:b:c",
        "a:-b,c;d->e" - ":-(a,;(','(b,c),->(d,e)))" - "a:-b,c;d->e",
        ":- dynamic a/1" - ":-(dynamic(/(a,1)))" - ":-dynamic a/1",
        "a=>b" - "=>(a,b)" - "a=>b"
      ]).

cases(numbered_variables_print_as_letters,
      [ "'$VAR'(1)" - "'$VAR'(1)" - "B",
        "'$VAR'(27)" - "'$VAR'(27)" - "B1",
        "'$VAR'('Foo')" - "'$VAR'('Foo')" - "Foo",
        "'$VAR'(foo)" - "'$VAR'(foo)"
      ]).

cases(brackets_must_match,
      [ "f(a" - error(operator_expected),
        "f(a))" - error(cannot_start_term),
        "[a)" - error(cannot_start_term),
        "f(a,)" - error(cannot_start_term),
        "f(" - error(end_of_clause),
        "a b" - error(operator_expected)
      ]).
