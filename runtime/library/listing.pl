% Showing the clauses of predicates as source text.
%
% Stored clauses have no variable names. A clause gets them from the term in its
% predicate's source file that it is a variant of, if there is one.

:- module(listing,
          [ listing/0,
            listing/1,
            listing/2
          ]).

:- meta_predicate
    listing(:),
    listing(:, +).

%!  listing
%   Lists every predicate that is defined in the module user.
listing :-
    forall(( defined(user, _, _, Head),
             \+ predicate_property(user:Head, imported_from(_)),
             \+ ( functor(Head, Name, _),
                  sub_atom(Name, 0, _, _, $)
                )
           ),
           ( nl,
             list_definition(user, user, Head, [])
           )).

%!  listing(:What)
%   Lists the predicates given by a name, an indicator, a head or a list of these.
listing(What) :-
    listing(What, []).

%!  listing(:What, +Options)
%   Like listing/1; variable_names(generated) gives letters in place of the source's names.
listing(Qualified, Options) :-
    strip_module(Qualified, Module, What),
    must_be(list, Options),
    (   is_list(What)
    ->  forall(member(Each, What), listing(Module:Each, Options))
    ;   heads(What, Module, Heads),
        (   Heads == []
        ->  existence_error(procedure, What)
        ;   forall(member(Home:Head, Heads),
                   ( list_definition(Module, Home, Head, Options),
                     nl
                   ))
        )
    ).

heads(What, Module, Heads) :-
    pattern(What, Name, Arity, Head),
    findall(Home:Head,
            ( defined(Module, Name, Arity, Head),
              (   predicate_property(Module:Head, imported_from(Source))
              ->  Home = Source
              ;   Home = Module
              )
            ),
            Heads).

pattern(What, _, _, _) :-
    var(What),
    !.
pattern(Name/Arity, Name, Arity, _) :-
    !.
pattern(Name//Written, Name, Arity, _) :-
    !,
    (   integer(Written)
    ->  Arity is Written + 2
    ;   true
    ).
pattern(Name, Name, _, _) :-
    atom(Name),
    !.
pattern(Head, Name, Arity, Head) :-
    compound(Head),
    !,
    functor(Head, Name, Arity).
pattern(What, _, _, _) :-
    type_error(predicate_indicator, What).

% current_predicate/1 leaves out built-ins and may leave out a predicate without
% clauses, so a name is also tried at each likely arity.
defined(Module, Name, Arity, Head) :-
    findall(Name/Arity, candidate(Module, Name, Arity), Found),
    list_to_set(Found, Indicators),
    member(Name/Arity, Indicators),
    functor(Head, Name, Arity).

candidate(Module, Name, Arity) :-
    (   atom(Name),
        (   var(Arity)
        ->  between(0, 10, Arity)
        ;   integer(Arity),
            Arity >= 0
        ),
        functor(Head, Name, Arity),
        predicate_property(Module:Head, defined)
    ;   current_predicate(Name, Module:Head),
        functor(Head, Name, Arity)
    ).

% Module is where the listing was asked for, and Home where the predicate is defined.
list_definition(_, Home, Head, _) :-
    (   predicate_property(Home:Head, foreign)
    ;   \+ catch(( clause(Home:Head, _) ; true ), error(permission_error(_, _, _), _), fail)
    ),
    !,
    functor(Head, Name, Arity),
    format("%   Foreign: ~q~n", [Home:Name/Arity]).
list_definition(Module, Home, Head, Options) :-
    findall(Keyword-Subject, declaration(Module, Home, Head, Keyword, Subject), Declarations),
    forall(member(Keyword-Subject, Declarations), format(":- ~w ~q.~n", [Keyword, Subject])),
    (   Declarations == []
    ->  true
    ;   nl
    ),
    source_names(Home:Head, Options, Sources),
    forall(stored_clause(Home, Head, Clause), list_clause(Module, Home, Clause, Sources)).

declaration(Module, Home, Head, Keyword, Subject) :-
    functor(Head, Name, Arity),
    qualified(Module, Home, Name/Arity, Indicator),
    member(Keyword-Property-Subject,
           [ (table)-tabled-(Indicator as variant),
             (dynamic)-(dynamic)-Indicator,
             (multifile)-(multifile)-Indicator,
             (meta_predicate)-meta_predicate(Modes)-Modes
           ]),
    once(predicate_property(Home:Head, Property)).

qualified(Module, Home, Term, Shown) :-
    (   Module == Home
    ->  Shown = Term
    ;   Shown = Home:Term
    ).

% The stored body of a `=>` rule is `Guard => Goal`.
stored_clause(Home, Head, Clause) :-
    clause(Home:Head, Body),
    (   \+ predicate_property(Home:Head, ssu)
    ->  Clause = (Head :- Body)
    ;   Body = (true => Goal)
    ->  Clause = (Head => Goal)
    ;   Body = (Guard => Goal)
    ->  Clause = (Head, Guard => Goal)
    ;   Clause = (Head => Body)
    ).

list_clause(Module, Home, Clause, Sources) :-
    (   \+ ground(Clause),
        member(Source-Names, Sources),
        Source =@= Clause
    ->  Source = Clause
    ;   Names = []
    ),
    Clause =.. [Neck, Head, Body],
    qualified(Module, Home, Head, ShownHead),
    Shown =.. [Neck, ShownHead, Body],
    current_output(Stream),
    portray_clause(Stream, Shown, Home:[variable_names(Names)]).

% Sources pairs each clause in the predicate's file that has named variables with their names.
source_names(Home:Head, Options, Sources) :-
    (   \+ memberchk(variable_names(generated), Options),
        predicate_property(Home:Head, file(File)),
        catch(open(File, read, Stream), error(_, _), fail)
    ->  functor(Head, Name, Arity),
        functor(General, Name, Arity),
        call_cleanup(findall(Source, source_clause(Stream, Home, General, Source), Sources), close(Stream))
    ;   Sources = []
    ).

source_clause(Stream, Module, Head, Clause-Names) :-
    repeat,
    catch(read_term(Stream, Term, [module(Module), variable_names(Names), syntax_errors(quiet)]),
          error(_, _),
          Term = end_of_file),
    (   Term == end_of_file
    ->  !,
        fail
    ;   Names \== [],
        nonvar(Term),
        (   Term = Head
        ->  Clause = (Head :- true)
        ;   memberchk(Term, [(Head :- _), (Head => _)]),
            Clause = Term
        )
    ).
