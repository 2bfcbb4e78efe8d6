% What a translated grammar rule calls to match terminals that are a partial
% list. It is not append/3, which a program may define otherwise.

:- module('$terminals', ['$append'/3]).

'$append'([], Rest, Rest).
'$append'([Terminal|Terminals], Rest, [Terminal|List]) :-
    '$append'(Terminals, Rest, List).
