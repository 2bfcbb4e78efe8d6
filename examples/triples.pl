% Right triangles with whole sides that share no factor, shortest hypotenuse
% first. The workers divide the ranges of between/3, and the order is kept.
%
%     orlog solve examples/triples.pl -g 'triple(5000, A, B, C)' --format csv

%!  triple(+Longest, -A, -B, -C)
%   A < B < C =< Longest are the sides of such a triangle.
triple(Longest, A, B, C) :-
    between(1, Longest, C),
    between(1, C, A),
    B is truncate(sqrt(C * C - A * A)),
    A < B,
    A * A + B * B =:= C * C,
    gcd(A, B) =:= 1.
