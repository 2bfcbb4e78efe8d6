% apply/2: call/N with the extra arguments in a list.

:- module('$apply', [apply/2]).

:- meta_predicate(apply(:, +)).

%!  apply(:Goal, +Arguments)
%   Calls Goal with Arguments added to its own.
apply(Goal, Arguments) :-
    (   is_list(Arguments)
    ->  Call =.. [call, Goal|Arguments],
        call(Call)
    ;   is_of_type(list_or_partial_list, Arguments)
    ->  throw(error(instantiation_error, context(system:apply/2, _)))
    ;   throw(error(type_error(list, Arguments), context(system:apply/2, _)))
    ).
