% Copying a term so that only some of its variables are new. Every subterm that
% has none of them is shared with the original, so setarg/3 on it is seen by both.

:- module('$renaming', [copy_term/4, is_most_general_term/1, '$skeleton'/5]).

%!  copy_term(+Variables0, +Term0, -Variables, -Term)
%   Like copy_term/2 on both pairs, but renames only the variables in Variables0.
copy_term(Variables0, Term0, Variables, Term) :-
    term_variables(Variables0, Renamed),
    '$skeleton'(Renamed, Term0, Skeleton, Holes, Parts),
    copy_term(Variables0-Skeleton-Holes, Variables-Term-Parts).

% Skeleton is Term with a variable of Holes in place of each of Parts, which are
% the largest subterms without any of Variables. A cyclic term is not cut up.
'$skeleton'(Variables, Term, Skeleton, Holes, Parts) :-
    (   acyclic_term(Term)
    ->  cut(Variables, Term, Skeleton, _, Pairs, []),
        pairs_keys_values(Pairs, Holes, Parts)
    ;   Skeleton = Term,
        term_variables(Variables-Term, All),
        append(Variables, Holes, All),
        Parts = Holes
    ).

% Touched is bound if Term has one of Variables.
cut(Variables, Term, Skeleton, Touched, Pairs, Rest) :-
    (   var(Term),
        member(Variable, Variables),
        Variable == Term
    ->  Skeleton = Term,
        Touched = true,
        Pairs = Rest
    ;   compound(Term),
        compound_name_arguments(Term, Name, Arguments),
        cut_each(Arguments, Variables, Skeletons, Inside, Pairs, Rest),
        Inside == true
    ->  compound_name_arguments(Skeleton, Name, Skeletons),
        Touched = true
    ;   Pairs = [Skeleton-Term|Rest]
    ).

cut_each([], _, [], _, Pairs, Pairs).
cut_each([Term|Terms], Variables, [Skeleton|Skeletons], Touched, Pairs, Rest) :-
    cut(Variables, Term, Skeleton, Touched, Pairs, Later),
    cut_each(Terms, Variables, Skeletons, Touched, Later, Rest).

%!  is_most_general_term(@Term)
%   Term is an atom, or a list or a compound of distinct variables.
is_most_general_term(Term) :-
    (   is_list(Term)
    ->  Arguments = Term
    ;   atom(Term)
    ->  Arguments = []
    ;   compound(Term),
        Term \= [_|_],
        compound_name_arguments(Term, _, Arguments)
    ),
    term_variables(Arguments, Variables),
    Variables == Arguments.
