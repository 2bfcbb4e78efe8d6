% FD sets: the domains of library(clpfd) as terms.
%
% A set is empty, from_to(Low, High) or split(Hole, Left, Right), and a finite bound is n(N). The work is done on
% runs: ascending lists of Low-High.

:- module('$fd_sets',
          [ (in_set)/2, fd_set/2, is_fdset/1, empty_fdset/1, empty_interval/2, fdset_parts/4, fdset_interval/3,
            fdset_singleton/2, fdset_min/2, fdset_max/2, fdset_size/2, list_to_fdset/2, fdset_to_list/2,
            range_to_fdset/2, fdset_to_range/2, fdset_add_element/3, fdset_del_element/3, fdset_disjoint/2,
            fdset_intersect/2, fdset_intersection/3, fdset_member/2, fdset_eq/2, fdset_subset/2, fdset_subtract/3,
            fdset_union/2, fdset_union/3, fdset_complement/2
          ]).

:- op(450, xfx, ..).

runs(Set, Runs) :- '$fd_runs'(set, Set, Runs).

runs_set([], empty).
runs_set([Low-High|Runs], Set) :-
    interval(Low, High, First),
    (   Runs = [Next-_|_]
    ->  Hole is Next - 1,
        Set = split(Hole, First, Rest),
        runs_set(Runs, Rest)
    ;   Set = First
    ).

interval(Low, High, from_to(From, To)) :-
    bound(Low, From),
    bound(High, To).

bound(Plain, Bound) :-
    (   integer(Plain)
    ->  Bound = n(Plain)
    ;   Bound = Plain
    ).

%!  in_set(?X, +Set)
%!  fd_set(?X, -Set)
%   Like in/2 and fd_dom/2, with an FD set.
in_set(X, Set) :-
    fdset_to_range(Set, Range),
    '$fd_in'([X], Range).

fd_set(X, Set) :-
    '$fd_range'(X, Range),
    range_to_fdset(Range, Set).

%!  is_fdset(@Term)
%!  empty_fdset(?Set)
%   Term is an FD set. Set is the empty one.
is_fdset(Term) :-
    catch(runs(Term, _), error(_, _), fail).

empty_fdset(empty).

%!  empty_interval(+Min, +Max)
%   Min..Max has no members.
empty_interval(Min, Max) :-
    '$fd_runs'(range, Min..Max, []).

%!  range_to_fdset(+Domain, -Set)
%!  fdset_to_range(+Set, -Domain)
%!  list_to_fdset(+Integers, -Set)
%!  fdset_to_list(+Set, -Integers)
%   Conversions between FD sets, the domains of in/2, and lists.
range_to_fdset(Range, Set) :-
    '$fd_runs'(range, Range, Runs),
    runs_set(Runs, Set).

fdset_to_range(Set, Range) :-
    runs(Set, Runs),
    (   Runs == []
    ->  Range = 1..0
    ;   Runs = [Low-High]
    ->  Range = Low..High
    ;   maplist(piece, Runs, [First|Pieces]),
        foldl(join, Pieces, First, Range)
    ).

piece(Low-High, Piece) :-
    (   Low == High
    ->  Piece = Low
    ;   Piece = Low..High
    ).

join(Piece, Range, Range \/ Piece).

list_to_fdset(Integers, Set) :-
    must_be(list(integer), Integers),
    foldl(join, Integers, 1..0, Range),
    range_to_fdset(Range, Set).

fdset_to_list(Set, Integers) :-
    findall(N, fdset_member(N, Set), Integers).

%!  fdset_member(?N, +Set)
%   N is a member of Set, which must be finite if N is unbound.
fdset_member(N, Set) :-
    (   var(N)
    ->  runs(Set, Runs),
        (   fdset_size(Set, sup)
        ->  instantiation_error(Set)
        ;   member(Low-High, Runs),
            between(Low, High, N)
        )
    ;   in_set(N, Set)
    ).

