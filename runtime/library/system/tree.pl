% The search tree of a query, reported a node at a time, parents first. src/cli/tree/ draws it.
%
% A resolvent holds Module:Goal, cut(Depth) and soft(Depth), where Depth is that of the node whose alternatives the cut
% removes. A cut only marks those nodes, so that their alternatives can still be shown.
%
% Run is run(Strategy, Bindings, Deepest, NodesLeft). Place is place(Depth, Names, Count, Choices), with the names of
% the variables, the number for the next unnamed one, and choice(Depth, open or pruned) for each node above.

:- module('$tree', ['$search_tree'/4]).

:- use_module('search/names').
:- use_module('search/selection').
:- use_module('search/steps').

% A built-in that takes longer for one answer is cut off.
most_inferences(100_000_000).

'$search_tree'(Text, Strategy, Deepest, Size) :-
    '$read_goal'(Text, Goal, Bindings),
    b_setval('$attributed', 0-[]),
    goals(Goal, user, 0, Resolvent, []),
    node(open, edge("", ""), Resolvent, place(0, Bindings, 1, []), run(Strategy, Bindings, Deepest, Size)).

goals(Body, Module, Depth, Goals, Tail) :-
    shape(Body, Module, Shape),
    (   Shape == true
    ->  Goals = Tail
    ;   Shape == cut
    ->  Goals = [cut(Depth)|Tail]
    ;   Shape = and(First, Second)
    ->  goals(First, Module, Depth, Goals, Middle),
        goals(Second, Module, Depth, Middle, Tail)
    ;   Shape = in(Other, Inner)
    ->  goals(Inner, Other, Depth, Goals, Tail)
    ;   is_cut_free(Body)
    ->  Goals = [Module:Body|Tail]
    ;   Goals = [cutting(Depth, Module:Body)|Tail]
    ).

% Kind is open, unless the edge has settled what the node is.
node(Kind, Edge, Resolvent, place(Depth, Old, Count, Choices), Run) :-
    Run = run(Strategy, Bindings, Deepest, Left),
    live_names(Bindings-Resolvent, Old, Count, All, Unifier, Next),
    Fewer is Left - 1,
    nb_setarg(4, Run, Fewer),
    Shown = shown(Depth, Edge, Unifier, Resolvent, All, Bindings),
    (   Kind \== open
    ->  report(Kind, -1, Shown)
    ;   Resolvent == []
    ->  report(success, -1, Shown)
    ;   ( Depth >= Deepest ; Fewer =< 0 )
    ->  report(cut_off, -1, Shown)
    ;   ( Strategy == andorra -> andorra_selects(Resolvent, Position) ; Position = 0 ),
        report(inner, Position, Shown),
        length(Before, Position),
        append(Before, [Selected|After], Resolvent),
        in_use(All, Bindings-Resolvent, Names),
        Below is Depth + 1,
        \+ children(Selected, Before-After, place(Below, Names, Next, [choice(Depth, open)|Choices]), Run)
    ).

in_use(All, Term, Names) :-
    term_variables(Term, Variables),
    copy_term_nat(Variables-All, Marks-Copies),
    maplist(=(used), Marks),
    foldl(if_used, All, Copies, Names, []).

if_used(Equation, _ = Mark, Names, Tail) :-
    ( Mark == used -> Names = [Equation|Tail] ; Names = Tail ).

report(Kind, Position, shown(Depth, edge(Label, Source), Unifier, Resolvent, Names, Bindings)) :-
    maplist(item_text(Names), Resolvent, Goals),
    maplist(equation_text(Names), Unifier, Equations),
    include(is_bound(Names), Bindings, Bound),
    maplist(equation_text(Names), Bound, Substitution),
    ( Kind == inner, Resolvent = [Cut|_], Cut \= _:_, Cut \= cutting(_, _) -> Cuts = Cut ; Cuts = none ),
    \+ \+ ( ( Kind == success -> '$answer_with_goals'(Bindings, Plain, Delayed) ; Plain-Delayed = []-[] ),
            Node = [Depth, Kind, Label, Source, Equations, Goals, Position, Substitution, Cuts],
            '$answer'(note(Node, Plain, Delayed))
          ).

is_bound(Names, Name = Value) :-
    \+ ( memberchk(Name = Own, Names), Own == Value ).

item_text(_, cut(_), "!") :- !.
item_text(_, soft(_), "*!") :- !.
item_text(Names, cutting(_, Goal), Text) :- !,
    goal_text(Names, Goal, Text).
item_text(Names, Goal, Text) :-
    goal_text(Names, Goal, Text).

% Reports the children of a node, and fails.
children(cut(Depth), _-After, Place, Run) :-
    prune(Place, Depth, inf),
    node(open, edge("cut", ""), After, Place, Run),
    fail.
children(soft(Depth), _-After, Place, Run) :-
    prune(Place, Depth, Depth),
    node(open, edge("soft cut", ""), After, Place, Run),
    fail.
children(cutting(Depth, Module:Goal), Around, Place, Run) :-
    expand(Goal, Module, Depth, Around, Place, Run).
children(Module:Goal, Around, Place, Run) :-
    expand(Goal, Module, none, Around, Place, Run).

prune(place(_, _, _, [_|Choices]), Low, High) :-
    forall(( member(Choice, Choices), Choice = choice(Depth, _), between(Low, High, Depth) ),
           nb_setarg(2, Choice, pruned)).

