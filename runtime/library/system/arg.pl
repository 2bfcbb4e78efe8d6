% The enumerating half of arg/3.

:- module('$arg', ['$each_arg'/4]).

% arg/3 hands over to this when N is unbound.
'$each_arg'(Arity, N, Term, Argument) :-
    between(1, Arity, N),
    arg(N, Term, Argument).
