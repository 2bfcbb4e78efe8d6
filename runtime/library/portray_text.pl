% Printing lists of character codes as text, through user:portray/1.

:- module(portray_text, [portray_text/1, set_portray_text/2, set_portray_text/3]).

:- dynamic
    changed/2,                  % Key, Value
    hook/1.                     % The reference of the portray/1 clause

%!  portray_text(+Enabled)
%   Makes print/1 show a list of printable codes between back quotes, or stops that.
portray_text(Enabled) :-
    set_portray_text(enabled, Enabled).

%!  set_portray_text(+Key, +Value)
%!  set_portray_text(+Key, ?Old, +New)
%   Sets `enabled`, the `min_length` of a list that is shown as text, or the length at which an `ellipsis` shortens it.
set_portray_text(Key, Value) :-
    set_portray_text(Key, _, Value).

set_portray_text(Key, Old, New) :-
    must_be(oneof([enabled, min_length, ellipsis]), Key),
    setting(Key, Old),
    default(Key, Type, _),
    must_be(Type, New),
    retractall(changed(Key, _)),
    assertz(changed(Key, New)),
    (   hook(_)
    ->  true
    ;   dynamic(user:portray/1),
        assertz((user:portray(Term) :- portray_text:show(Term)), Hook),
        assertz(hook(Hook))
    ).

default(enabled, boolean, true).
default(min_length, nonneg, 3).
default(ellipsis, nonneg, 30).

setting(Key, Value) :-
    (   changed(Key, Changed)
    ->  Value = Changed
    ;   default(Key, _, Value)
    ).

show(Term) :-
    setting(enabled, true),
    text_prefix(Term, Codes, Tail),
    length(Codes, Length),
    setting(min_length, Least),
    Length >= max(1, Least),
    shortened(Codes, Length, Shown),
    put_char('`'),
    maplist(put_escaped, Shown),
    (   Tail == []
    ->  true
    ;   format('|~w', [Tail])
    ),
    put_char('`').

text_prefix(List, Codes, Tail) :-
    (   ( var(List) ; List == [] )
    ->  Codes = [],
        Tail = List
    ;   List = [Code|Rest],
        integer(Code),
        ( between(32, 126, Code) -> true ; memberchk(Code, [9, 10, 13]) ),
        Codes = [Code|More],
        text_prefix(Rest, More, Tail)
    ).

shortened(Codes, Length, Shown) :-
    setting(ellipsis, Most),
    (   Length > Most
    ->  Back is min(5, Most),
        Front is Most - Back,
        length(First, Front),
        length(Last, Back),
        append(First, _, Codes),
        once(append(_, Last, Codes)),
        append([First, `...`, Last], Shown)
    ;   Shown = Codes
    ).

put_escaped(Code) :-
    (   memberchk(Code-Letter, [9-t, 10-n, 13-r, 92-(\), 96-'`'])
    ->  format('\\~w', [Letter])
    ;   put_code(Code)
    ).
