% ISO 13211-1, 6.3.4 and 7.10.5: terms with declared operators.

:- include('data/syntax_cases.txt').

cases(the_later_operator_takes_a_shared_operand, [op(50, fy, pre), op(50, yf, post), op(50, yfx, left), op(50, xfy, right)],
      [ "pre a post" - "pre(post(a))" - "pre a post",
        "(pre a)post" - "post(pre(a))" - "(pre a)post",
        "pre a left b" - "pre(left(a,b))" - "pre a left b",
        "(pre a)left b" - "left(pre(a),b)" - "(pre a)left b",
        "a right b post" - "right(a,post(b))" - "a right b post",
        "(a right b)post" - "post(right(a,b))" - "(a right b)post",
        "a right b left c" - "right(a,left(b,c))" - "a right b left c",
        "(a right b)left c" - "left(right(a,b),c)" - "(a right b)left c",
        "a post post" - "post(post(a))" - "a post post",
        "pre pre a" - "pre(pre(a))" - "pre pre a",
        "a left pre b" - error,
        "a post right b" - error
      ]).

cases(x_forbids_an_equal_priority, [op(50, fx, pre), op(50, xf, post)],
      [ "pre a" - "pre(a)" - "pre a",
        "pre pre a" - error,
        "pre (pre a)" - "pre(pre(a))" - "pre (pre a)",
        "a post post" - error,
        "(a post)post" - "post(post(a))" - "(a post)post",
        "pre a post" - error,
        "pre post" - error,
        "pre (post)" - "pre(post)" - "pre (post)",
        "(pre)post" - "post(pre)" - "(pre)post",
        "pre(a,b)" - "pre(a,b)",
        "pre (a,b)" - "pre(','(a,b))" - "pre (a,b)",
        "pre[a]" - "pre('.'(a,[]))" - "pre[a]",
        "pre{a}" - "pre({}(a))" - "pre{a}",
        "pre -1" - "pre(-1)" - "pre-1",
        "pre 1" - "pre(1)" - "pre 1",
        "f(a)post" - "post(f(a))" - "f(a)post",
        "-1 post" - "post(-1)" - "-1 post"
      ]).

cases(one_name_may_be_prefix_and_postfix, [op(50, fy, both), op(50, yf, both)],
      [ "both a" - "both(a)" - "a both",
        "a both" - "both(a)" - "a both",
        "both a both" - "both(both(a))" - "a both both",
        "both both" - error,
        "both(both)" - "both(both)" - "(both)both"
      ]).

cases(one_name_may_be_prefix_and_infix, [op(50, fy, both), op(50, xfy, both)],
      [ "a both both b" - "both(a,both(b))" - "a both both b",
        "both a both b" - "both(both(a,b))" - "both a both b",
        "both both a" - "both(both(a))" - "both both a",
        "a both both" - error
      ]).

cases(a_number_ends_where_it_cannot_go_on, [op(50, xf, e), op(50, xfy, x), op(50, xfy, bit), op(50, xf, '')],
      [ "1e" - "e(1)" - "1 e",
        "1.0e" - "e(1.0)" - "1.0 e",
        "1e-2" - "-(e(1),2)" - "1 e-2",
        "1.0e- 2" - "-(e(1.0),2)" - "1.0 e-2",
        "1.0e-2" - "0.01",
        "0x y" - "x(0,y)" - "0 x y",
        "0x1" - "1",
        "0bit 1" - "bit(0,1)" - "0 bit 1",
        "0''" - "''(0)" - "0 ''",
        "1''" - "''(1)" - "1 ''"
      ]).

cases(quoted_operators_stay_apart_from_their_operands, [op(50, xfx, 'is in'), op(50, fx, 'no t'), op(50, xf, 'en d')],
      [ "'A' 'is in' 'B'" - "'is in'('A','B')" - "'A' 'is in' 'B'",
        "0 'is in' 1" - "'is in'(0,1)" - "0 'is in' 1",
        "'no t' 'A'" - "'no t'('A')" - "'no t' 'A'",
        "'A' 'en d'" - "'en d'('A')" - "'A' 'en d'",
        "0 'en d'" - "'en d'(0)" - "0 'en d'"
      ]).

cases(solo_characters_may_be_operators, [op(50, xf, !), op(50, fy, ;)],
      [ "3!" - "!(3)" - "3!",
        "(!)!" - "!(!)" - "(!)!",
        ";a" - ";(a)" - ";a",
        "; ;a" - ";(;(a))" - ";;a",
        "[!]" - "'.'(!,[])" - "[!]"
      ]).

cases(a_dot_operator_makes_lists, [op(50, xfy, '.')],
      [ "a.b" - "'.'(a,b)" - "[a|b]",
        "a.b.[]" - "'.'(a,'.'(b,[]))" - "[a,b]",
        "1 .2" - "'.'(1,2)" - "[1|2]",
        "1.2.3" - "'.'(1.2,3)" - "[1.2|3]",
        "a. b" - "a"
      ]).

cases(a_bar_may_be_an_infix_operator, [op(1105, xfy, '|')],
      [ "a|b" - "'|'(a,b)" - "a | b",
        "a,b|c;d" - "'|'(','(a,b),;(c,d))" - "a,b | c;d",
        "[a|b]" - "'.'(a,b)" - "[a|b]",
        "[(a|b)]" - "'.'('|'(a,b),[])" - "[(a | b)]",
        "f(a|b)" - error,
        "{a|b}" - "{}('|'(a,b))" - "{a | b}"
      ]).

cases(an_undeclared_bar_is_no_operator, [op(0, xfy, '|')],
      [ "a|b" - error,
        "f((a|b))" - error,
        "{a|b}" - error
      ]).

cases(a_minus_sign_needs_no_prefix_operator, [op(0, fy, -)],
      [ "-1" - "-1",
        "- 1" - "-1",
        "-a" - error,
        "-(a)" - "-(a)",
        "-(1)" - "-(1)"
      ]).
