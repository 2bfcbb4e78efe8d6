% Rebuilds a directory tree from a shell transcript, threading state through a grammar.
:- initialization(main, main).

state(S0, S), [S] --> [S0].

event(["$", "cd", "/"]) --> !, state(_-Sizes, []-Sizes).
event(["$", "cd", ".."]) --> !, state([_|Path]-Sizes, Path-Sizes).
event(["$", "cd", Name]) --> !, state(Path-Sizes, [Name|Path]-Sizes).
event([Text, _]) -->
    { number_string(Size, Text) }, !,
    state(Path-Sizes0, Path-Sizes),
    { findall(Parent, append(_, Parent, Path), Parents), foldl(grow(Size), Parents, Sizes0, Sizes) }.
event(_) --> [].

grow(Size, Reversed, Sizes0, Sizes) :-
    reverse(Reversed, Path),
    (   rb_update(Sizes0, Path, Old, New, Sizes)
    ->  New is Old + Size
    ;   rb_insert(Sizes0, Path, Size, Sizes)
    ).

lines(Lines) :-
    read_line_to_string(user_input, Line),
    (   Line == end_of_file -> Lines = []
    ;   split_string(Line, " ", "", Words), Lines = [Words|Rest], lines(Rest)
    ).

main :-
    lines(Lines), rb_new(Empty),
    phrase(foldl(event, Lines), [[]-Empty], [_-Sizes]),
    forall(rb_in(Path, Size, Sizes),
           ( atomic_list_concat(Path, /, Name), format("~t~D~10| /~w~n", [Size, Name]) )),
    rb_size(Sizes, Count), rb_max(Sizes, Last, _),
    rb_fold([_-S, A, B]>>(S < 50000 -> B is A + S ; B = A), Sizes, 0, Small),
    format("~d directories, the last ~q; the small ones hold ~d~n", [Count, Last, Small]).
