% Reads queries from standard input and answers them like a small top level.
:- initialization(main, main).

capital(peru, lima).
capital(kenya, nairobi).
capital(nepal, kathmandu).

answer(Goal, []) :- !, ( Goal -> writeln(yes) ; writeln(no) ).
answer(Goal, Names) :-
    findall(Names, Goal, Answers),
    (   Answers == []
    ->  writeln(no)
    ;   forall(member(Answer, Answers),
               ( maplist([N=V, S]>>format(string(S), "~w = ~q", [N, V]), Answer, Parts),
                 atomic_list_concat(Parts, ', ', Line), writeln(Line) ))
    ).

main :-
    prompt(_, ''),
    repeat,
    catch(read_term(user_input, Goal, [variable_names(Names)]),
          error(syntax_error(What), _),
          ( format("syntax error: ~w~n", [What]), fail )),
    (   Goal == end_of_file
    ->  !
    ;   write('?- '), write_term(Goal, [variable_names(Names), quoted(true)]), nl,
        catch(answer(Goal, Names), error(Formal, _), (print(Formal), nl)),
        fail
    ).
