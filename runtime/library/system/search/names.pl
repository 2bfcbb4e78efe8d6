% Names for the variables of a derivation, taken from the source where it can still be read.

:- module('$names', [clause_names/3, clause_text/3, live_names/6, term_text/3, goal_text/3, equation_text/3]).

:- dynamic is_read/1, written/3.        % File; Line, File, Clause-Names

% Names are Name = Variable for the variables of a fresh copy of a clause.
clause_names(Home, clause(Head, Body, _, Source), Names) :-
    (   ground(Head-Body)
    ->  Names = []
    ;   Source = File:Line,
        read_once(File, Home),
        written(Line, File, Clause-Names),
        Clause =@= (Head :- Body)
    ->  Clause = (Head :- Body)
    ;   term_variables(Head-Body, Variables),
        foldl(lettered, Variables, Names, 0, _)
    ).

lettered(Variable, Name = Variable, Number, Next) :-
    format(atom(Name), '~W', ['$VAR'(Number), [numbervars(true)]]),
    Next is Number + 1.

read_once(File, Module) :-
    (   is_read(File)
    ->  true
    ;   assertz(is_read(File)),
        exists_file(File)
    ->  catch(setup_call_cleanup(open(File, read, Stream), read_all(Stream, File, Module), close(Stream)),
              error(_, _),
              true)
    ;   true
    ).

read_all(Stream, File, Module) :-
    repeat,
    read_term(Stream, Term, [module(Module), variable_names(Names), term_position(Place), syntax_errors(quiet)]),
    (   Term == end_of_file
    ->  !
    ;   Names \== [],
        callable(Term),
        stream_position_data(line_count, Place, Line),
        as_clause(Term, Clause),
        assertz(written(Line, File, Clause-Names)),
        fail
    ).

as_clause(Term, Clause) :-
    (   Term = (_ --> _)
    ->  catch(dcg_translate_rule(Term, Translated), error(_, _), fail),
        as_clause(Translated, Clause)
    ;   Term = (_ :- _)
    ->  Clause = Term
    ;   Clause = (Term :- true)
    ).

clause_text(clause(Head, Body, _, Source), Names, Text) :-
    ( Body == true -> Clause = Head ; Clause = (Head :- Body) ),
    live_names(Clause, Names, 1, All, _, _),
    written_as(Clause, All, 1200, Written),
    (   Source = Path:Line
    ->  file_base_name(Path, File),
        format(string(Text), '~w:~d: ~w.', [File, Line, Written])
    ;   format(string(Text), '~w.', [Written])
    ).

% Names has one name for each variable of Term and of the Old names' values: the first that it has among Old, or else a
% new one, numbered from Count. Changed are those of Old that are bound now, or the same as an earlier one.
live_names(Term, Old, Count, Names, Changed, Next) :-
    term_variables(Old-Term, Variables),
    copy_term_nat(Variables-Old, Marks-Copies),
    foldl(mark, Old, Copies, Changed, []),
    foldl(named, Variables, Marks, Names, Count, Next).

mark(Equation, Name = Mark, Changed, Tail) :-
    (   var(Mark)
    ->  Mark = Name,
        Changed = Tail
    ;   Changed = [Equation|Tail]
    ).

named(Variable, Name, Name = Variable, Count, Next) :-
    (   var(Name)
    ->  atomic_list_concat(['_', Count], Name),
        Next is Count + 1
    ;   Next = Count
    ).

term_text(Names, Term, Text) :-
    written_as(Term, Names, 999, Text).

goal_text(Names, Module:Goal, Text) :-
    (   ( Module == user ; '$is_library'(Module) )
    ->  term_text(Names, Goal, Text)
    ;   term_text(Names, Module:Goal, Text)
    ).

equation_text(Names, Name = Value, Text) :-
    written_as(Value, Names, 699, Written),
    format(string(Text), '~w = ~w', [Name, Written]).

written_as(Term, Names, Priority, Text) :-
    Options = [variable_names(Names), quoted(true), spacing(next_argument), max_depth(20), priority(Priority)],
    format(string(Text), '~W', [Term, [module(user)|Options]]).
