% Compiles a small imperative language with a grammar and runs it on mutable memory.
:- op(800, xfx, :=).
:- initialization(main, main).

code([]) --> [].
code([S|Ss]) --> code(S), code(Ss).
code(V := E) --> expression(E), [store(V)].
code(print(E)) --> expression(E), [print].
code(if(C, T, E)) --> expression(C), [unless(Else)], code(T), [jump(End), label(Else)], code(E), [label(End)].
code(while(C, B)) --> [label(Top)], expression(C), [unless(End)], code(B), [jump(Top), label(End)].

expression(N) --> { integer(N) }, !, [push(N)].
expression(V) --> { atom(V) }, !, [load(V)].
expression(E) --> { compound_name_arguments(E, Op, [A, B]) }, expression(A), expression(B), [apply(Op)].

assemble([], _, []).
assemble([label(At)|Is], At, Out) :- !, assemble(Is, At, Out).
assemble([I|Is], At, [I|Out]) :- Next is At + 1, assemble(Is, Next, Out).

slot(a, 1). slot(b, 2). slot(n, 3).

run(Code, PC, Stack, Memory) :-
    arg(PC, Code, I), !,
    b_getval(steps, K), K1 is K + 1, b_setval(steps, K1),
    execute(I, Memory, Stack, Stack1, Target),
    ( var(Target) -> Target is PC + 1 ; true ),
    run(Code, Target, Stack1, Memory).
run(_, _, [], _).

execute(push(N), _, S, [N|S], _).
execute(load(V), M, S, [X|S], _) :- slot(V, I), arg(I, M, X).
execute(store(V), M, [X|S], S, _) :- slot(V, I), setarg(I, M, X).
execute(print, _, [X|S], S, _) :- format("~d~n", X).
execute(jump(To), _, S, S, To).
execute(unless(To), _, [X|S], S, Target) :- ( X == 0 -> Target = To ; true ).
execute(apply(Op), _, [B, A|S], [X|S], _) :-
    (   memberchk(Op, [<, >, =:=])
    ->  ( call(Op, A, B) -> X = 1 ; X = 0 )
    ;   E =.. [Op, A, B], X is E
    ).

main :-
    Source = [ a := 1, b := 1,
               while(n < 120, [ b := a + b, a := b - a, n := n + 1,
                                if(n mod 40 =:= 0, print(a), []) ]) ],
    phrase(code(Source), Symbolic), assemble(Symbolic, 1, Flat),
    print(Flat), nl,
    Code =.. [code|Flat], Memory = memory(0, 0, 0),
    b_setval(steps, 0),
    run(Code, 1, [], Memory),
    b_getval(steps, Steps), writeln(Steps-Memory).
