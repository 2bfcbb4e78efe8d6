% Tokenises, parses and evaluates one statement a line from standard input.
:- initialization(main, main).

tokens(Ts) --> [C], { code_type(C, space) }, !, tokens(Ts).
tokens([T|Ts]) --> token(T), !, tokens(Ts).
tokens([]) --> [].

token(num(N)) --> span(digit, [D|Ds]), { number_codes(N, [D|Ds]) }.
token(id(Name)) --> span(csym, [C|Cs]), { atom_codes(Name, [C|Cs]) }.
token(Symbol) --> [C], { memberchk(C, `+-*/^()=`), char_code(Symbol, C) }.

span(Type, [C|Cs]) --> [C], { code_type(C, Type) }, !, span(Type, Cs).
span(_, []) --> [].

statement(let(Name, E)) --> [id(Name), =], !, sum(E).
statement(E) --> sum(E).

sum(E) --> chain(product, [+, -], E).
product(E) --> chain(power, [*, /], E).

chain(Operand, Ops, E) --> call(Operand, Left), chain_rest(Operand, Ops, Left, E).
chain_rest(Operand, Ops, Left, E) -->
    [Op], { memberchk(Op, Ops) }, !, call(Operand, Right),
    { Term =.. [Op, Left, Right] }, chain_rest(Operand, Ops, Term, E).
chain_rest(_, _, E, E) --> [].

power(E) --> primary(B), ( [^] -> power(X), { E = B^X } ; { E = B } ).

primary(N) --> [num(N)].
primary(Name) --> [id(Name)].
primary(-E) --> [-], primary(E).
primary(E) --> ['('], sum(E), [')'].

value(Env, Name, V) :- atom(Name), !, ( memberchk(Name=V, Env) -> true ; throw(unbound(Name)) ).
value(_, N, N) :- number(N), !.
value(Env, Term, V) :- mapargs(value(Env), Term, Plain), V is Plain.

run(let(Name, E), Env, [Name=V|Env]) :- !, value(Env, E, V), format("~w := ~w~n", [Name, V]).
run(E, Env, Env) :- value(Env, E, V), format("~w gives ~w~n", [E, V]).

complain(error(Formal, _)) :- !, complain(Formal).
complain(Reason) :- format("error: ~q~n", [Reason]).

loop(Env) :-
    read_line_to_codes(user_input, Codes),
    (   Codes == end_of_file
    ->  true
    ;   phrase(tokens(Tokens), Codes), phrase(statement(S), Tokens)
    ->  catch(run(S, Env, Next), Ball, (complain(Ball), Next = Env)),
        loop(Next)
    ;   format("cannot read \"~s\"~n", [Codes]),
        loop(Env)
    ).

main :- loop([]).
