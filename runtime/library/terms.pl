% Comparing, measuring and rewriting whole terms.

:- module(terms,
          [ foldsubterms/4, foldsubterms/5, mapargs/3, mapsubterms/3,
            mapsubterms_var/3, same_functor/2, same_functor/3, same_functor/4,
            subsumes/2, subsumes_chk/2, term_factorized/3, term_size/2,
            term_subsumer/3, variant/2
          ]).

:- meta_predicate(foldsubterms(3, +, +, -)).
:- meta_predicate(foldsubterms(4, +, ?, +, -)).
:- meta_predicate(mapargs(2, ?, ?)).
:- meta_predicate(mapsubterms(2, ?, ?)).
:- meta_predicate(mapsubterms_var(2, ?, ?)).

%!  variant(@Term1, @Term2)
%   The same as =@=/2.
variant(Term1, Term2) :-
    Term1 =@= Term2.

%!  subsumes_chk(@General, @Specific)
%   The same as subsumes_term/2.
subsumes_chk(General, Specific) :-
    subsumes_term(General, Specific).

%!  subsumes(?General, @Specific)
%   Unifies the terms if that binds nothing in Specific.
subsumes(General, Specific) :-
    subsumes_term(General, Specific),
    General = Specific.

%!  same_functor(?Term1, ?Term2)
%   The terms have the same name and arity.
same_functor(Term1, Term2) :-
    same_functor(Term1, Term2, _, _).

%!  same_functor(?Term1, ?Term2, ?Arity)
%   The terms have the same name and this Arity.
same_functor(Term1, Term2, Arity) :-
    same_functor(Term1, Term2, _, Arity).

%!  same_functor(?Term1, ?Term2, ?Name, ?Arity)
%   Both terms have this Name and Arity.
same_functor(Term1, Term2, Name, Arity) :-
    (   nonvar(Term1)
    ->  skeleton(Term1, Term2, Name, Arity)
    ;   nonvar(Term2)
    ->  skeleton(Term2, Term1, Name, Arity)
    ;   functor(Term1, Name, Arity),
        functor(Term2, Name, Arity)
    ).

skeleton(Term, Skeleton, Name, Arity) :-
    (   compound(Term)
    ->  compound_name_arity(Term, Name, Arity),
        compound_name_arity(Fresh, Name, Arity),
        Skeleton = Fresh
    ;   Name = Term, Arity = 0, Skeleton = Term
    ).

%!  mapargs(:Goal, ?Term1, ?Term2)
%   The terms have the same functor, and Goal holds for their corresponding arguments.
mapargs(Goal, Term1, Term2) :-
    same_functor(Term1, Term2),
    arguments(Term1, Arguments1),
    arguments(Term2, Arguments2),
    maplist(Goal, Arguments1, Arguments2).

arguments(Term, Arguments) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments)
    ;   Arguments = []
    ).

%!  mapsubterms(:Goal, +Term1, -Term2)
%   Term2 is Term1 with each outermost bound subterm that Goal maps replaced.
mapsubterms(Goal, Term1, Term2) :-
    foldsubterms(stateless(Goal), Term1, Term2, [], _).

stateless(Goal, Term1, Term2, State, State) :-
    call(Goal, Term1, Term2).

%!  mapsubterms_var(:Goal, +Term1, -Term2)
%   Like mapsubterms/3, but also offers variables to Goal.
mapsubterms_var(Goal, Term1, Term2) :-
    (   call(Goal, Term1, Term2)
    ->  true
    ;   compound(Term1)
    ->  mapargs(mapsubterms_var(Goal), Term1, Term2)
    ;   Term2 = Term1
    ).

%!  foldsubterms(:Goal, +Term, +State0, -State)
%   Folds Goal over the outermost bound subterms for which it succeeds.
foldsubterms(Goal, Term, State0, State) :-
    foldsubterms(unchanged(Goal), Term, _, State0, State).

unchanged(Goal, Term, Term, State0, State) :-
    call(Goal, Term, State0, State).

