% The proof of each answer, reported a node at a time as tree.pl does.
%
% A proof is proof(Module:Goal, Reason, Proofs). Reason is built_in, unseen or clause(Number, Source).

:- module('$proof', ['$proof_trees'/4]).

:- use_module('search/names').
:- use_module('search/steps').

'$proof_trees'(Text, Most, Deepest, Size) :-
    '$read_goal'(Text, Goal, Bindings),
    b_setval('$attributed', 0-[]),
    Left = left(Size, Most),
    proved(Goal, user, Proofs, []),
    \+ \+ report_answer(Bindings, Proofs, Deepest, Left),
    Left = left(Nodes, Answers),
    Fewer is Answers - 1,
    nb_setarg(2, Left, Fewer),
    (   Fewer =:= 0
    ->  !
    ;   Nodes =< 0,
        !,
        '$answer'(note([0, cut_off, "other answers", "", [], [], -1, [], none], [], []))
    ).
'$proof_trees'(_, _, _, _).

proved(Goal, Module, Proofs, Tail) :-
    '$level'(Level),
    body(Goal, Module, Level, Proofs, Tail).

body(Goal, Module, Level, Proofs, Tail) :-
    shape(Goal, Module, Shape),
    body(Shape, Goal, Module, Level, Proofs, Tail).

body(true, _, _, _, Proofs, Proofs).
body(cut, _, _, Level, Proofs, Proofs) :-
    '$cut'(Level).
body(and(First, Second), _, Module, Level, Proofs, Tail) :-
    body(First, Module, Level, Proofs, Middle),
    body(Second, Module, Level, Middle, Tail).
body(or(Either, Or), _, Module, Level, Proofs, Tail) :-
    ( Next = Either ; Next = Or ),
    body(Next, Module, Level, Proofs, Tail).
body(if(If, Then, Else), _, Module, Level, Proofs, Tail) :-
    ( proved(If, Module, Proofs, Middle) -> Next = Then ; refuted(If, Module, Proofs, Middle), Next = Else ),
    body(Next, Module, Level, Middle, Tail).
body(soft(If, Then, Else), _, Module, Level, Proofs, Tail) :-
    ( proved(If, Module, Proofs, Middle) *-> Next = Then ; refuted(If, Module, Proofs, Middle), Next = Else ),
    body(Next, Module, Level, Middle, Tail).
body(in(Module, Goal), _, _, Level, Proofs, Tail) :-
    body(Goal, Module, Level, Proofs, Tail).
body(clauses(Home, Head), Goal, Module, _, [proof(Module:Goal, Reason, Proofs)|Tail], Tail) :-
    resolved(Home, Head, Reason, Proofs).
body(opaque, Goal, Module, _, Proofs, Tail) :-
    (   opened(Goal, Module, Body)
    ->  proved(Body, Module, Proofs, Tail)
    ;   subsumes_term(once(_), Goal)
    ->  arg(1, Goal, Inner),
        once(proved(Inner, Module, Proofs, Tail))
    ;   call(Module:Goal),
        ( '$definition'(Module, Goal, _, special) -> Reason = unseen ; Reason = built_in ),
        Proofs = [proof(Module:Goal, Reason, [])|Tail]
    ).

% A copy, as later bindings are no part of what failed.
refuted(If, Module, [proof(Module:(\+ Copy), built_in, [])|Tail], Tail) :-
    copy_term_nat(If, Copy).

resolved(Home, Head, clause(Number, Source), Proofs) :-
    '$level'(Level),
    '$candidates'(Home, Head, Clauses),
    member(clause(Head, Body, Number, Source), Clauses),
    body(Body, Home, Level, Proofs, []).

report_answer(Bindings, Proofs, Deepest, Left) :-
    live_names(Proofs, Bindings, 1, Names, _, _),
    \+ \+ ( '$answer_with_goals'(Bindings, Plain, Delayed),
            '$answer'(note([0, success, "", "", [], [], -1, [], none], Plain, Delayed))
          ),
    report_all(Proofs, 1, Deepest, Names, Left).

report_all([], _, _, _, _).
report_all([proof(Goal, Reason, Proofs)|Others], Depth, Deepest, Names, Left) :-
    Left = left(Nodes, _),
    Fewer is Nodes - 1,
    nb_setarg(1, Left, Fewer),
    ( ( Fewer < 0 ; Depth >= Deepest, Proofs \== [] ) -> Kind = cut_off ; Kind = proved ),
    goal_text(Names, Goal, Text),
    reason_text(Reason, Label),
    '$answer'(note([Depth, Kind, Label, "", [], [Text], -1, [], none], [], [])),
    Below is Depth + 1,
    ( Kind == proved -> report_all(Proofs, Below, Deepest, Names, Left) ; true ),
    ( Fewer < 0 -> true ; report_all(Others, Depth, Deepest, Names, Left) ).

reason_text(built_in, "built-in").
reason_text(unseen, "not expanded").
reason_text(clause(Number, Source), Text) :-
    ( Number > 0 -> format(string(Clause), 'clause ~d', [Number]) ; Clause = "clause" ),
    (   Source = Path:Line
    ->  file_base_name(Path, File),
        format(string(Text), '~w, ~w:~d', [Clause, File, Line])
    ;   Text = Clause
    ).
