% What the generated goals call. Load it to replay one with the orlog binary.

% A list that is called would consult files, so it gets a harmless definition.
:- redefine_system_predicate([_|_]), assertz([_|_]).

attempt(Goal) :-
    ignore(catch(call_with_inference_limit((Goal, fail), 1000, _), _, true)).

% Forgets the last input. Static clauses can only be added while a source is being loaded.
define(Clauses) :-
    forall(member(Old, [p/1, q/2, r/3, d/1, e/2]), catch(abolish(Old), _, true)),
    dynamic([d/1, e/2]),
    (   Clauses == []
    ->  true
    ;   nb_setval(clauses, Clauses),
        open_string(':- add_clauses.', Stream),
        call_cleanup(load_files(input, [stream(Stream)]), close(Stream))
    ).

add_clauses :-
    nb_getval(clauses, Clauses),
    forall(member(Clause, Clauses), catch('$load_clause'(Clause, _), _, true)).
