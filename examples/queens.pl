% Places N queens on an N by N board so that no two attack each other.
%
%     orlog solve examples/queens.pl -g 'queens(12, Qs)' --count
%     orlog run examples/queens.pl -g 'queens(8, Qs), show(Qs)'

%!  queens(+N, -Qs)
%   Qs holds the column of the queen in each row.
queens(N, Qs) :-
    numlist(1, N, Columns),
    place(Columns, [], Qs).

place([], Qs, Qs).
place([C|Cs], Placed, Qs) :-
    pick(Q, [C|Cs], Rest),
    safe(Placed, Q, 1),
    place(Rest, [Q|Placed], Qs).

pick(X, [X|Xs], Xs).
pick(X, [Y|Ys], [Y|Zs]) :-
    pick(X, Ys, Zs).

% No queen placed Distance or more rows away shares a diagonal with Q.
safe([], _, _).
safe([P|Ps], Q, Distance) :-
    Q =\= P + Distance,
    Q =\= P - Distance,
    Next is Distance + 1,
    safe(Ps, Q, Next).

show(Qs) :-
    length(Qs, N),
    forall(member(Q, Qs),
           (   forall(between(1, N, C), ( C =:= Q -> write(' Q') ; write(' .') )),
               nl
           )).
