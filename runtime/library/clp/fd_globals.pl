% The constraints of library(clpfd) that are stated in terms of its other constraints.
%
% Where there is a choice, a decomposition prunes what SWI-Prolog's constraint prunes and no more,
% because the order of answers under `ff` depends on the size of each domain.

:- module('$fd_globals',
          [ automaton/3, automaton/8, chain/2, cumulative/1, cumulative/2, disjoint2/1, lex_chain/1,
            serialized/2, transpose/2, zcompare/3
          ]).

:- use_module(fd_constraints).

:- op(760, yfx, #<==>).
:- op(740, yfx, #\/).
:- op(720, yfx, #/\).
:- op(700, xfx, #=).
:- op(700, xfx, #<).
:- op(700, xfx, #>).
:- op(700, xfx, #=<).
:- op(700, xfx, #>=).
:- op(700, xfx, in).
:- op(450, xfx, ..).

integer_or_variable(X) :-
    (   var(X)
    ->  true
    ;   must_be(integer, X)
    ).

each_pair([], _).
each_pair([X|Xs], Relation) :-
    maplist(call(Relation, X), Xs),
    each_pair(Xs, Relation).

each_neighbour([], _).
each_neighbour([X|Xs], Relation) :-
    foldl(neighbours(Relation), Xs, X, _).

neighbours(Relation, Next, Previous, Next) :-
    call(Relation, Previous, Next).

%!  transpose(+Rows, ?Columns)
%   Columns are the columns of a list of lists of one length.
transpose(Rows, Columns) :-
    must_be(list(list), Rows),
    (   Rows = [First|Others]
    ->  maplist(same_length(First), Others),
        columns(First, Rows, Columns)
    ;   Columns = []
    ).

columns([], _, []).
columns([_|Width], Rows, [Column|Columns]) :-
    first_column(Rows, Column, Rests),
    columns(Width, Rests, Columns).

first_column([], [], []).
first_column([[X|Rest]|Rows], [X|Column], [Rest|Rests]) :-
    first_column(Rows, Column, Rests).

%!  chain(+Variables, +Relation)
%   Each variable stands in Relation to the next: `#=`, `#<`, `#=<`, `#>` or `#>=`.
chain(Variables, Relation) :-
    must_be(list, Variables),
    maplist(integer_or_variable, Variables),
    must_be(ground, Relation),
    (   memberchk(Relation, [#=, #<, #=<, #>, #>=])
    ->  each_neighbour(Variables, clpfd:Relation)
    ;   domain_error(chain_relation, Relation)
    ).

%!  lex_chain(+Lists)
%   The lists are in lexicographic order. Neighbours may be equal.
lex_chain(Lists) :-
    must_be(list(list), Lists),
    maplist(maplist(integer_or_variable), Lists),
    each_neighbour(Lists, not_after).

not_after([], []).
not_after([X|Xs], [Y|Ys]) :-
    clpfd:(X #=< Y),
    (   var(X)
    ->  freeze(X, not_after([X|Xs], [Y|Ys]))
    ;   var(Y)
    ->  freeze(Y, not_after([X|Xs], [Y|Ys]))
    ;   X =:= Y
    ->  not_after(Xs, Ys)
    ;   true
    ).

%!  zcompare(?Order, ?A, ?B)
%   As compare/3, for integers that may not be known yet.
zcompare(Order, A, B) :-
    (   integer(A),
        integer(B)
    ->  compare(Found, A, B),
        Order = Found
    ;   nonvar(Order)
    ->  ordered(Order, A, B)
    ;   integer_or_variable(A),
        integer_or_variable(B),
        freeze(Order, ordered(Order, A, B)),
        order_if(A #= B, =, Order),
        order_if(A #< B, <, Order),
        order_if(A #> B, >, Order)
    ).

ordered(Order, A, B) :-
    order_relation(Order, Relation),
    integer_or_variable(A),
    integer_or_variable(B),
    call(clpfd:Relation, A, B).

order_relation(<, #<).
order_relation(=, #=).
order_relation(>, #>).

order_if(Comparison, Value, Order) :-
    (   var(Order)
    ->  clpfd:(Comparison #<==> Holds),
        freeze(Holds, order_known(Holds, Value, Order))
    ;   true
    ).

order_known(0, _, _).
order_known(1, Order, Order).

%!  serialized(+Starts, +Durations)
%   Tasks with these starts and fixed durations do not overlap.
serialized(Starts, Durations) :-
    must_be(list(integer), Durations),
    pairs_keys_values(Tasks, Starts, Durations),
    maplist(integer_or_variable, Starts),
    maplist(=<(0), Durations),
    each_pair(Tasks, one_after_the_other).

one_after_the_other(S1-D1, S2-D2) :-
    clpfd:(S1 + D1 #=< S2 #\/ S2 + D2 #=< S1).

%!  disjoint2(+Rectangles)
%   No two rectangles overlap. Each is a term of any name with the arguments X, Width, Y and Height.
disjoint2(Rectangles) :-
    must_be(list, Rectangles),
    maplist(sides, Rectangles, Sides),
    each_pair(Sides, apart).

sides(Rectangle, Sides) :-
    Rectangle =.. [_|Sides].

% A rectangle that starts within another's extent along one axis is clear of it along the other.
apart([X1, W1, Y1, H1], [X2, W2, Y2, H2]) :-
    maplist(integer_or_variable, [X1, W1, Y1, H1, X2, W2, Y2, H2]),
    clpfd:(X1 + W1 #=< X2 #<==> Left),
    clpfd:(X2 + W2 #=< X1 #<==> Right),
    clpfd:(Y1 + H1 #=< Y2 #<==> Below),
    clpfd:(Y2 + H2 #=< Y1 #<==> Above),
    clear_if(X1 #=< X2, Left + Below + Above),
    clear_if(X2 #=< X1, Right + Below + Above),
    clear_if(Y1 #=< Y2, Below + Left + Right),
    clear_if(Y2 #=< Y1, Above + Left + Right).

clear_if(Comparison, Ways) :-
    clpfd:(Comparison #<==> Holds),
    clpfd:(Holds #=< Ways).

%!  cumulative(+Tasks)
%!  cumulative(+Tasks, +Options)
%   The tasks, each `task(Start, Duration, End, Use, Id)`, never use more than `limit(L)` at once. L is 1 by default.
cumulative(Tasks) :-
    cumulative(Tasks, [limit(1)]).

cumulative(Tasks, Options) :-
    must_be(list, Tasks),
    maplist(must_be(nonvar), Tasks),
    must_be(list, Options),
    (   Options = []
    ->  Limit = 1
    ;   Options = [limit(Limit)]
    ->  must_be(integer, Limit)
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ),
    (   Tasks == []
    ->  true
    ;   maplist(well_formed, Tasks),
        maplist(window, Tasks, Windows),
        enough_room(Tasks, Limit),
        within_limit(Windows, Limit)
    ).

well_formed(task(Start, Duration, End, Use, _)) :-
    maplist(integer_or_variable, [Start, Duration, End, Use]),
    clpfd:(Duration #> 0),
    clpfd:(Use #>= 0),
    clpfd:(Start + Duration #= End).

% The task can run only from First to Last.
window(Task, window(First, Last, Task)) :-
    Task = task(Start, _, End, _, _),
    clpfd:fd_inf(Start, First),
    clpfd:fd_sup(End, Limit),
    (   integer(First),
        integer(Limit)
    ->  Last is Limit - 1
    ;   instantiation_error(Task)
    ).

% Implied by the limit, but it prunes sooner.
enough_room([task(Start, Duration, End, Use, _)|Tasks], Limit) :-
    foldl(extent, Tasks, extent(Start, End, Duration*Use), extent(First, Last, Area)),
    clpfd:(Span #= Last - First),
    clpfd:(Area #=< Span*Limit).

extent(task(Start, Duration, End, Use, _), extent(First, Last, Area),
       extent(min(Start, First), max(End, Last), Area + Duration*Use)).

% A sum for each moment prunes best. Where the moments are too many, it is enough to look at each start.
within_limit(Windows, Limit) :-
    foldl(add_width, Windows, 0, Width),
    (   Width =< 100000
    ->  findall(Time, ( member(window(First, Last, _), Windows), between(First, Last, Time) ), All),
        sort(All, Times)
    ;   maplist(window_start, Windows, Times)
    ),
    maplist(within_limit(Windows, Limit), Times).

add_width(window(First, Last, _), Width0, Width) :-
    Width is Width0 + Last - First + 1.

window_start(window(_, _, task(Start, _, _, _, _)), Start).

within_limit(Windows, Limit, Time) :-
    foldl(add_use(Time), Windows, 0, Uses),
    clpfd:(Uses #=< Limit).

add_use(Time, window(First, Last, task(Start, _, End, Use, _)), Uses0, Uses) :-
    (   integer(Time),
        \+ between(First, Last, Time)
    ->  Uses = Uses0
    ;   clpfd:(Start #=< Time #/\ Time #< End #<==> Running),
        Uses = Uses0 + Use*Running
    ).

%!  automaton(+Signature, +Nodes, +Arcs)
%   The automaton accepts the list Signature. Nodes holds `source(Node)` and `sink(Node)`, and Arcs `arc(From,
%   Integer, To)`.
automaton(Signature, Nodes, Arcs) :-
    automaton(_, _, Signature, Nodes, Arcs, [], [], _).

%!  automaton(?Sequence, ?Template, +Signature, +Nodes, +Arcs, +Counters, +Initials, ?Finals)
%   As automaton/3, with counters. `arc(From, Integer, To, Expressions)` gives their next values, in terms of
%   Counters and of the variables of Template, which stands for the current element of Sequence.
automaton(Sequence, Template, Signature, Nodes, Arcs, Counters, Initials, Finals) :-
    maplist(must_be(list), [Signature, Nodes, Arcs, Counters, Initials]),
    (   var(Sequence)
    ->  Sequence = Signature
    ;   must_be(list, Sequence)
    ),
    foldl(transition(Counters), Arcs, Rows, Updates, [], Named),
    states(source, Nodes, Named, Known, Sources),
    states(sink, Nodes, Known, _, Sinks),
    one_of(Sources, First),
    (   Counters == []
    ->  same_length(Sequence, Signature),
        foldl(move, Signature, Moves, First, Last),
        Table = Rows,
        Values = Initials
    ;   foldl(numbered_row, Rows, Table, 1, _),
        transpose(Updates, ByCounter),
        foldl(counted_move(Template-Counters-ByCounter), Sequence, Signature, Moves, First-Initials, Last-Values)
    ),
    one_of(Sinks, Last),
    clpfd:tuples_in(Moves, Table),
    Finals = Values.

transition(Counters, Arc, [From, Label, To], Update, Known0, Known) :-
    (   Arc = arc(Source, Label, Target)
    ->  Update = Counters
    ;   Arc = arc(Source, Label, Target, Update)
    ),
    must_be(integer, Label),
    is_list(Update),
    state(Source, From, Known0, Known1),
    state(Target, To, Known1, Known).

% Nodes are numbered as they are met.
state(Node, State, Known0, Known) :-
    (   member(Other-Number, Known0),
        Other == Node
    ->  State = Number,
        Known = Known0
    ;   length(Known0, State),
        Known = [Node-State|Known0]
    ).

states(Kind, Nodes, Known0, Known, States) :-
    convlist(node_of_kind(Kind), Nodes, Chosen),
    foldl(state, Chosen, States, Known0, Known).

node_of_kind(Kind, Description, Node) :-
    Description =.. [Kind, Node].

one_of([State|States], X) :-
    foldl(either, States, State, Domain),
    clpfd:(X in Domain).

either(State, Domain, Domain\/State).

numbered_row([From, Label, To], [From, Label, To, Number], Number, Next) :-
    Next is Number + 1.

move(Label, [From, Label, To], From, To).

counted_move(Rules, Element, Label, [From, Label, To, Arc], From-Values0, To-Values) :-
    copy_term_nat(Rules, Element-Values0-ByCounter),
    maplist(next_value(Arc), ByCounter, Values).

next_value(Arc, Expressions, Value) :-
    maplist(value, Expressions, Candidates),
    clpfd:element(Arc, Candidates, Value).

value(Expression, Value) :-
    clpfd:(Value #= Expression).