expand(Goal, Module, Outer, Before-After, place(Below, Names, Count, Choices), Run) :-
    Choices = [Choice|_],
    Choice = choice(Depth, _),
    Run = run(Strategy, _, _, _),
    (   way(Strategy, Goal, Module, Way)
    ->  alternative(Way, Module, Outer, Depth, Edge, Fresh, Goals, After),
        Run = run(_, _, _, Left),
        ( Left =< 1 -> ! ; true ),
        append(Before, Goals, Resolvent),
        append(Names, Fresh, All),
        arg(2, Choice, Kind),
        node(Kind, Edge, Resolvent, place(Below, All, Count, Choices), Run)
    ;   append(Before, After, Resolvent),
        built_in(Module:Goal, Resolvent, place(Below, Names, Count, Choices), Run)
    ),
    fail.

way(Strategy, Goal, Module, Way) :-
    shape(Goal, Module, Shape),
    (   Strategy == andorra,
        '$is_free'(Module, Goal),
        andorra_clauses(Goal, Module, Home, Head)
    ->  Way = guarded(Home, Head)
    ;   Shape \== opaque
    ->  Way = Shape
    ;   opened(Goal, Module, Body)
    ->  Way = call(Body)
    ;   nonvar(Goal),
        as_control(Goal, Way)
    ).

as_control(\+ Goal, if(Goal, fail, true)).
as_control(not(Goal), if(Goal, fail, true)).
as_control(once(Goal), once(Goal)).
as_control(ignore(Goal), if(Goal, true, true)).
as_control(forall(Each, Action), if((Each, \+ Action), fail, true)).

% Outer is where the cuts of the enclosing clause go, and Depth is this node.
alternative(clauses(Home, Head), _, _, Depth, Edge, Fresh, Goals, Tail) :-
    '$candidates'(Home, Head, Clauses),
    member(Clause, Clauses),
    resolved(Clause, Home, Head, Depth, Edge, Fresh, Goals, Tail).
alternative(guarded(Home, Head), _, _, Depth, Edge, Fresh, Goals, Tail) :-
    '$candidates'(Home, Head, Clauses),
    member(Clause, Clauses),
    may_apply(Head, Clause),
    resolved(Clause, Home, Head, Depth, Edge, Fresh, Goals, Tail).
alternative(or(Either, Or), Module, Outer, _, edge(Label, ""), [], Goals, Tail) :-
    ( Label-Body = "either"-Either ; Label-Body = "or"-Or ),
    goals(Body, Module, Outer, Goals, Tail).
alternative(if(If, Then, Else), Module, Outer, Depth, Edge, [], Goals, Tail) :-
    conditional(If, cut(Depth), Then, Else, Module, Outer, Edge, Goals, Tail).
alternative(soft(If, Then, Else), Module, Outer, Depth, Edge, [], Goals, Tail) :-
    conditional(If, soft(Depth), Then, Else, Module, Outer, Edge, Goals, Tail).
alternative(once(Goal), Module, _, Depth, edge("once", ""), [], Goals, Tail) :-
    goals(Goal, Module, Depth, Goals, [cut(Depth)|Tail]).
alternative(call(Body), Module, _, Depth, edge("call", ""), [], Goals, Tail) :-
    goals(Body, Module, Depth, Goals, Tail).

% A cut in the condition must spare the other branch, so it belongs to the node below.
conditional(If, Cut, Then, Else, Module, Outer, edge(Label, ""), Goals, Tail) :-
    (   Label = "if",
        arg(1, Cut, Depth),
        Below is Depth + 1,
        goals(If, Module, Below, Goals, [Cut|Rest]),
        goals(Then, Module, Outer, Rest, Tail)
    ;   Label = "else",
        goals(Else, Module, Outer, Goals, Tail)
    ).

resolved(Clause, Home, Head, Depth, edge(Label, Source), Fresh, Goals, Tail) :-
    Clause = clause(Own, Body, Number, _),
    unifiable(Own, Head, _),
    clause_names(Home, Clause, Names),
    clause_text(Clause, Names, Source),
    functor(Head, Name, Arity),
    (   Number > 0
    ->  format(string(Label), '~q/~d clause ~d', [Name, Arity, Number])
    ;   format(string(Label), '~q/~d', [Name, Arity])
    ),
    Step is Depth + 1,
    maplist(renamed(Step), Names, Fresh),
    goals(Body, Home, Depth, Goals, Tail),
    Own = Head.

renamed(Step, Name = Variable, Own = Variable) :-
    atomic_list_concat([Name, Step], '_', Own).

% The answers that a cut removes are never computed, since they may have effects.
built_in(Goal, Resolvent, Place, Run) :-
    \+ \+ stops_early(Goal, Resolvent, Place, Run),
    ( Place = place(_, _, _, [choice(_, pruned)|_]) -> Kind = pruned ; Kind = cut_off ),
    node(Kind, edge("other answers", ""), [Goal|Resolvent], Place, Run).

stops_early(Goal, Resolvent, Place, Run) :-
    most_inferences(Most),
    catch(call_with_inference_limit(Goal, Most, Ending), Ball, Ending = error(Ball)),
    (   Ending = error(Ball)
    ->  node(error, edge("built-in", ""), [user:throw(Ball)], Place, Run),
        throw(Ball)
    ;   Ending == inference_limit_exceeded
    ->  node(cut_off, edge("built-in", ""), [Goal|Resolvent], Place, Run)
    ;   node(open, edge("built-in", ""), Resolvent, Place, Run)
    ),
    Ending == true,
    ( Place = place(_, _, _, [choice(_, pruned)|_]) ; Run = run(_, _, _, Left), Left =< 0 ).
