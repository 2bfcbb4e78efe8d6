% Sorting by an ordering that the caller gives.

:- module(sort, [locale_sort/2, predsort/3]).

:- meta_predicate(predsort(3, +, -)).

%!  predsort(:Compare, +List, -Sorted)
%   Sorts List by the order (<, = or >) that Compare gives, keeping one of equal elements.
predsort(Compare, List, Sorted) :-
    length(List, Length),
    (   Length =:= 0
    ->  Sorted = []
    ;   sort_prefix(Length, Compare, List, _, Result),
        Sorted = Result
    ).

% Sorts the first Count elements of List, and leaves Rest.
sort_prefix(Count, Compare, List, Rest, Sorted) :-
    (   Count =:= 1
    ->  List = [X|Rest],
        Sorted = [X]
    ;   Count =:= 2
    ->  List = [X, Y|Rest],
        call(Compare, Order, X, Y),
        merge_at(Order, X, [], Y, [], Compare, Sorted)
    ;   Front is Count >> 1,
        Back is Count - Front,
        sort_prefix(Front, Compare, List, Middle, Xs),
        sort_prefix(Back, Compare, Middle, Rest, Ys),
        merge_runs(Xs, Ys, Compare, Sorted)
    ).

merge_runs([], Ys, _, Ys).
merge_runs([X|Xs], Ys, Compare, Merged) :-
    merge_with(Ys, X, Xs, Compare, Merged).

merge_with([], X, Xs, _, [X|Xs]).
merge_with([Y|Ys], X, Xs, Compare, Merged) :-
    call(Compare, Order, X, Y),
    !,
    merge_at(Order, X, Xs, Y, Ys, Compare, Merged).

merge_at(<, X, Xs, Y, Ys, Compare, [X|Merged]) :-
    merge_runs(Xs, [Y|Ys], Compare, Merged).
merge_at(=, X, Xs, _, Ys, Compare, [X|Merged]) :-
    merge_runs(Xs, Ys, Compare, Merged).
merge_at(>, X, Xs, Y, Ys, Compare, [Y|Merged]) :-
    merge_with(Ys, X, Xs, Compare, Merged).

%!  locale_sort(+Atoms, -Sorted)
%   Sorts Atoms as the C locale does, keeping duplicates.
locale_sort(Atoms, Sorted) :-
    map_list_to_pairs(atom_string, Atoms, Keyed),
    keysort(Keyed, InOrder),
    pairs_values(InOrder, Sorted).
