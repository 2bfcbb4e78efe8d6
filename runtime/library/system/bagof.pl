% bagof/3 and setof/3. Answers are collected with findall/3 under a witness of
% the goal's free variables, and sorted once, so grouping takes O(n log n).

:- module('$bagof', [bagof/3, setof/3, (^)/2]).

:- meta_predicate(bagof(?, ^, -)).
:- meta_predicate(setof(?, ^, -)).
:- meta_predicate(^(?, 0)).

%!  ^(?Vars, :Goal)
%   Calls Goal; inside bagof/3 and setof/3 it also hides Vars from grouping.
_ ^ Goal :-
    call(Goal).

%!  bagof(?Template, :Goal, -Bag)
%   Bag holds Template for each answer of Goal, for one binding of Goal's free variables at a time.
bagof(Template, Goal, Bag) :-
    check_result(Bag, bagof/3),
    group(Template, Goal, Found),
    Bag = Found.

%!  setof(?Template, :Goal, -Set)
%   Like bagof/3, but Set is sorted and has no duplicates.
setof(Template, Goal, Set) :-
    check_result(Set, setof/3),
    group(Template, Goal, Found),
    sort(Found, Sorted),
    Set = Sorted.

check_result(Result, Predicate) :-
    (   nonvar(Result),
        '$skip_list'(_, Result, End),
        nonvar(End),
        End \== [],
        current_prolog_flag(iso, true)
    ->  throw(error(type_error(list, Result), context(Predicate, _)))
    ;   true
    ).

group(Template, Quantified, Bag) :-
    strip_quantifiers(Quantified, Goal, Template, Hidden),
    free_in(Goal, Hidden, Free),
    (   Free == []
    ->  findall(Template, Goal, Bag),
        Bag \== []
    ;   (   Free = [Witness]
        ->  true
        ;   Witness =.. [v|Free]
        ),
        findall(Witness-Template, Goal, Pairs),
        share_witness_variables(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Witness-Bag, Groups)
    ).

strip_quantifiers(Term, Goal, Hidden0, Hidden) :-
    strip_module(Term, Module, Plain),
    (   nonvar(Plain),
        Plain = Vars^Inner
    ->  strip_quantifiers(Module:Inner, Goal, Vars-Hidden0, Hidden)
    ;   Goal = Module:Plain,
        Hidden = Hidden0
    ).

% term_variables/2 lists the hidden variables first, so the rest are free.
free_in(Goal, Hidden, Free) :-
    term_variables(Hidden, Bound),
    term_variables(Bound-Goal, All),
    append(Bound, Free, All).

% Gives the Nth variable of every witness the same identity, so that witnesses
% that were variants become identical and sort next to each other.
share_witness_variables([], _).
share_witness_variables([Witness-_|Pairs], Shared) :-
    (   atomic(Witness)
    ->  true
    ;   term_variables(Witness, Vars),
        append(Vars, _, Shared)
    ),
    share_witness_variables(Pairs, Shared).