%!  foldsubterms(:Goal, +Term1, ?Term2, +State0, -State)
%   Maps like mapsubterms/3 while folding like foldsubterms/4.
foldsubterms(Goal, Term1, Term2, State0, State) :-
    (   nonvar(Term1),
        call(Goal, Term1, Term2, State0, State)
    ->  true
    ;   compound(Term1)
    ->  same_functor(Term1, Term2),
        arguments(Term1, Arguments1),
        arguments(Term2, Arguments2),
        foldl(foldsubterms(Goal), Arguments1, Arguments2, State0, State)
    ;   Term2 = Term1,
        State = State0
    ).

%!  term_subsumer(+Term1, +Term2, -General)
%   General is the most specific term that subsumes both terms.
term_subsumer(Term1, Term2, General) :-
    must_be(acyclic, Term1),
    generalise(Term1, Term2, Found, t, _),
    General = Found.

% The assoc gives the same variable to each recurrence of a disagreement.
generalise(Term1, Term2, General, Seen0, Seen) :-
    (   Term1 == Term2
    ->  General = Term1,
        Seen = Seen0
    ;   compound(Term1),
        compound(Term2),
        compound_name_arity(Term1, Name, Arity),
        compound_name_arity(Term2, Name, Arity)
    ->  arguments(Term1, Arguments1),
        arguments(Term2, Arguments2),
        foldl(generalise, Arguments1, Arguments2, Arguments, Seen0, Seen),
        compound_name_arguments(General, Name, Arguments)
    ;   get_assoc(Term1-Term2, Seen0, General)
    ->  Seen = Seen0
    ;   put_assoc(Term1-Term2, Seen0, General, Seen)
    ).

%!  term_factorized(+Term, -Skeleton, -Substitution)
%   Skeleton has a variable for each repeated compound of Term, and Substitution holds Var=Value for each.
term_factorized(Term, Skeleton, Substitution) :-
    mark_repeats(Term, t, Marks),
    assoc_to_list(Marks, Entries),
    convlist(definition(Marks), Entries, Substitution),
    abstract(Marks, Term, Skeleton).

mark_repeats(Term, Marks0, Marks) :-
    (   \+ compound(Term)
    ->  Marks = Marks0
    ;   get_assoc(Term, Marks0, _)
    ->  put_assoc(Term, Marks0, repeated(_), Marks)
    ;   put_assoc(Term, Marks0, single, Marks1),
        arguments(Term, Arguments),
        foldl(mark_repeats, Arguments, Marks1, Marks)
    ).

definition(Marks, Term-repeated(Var), Var=Value) :-
    mapargs(abstract(Marks), Term, Value).

abstract(Marks, Term, Skeleton) :-
    (   \+ compound(Term)
    ->  Skeleton = Term
    ;   get_assoc(Term, Marks, repeated(Var))
    ->  Skeleton = Var
    ;   mapargs(abstract(Marks), Term, Skeleton)
    ).

%!  term_size(@Term, -Cells)
%   The acyclic Term, written out as a tree, takes Cells words by SWI-Prolog's measure.
term_size(Term, Cells) :-
    must_be(acyclic, Term),
    add_cells(Term, 0, Cells).

add_cells(Term, Cells0, Cells) :-
    (   compound(Term)
    ->  arguments(Term, Arguments),
        length(Arguments, Arity),
        Cells1 is Cells0 + Arity + 1,
        foldl(add_cells, Arguments, Cells1, Cells)
    ;   float(Term)
    ->  Cells is Cells0 + 3
    ;   string(Term)
    ->  string_length(Term, Length),
        Cells is Cells0 + 2 + (Length + 9) // 8
    ;   integer(Term),
        abs(Term) >= 1 << 56
    ->  Bits is msb(abs(Term)),
        (   Bits < 63
        ->  Cells is Cells0 + 3
        ;   Cells is Cells0 + 4 + Bits // 64
        )
    ;   Cells = Cells0
    ).
