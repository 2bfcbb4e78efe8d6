% Removing unknowns from a system of inequalities, by Fourier-Motzkin elimination.
%
% An inequality is inequality(Relation, Constant, Terms): Constant + Terms is > or >= zero. The keys of
% Terms are integers, and the negative ones are to be removed.

:- module('$clp_fourier', [eliminated/3]).

:- use_module(numbers).
:- use_module(simplex).
:- use_module(tableau).

% Elimination can take exponential time, so an unknown stays if removing it would add more inequalities
% than this, or leave the system larger by this than it began.
most_growth(40).

% The keys in Kept stay too. The result has no inequality that the others imply.
eliminated(Inequalities, Kept, Result) :-
    length(Inequalities, Count),
    most_growth(Growth),
    Most is Count + Growth,
    eliminated(Inequalities, Kept, Most, redundant, Result).

eliminated(Inequalities, Kept, Most, Condition, Result) :-
    (   cheapest(Inequalities, Kept, Growth, Key),
        (   Growth =< 0
        ->  true
        ;   Condition == irredundant,
            most_growth(MostGrowth),
            length(Inequalities, Count),
            Growth =< min(MostGrowth, Most - Count)
        )
    ->  without(Key, Inequalities, Fewer),
        eliminated(Fewer, Kept, Most, redundant, Result)
    ;   Condition == redundant
    ->  irredundant(Inequalities, Needed),
        eliminated(Needed, Kept, Most, irredundant, Result)
    ;   Result = Inequalities
    ).

cheapest(Inequalities, Kept, Growth, Key) :-
    findall(Hidden-A,
            ( member(inequality(_, _, Terms), Inequalities),
              member(Hidden-A, Terms),
              Hidden < 0,
              \+ memberchk(Hidden, Kept)
            ),
            Occurrences),
    keysort(Occurrences, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(growth, Groups, Costs),
    keysort(Costs, [Growth-Key|_]).

growth(Key-Coefficients, Growth-Key) :-
    partition(<(0), Coefficients, Positive, Negative),
    length(Positive, P),
    length(Negative, N),
    Growth is P * N - P - N.

without(Key, Inequalities, Result) :-
    split(Inequalities, Key, Lower, Upper, Others),
    findall(inequality(Relation, Constant, Terms),
            ( member(inequality(Relation1, Constant1, Terms1), Lower),
              member(inequality(Relation2, Constant2, Terms2), Upper),
              append(Terms1, Terms2, Both),
              collected(Both, Terms),
              Terms \== [],
              sum(Constant1, Constant2, Constant),
              ( Relation1 == (>) -> Relation = (>) ; Relation = Relation2 )
            ),
            Result, Others).

% Lower and Upper are scaled so that Key cancels between them, and leave it out.
split([], _, [], [], []).
split([Inequality|Inequalities], Key, Lower, Upper, Others) :-
    Inequality = inequality(Relation, Constant, Terms),
    (   take_term(Terms, Key, A, Rest)
    ->  Size is abs(A),
        quotient(Constant, Size, Offset),
        divided(Rest, Size, Unit),
        Others = MoreOthers,
        (   A > 0
        ->  Lower = [inequality(Relation, Offset, Unit)|MoreLower],
            Upper = MoreUpper
        ;   Upper = [inequality(Relation, Offset, Unit)|MoreUpper],
            Lower = MoreLower
        )
    ;   Lower = MoreLower,
        Upper = MoreUpper,
        Others = [Inequality|MoreOthers]
    ),
    split(Inequalities, Key, MoreLower, MoreUpper, MoreOthers).

% An inequality is needed if it alone stops some unknown from moving one way. The others are tested, in a
% tableau of their own.
irredundant(Inequalities, Needed) :-
    findall(Way, ( member(Inequality, Inequalities), stops(Inequality, Way) ), Ways),
    msort(Ways, Sorted),
    clumped(Sorted, Counts),
    list_to_assoc(Counts, Stoppers),
    partition(stops_alone(Stoppers), Inequalities, Sure, Doubtful),
    (   Doubtful == []
    ->  Needed = Sure
    ;   findall(Key-_, member((Key-_)-_, Counts), Keys),
        sort(1, @<, Keys, Pairs),
        pairs_values(Pairs, Nodes),
        maplist(new_parameter(slack), Nodes),
        list_to_assoc(Pairs, Table),
        needed_beside(Sure, Doubtful, Table, Others),
        maplist(del_attrs, Nodes),
        append(Sure, Others, Needed)
    ).

stops(inequality(_, _, Terms), Key-Sign) :-
    member(Key-A, Terms),
    ( A > 0 -> Sign = 1 ; Sign = -1 ).

stops_alone(Stoppers, Inequality) :-
    stops(Inequality, Way),
    get_assoc(Way, Stoppers, 1),
    !.

% Each half is tested with the other in force, so an inequality is added only log N times.
needed([], _, []).
needed([Inequality|Inequalities], Table, Needed) :-
    (   Inequalities == []
    ->  negated(Inequality, Negation),
        (   \+ add(Table, Negation)
        ->  Needed = []
        ;   Needed = [Inequality]
        )
    ;   length([Inequality|Inequalities], Count),
        Half is Count // 2,
        length(Front, Half),
        append(Front, Back, [Inequality|Inequalities]),
        needed_beside(Front, Back, Table, NeededBack),
        needed_beside(NeededBack, Front, Table, NeededFront),
        append(NeededFront, NeededBack, Needed)
    ).

% Rounding may make a very thin region look empty. It is safe to keep everything then.
needed_beside(Given, Inequalities, Table, Needed) :-
    (   findall(Found, ( maplist(add(Table), Given), needed(Inequalities, Table, Found) ), [Result])
    ->  Needed = Result
    ;   Needed = Inequalities
    ).

negated(inequality(Relation, Constant, Terms), inequality(Opposite, Negated, Scaled)) :-
    ( Relation == (>) -> Opposite = (>=) ; Opposite = (>) ),
    Negated is -Constant,
    scaled(Terms, -1, Scaled).

add(Table, inequality(Relation, Constant, Terms)) :-
    maplist(node_term(Table), Terms, Nodes),
    constrain(Relation, Constant, Nodes, _, []).

node_term(Table, Key-A, Node-A) :-
    get_assoc(Key, Table, Node).
