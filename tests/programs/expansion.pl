% Generates clauses with term and goal expansion, under conditional compilation.
:- op(1150, fx, enum).
:- op(700, xfx, :=).

term_expansion(enum(Spec), Clauses) :-
    Spec =.. [Type|Names],
    findall(Fact, (nth0(I, Names, Name), Fact =.. [Type, Name, I]), Clauses).
term_expansion(Head := Body, (Full :- Result is Body)) :-
    Head =.. List, append(List, [Result], Longer), Full =.. Longer.
term_expansion(squares(N), [(:- dynamic square/2)|Facts]) :-
    findall(square(I, S), (between(1, N, I), S is I * I), Facts).

goal_expansion(increment(X, Y), Y is X + 1).
goal_expansion(unless(Test, Goal), (Test -> true ; Goal)).

enum suit(clubs, diamonds, hearts, spades).
area(W, H) := W * H.
hypotenuse(A, B) := sqrt(A*A + B*B).
squares(4).

next_suit(Suit, Next) :-
    suit(Suit, I), increment(I, J),
    unless(suit(Next, J), Next = none).

:- if(current_predicate(square/2)).
variant(generated).
:- elif(true).
variant(fallback).
:- else.
variant(unreachable).
:- endif.

:- if(\+ current_prolog_flag(bounded, false)).
integers(bounded).
:- else.
integers(unbounded).
:- endif.

:- include(data/constants).

main :-
    forall(next_suit(A, B), writeln(A->B)),
    area(3, 4, Area), hypotenuse(3, 4, H), circle(2, C),
    format("~w ~w ~4f~n", [Area, H, C]),
    listing(square/2),
    clause(next_suit(S, N), Body), portray_clause((next_suit(S, N) :- Body)),
    variant(V), integers(I), writeln(V/I).

:- initialization(main, main).
