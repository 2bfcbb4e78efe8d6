% The search of library(clpfd). Its choices are ordinary disjunctions, so other workers take them like any others.

:- module('$fd_labeling', [indomain/1, label/1, labeling/2]).

:- use_module(fd_constraints).

:- op(700, xfx, #=).
:- op(700, xfx, #\=).

%!  indomain(?X)
%   X is each value of its domain in turn, from the least.
indomain(X) :-
    label([X]).

%!  label(+Xs)
%   labeling/2 with no options.
label(Xs) :-
    '$fd_finite'(Xs),
    halve(Xs, 0, 0, up).

%!  labeling(+Options, +Xs)
%   Gives each of Xs a value. The options choose the variable (leftmost, ff, ffc, min, max), the order (up, down) and
%   the branching (step, enum, bisect). With min(Expression) or max(Expression), the best solutions come first.
labeling(Options, Xs) :-
    must_be(list, Options),
    '$fd_finite'(Xs),
    How = how(Selection, Order, Branching),
    read_options(Options, Options, How, Objectives),
    maplist(by_default, [Selection, Order, Branching], [leftmost, up, step]),
    best_first(Objectives, Xs, How).

read_options([], _, _, []).
read_options([Option|Options], All, How, Objectives) :-
    must_be(nonvar, Option),
    (   category(Option, Position)
    ->  arg(Position, How, Chosen),
        (   var(Chosen)
        ->  Chosen = Option
        ;   Chosen == Option
        ->  domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        ),
        Objectives = Rest
    ;   ( Option = min(_) ; Option = max(_) )
    ->  Objectives = [Option|Rest]
    ;   domain_error(labeling_option, Option)
    ),
    read_options(Options, All, How, Rest).

category(Option, 1) :- selection(Option, _).
category(up, 2).
category(down, 2).
category(step, 3).
category(enum, 3).
category(bisect, 3).

by_default(Chosen, Default) :-
    (   var(Chosen)
    ->  Chosen = Default
    ;   true
    ).

% The numbers that '$fd_choose'/7 takes.
selection(leftmost, 0).
selection(ff, 1).
selection(ffc, 2).
selection(min, 3).
selection(max, 4).

strategy(how(Name, Order, Branching), Selection, Cut, Order) :-
    selection(Name, Selection),
    (   Branching == bisect
    ->  Cut = 2
    ;   Order == up
    ->  Cut = 0
    ;   Cut = 1
    ).

search(Xs, How) :-
    strategy(How, Selection, Cut, Order),
    (   How = how(_, _, enum)
    ->  enumerate(Xs, Selection, Cut, Order)
    ;   halve(Xs, Selection, Cut, Order)
    ).

% After either part, the variable is chosen anew.
halve(Xs, Selection, Cut, Order) :-
    '$fd_choose'(Selection, Cut, Xs, Rest, _, X, Value),
    (   Rest == []
    ->  true
    ;   either_part(Order, X, Value),
        halve(Rest, Selection, Cut, Order)
    ).

either_part(up, X, Value) :-
    (   '$fd_at_most'(X, Value)
    ;   '$fd_above'(X, Value)
    ).
either_part(down, X, Value) :-
    (   '$fd_above'(X, Value)
    ;   '$fd_at_most'(X, Value)
    ).

enumerate(Xs, Selection, Cut, Order) :-
    '$fd_choose'(Selection, Cut, Xs, Rest, _, X, _),
    (   Rest == []
    ->  true
    ;   halve([X], 0, Cut, Order),
        enumerate(Rest, Selection, Cut, Order)
    ).

% The answers with the best value come first, in the order of an ordinary search, so the order does not depend on
% how that value was found.
best_first([], Xs, How) :-
    search(Xs, How).
best_first([Objective|Objectives], Xs, How) :-
    arg(1, Objective, Expression),
    findall(Value, optimum(Objective, Xs, How, Value), [Best]),
    (   Expression #= Best,
        best_first(Objectives, Xs, How)
    ;   Expression #\= Best,
        best_first([Objective|Objectives], Xs, How)
    ).

% Branch and bound, as one search for a first solution after another. Each starts under the new bound and goes on from
% the path of the last, so no branch is searched twice. All workers have the bound in their copy of the store, and it
% takes no global state: optimisations can nest, and can run ahead of their turn.
optimum(Objective, Xs, How, Best) :-
    Objective =.. [Direction, Expression],
    Cost #= Expression,
    strategy(How, Selection, Cut, Order),
    Array =.. [variables|Xs],
    Problem = problem(Xs, Array, Selection, Cut, Order),
    findall(Cost-Path, once(descend(Problem, [], Path)), [First]),
    improve(First, Direction, Cost, Problem, Best).

improve(Value-Backwards, Direction, Cost, Problem, Best) :-
    must_be(integer, Value),
    reverse(Backwards, Path),
    findall(Cost-Next, once(( better(Direction, Cost, Value), retrace(Path, Problem, [], Next) )), Found),
    (   Found = [Solution]
    ->  improve(Solution, Direction, Cost, Problem, Best)
    ;   Best = Value
    ).

better(min, Cost, Value) :-
    Limit is Value - 1,
    '$fd_at_most'(Cost, Limit).
better(max, Cost, Value) :-
    '$fd_above'(Cost, Value).

% A step of a path is first(Position, Value) while the other part is still to be searched, and then second/2.
descend(Problem, Path0, Path) :-
    Problem = problem(Xs, _, Selection, Cut, Order),
    '$fd_choose'(Selection, Cut, Xs, Rest, Position, X, Value),
    (   Rest == []
    ->  Path = Path0
    ;   first_part(Order, X, Value),
        descend(Problem, [first(Position, Value)|Path0], Path)
    ;   second_part(Order, X, Value),
        descend(Problem, [second(Position, Value)|Path0], Path)
    ).

% The end of the path is the last solution, which the bound rules out.
retrace([Step|Steps], Problem, Path0, Path) :-
    Problem = problem(_, Array, _, _, Order),
    Step =.. [Part, Position, Value],
    arg(Position, Array, X),
    (   Part == first
    ->  (   first_part(Order, X, Value),
            retrace(Steps, Problem, [Step|Path0], Path)
        ;   take_second(Order, X, second(Position, Value), Path0, Path1),
            descend(Problem, Path1, Path)
        )
    ;   take_second(Order, X, Step, Path0, Path1),
        retrace(Steps, Problem, Path1, Path)
    ).

% Leaving out a step that the bound implies keeps the path short when there are many small improvements.
take_second(Order, X, Step, Path0, Path) :-
    Step = second(_, Value),
    '$fd_measure'(X, Min, Max, _, none),
    (   ( Order == up, Min > Value ; Order == down, Max =< Value )
    ->  Path = Path0
    ;   second_part(Order, X, Value),
        Path = [Step|Path0]
    ).

first_part(up, X, Value) :- '$fd_at_most'(X, Value).
first_part(down, X, Value) :- '$fd_above'(X, Value).

second_part(up, X, Value) :- '$fd_above'(X, Value).
second_part(down, X, Value) :- '$fd_at_most'(X, Value).
