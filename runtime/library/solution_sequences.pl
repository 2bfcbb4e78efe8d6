% Filters and reorderings of the answers of a goal. All but order_by/2 and
% group_by/4 are lazy: they run the goal only as far as the answers asked for.

:- module(solution_sequences,
          [ call_nth/2, distinct/1, distinct/2, group_by/4, limit/2, offset/2,
            order_by/2, reduced/1, reduced/3
          ]).

:- meta_predicate(call_nth(0, ?)).
:- meta_predicate(distinct(0)).
:- meta_predicate(distinct(?, 0)).
:- meta_predicate(group_by(?, ?, 0, -)).
:- meta_predicate(limit(+, 0)).
:- meta_predicate(offset(+, 0)).
:- meta_predicate(order_by(+, 0)).
:- meta_predicate(reduced(0)).
:- meta_predicate(reduced(?, 0, +)).

%!  call_nth(:Goal, ?N)
%   Goal succeeds for the Nth time.
call_nth(Goal, N) :-
    (   var(N)
    ->  numbered(Goal, N)
    ;   must_be(integer, N),
        N < 1
    ->  domain_error(not_less_than_one, N)
    ;   numbered(Goal, Count),
        Count =:= N
    ->  true
    ).

numbered(Goal, N) :-
    functor(Counter, answers, 1),
    nb_setarg(1, Counter, 0),
    call(Goal),
    arg(1, Counter, Before),
    Count is Before + 1,
    nb_setarg(1, Counter, Count),
    N = Count.

%!  limit(+Count, :Goal)
%   The first Count answers of Goal, or all if Count is `infinite`.
limit(Count, Goal) :-
    (   Count == infinite
    ->  call(Goal)
    ;   Count > 0,
        numbered(Goal, N),
        (   N =:= Count
        ->  !
        ;   true
        )
    ).

%!  offset(+Count, :Goal)
%   The answers of Goal after the first Count.
offset(Count, Goal) :-
    (   Count > 0
    ->  numbered(Goal, N),
        N > Count
    ;   Count =:= 0
    ->  call(Goal)
    ;   domain_error(not_less_than_zero, Count)
    ).

%!  distinct(:Goal)
%   The answers of Goal that are no variant of an earlier answer.
distinct(Goal) :-
    term_variables(Goal, Witness),
    distinct(Witness, Goal).

%!  distinct(?Witness, :Goal)
%   The answers of Goal in which Witness is no variant of an earlier one.
distinct(Witness, Goal) :-
    empty_nb_set(Seen),
    call(Goal),
    add_nb_set(Witness, Seen, true).

%!  reduced(:Goal)
%   Like distinct/1 in bounded memory, so some duplicates may remain.
reduced(Goal) :-
    reduced(Goal, Goal, []).

%!  reduced(?Witness, :Goal, +Options)
%   Like distinct/2, but forgets what it saw after size_limit(Count) answers.
reduced(Witness, Goal, Options) :-
    option(size_limit(Asked), Options, 10000),
    Limit is max(32, Asked),
    empty_nb_set(First),
    Memory = memory(First),
    call(Goal),
    arg(1, Memory, Seen),
    add_nb_set(Witness, Seen, true),
    (   size_nb_set(Seen, Size),
        Size > Limit
    ->  empty_nb_set(Empty),
        nb_setarg(1, Memory, Empty)
    ;   true
    ).

%!  order_by(+Specs, :Goal)
%   The answers of Goal, sorted by a list of asc(Term) and desc(Term).
order_by(Specs, Goal) :-
    must_be(list, Specs),
    (   Specs == []
    ->  domain_error(non_empty_list, Specs)
    ;   true
    ),
    maplist(sort_key, Specs, Orders, Keys),
    term_variables(Goal, Vars),
    append(Keys, [Vars], Fields),
    Row =.. [row|Fields],
    findall(Row, Goal, Rows),
    sort_by(Orders, 1, Rows, Sorted),
    member(Row, Sorted).

sort_key(Spec, Order, Key) :-
    must_be(nonvar, Spec),
    (   Spec = asc(Key)
    ->  Order = (@=<)
    ;   Spec = desc(Key)
    ->  Order = (@>=)
    ;   domain_error(order_specifier, Spec)
    ).

% Stable sorts, from the least significant key to the most.
sort_by([], _, Rows, Rows).
sort_by([Order|Orders], Field, Rows, Sorted) :-
    Next is Field + 1,
    sort_by(Orders, Next, Rows, Partly),
    sort(Field, Order, Partly, Sorted).

%!  group_by(+By, +Template, :Goal, -Bag)
%   Bag holds Template for the answers of Goal that agree on By.
group_by(By, Template, Goal, Bag) :-
    term_variables(By, Grouping),
    term_variables(Grouping-Goal, All),
    append(Grouping, Hidden, All),
    bagof(Template, Hidden^Goal, Bag).
