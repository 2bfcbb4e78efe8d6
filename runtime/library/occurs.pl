% Finding and counting subterms. The *_term predicates match by unification and
% the *_var predicates by identity. Subterms come depth first, left to right.

:- module(occurs,
          [ contains_term/2, contains_var/2, free_of_term/2, free_of_var/2,
            occurrences_of_term/3, occurrences_of_var/3, sub_term/2,
            sub_term_shared_variables/3, sub_var/2
          ]).

%!  sub_term(?Sub, +Term)
%   Sub unifies with a subterm of Term.
sub_term(Term, Term).
sub_term(Sub, Term) :-
    compound(Term),
    genarg(_, Term, Argument),
    sub_term(Sub, Argument).

%!  sub_var(@Sub, +Term)
%   Succeeds once for each subterm of Term that is identical to Sub.
sub_var(Sub, Term) :-
    sub_term(Found, Term),
    Found == Sub.

%!  contains_term(?Sub, +Term)
%   Sub unifies with the first subterm of Term that it can.
contains_term(Sub, Term) :-
    sub_term(Sub, Term),
    !.

%!  contains_var(@Sub, +Term)
%   Some subterm of Term is identical to Sub.
contains_var(Sub, Term) :-
    sub_var(Sub, Term),
    !.

%!  free_of_term(@Sub, +Term)
%   No subterm of Term unifies with Sub.
free_of_term(Sub, Term) :-
    \+ sub_term(Sub, Term).

%!  free_of_var(@Sub, +Term)
%   No subterm of Term is identical to Sub.
free_of_var(Sub, Term) :-
    \+ sub_var(Sub, Term).

%!  occurrences_of_term(@Sub, +Term, -Count)
%   Count subterms of Term unify with Sub.
occurrences_of_term(Sub, Term, Count) :-
    aggregate_all(count, sub_term(Sub, Term), Count).

%!  occurrences_of_var(@Sub, +Term, -Count)
%   Count subterms of Term are identical to Sub.
occurrences_of_var(Sub, Term, Count) :-
    aggregate_all(count, sub_var(Sub, Term), Count).

%!  sub_term_shared_variables(+Sub, +Term, -Vars)
%   Vars is the ordered set of the variables of Sub that also occur elsewhere in Term.
sub_term_shared_variables(Sub, Term, Vars) :-
    term_variables(Sub, Candidates),
    include(occurs_outside(Sub, Term), Candidates, Shared),
    sort(Shared, Vars).

occurs_outside(Sub, Term, Var) :-
    occurrences_of_var(Var, Sub, Inside),
    occurrences_of_var(Var, Term, Total),
    Total > Inside.
