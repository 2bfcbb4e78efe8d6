% Counts, sums, extremes and collections of the answers of a goal. Where the
% result is one number, aggregate_all/3 folds with '$reduce'/4, in constant
% space and in parallel; everything else summarises a list of answers.

:- module(aggregate,
          [ aggregate/3, aggregate/4, aggregate_all/3, aggregate_all/4,
            foreach/2, free_variables/4, '$instances'/3
          ]).

:- meta_predicate(aggregate(?, ^, -)).
:- meta_predicate(aggregate(?, ?, ^, -)).
:- meta_predicate(aggregate_all(?, 0, -)).
:- meta_predicate(aggregate_all(?, ?, 0, -)).
:- meta_predicate(foreach(0, 0)).
:- meta_predicate('$instances'(0, ?, -)).

%!  aggregate_all(+Spec, :Goal, -Result)
%   Result aggregates all answers of Goal as count, sum(E), max(E), min(E), max(E,W), min(E,W), bag(T) or set(T), or a term of these.
aggregate_all(Spec, Goal, Result) :-
    (   var(Spec)
    ->  instantiation_error(Spec)
    ;   fold(Spec, Goal, Found),
        Result = Found
    ).

fold(count, Goal, Count) :-
    !,
    '$reduce'(count, [], Goal, Count).
fold(sum(Expr), Goal, Sum) :-
    !,
    '$reduce'(sum, Value, evaluated(Goal, Expr, Value), Sum).
% Of an integer and a float that are equal, max/2 and min/2 both give the
% float. Standard order puts the float first, so both seek the least key, and
% wrap it to have it compared that way.
fold(max(Expr), Goal, Max) :-
    !,
    '$reduce'(min, key(Key)-[], negated(Goal, Expr, Key), key(Least)-_),
    Max is -Least.
fold(min(Expr), Goal, Min) :-
    !,
    '$reduce'(min, key(Key)-[], evaluated(Goal, Expr, Key), key(Min)-_).
fold(max(Expr, Witness), Goal, Max) :-
    !,
    '$reduce'(max, Key-max(Expr, Witness), ranked(Goal, Expr, Key), _-Max).
fold(min(Expr, Witness), Goal, Min) :-
    !,
    '$reduce'(min, Key-min(Expr, Witness), ranked(Goal, Expr, Key), _-Min).
fold(Spec, Goal, Result) :-
    plan(Spec, Plan, Row),
    findall(Row, Goal, Rows),
    summarise(Plan, Rows, Result).

evaluated(Goal, Expr, Value) :-
    call(Goal),
    Value is Expr.

negated(Goal, Expr, Value) :-
    call(Goal),
    Value is -Expr.

ranked(Goal, Expr, Key) :-
    call(Goal),
    (   number(Expr)
    ->  Key = Expr
    ;   catch(Key is Expr, error(type_error(_, _), _), type_error(number, Expr))
    ).

%!  aggregate_all(+Spec, +Discriminator, :Goal, -Result)
%   Like aggregate_all/3, over the answers that differ in Discriminator or Spec.
aggregate_all(Spec, Discriminator, Goal, Result) :-
    plan(Spec, Plan, Row),
    findall(Discriminator-Row, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Rows),
    summarise(Plan, Rows, Result).

%!  aggregate(+Spec, :Goal, -Result)
%   Like aggregate_all/3, for one binding of Goal's free variables at a time.
aggregate(Spec, Goal, Result) :-
    plan(Spec, Plan, Row),
    bagof(Row, Goal, Rows),
    summarise(Plan, Rows, Result).

%!  aggregate(+Spec, +Discriminator, :Goal, -Result)
%   Like aggregate/3, over the answers that differ in Discriminator or Spec.
aggregate(Spec, Discriminator, Goal, Result) :-
    plan(Spec, Plan, Row),
    setof(Discriminator-Row, Goal, Distinct),
    pairs_values(Distinct, Rows),
    summarise(Plan, Rows, Result).

