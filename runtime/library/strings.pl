% Text as lines: splitting, indenting and filling in templates.

:- module(strings,
          [ dedent_lines/3, indent_lines/3, indent_lines/4,
            interpolate_string/4, string_lines/2
          ]).

:- meta_predicate(indent_lines(1, +, +, -)).
:- meta_predicate(interpolate_string(:, -, +, +)).

%!  string_lines(?String, ?Lines)
%   String is Lines, each ended by a newline; the last newline is optional.
string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines),
        append(Lines, [""], Parts),
        join_lines(Parts, String)
    ;   split_string(String, "\n", "", Parts),
        (   append(Ended, [""], Parts),
            Lines = Ended
        ->  true
        ;   Lines = Parts
        )
    ).

join_lines(Lines, String) :-
    atomic_list_concat(Lines, '\n', Atom),
    atom_string(Atom, String).

%!  indent_lines(+Prefix, +In, -Out)
%   Out is In with Prefix before each line that is not blank.
indent_lines(Prefix, In, Out) :-
    indent_lines(has_text, Prefix, In, Out).

has_text(Line) :-
    \+ split_string(Line, "", " \t", [""]).

%!  indent_lines(:Filter, +Prefix, +In, -Out)
%   Out is In with Prefix before each line that satisfies Filter.
indent_lines(Filter, Prefix, In, Out) :-
    string_lines(In, Lines),
    maplist(indent(Filter, Prefix), Lines, Indented),
    (   sub_string(In, _, 1, 0, "\n")
    ->  string_lines(Out, Indented)
    ;   join_lines(Indented, Out)
    ).

indent(Filter, Prefix, Line, Indented) :-
    (   call(Filter, Line)
    ->  string_concat(Prefix, Line, Indented)
    ;   Indented = Line
    ).

%!  dedent_lines(+In, -Out, +Options)
%   Out is In without the margin that its lines share; the options are tab(Width) and chars(Margin).
dedent_lines(In, Out, Options) :-
    option(tab(Tab), Options, 0),
    option(chars(Given), Options, [' ', '\t']),
    must_be(list, Given),
    text_to_string(Given, Text),
    string_codes(Text, Blanks),
    split_string(In, "\n", "", Lines),
    maplist(split_margin(Blanks, Tab), Lines, Split),
    findall(Margin, member(Margin-[_|_], Split), Margins),
    (   Margins = [First|Others]
    ->  foldl(common_prefix, Others, First, Common)
    ;   Common = []
    ),
    maplist(dedent(Common), Split, Dedented),
    join_lines(Dedented, Out).

split_margin(Blanks, Tab, Line, Margin-Text) :-
    string_codes(Line, Codes),
    margin(Codes, Blanks, Tab, 0, Margin, Text).

margin(Codes, Blanks, Tab, Column, Margin, Text) :-
    (   Codes = [0'\t|Rest],
        Tab > 0
    ->  Next is Column + 1,
        Margin = [0'\s|More],
        (   Next mod Tab =:= 0
        ->  margin(Rest, Blanks, Tab, Next, More, Text)
        ;   margin(Codes, Blanks, Tab, Next, More, Text)
        )
    ;   Codes = [Code|Rest],
        memberchk(Code, Blanks)
    ->  Next is Column + 1,
        Margin = [Code|More],
        margin(Rest, Blanks, Tab, Next, More, Text)
    ;   Margin = [],
        Text = Codes
    ).

common_prefix(Xs, Ys, Common) :-
    (   Xs = [X|Xs1],
        Ys = [X|Ys1]
    ->  Common = [X|More],
        common_prefix(Xs1, Ys1, More)
    ;   Common = []
    ).

dedent(Common, Margin-Text, Line) :-
    (   Text == []
    ->  Line = ""
    ;   append(Common, Kept, Margin),
        append(Kept, Text, Codes),
        string_codes(Line, Codes)
    ).

%!  interpolate_string(:In, -Out, +Map, +Options)
%   Out is In with each {Name} replaced by its value in Map, a list of Name=Value; the option goals(true) also replaces {@Goal} by its output.
interpolate_string(Qualified, Out, Map, Options) :-
    strip_module(Qualified, Module, In),
    option(goals(Goals), Options, false),
    string_codes(In, Codes),
    with_output_to(string(Out), fill(Codes, Map, Goals, Module)).

fill([], _, _, _).
fill([Code|Codes], Map, Goals, Module) :-
    (   Code == 0'{,
        prolog_var_name(Name, Codes, [0'}|Rest])
    ->  (   memberchk(Name=Value, Map)
        ->  write(Value)
        ;   existence_error(template_var, Name)
        )
    ;   Code == 0'{,
        Goals == true,
        Codes = [0'@|Inside],
        append(Text, [0'}|Rest], Inside),
        catch(read_term_from_codes(Text, Goal, [variable_names(Names)]),
              error(syntax_error(_), _),
              fail)
    ->  maplist(bind_name(Map), Names),
        ignore(Module:Goal)
    ;   put_code(Code),
        Rest = Codes
    ),
    fill(Rest, Map, Goals, Module).

bind_name(Map, Binding) :-
    ignore(memberchk(Binding, Map)).
