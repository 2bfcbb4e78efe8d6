% Raising ISO errors, and checking the types of arguments. A type check never
% binds the term that it checks. A program adds types with clauses for
% error:has_type/2.

:- module(error,
          [ current_type/3, domain_error/2, existence_error/2,
            existence_error/3, instantiation_error/1, is_of_type/2, must_be/2,
            permission_error/3, representation_error/1, resource_error/1,
            syntax_error/1, type_error/2, uninstantiation_error/1,
            '$no_matching_rule'/1
          ]).

:- dynamic(has_type/2).

%!  type_error(+Type, +Culprit)
%   Raises a type error.
type_error(Type, Culprit) :-
    throw(error(type_error(Type, Culprit), _)).

%!  domain_error(+Domain, +Culprit)
%   Raises a domain error.
domain_error(Domain, Culprit) :-
    throw(error(domain_error(Domain, Culprit), _)).

%!  existence_error(+Kind, +Culprit)
%   Raises an existence error.
existence_error(Kind, Culprit) :-
    throw(error(existence_error(Kind, Culprit), _)).

%!  existence_error(+Kind, +Culprit, +Place)
%   Raises an existence error that says where Culprit was sought.
existence_error(Kind, Culprit, Place) :-
    throw(error(existence_error(Kind, Culprit, Place), _)).

%!  permission_error(+Action, +Kind, +Culprit)
%   Raises a permission error.
permission_error(Action, Kind, Culprit) :-
    throw(error(permission_error(Action, Kind, Culprit), _)).

%!  instantiation_error(+Culprit)
%   Raises an instantiation error.
instantiation_error(_) :-
    throw(error(instantiation_error, _)).

%!  uninstantiation_error(+Culprit)
%   Raises an uninstantiation error.
uninstantiation_error(Culprit) :-
    throw(error(uninstantiation_error(Culprit), _)).

%!  representation_error(+Limit)
%   Raises a representation error.
representation_error(Limit) :-
    throw(error(representation_error(Limit), _)).

%!  resource_error(+Resource)
%   Raises a resource error.
resource_error(Resource) :-
    throw(error(resource_error(Resource), _)).

%!  syntax_error(+Message)
%   Raises a syntax error.
syntax_error(Message) :-
    throw(error(syntax_error(Message), _)).

% The error of a library predicate whose input argument has the wrong shape.
'$no_matching_rule'(Module:Goal) :-
    functor(Goal, Name, Arity),
    throw(error(existence_error(matching_rule, Module:Goal),
                context(Module:Name/Arity, _))).

%!  must_be(+Type, @Term)
%   Raises the fitting error unless Term is of Type.
must_be(Type, Term) :-
    (   nonvar(Type),
        conforms(Type, Term)
    ->  true
    ;   is_of_type(Type, Term)
    ->  true
    ;   \+ current_type(Type, _, _)
    ->  existence_error(type, Type)
    ;   reject(Type, Term)
    ).

%!  is_of_type(+Type, @Term)
%   Term is of Type.
is_of_type(Type, Term) :-
    (   var(Type)
    ->  instantiation_error(Type)
    ;   built_in_type(Type)
    ->  conforms(Type, Term)
    ;   has_type(Type, Term)
    ).

%!  current_type(?Type, @Var, -Body)
%   Type is a known type, and the goal Body tests whether Var is of it.
current_type(Type, Var, error:conforms(Type, Var)) :-
    built_in_type(Type).
current_type(Type, Var, error:Body) :-
    clause(has_type(Type, Var), Body).

built_in_type(any).
built_in_type(acyclic).
built_in_type(atom).
built_in_type(atomic).
built_in_type(between(_, _)).
built_in_type(boolean).
built_in_type(callable).
built_in_type(char).
built_in_type(chars).
built_in_type(code).
built_in_type(codes).
built_in_type(compound).
built_in_type(constant).
built_in_type(cyclic).
built_in_type(encoding).
built_in_type(float).
built_in_type(ground).
built_in_type(integer).
built_in_type(list).
built_in_type(list(_)).
built_in_type(list_or_partial_list).
built_in_type(negative_integer).
built_in_type(nonneg).
built_in_type(nonvar).
built_in_type(number).
built_in_type(oneof(_)).
built_in_type(pair).
built_in_type(positive_integer).
built_in_type(proper_list).
built_in_type(rational).
built_in_type(stream).
built_in_type(string).
built_in_type(symbol).
built_in_type(text).
built_in_type(type).
built_in_type(var).

