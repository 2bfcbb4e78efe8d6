% The inverse of numbervars/3: from '$VAR' terms back to variables.

:- module(varnumbers,
          [ max_var_number/3, varnumbers/2, varnumbers/3,
            varnumbers_names/3
          ]).

%!  varnumbers(+Term, -Copy)
%   Copy is Term with a fresh variable for each '$VAR'(N).
varnumbers(Term, Copy) :-
    varnumbers(Term, 0, Copy).

%!  varnumbers(+Term, +Start, -Copy)
%   Like varnumbers/2, for the numbers from Start.
varnumbers(Term, Start, Copy) :-
    must_be(acyclic, Term),
    foldsubterms(numbered(Start), Term, Copy, t, _).

numbered(Start, '$VAR'(N), Var, Vars0, Vars) :-
    integer(N),
    N >= Start,
    named('$VAR'(N), Var, Vars0, Vars).

named('$VAR'(Name), Var, Vars0, Vars) :-
    (   get_assoc(Name, Vars0, Known)
    ->  Var = Known,
        Vars = Vars0
    ;   put_assoc(Name, Vars0, Var, Vars)
    ).

%!  varnumbers_names(+Term, -Copy, -Bindings)
%   Copy is Term with a variable for each '$VAR'(Name), and Bindings holds Name=Var.
varnumbers_names(Term, Copy, Bindings) :-
    must_be(acyclic, Term),
    foldsubterms(named, Term, Copy, t, Vars),
    assoc_to_list(Vars, Pairs),
    maplist(binding, Pairs, Bindings).

binding(Name-Var, Name=Var).

%!  max_var_number(+Term, +Start, -Max)
%   Max is the greatest of Start and each N of a '$VAR'(N) in Term.
max_var_number(Term, Start, Max) :-
    must_be(acyclic, Term),
    foldsubterms(greater_number, Term, Start, Max).

greater_number('$VAR'(N), Max0, Max) :-
    integer(N),
    Max is max(Max0, N).