% Row is what to keep of each answer, and Plan says how to summarise the rows.
plan(Spec, Plan, Row) :-
    (   nonvar(Spec),
        operation(Spec, Operation, Kept)
    ->  Plan = Operation,
        Row = Kept
    ;   compound(Spec)
    ->  Spec =.. [Name|Specs],
        maplist(simple_plan, Specs, Plans, Row),
        Plan = each(Name, Plans)
    ;   simple_plan(Spec, Plan, Row)
    ).

simple_plan(Spec, Plan, Row) :-
    (   var(Spec)
    ->  instantiation_error(Spec)
    ;   operation(Spec, Plan, Row)
    ->  true
    ;   domain_error(aggregate_template, Spec)
    ).

operation(count, count, 1).
operation(sum(X), sum, X).
operation(max(X), max, X).
operation(min(X), min, X).
operation(max(X, W), max_witness, X-W).
operation(min(X, W), min_witness, X-W).
operation(bag(X), bag, X).
operation(set(X), set, X).

summarise(count, Rows, Count) :-
    length(Rows, Length),
    Count = Length.
summarise(sum, Rows, Sum) :-
    sum_list(Rows, Sum).
summarise(max, [Row|Rows], Max) :-
    First is Row,
    max_list([First|Rows], Max).
summarise(min, [Row|Rows], Min) :-
    First is Row,
    min_list([First|Rows], Min).
summarise(max_witness, [Expr-W|Rows], max(Max, Witness)) :-
    First is Expr,
    foldl(better(>), Rows, First-W, Max-Witness).
summarise(min_witness, [Expr-W|Rows], min(Min, Witness)) :-
    First is Expr,
    foldl(better(<), Rows, First-W, Min-Witness).
summarise(bag, Rows, Rows).
summarise(set, Rows, Set) :-
    sort(Rows, Set).
summarise(each(Name, Plans), Rows, Result) :-
    summarise_columns(Plans, Rows, Results),
    Result =.. [Name|Results].

better(Beats, Expr-Witness, Best0-Witness0, Best) :-
    Value is Expr,
    (   call(Beats, Value, Best0)
    ->  Best = Value-Witness
    ;   Best = Best0-Witness0
    ).

summarise_columns([], _, []).
summarise_columns([Plan|Plans], Rows, [Result|Results]) :-
    maplist(head_and_tail, Rows, Column, Rest),
    summarise(Plan, Column, Result),
    summarise_columns(Plans, Rest, Results).

head_and_tail([Head|Tail], Head, Tail).

%!  foreach(:Generator, :Goal)
%   Calls the conjunction of the instances of Goal for all answers of Generator.
foreach(Generator, Goal) :-
    '$instances'(Generator, Goal, Goals),
    maplist(call, Goals).

% Instances holds Term as each answer of Generator leaves it. The parts of
% Term with no variable of Generator are not copied, so setarg/3 reaches them.
'$instances'(Generator, Term, Instances) :-
    term_variables(Generator, Own),
    '$skeleton'(Own, Term, Skeleton, Holes, Shared),
    findall(Holes-Skeleton, Generator, Copies),
    share(Copies, Shared, Instances).

share([], _, []).
share([Shared-Term|Copies], Shared, [Term|Terms]) :-
    share(Copies, Shared, Terms).

%!  free_variables(:Goal, +Bound, +Vars0, -Vars)
%   Vars adds to Vars0 the variables of Goal that neither Bound nor a quantifier or negation in Goal hides.
free_variables(Goal, Bound, Vars0, Vars) :-
    reverse(Vars0, Newest0),
    collect_free(Bound, Goal, Newest0, Newest),
    reverse(Newest, Vars).

collect_free(Bound, Term, Vars0, Vars) :-
    (   var(Term)
    ->  (   free_of_var(Term, Bound-Vars0)
        ->  Vars = [Term|Vars0]
        ;   Vars = Vars0
        )
    ;   binder(Term, Hidden, Visible)
    ->  collect_free(Hidden-Bound, Visible, Vars0, Vars)
    ;   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(collect_free(Bound), Arguments, Vars0, Vars)
    ;   Vars = Vars0
    ).

binder(\+ _, [], []).
binder(not(_), [], []).
binder(Vars^Goal, Vars, Goal).
binder(bagof(Template, Goal, Bag), Template, Goal-Bag).
binder(setof(Template, Goal, Set), Template, Goal-Set).