%!  fdset_parts(?Set, ?Min, ?Max, ?Rest)
%   Set is Min..Max and, after a gap, Rest.
fdset_parts(Set, Min, Max, Rest) :-
    (   nonvar(Set)
    ->  runs(Set, [Min-Max|Runs]),
        runs_set(Runs, Rest)
    ;   fdset_interval(First, Min, Max),
        fdset_union(First, Rest, Set),
        runs(Rest, Runs),
        runs(Set, [Min-Max|Runs])
    ).

%!  fdset_interval(?Set, ?Min, ?Max)
%!  fdset_singleton(?Set, ?N)
%   Set is Min..Max, which is not empty, or has only N.
fdset_interval(Set, Min, Max) :-
    (   nonvar(Set)
    ->  runs(Set, [Min-Max])
    ;   range_to_fdset(Min..Max, Set),
        Set \== empty
    ).

fdset_singleton(Set, N) :-
    fdset_interval(Set, N, N).

%!  fdset_min(+Set, -Min)
%!  fdset_max(+Set, -Max)
%!  fdset_size(+Set, -Size)
%   The bounds of a set that is not empty, and the number of members or sup.
fdset_min(Set, Min) :-
    runs(Set, [Min-_|_]).

fdset_max(Set, Max) :-
    runs(Set, Runs),
    last(Runs, _-Max).

fdset_size(Set, Size) :-
    runs(Set, Runs),
    (   ( Runs = [inf-_|_] ; last(Runs, _-sup) )
    ->  Size = sup
    ;   foldl(add_length, Runs, 0, Size)
    ).

add_length(Low-High, Size0, Size) :-
    Size is Size0 + High - Low + 1.

%!  fdset_union(+Sets, -Union)
%!  fdset_union(+A, +B, -Union)
%!  fdset_intersection(+A, +B, -Intersection)
%!  fdset_subtract(+A, +B, -Difference)
%!  fdset_complement(+Set, -Complement)
%!  fdset_add_element(+Set, +N, -Larger)
%!  fdset_del_element(+Set, +N, -Smaller)
%   The operations on sets.
fdset_union(Sets, Union) :-
    must_be(list, Sets),
    foldl(fdset_union, Sets, empty, Union).

fdset_union(A, B, Union) :-
    runs(split(_, A, B), Runs),
    runs_set(Runs, Union).

fdset_intersection(A, B, Intersection) :-
    fdset_complement(B, Outside),
    fdset_subtract(A, Outside, Intersection).

fdset_subtract(A, B, Difference) :-
    fdset_complement(A, Outside),
    fdset_complement(split(_, Outside, B), Difference).

fdset_complement(Set, Complement) :-
    runs(Set, Runs),
    gaps(Runs, inf, Gaps),
    runs_set(Gaps, Complement).

gaps([], From, [From-sup]).
gaps([Low-High|Runs], From, Gaps) :-
    (   Low == inf
    ->  Gaps = Later
    ;   To is Low - 1,
        Gaps = [From-To|Later]
    ),
    (   High == sup
    ->  Later = []
    ;   Next is High + 1,
        gaps(Runs, Next, Later)
    ).

fdset_add_element(Set, N, Larger) :-
    list_to_fdset([N], One),
    fdset_union(Set, One, Larger).

fdset_del_element(Set, N, Smaller) :-
    list_to_fdset([N], One),
    fdset_subtract(Set, One, Smaller).

%!  fdset_eq(+A, +B)
%!  fdset_subset(+A, +B)
%!  fdset_disjoint(+A, +B)
%!  fdset_intersect(+A, +B)
%   The two have the same members, all of A's are B's, they share none, or they share some.
fdset_eq(A, B) :-
    runs(A, Runs),
    runs(B, Runs).

fdset_subset(A, B) :-
    fdset_subtract(A, B, empty).

fdset_disjoint(A, B) :-
    fdset_intersection(A, B, empty).

fdset_intersect(A, B) :-
    \+ fdset_disjoint(A, B).
