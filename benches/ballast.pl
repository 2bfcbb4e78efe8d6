% A search of a few long branches, above stacks of a chosen size.

%!  branches(+Bytes)
%   Keeps a list of about Bytes alive while it searches.
branches(Bytes) :-
    Length is Bytes // 16,
    ballast(Length, List),
    (   branch, spin(3000000), fail
    ;   List = [_|_]
    ).

ballast(0, []) :- !.
ballast(N, [N|Ns]) :- M is N - 1, ballast(M, Ns).

branch.
branch.

spin(0) :- !.
spin(N) :- M is N - 1, spin(M).
