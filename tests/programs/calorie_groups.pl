% Sums blank-line-separated groups of numbers from standard input.
:- initialization(main, main).

main :-
    read_groups(Groups),
    maplist(sum_list, Groups, Totals),
    max_list(Totals, Best),
    nth1(Index, Totals, Best),
    format("Group ~d carries the most: ~D~n", [Index, Best]),
    sort(0, @>=, Totals, [A, B, C|_]),
    Top is A + B + C,
    format("The top three carry ~D~n", Top).

read_groups([Group|Groups]) :-
    read_group(Group, End),
    (   End == end_of_file
    ->  Groups = []
    ;   read_groups(Groups)
    ).

read_group(Group, End) :-
    read_line_to_string(user_input, Line),
    (   memberchk(Line, [end_of_file, ""])
    ->  Group = [], End = Line
    ;   number_string(N, Line),
        Group = [N|Rest],
        read_group(Rest, End)
    ).
