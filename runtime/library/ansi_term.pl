% Coloured text, on a terminal that understands ANSI escapes.

:- module(ansi_term, [ansi_format/3]).

:- meta_predicate ansi_format(+, +, :).

%!  ansi_format(+Attributes, +Format, :Arguments)
%   Like format/2, but on a terminal with attributes such as `bold`, `fg(red)` and `bg(blue)`.
ansi_format(Attributes, Format, Arguments) :-
    current_output(Stream),
    (   stream_property(Stream, tty(true)),
        flatten(Attributes, List),
        convlist(parameter, List, [First|Rest])
    ->  atomic_list_concat([First|Rest], ;, Parameters),
        format('\e[~wm~@\e[0m', [Parameters, format(Format, Arguments)])
    ;   format(Format, Arguments)
    ).

parameter(Attribute, Parameter) :-
    must_be(ground, Attribute),
    (   nth0(Parameter, [reset, bold, faint, italic, underline, blink(slow), blink(rapid), negative, conceal,
                         crossed_out], Attribute)
    ->  true
    ;   Attribute =.. [Plane|Colour],
        memberchk(Plane-Base, [fg-30, bg-40, hfg-90, hbg-100, fg8-30, bg8-40]),
        colour(Colour, Base, Parameter)
    ).

colour([Name], Base, Parameter) :-
    nth0(Offset, [black, red, green, yellow, blue, magenta, cyan, white, extended, default], Name),
    !,
    Parameter is Base + Offset.
colour(Numbers, Base, Parameter) :-
    maplist(integer, Numbers),
    length(Numbers, Count),
    memberchk(Count-Mode, [1-5, 3-2]),
    Extended is Base + 8,
    atomic_list_concat([Extended, Mode|Numbers], ;, Parameter).
