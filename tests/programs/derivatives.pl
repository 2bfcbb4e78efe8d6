% Symbolic differentiation, and how operators are written.
:- op(700, xfx, ===>).
:- initialization(main, main).

d(x, 1) :- !.
d(C, 0) :- atomic(C), !.
d(-U, -A) :- d(U, A).
d(U+V, A+B) :- d(U, A), d(V, B).
d(U-V, A-B) :- d(U, A), d(V, B).
d(U*V, A*V+U*B) :- d(U, A), d(V, B).
d(U/V, (A*V-U*B)/V^2) :- d(U, A), d(V, B).
d(U^N, N*U^M*A) :- integer(N), M is N - 1, d(U, A).
d(sin(U), cos(U)*A) :- d(U, A).
d(cos(U), -sin(U)*A) :- d(U, A).
d(log(U), A/U) :- d(U, A).

0+X ===> X.     X+0 ===> X.     X-0 ===> X.     0-X ===> -X.
0*_ ===> 0.     _*0 ===> 0.     1*X ===> X.     X*1 ===> X.
X^1 ===> X.     _^0 ===> 1.     -(-X) ===> X.   X+X ===> 2*X.
T ===> V :- T =.. [Op, A, B], Op \== (/), integer(A), integer(B), V is T.

simplify(T, T) :- atomic(T), !.
simplify(T, Simple) :-
    T =.. [F|Args], maplist(simplify, Args, Done), U =.. [F|Done],
    ( U ===> V -> simplify(V, Simple) ; Simple = U ).

main :-
    forall(member(F, [3*x^2+2*x+1, x*x, sin(x)/x, cos(2*x), log(1-x^2), x^(-2), a-(x-1), -(x^3)]),
           ( d(F, Raw), simplify(Raw, D),
             print(F ===> D), nl,
             write('    '), write_canonical(D), nl,
             write('    '), write_term(Raw, [max_depth(3)]), nl )).
