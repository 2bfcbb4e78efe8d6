% The recorded database, as a dynamic predicate indexed on the key.

:- module('$recorded',
          [ recorda/2, recorda/3, recordz/2, recordz/3, recorded/2, recorded/3, instance/2, current_key/1 ]).

% record(Name, Arity, Term). The arity of an atomic key is `atomic`.
:- dynamic record/3.

%!  recorda(+Key, +Term)
%!  recorda(+Key, +Term, -Ref)
%   Records Term before the others under Key: an atom, a small integer or a compound term's functor.
recorda(Key, Term) :- key(Key, Name, Arity), asserta(record(Name, Arity, Term)).
recorda(Key, Term, Ref) :- key(Key, Name, Arity), asserta(record(Name, Arity, Term), Ref).

%!  recordz(+Key, +Term)
%!  recordz(+Key, +Term, -Ref)
%   Records Term after the others under Key.
recordz(Key, Term) :- key(Key, Name, Arity), assertz(record(Name, Arity, Term)).
recordz(Key, Term, Ref) :- key(Key, Name, Arity), assertz(record(Name, Arity, Term), Ref).

%!  recorded(?Key, ?Term)
%!  recorded(?Key, ?Term, ?Ref)
%   Term is recorded under Key.
recorded(Key, Term) :- with_key(Key, Name, Arity, record(Name, Arity, Term)).
recorded(Key, Term, Ref) :- with_key(Key, Name, Arity, clause(record(Name, Arity, Term), true, Ref)).

%!  instance(+Ref, -Term)
%   Term is the record or the clause with this reference.
instance(Ref, Term) :-
    must_be(nonvar, Ref),
    (   clause(record(_, _, Recorded), true, Ref)
    ->  Term = Recorded
    ;   clause(user:Head, Body, Ref),
        (   Body == true
        ->  Term = Head
        ;   Term = (Head :- Body)
        )
    ).

%!  current_key(?Key)
%   Something is recorded under Key.
current_key(Key) :-
    findall(Name/Arity, record(Name, Arity, _), All),
    list_to_set(All, Keys),
    member(Name/Arity, Keys),
    key_term(Name, Arity, Key).

with_key(Key, Name, Arity, Goal) :-
    (   var(Key)
    ->  call(Goal),
        key_term(Name, Arity, Key)
    ;   key(Key, Name, Arity),
        call(Goal)
    ).

key(Key, Name, Arity) :-
    (   compound(Key)
    ->  compound_name_arity(Key, Name, Arity)
    ;   ( atom(Key) ; integer(Key) ; Key == [] )
    ->  Name = Key,
        Arity = atomic
    ;   must_be(nonvar, Key),
        type_error(key, Key)
    ).

key_term(Name, Arity, Key) :-
    (   Arity == atomic
    ->  Key = Name
    ;   compound_name_arity(Key, Name, Arity)
    ).
