% A search as parts that can run apart.
%
% A part is the text of part(Branches), or of whole(Branches) if unfolding it again would gain nothing.
% A branch is branch(Bindings, Goal). The branches of all parts, run in order, do what the query does.
% Parts outlive a release, so their goals name only the program's predicates and public ones.

:- module('$parts', ['$split_text'/4, '$split_part'/3, '$run_part'/1, '$throw_text'/1]).

% Outcome is parts(Texts) or refused(Reason).
'$split_text'(Text, Parameters, Count, Outcome) :-
    '$read_query'(Text, Parameters, Goal, Bindings),
    (   '$host_flag'('$strategy', Strategy)
    ->  format(string(Reason), 'the strategy ~w orders the answers of all branches together', [Strategy]),
        Outcome = refused(Reason)
    ;   '$tying_goal'(user:Goal, Reason)
    ->  Outcome = refused(Reason)
    ;   split([branch(Bindings, call(Goal))], Count, Outcome)
    ).

'$split_part'(Text, Count, Outcome) :-
    branches(Text, Branches),
    split(Branches, Count, Outcome).

% The catcher is there for its choicepoint, which the fence needs.
'$run_part'(Text) :-
    branches(Text, Branches),
    catch(run(Branches), '$no_such_ball', fail).

% Throws what a part threw, or fails if that cannot be read.
'$throw_text'(Text) :-
    '$part_text'(Ball, Text),
    throw(Ball).

run(Branches) :-
    '$raise_fence'(none),
    member(branch(Bindings, Goal), Branches),
    b_setval('$attributed', 0-[]),
    call(user:Goal),
    '$report'(Bindings, part),
    fail.

branches(Text, Branches) :-
    (   '$part_text'(Part, Text),
        ( Part = part(Branches) ; Part = whole(Branches) )
    ->  true
    ;   domain_error(part, Text)
    ).

split(Branches, Count, parts(Texts)) :-
    '$swap_strategy'([], _),
    '$unfold'(Branches, Count, Leaves),
    (   groups(Leaves, Count, Groups),
        maplist(group_text, Groups, Faithful)
    ->  Texts = Faithful
    ;   '$part_text'(whole(Branches), Text),
        Texts = [Text]
    ).

% Leaves that are done hold no work. They count only if the others are too few to go round.
groups(Leaves, Count, Groups) :-
    exclude(is_done, Leaves, Live),
    length(Live, Heavy),
    length(Leaves, All),
    (   All =:= 0
    ->  Groups = [[]]
    ;   Heavy >= Count
    ->  deal(Count, Heavy, 0, Leaves, Groups)
    ;   Parts is min(Count, All),
        deal(Parts, All, 1, Leaves, Groups)
    ).

is_done(done(_)).

deal(1, _, _, Leaves, [Leaves]) :- !.
deal(Count, Weight, WeightOfDone, Leaves, [Group|Groups]) :-
    Share is Weight // Count,
    take(Share, WeightOfDone, Leaves, Group, Rest),
    Fewer is Count - 1,
    Left is Weight - Share,
    deal(Fewer, Left, WeightOfDone, Rest, Groups).

take(0, _, Leaves, [], Leaves) :- !.
take(Share, WeightOfDone, [Leaf|Leaves], [Leaf|Group], Rest) :-
    (   is_done(Leaf)
    ->  Left is Share - WeightOfDone
    ;   Left is Share - 1
    ),
    take(Left, WeightOfDone, Leaves, Group, Rest).

% Fails unless the text reads back as the same term.
group_text(Leaves, Text) :-
    maplist(own_branch, Leaves, Branches),
    exclude(is_done, Leaves, Live),
    (   ( Live = [] ; Live = [whole(_)] )
    ->  Part = whole(Branches)
    ;   Part = part(Branches)
    ),
    '$part_text'(Part, Text),
    '$part_text'(Read, Text),
    Read =@= Part.

own_branch(Leaf, Branch) :-
    arg(1, Leaf, node(Bindings, Setup, Goals)),
    append(Setup, Goals, All),
    conjunction(All, Goal),
    copy_term(branch(Bindings, Goal), Branch).

conjunction([], true).
conjunction([Module:Goal|Goals], Conjunction) :-
    (   Module == user
    ->  First = Goal
    ;   First = Module:Goal
    ),
    (   Goals == []
    ->  Conjunction = First
    ;   Conjunction = (First, Rest),
        conjunction(Goals, Rest)
    ).
