% Option lists. An option is written Name(Value) or Name=Value; the first form
% wins when a list has both.

:- module(swi_option,
          [ merge_options/3, meta_options/3, option/2, option/3,
            select_option/3, select_option/4
          ]).

:- meta_predicate(meta_options(1, :, -)).

%!  option(?Option, +Options)
%   Option unifies with the first option of its name in Options.
option(Option, Options) :-
    need_list(Options, option(Option, Options)),
    find(Option, Options, Found),
    Option = Found.

%!  option(?Option, +Options, +Default)
%   Like option/2, but the value is Default if Options has no such option.
option(Option, Options, Default) :-
    need_list(Options, option(Option, Options, Default)),
    (   find(Option, Options, Found)
    ->  Option = Found
    ;   arg(1, Option, Default)
    ).

need_list(Options, Goal) :-
    (   is_list(Options)
    ->  true
    ;   '$no_matching_rule'(swi_option:Goal)
    ).

find(Option, Options, Found) :-
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   memberchk(Found, Options)
    ->  true
    ;   Arity =:= 1,
        arg(1, Found, Value),
        memberchk(Name=Value, Options)
    ).

%!  select_option(?Option, +Options, -Rest)
%   Like option/2, and Rest holds the other options.
select_option(Option, Options, Rest) :-
    need_list(Options, select_option(Option, Options, Rest)),
    take(Option, Options, Found, Others),
    Option = Found,
    Rest = Others.

%!  select_option(?Option, +Options, -Rest, +Default)
%   Like option/3, and Rest holds the other options.
select_option(Option, Options, Rest, Default) :-
    need_list(Options, select_option(Option, Options, Rest, Default)),
    (   take(Option, Options, Found, Others)
    ->  Option = Found,
        Rest = Others
    ;   Rest = Options,
        arg(1, Option, Default)
    ).

take(Option, Options, Found, Rest) :-
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   selectchk(Found, Options, Rest)
    ->  true
    ;   Arity =:= 1,
        arg(1, Found, Value),
        selectchk(Name=Value, Options, Rest)
    ).

%!  merge_options(+New, +Old, -Merged)
%   Merged holds the options of New, and those of Old that New does not replace.
merge_options(New, Old, Merged) :-
    maplist(canonical, New, New1),
    maplist(canonical, Old, Old1),
    (   New1 == []
    ->  Merged = Old1
    ;   Old1 == []
    ->  Merged = New1
    ;   sort(New1, New2),
        sort(Old1, Old2),
        override(New2, Old2, Merged)
    ).

canonical(Option, Canonical) :-
    (   Option = (Name=Value)
    ->  Canonical =.. [Name, Value]
    ;   Canonical = Option
    ).

override([], Old, Old).
override([N|New], Old, Merged) :-
    (   Old = [O|Older]
    ->  functor(N, NewName, _),
        functor(O, OldName, _),
        (   NewName == OldName
        ->  Merged = [N|More],
            override(New, Older, More)
        ;   NewName @< OldName
        ->  Merged = [N|More],
            override(New, Old, More)
        ;   Merged = [O|More],
            override([N|New], Older, More)
        )
    ;   Merged = [N|New]
    ).

%!  meta_options(:IsMeta, :Options0, -Options)
%   Options is Options0 with a module on the values whose name satisfies IsMeta.
meta_options(IsMeta, Qualified, Options) :-
    strip_module(Qualified, Module, Options0),
    maplist(qualify(IsMeta, Module), Options0, Options).

qualify(IsMeta, Module, Option0, Option) :-
    (   Option0 = (Name=Value),
        call(IsMeta, Name)
    ->  Option = (Name=(Module:Value))
    ;   Option0 =.. [Name, Value],
        call(IsMeta, Name)
    ->  Option =.. [Name, Module:Value]
    ;   Option = Option0
    ).
