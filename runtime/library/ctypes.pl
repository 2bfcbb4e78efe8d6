% Character classes under their Quintus names.

:- module(ctypes,
          [ is_alnum/1, is_alpha/1, is_ascii/1, is_cntrl/1, is_csym/1,
            is_csymf/1, is_digit/1, is_digit/3, is_endfile/1, is_endline/1,
            is_graph/1, is_lower/1, is_newline/1, is_newpage/1, is_paren/2,
            is_period/1, is_print/1, is_punct/1, is_quote/1, is_space/1,
            is_upper/1, is_white/1, to_lower/2, to_upper/2, upper_lower/2
          ]).

%!  is_alnum(?Code)
%   Code is a letter or digit.
is_alnum(Code) :-
    code_type(Code, alnum).

%!  is_alpha(?Code)
%   Code is a letter.
is_alpha(Code) :-
    code_type(Code, csymf),
    \+ code_type(Code, punct).

%!  is_ascii(?Code)
%   Code is an ASCII character.
is_ascii(Code) :-
    code_type(Code, ascii).

%!  is_cntrl(?Code)
%   Code is a control character.
is_cntrl(Code) :-
    code_type(Code, cntrl).

%!  is_csym(?Code)
%   Code is a letter, digit or underscore.
is_csym(Code) :-
    code_type(Code, csym).

%!  is_csymf(?Code)
%   Code is a letter or underscore.
is_csymf(Code) :-
    code_type(Code, csymf).

%!  is_digit(?Code)
%   Code is a decimal digit.
is_digit(Code) :-
    code_type(Code, digit).

%!  is_graph(?Code)
%   Code is a visible character.
is_graph(Code) :-
    code_type(Code, graph).

%!  is_lower(?Code)
%   Code is a lower-case letter.
is_lower(Code) :-
    code_type(Code, lower).

%!  is_period(?Code)
%   Code is a character that ends a sentence.
is_period(Code) :-
    code_type(Code, period).

%!  is_print(?Code)
%   Code is a visible character.
is_print(Code) :-
    code_type(Code, graph).

%!  is_punct(?Code)
%   Code is a punctuation character.
is_punct(Code) :-
    code_type(Code, punct).

%!  is_quote(?Code)
%   Code is a quotation mark.
is_quote(Code) :-
    code_type(Code, quote).

%!  is_space(?Code)
%   Code is a layout character.
is_space(Code) :-
    code_type(Code, space).

%!  is_upper(?Code)
%   Code is an upper-case letter.
is_upper(Code) :-
    code_type(Code, upper).

%!  is_white(?Code)
%   Code is a space or tab.
is_white(Code) :-
    code_type(Code, white).

%!  is_endfile(?Code)
%   Code marks the end of a file.
is_endfile(Code) :-
    Code = -1.

%!  is_endline(?Code)
%   Code ends a line.
is_endline(Code) :-
    between(10, 13, Code).

%!  is_newline(?Code)
%   Code is a newline.
is_newline(Code) :-
    Code = 0'\n.

%!  is_newpage(?Code)
%   Code is a form feed.
is_newpage(Code) :-
    Code = 0'\f.

%!  is_paren(?Open, ?Close)
%   Open and Close are matching brackets.
is_paren(Open, Close) :-
    member([Open, Close], [`()`, `[]`, `{}`]).

%!  is_digit(?Code, +Base, ?Weight)
%   Code is the digit of this Weight in Base.
is_digit(Code, Base, Weight) :-
    (   nonvar(Code)
    ->  to_lower(Code, Lower),
        once(nth0(Weight, `0123456789abcdefghijklmnopqrstuvwxyz`, Lower))
    ;   nth0(Weight, `0123456789abcdefghijklmnopqrstuvwxyz`, Code)
    ),
    Weight < Base.

%!  to_lower(?Code, ?Lower)
%   Lower is the lower case of Code, or Code if it has none.
to_lower(Code, Lower) :-
    (   nonvar(Code)
    ->  convert(downcase_atom, Code, Lower)
    ;   convert(upcase_atom, Lower, Code)
    ).

%!  to_upper(?Code, ?Upper)
%   Upper is the upper case of Code, or Code if it has none.
to_upper(Code, Upper) :-
    (   nonvar(Code)
    ->  convert(upcase_atom, Code, Upper)
    ;   convert(downcase_atom, Upper, Code)
    ).

%!  upper_lower(?Upper, ?Lower)
%   Upper and Lower are the two cases of one letter.
upper_lower(Upper, Lower) :-
    (   var(Lower)
    ->  is_upper(Upper),
        to_lower(Upper, Lower)
    ;   is_lower(Lower),
        to_upper(Lower, Upper)
    ).

convert(Change, From, To) :-
    (   integer(From)
    ->  char_code(Char, From)
    ;   Char = From
    ),
    call(Change, Char, Changed),
    atom_codes(Changed, [To|_]).
