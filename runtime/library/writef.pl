% Edinburgh formatted output. A directive that has no argument left, or that is
% not known, is written as it stands.

:- module(writef, [swritef/2, swritef/3, writef/1, writef/2]).

%!  writef(+Format)
%   Writes Format, interpreting its backslash escapes.
writef(Format) :-
    writef(Format, []).

%!  writef(+Format, +Arguments)
%   Writes Format with %w, %d, %p, %q, %s, %n, %r, %Nl, %Nr and %Nc filled from Arguments.
writef(Format, Arguments) :-
    text_to_string(Format, String),
    string_codes(String, Codes),
    emit(Codes, Arguments).

%!  swritef(-String, +Format)
%   String is what writef/1 writes.
swritef(String, Format) :-
    swritef(String, Format, []).

%!  swritef(-String, +Format, +Arguments)
%   String is what writef/2 writes.
swritef(String, Format, Arguments) :-
    with_output_to(string(String), writef(Format, Arguments)).

emit([], _).
emit([Code|Codes], Arguments) :-
    (   Code == 0'%,
        directive(Action, Arguments, Left, Codes, Rest)
    ->  call(Action),
        emit(Rest, Left)
    ;   Code == 0'\\,
        escape(Meant, Codes, Rest)
    ->  put_code(Meant),
        emit(Rest, Arguments)
    ;   put_code(Code),
        emit(Codes, Arguments)
    ).

directive(write(X), [X|Xs], Xs) --> `w`.
directive(displayq(X), [X|Xs], Xs) --> `d`.
directive(print(X), [X|Xs], Xs) --> `p`.
directive(writeq(X), [X|Xs], Xs) --> `q`.
directive(format('~s', [X]), [X|Xs], Xs) --> `s`, { is_list(X) }.
directive(put_code(X), [X|Xs], Xs) --> `n`.
directive(forall(between(1, N, _), write(X)), [X, N|Xs], Xs) --> `r`.
directive(flush_output, Xs, Xs) --> `f`.
directive(padded(Side, Width, X), [X|Xs], Xs) -->
    small_number(Width),
    [Letter],
    { to_lower(Letter, Side),
      memberchk(Side, `lrc`)
    }.

escape(0'\n) --> `n`.
escape(0'\n) --> `l`.
escape(0'\r) --> `r`.
escape(0'\t) --> `t`.
escape(0'%) --> `%`.
escape(0'\\) --> `\\`.
escape(Code) --> small_number(Code).

% One to three digits.
small_number(N) -->
    { member(Digits, [[_, _, _], [_, _], [_]]) },
    sequence(digit, Digits),
    !,
    { number_codes(N, Digits) }.

% A padded side gets at least one space, so that columns never touch.
padded(Side, Width, Term) :-
    format(string(Text), '~w', [Term]),
    string_length(Text, Length),
    Spare is Width - Length,
    margins(Side, Spare, Before, After),
    tab(Before),
    write(Text),
    tab(After).

margins(0'l, Spare, 0, max(1, Spare)).
margins(0'r, Spare, max(1, Spare), 0).
margins(0'c, Spare, max(1, Spare - Spare // 2), max(1, Spare // 2)).
