% Unfolding a search from the left, a level at a time, until it has enough branches.
%
% A node is node(Bindings, Setup, Goals). Setup restores the delayed goals and backtrackable globals,
% and no goal holds a cut that could reach another. Nodes may share variables, so the program's goals
% run only in a trial, which binds nothing, writes nothing, and has a budget. A step that meets
% anything else, be it an error or a term with no text, fails, and the node is left for a part to run.
%
% A leaf is open(Node); whole(Node), if no step applies; or done(Node), if next to no work is left.

:- module('$unfold', ['$unfold'/3]).

% More answers or values than this stay in one goal, which is then halved.
widest(64).

% In inferences: a first try at a goal, and the most that one gets. Both shrink as the tree grows.
budgets(Leaves, Open, First-Most) :-
    First is max(4000, 200000 // Leaves),
    Most is max(200000, 10000000 // Open).

'$unfold'(Branches, Count, Leaves) :-
    findall(open(node(Bindings, [], [user:Goal])), member(branch(Bindings, Goal), Branches), Roots),
    spent(Start),
    Limit is Start + 40000000 + 30000 * Count,
    levels(Roots, Count, Limit, Leaves).

spent(Work) :- '$weigh'([], 1, Work).

levels(Leaves, Count, Limit, Final) :-
    census(Leaves, 0, Open, 0, Whole),
    length(Leaves, All),
    spent(Work),
    (   ( Open =:= 0 ; Open + Whole >= max(Count, 2) ; All >= 64 + 8 * Count ; Work > Limit )
    ->  Final = Leaves
    ;   budgets(All, Open, Budgets),
        foldl(deepen(Budgets, Limit), Leaves, Deeper, []),
        levels(Deeper, Count, Limit, Final)
    ).

census([], Open, Open, Whole, Whole).
census([Leaf|Leaves], Open0, Open, Whole0, Whole) :-
    (   Leaf = open(_)
    ->  Open1 is Open0 + 1, Whole1 = Whole0
    ;   Leaf = whole(_)
    ->  Open1 = Open0, Whole1 is Whole0 + 1
    ;   Open1 = Open0, Whole1 = Whole0
    ),
    census(Leaves, Open1, Open, Whole1, Whole).

deepen(Budgets, Limit, Leaf, Leaves, Tail) :-
    (   Leaf = open(Node)
    ->  advance(Node, Budgets, 0, Limit, Leaves, Tail)
    ;   Leaves = [Leaf|Tail]
    ).

% Takes steps until the node branches. If clause after clause is opened without that, this is a
% determinate loop, so the budget grows until a trial can run it to its end.
advance(Node, First-Most, Opened, Limit, Leaves, Tail) :-
    Budget is min(Most, First << max(0, Opened - 3)),
    spent(Work),
    (   Work > Limit
    ->  Leaves = [open(Node)|Tail]
    ;   Opened < 24,
        step(Node, Budget-Most, Children, Cost)
    ->  (   single(Children, Leaves, Rest, Next)
        ->  More is Opened + Cost,
            advance(Next, First-Most, More, Limit, Rest, Tail)
        ;   append(Children, Tail, Leaves)
        )
    ;   Leaves = [whole(Node)|Tail]
    ).

single([open(Next)], Leaves, Leaves, Next).
single([done(Output), open(Next)], [done(Output)|Leaves], Leaves, Next) :-
    Output = node(_, _, [_, _:fail]).

% Cost is 1 if the step opened a clause.
step(node(Bindings, Setup, []), _, [done(node(Bindings, Setup, []))], 0).
step(node(Bindings, Setup, [Module:Goal|Rest]), Budget-Most, Children, Cost) :-
    callable(Goal),
    Around = node(Bindings, Setup, Rest),
    (   rewritten(Goal, Module, Alternatives)
    ->  alternatives(Alternatives, Around, Children),
        Cost = 0
    ;   condition(Goal, Module, Next, Test)
    ->  tried(Module:Test, Next, Around, Most, Children),
        Cost = 0
    ;   '$definition'(Module, Goal, Home, clauses)
    ->  (   tried(Module:Goal, true, Around, Budget, Children)
        ->  Cost = 0
        ;   qualified(Module, Goal, Head),
            trial('$unfold':resolve(Home, Head, Body), Body, Around, Most, Variables, Answers, 0),
            children(Answers, Variables, Body, Around, Children),
            Cost = 1
        )
    ;   tried(Module:Goal, true, Around, Most, Children)
    ->  Cost = 0
    ;   '$definition'(Module, Goal, _, library),
        halves(Goal, 1, Alternatives),
        alternatives(Alternatives, Around, Children),
        Cost = 0
    ).

alternatives(Alternatives, Around, Children) :-
    length(Alternatives, Copies),
    '$weigh'(Around, Copies, _),
    '$weigh'(Alternatives, 1, _),
    maplist(alternative(Around), Alternatives, Children).

alternative(node(Bindings, Setup, Rest), Body, Leaf) :-
    goals(Body, user, Goals, Rest),
    (   Goals == []
    ->  Leaf = done(node(Bindings, Setup, []))
    ;   Leaf = open(node(Bindings, Setup, Goals))
    ).

goals(Body, Module, Goals, Tail) :-
    (   Body == true
    ->  Goals = Tail
    ;   var(Body)
    ->  Goals = [Module:call(Body)|Tail]
    ;   Body = (First, Second)
    ->  goals(First, Module, Goals, Middle),
        goals(Second, Module, Middle, Tail)
    ;   Body = Other:Inner,
        atom(Other)
    ->  goals(Inner, Other, Goals, Tail)
    ;   Goals = [Module:Body|Tail]
    ).

% The body means the same among other goals as it does under call/1.
cut_free(Body) :-
    callable(Body),
    (   Body = Module:Inner
    ->  atom(Module),
        cut_free(Inner)
    ;   ( Body = (A, B) ; Body = (A ; B) ; Body = '|'(A, B) )
    ->  cut_free(A),
        cut_free(B)
    ;   ( Body = (If -> Then) ; Body = (If *-> Then) )
    ->  cut_free(Then),
        ( If == ! ; cut_free(If) ),
        !
    ;   Body \== !
    ).

condition((If -> Then), Module, Module:Next, Test) :- condition((If -> Then ; fail), Module, Module:Next, Test).
condition((If -> Then ; Else), Module, Module:Next, (If -> Next = Then ; Next = Else)).
condition((If *-> Then ; Else), Module, Module:Next, (If *-> Next = Then ; Next = Else)).

% The goal is the same as these alternatives, which can be told without running anything.
rewritten((A, B), Module, [Module:(A, B)]) :- !.
rewritten(Other:Goal, _, [Other:Goal]) :- !, atom(Other).
rewritten((A ; B), Module, [Module:A, Module:B]) :- !, A \= (_ -> _), A \= (_ *-> _), A \= _:_.
rewritten((If *-> Then), Module, [Module:(call(If), Then)]) :- !.
rewritten(Goal, Module, [Home:Called]) :-
    compound(Goal),
    compound_name_arguments(Goal, call, [Closure|Extra]),
    !,
    '$extended'(Module:Closure, Extra, Home:Called),
    cut_free(Called).
rewritten(Goal, Module, Alternatives) :-
    '$definition'(Module, Goal, _, library),
    library(Goal, Module, Alternatives).

library(Goal, _, Alternatives) :-
    widest(Widest),
    halves(Goal, Widest, Alternatives).
library(length(List, Length), _, [system:(between(Known, inf, Length), length(List, Length))]) :-
    var(Length),
    '$skip_list'(Known, List, End),
    var(End),
    End \== Length.
library(permutation(Xs, Ys), _, [system:(length(Ys, N), Ys = [Y|More], select(Y, Xs, Rest), permutation(Rest, More))]) :-
    is_list(Xs),
    length(Xs, N),
    N > 3,
    '$skip_list'(_, Ys, End),
    ( var(End) ; End == [] ).
library(phrase(Body, List), Module, Alternatives) :-
    library(phrase(Body, List, []), Module, Alternatives).
library(phrase(Body, List, Rest), Module, [Home:Goal]) :-
    forall(member(Text, [List, Rest]), ( var(Text) ; is_list(Text) )),
    '$extended'(Module:Body, [List, Rest], Home:Goal),
    '$definition'(Home, Goal, _, clauses),
    \+ memberchk(Body, [[], [_|_], {_}, (_, _), (_ ; _), (_ -> _), \+ _, _:_]).
library(Goal, Module, [Module:(Unified, Call, Again)]) :-
    compound(Goal),
    compound_name_arguments(Goal, maplist, [Closure, List|Lists]),
    is_list(List),
    List = [Head|Tail],
    widest(Widest),
    length(List, Length),
    Length =< 16 * Widest,
    maplist(cell, Cells, Heads, Tails, Lists),
    Unified = (Lists = Cells),
    Call =.. [call, Closure, Head|Heads],
    Again =.. [maplist, Closure, Tail|Tails].

cell([Head|Tail], Head, Tail, _).

% A goal that enumerates more than Widest values.
halves(between(Low, High, X), Widest, [system:between(Low, Middle, X), system:between(Next, High, X)]) :-
    var(X),
    integer(Low),
    (   integer(High)
    ->  High - Low >= Widest,
        Middle is (Low + High) >> 1
    ;   ( High == inf ; High == infinite )
    ->  Middle is Low + max(16, abs(Low))
    ),
    Next is Middle + 1.
halves(member(X, List), Widest, [system:member(X, Front), system:member(X, Back)]) :-
    is_list(List),
    length(List, Length),
    Length > Widest,
    Half is Length // 2,
    length(Front, Half),
    append(Front, Back, List).

% The head that a call passes, in which meta-arguments carry the caller's module.
qualified(Module, Goal, Head) :-
    (   predicate_property(Module:Goal, meta_predicate(Modes))
    ->  Goal =.. [Name|Arguments],
        Modes =.. [_|Kinds],
        maplist(qualified_argument(Module), Kinds, Arguments, Passed),
        Head =.. [Name|Passed]
    ;   Head = Goal
    ).

qualified_argument(Module, Kind, Argument, Passed) :-
    (   ( integer(Kind) ; memberchk(Kind, [:, ^, //]) ),
        \+ subsumes_term(_:_, Argument)
    ->  Passed = Module:Argument
    ;   Passed = Argument
    ).

% Runs a clause as far as its last cut. A clause that changes terms in place must keep them to itself.
resolve(Home, Head, Home:After) :-
    '$level'(Level),
    '$rule'(Home, Head, Body),
    (   Body \== true,
        '$changes_terms'(Home:Body)
    ->  throw(stay_whole)
    ;   at_last_cut(Body, Before, After)
    ),
    '$interpret'(Before, Home, Level).

at_last_cut(Body, Before, After) :-
    (   cut_free(Body)
    ->  Before = true,
        After = Body
    ;   nonvar(Body),
        Body = (First, Second)
    ->  Before = (First, More),
        at_last_cut(Second, More, After)
    ;   Before = Body,
        After = true
    ).

% The children in which Goal has been run, and Next is to follow. A goal that writes before its only
% answer is run once more, for its output alone, in a branch ahead of that answer's.
tried(Goal, Next, Around, Budget, Children) :-
    trial(Goal, Next, Around, Budget, Variables, Answers, Outputs),
    (   Outputs =:= 0
    ->  children(Answers, Variables, Next, Around, Children)
    ;   Answers = [answer(_, _, Outputs)],
        Around = node(_, Setup, _),
        Children = [done(node([], Setup, [Goal, user:fail]))|Others],
        children(Answers, Variables, Next, Around, Others)
    ).

children(Answers, Variables, Next, node(Bindings, _, Rest), Children) :-
    length(Answers, Count),
    widest(Widest),
    (   Count > Widest,
        maplist(stateless, Answers, Rows)
    ->  alternative(node(Bindings, [], Rest), (system:member(Variables, Rows), call(Next)), Child),
        Children = [Child]
    ;   '$weigh'(Bindings-Rest-Next, Count, _),
        maplist(child(Variables-Next-Bindings-Rest), Answers, Children)
    ).

stateless(answer(Values, [], _), Values).

child(Template, answer(Values, Setup, _), Child) :-
    copy_term(Template, Values-Next-Bindings-Rest),
    alternative(node(Bindings, Setup, Rest), Next, Child).

% Each answer is answer(Values, Setup, Outputs), with the values of Variables and the outputs before it.
trial(Goal, Next, node(_, Setup, _), Budget, Variables, Answers, Outputs) :-
    term_variables(Goal-Next-Setup, Variables),
    catch(catch(answers(Setup, Goal, Variables, Budget, Answers, Outputs), _, give_up),
          '$inference_limit'(_),
          give_up).

give_up :- '$lower_fence', fail.

answers(Setup, Goal, Variables, Budget, Answers, Outputs) :-
    findall(Answer, answer(Setup, Goal, Variables, Budget, Answer), Answers),
    '$trial_outputs'(Outputs),
    '$lower_fence'.

answer(Setup, Goal, Variables, Budget, answer(Values, State, Outputs)) :-
    '$raise_fence'(Budget),
    b_setval('$attributed', 0-[]),
    maplist(call, Setup),
    call(Goal),
    '$trial_outputs'(Outputs),
    '$backtrackable_globals'(Globals),
    (   Globals = [_-(_-[])]
    ->  Values = Variables,
        State = []
    ;   state(Variables, Globals, Values, State)
    ),
    '$weigh'(Values-State, 1, _).

% Only freeze/2 and dif/2 are known to be the same once their residual goals have been posted again.
state(Variables, Globals, Values, Setup) :-
    selectchk('$attributed'-(_-Made), Globals, Others),
    term_attvars(Variables-Others-Made, Attributed),
    (   maplist(has_plain_attributes, Attributed)
    ->  copy_term(Variables-Others-Made, Values-Copies-_, Residual),
        foldl(setting, Copies, Setup, Posted),
        maplist(in_user, Residual, Posted)
    ;   throw(stay_whole)
    ).

has_plain_attributes(Variable) :-
    get_attrs(Variable, Attributes),
    plain(Attributes).

plain([]).
plain(att(Module, _, Rest)) :-
    memberchk(Module, [freeze, dif]),
    plain(Rest).

setting(Name-Value, [system:b_setval(Name, Value)|Tail], Tail).

in_user(Goal, user:Goal).