conforms(any, _).
conforms(acyclic, X) :- acyclic_term(X).
conforms(atom, X) :- atom(X).
conforms(atomic, X) :- atomic(X).
conforms(between(Low, High), X) :- within(Low, High, X).
conforms(boolean, X) :- ( X == true -> true ; X == false ).
conforms(callable, X) :- callable(X).
conforms(char, X) :- atom(X), atom_length(X, 1).
conforms(chars, X) :- is_list(X), all_conform(X, char).
conforms(code, X) :- integer(X), X >= 0, X =< 0x10ffff.
conforms(codes, X) :- is_list(X), all_conform(X, code).
conforms(compound, X) :- compound(X).
conforms(constant, X) :- atomic(X).
conforms(cyclic, X) :- cyclic_term(X).
conforms(encoding, X) :- atom(X), encoding(X).
conforms(float, X) :- float(X).
conforms(ground, X) :- ground(X).
conforms(integer, X) :- integer(X).
conforms(list, X) :- is_list(X).
conforms(list(Type), X) :- is_list(X), all_conform(X, Type).
conforms(list_or_partial_list, X) :- partial_list(X).
conforms(negative_integer, X) :- integer(X), X < 0.
conforms(nonneg, X) :- integer(X), X >= 0.
conforms(nonvar, X) :- nonvar(X).
conforms(number, X) :- number(X).
conforms(oneof(Terms), X) :- nonvar(X), \+ \+ memberchk(X, Terms).
conforms(pair, X) :- nonvar(X), X = _-_.
conforms(positive_integer, X) :- integer(X), X > 0.
conforms(proper_list, X) :- is_list(X).
conforms(rational, X) :- rational(X).
conforms(stream, X) :- is_stream(X).
conforms(string, X) :- string(X).
conforms(symbol, X) :- atom(X).
conforms(text, X) :- text(X).
conforms(type, X) :- nonvar(X), \+ \+ current_type(X, _, _).
conforms(var, X) :- var(X).

within(Low, High, X) :-
    (   integer(Low),
        integer_bound(High)
    ->  integer(X),
        between(Low, High, X)
    ;   number(X),
        X >= Low,
        X =< High
    ).

integer_bound(High) :- integer(High), !.
integer_bound(High) :- High == inf, !.
integer_bound(High) :- High == infinite.

all_conform([], _).
all_conform([X|Xs], Type) :-
    is_of_type(Type, X),
    all_conform(Xs, Type).

partial_list(X) :-
    '$skip_list'(_, X, End),
    (   var(End)
    ->  true
    ;   End == []
    ).

text(X) :- atom(X), !.
text(X) :- string(X), !.
text(X) :- conforms(chars, X), !.
text(X) :- conforms(codes, X).

encoding(X) :-
    memberchk(X, [ octet, ascii, iso_latin_1, text, utf8, unicode_be,
                   unicode_le, utf16be, utf16le, wchar_t
                 ]).

% Raises the error for a term that is known not to be of the type.
reject(var, X) :- !, uninstantiation_error(X).
reject(cyclic, X) :- !, domain_error(cyclic_term, X).
reject(acyclic, X) :- !, domain_error(acyclic_term, X).
reject(_, X) :- var(X), !, instantiation_error(X).
reject(list, X) :- !, reject_list(list, X).
reject(list_or_partial_list, X) :- !, type_error(list, X).
reject(chars, X) :- !, reject(list(char), X).
reject(codes, X) :- !, reject(list(code), X).
reject(list(Type), X) :- !, reject_elements(Type, X).
reject(Type, X) :-
    needs_ground(Type),
    \+ ground(X),
    !,
    instantiation_error(X).
reject(Type, X) :- type_error(Type, X).

needs_ground(ground).
needs_ground(oneof(_)).
needs_ground(rational).
needs_ground(stream).
needs_ground(string).
needs_ground(text).

reject_list(Type, X) :-
    (   partial_list(X)
    ->  instantiation_error(X)
    ;   type_error(Type, X)
    ).

reject_elements(Type, X) :-
    (   is_list(X)
    ->  maplist(must_be(Type), X),
        type_error(list(Type), X)
    ;   reject_list(list(Type), X)
    ).
