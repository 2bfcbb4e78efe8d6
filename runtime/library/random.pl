% Random numbers, choices and arrangements. Everything draws from the
% evaluables random/1 and random_float, so set_random/1 makes it repeatable.

:- module(random,
          [ getrand/1, maybe/0, maybe/1, maybe/2, random/1, random/3,
            random_between/3, random_member/2, random_numlist/4,
            random_perm2/4, random_permutation/2, random_select/3,
            random_subseq/3, randseq/3, randset/3, setrand/1
          ]).

%!  random(-Float)
%   Float lies strictly between 0 and 1.
random(Float) :-
    Float is random_float.

%!  random(+Low, +High, -Number)
%   Number is at least Low and below High, and an integer if both bounds are.
random(Low, High, Number) :-
    (   integer(Low),
        integer(High)
    ->  Number is Low + random(High - Low)
    ;   must_be(number, Low),
        must_be(number, High),
        Number is Low + (High - Low) * random_float
    ).

%!  random_between(+Low, +High, -Integer)
%   Integer lies between Low and High, inclusive.
random_between(Low, High, Integer) :-
    must_be(integer, Low),
    must_be(integer, High),
    Low =< High,
    Integer is Low + random(High - Low + 1).

%!  getrand(-State)
%   State lets setrand/1 repeat the draws that follow.
getrand(State) :-
    Seed is random(1 << 62),
    set_random(seed(Seed)),
    State = Seed.

%!  setrand(+State)
%   Returns the generator to a State from getrand/1.
setrand(State) :-
    (   integer(State)
    ->  set_random(seed(State))
    ;   var(State)
    ->  instantiation_error(State)
    ;   type_error(state, State)
    ).

%!  maybe
%   Succeeds half of the time.
maybe :-
    random(2) =:= 0.

%!  maybe(+Probability)
%   Succeeds with Probability.
maybe(Probability) :-
    must_be(between(0.0, 1.0), Probability),
    random_float < Probability.

%!  maybe(+K, +N)
%   Succeeds K times out of N.
maybe(K, N) :-
    must_be(nonneg, K),
    must_be(nonneg, N),
    (   K =< N
    ->  random(N) < K
    ;   domain_error(not_less_than_zero, N-K)
    ).

%!  random_perm2(?A, ?B, ?X, ?Y)
%   X and Y are A and B in a random order.
random_perm2(A, B, X, Y) :-
    (   maybe
    ->  X = A, Y = B
    ;   X = B, Y = A
    ).

%!  random_member(-Elem, +List)
%   Elem is a random element of List.
random_member(Elem, List) :-
    must_be(list, List),
    length(List, Length),
    Length > 0,
    Index is random(Length),
    nth0(Index, List, Elem).

%!  random_select(?Elem, ?List, ?Rest)
%   Removes Elem from a random place of List, or inserts it at one of Rest.
random_select(Elem, List, Rest) :-
    (   proper_length(List, Places)
    ->  Places > 0
    ;   proper_length(Rest, Length)
    ->  Places is Length + 1
    ;   reject_lists(List, Rest)
    ),
    Index is random(Places),
    nth0(Index, List, Elem, Rest).

reject_lists(List1, List2) :-
    must_be(list_or_partial_list, List1),
    must_be(list, List2).

%!  random_permutation(?List, ?Shuffled)
%   Shuffled is a random permutation of List.
random_permutation(List, Shuffled) :-
    (   is_list(List)
    ->  shuffle(List, Shuffled)
    ;   is_list(Shuffled)
    ->  shuffle(Shuffled, List)
    ;   reject_lists(List, Shuffled)
    ).

shuffle(List, Shuffled) :-
    random_keys(List, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Shuffled).

random_keys([], []).
random_keys([X|Xs], [Key-X|Keyed]) :-
    Key is random_float,
    random_keys(Xs, Keyed).

%!  random_subseq(?List, ?Chosen, ?Rest)
%   Splits List at random into two subsequences, or interleaves the two at random.
random_subseq(List, Chosen, Rest) :-
    (   is_list(List)
    ->  partition(coin, List, Chosen, Rest)
    ;   must_be(list, Chosen),
        must_be(list, Rest),
        length(Chosen, Left),
        length(Rest, Right),
        interleave(Chosen, Left, Rest, Right, List)
    ).

coin(_) :-
    maybe.

interleave(Xs, Left, Ys, Right, List) :-
    (   Left =:= 0
    ->  List = Ys
    ;   random(Left + Right) < Left
    ->  Xs = [X|Xs1], List = [X|More], Left1 is Left - 1,
        interleave(Xs1, Left1, Ys, Right, More)
    ;   Ys = [Y|Ys1], List = [Y|More], Right1 is Right - 1,
        interleave(Xs, Left, Ys1, Right1, More)
    ).

%!  random_numlist(+Probability, +Low, +High, -List)
%   List holds each integer from Low to High with Probability.
random_numlist(Probability, Low, High, List) :-
    must_be(between(0.0, 1.0), Probability),
    findall(N, ( between(Low, High, N), random_float < Probability ), List).

%!  randset(+K, +N, -Set)
%   Set is an ordered set of K random integers from 1 to N.
randset(K, N, Set) :-
    must_be(nonneg, K),
    must_be(integer, N),
    K =< N,
    First is N - K + 1,
    sample(First, N, t, Chosen),
    assoc_to_keys(Chosen, Set).

% Floyd's sampling: K draws, however large N is.
sample(Top, N, Chosen0, Chosen) :-
    (   Top > N
    ->  Chosen = Chosen0
    ;   Draw is 1 + random(Top),
        (   get_assoc(Draw, Chosen0, _)
        ->  put_assoc(Top, Chosen0, [], Chosen1)
        ;   put_assoc(Draw, Chosen0, [], Chosen1)
        ),
        Next is Top + 1,
        sample(Next, N, Chosen1, Chosen)
    ).

%!  randseq(+K, +N, -List)
%   List holds K distinct random integers from 1 to N, in a random order.
randseq(K, N, List) :-
    randset(K, N, Set),
    shuffle(Set, List).
