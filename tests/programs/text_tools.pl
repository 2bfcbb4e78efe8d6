% Searching and rewriting atoms and strings.
:- initialization(main, main).

palindrome(Atom) :- atom_chars(Atom, Chars), reverse(Chars, Chars).

longest_palindrome(Atom, Part) :-
    aggregate_all(max(L, S), (sub_atom(Atom, _, L, _, S), palindrome(S)), max(_, Part)).

replace_all(Old, New, In, Out) :-
    atomic_list_concat(Parts, Old, In), atomic_list_concat(Parts, New, Out).

capitalise(Word, Capital) :-
    sub_atom(Word, 0, 1, After, First), sub_atom(Word, 1, After, 0, Rest),
    upcase_atom(First, Upper), atom_concat(Upper, Rest, Capital).

camel(Snake, Camel) :-
    atomic_list_concat([First|Words], '_', Snake),
    maplist(capitalise, Words, Capitals),
    atomic_list_concat([First|Capitals], Camel).

wrap([], _, Line, [Line]).
wrap([Word|Words], Width, Line, Lines) :-
    atomics_to_string([Line, " ", Word], Longer),
    (   string_length(Longer, N), N =< Width
    ->  wrap(Words, Width, Longer, Lines)
    ;   Lines = [Line|Rest], wrap(Words, Width, Word, Rest)
    ).

atomics_to_string(Parts, String) :- foldl([P, S0, S]>>string_concat(S0, P, S), Parts, "", String).

show(Goal) :- ( call(Goal) -> print(Goal) ; write(no) ), nl.

main :-
    show(longest_palindrome(bananarama, _)),
    show(replace_all(', ', ' & ', 'salt, oil, rice', _)),
    show(camel(read_next_line, _)),
    show(normalize_space(atom(_), '  far   too  wide ')),
    show(split_string("/usr//lib/", "/", "", _)),
    show(split_string(" k = v ", "=", " ", _)),
    show(atom_number('0x1F', _)),
    show(atom_number('12 apples', _)),
    show(term_to_atom(_, 'point(1, "two", [3.0])')),
    show(term_string(1 - (2 - 'X'), _)),
    show(sub_atom_icasechk('Hello', _, ll)),
    show(file_name_extension(_, _, 'notes.tar.gz')),
    show(name(_, `007`)),
    show(string_concat(abc, "def", _)),
    split_string("a long line is folded so that no row is wider than the page", " ", "", [W|Ws]),
    wrap(Ws, 18, W, Lines),
    forall(member(Line, Lines), format("|~t~s~t~21||~n", [Line])).
