% findnsols/4,5: the answers of a goal in chunks. The chunk being filled lives
% in a term that backtracking does not undo, chunk(Count, Head, Last): Head is
% a dummy list cell in front of the answers, and Last is the last cell.

:- module('$findnsols', [findnsols/4, findnsols/5]).

:- meta_predicate(findnsols(+, ?, 0, -)).
:- meta_predicate(findnsols(+, ?, 0, -, ?)).

%!  findnsols(+N, ?Template, :Goal, -List)
%   List holds the next N answers of Goal at most, and further chunks on backtracking.
findnsols(N, Template, Goal, List) :-
    findnsols(N, Template, Goal, List, []).

%!  findnsols(+N, ?Template, :Goal, -List, ?Tail)
%   Like findnsols/4, with List ending in Tail.
findnsols(N, Template, Goal, List, Tail) :-
    (   nonvar(N),
        N = count(Size)
    ->  Limit = N
    ;   Size = N,
        Limit = count(N)
    ),
    must_be(integer, Size),
    (   Size > 0
    ->  copy_term(Template-Goal, Template1-Goal1),
        chunk(Limit, Template1, Goal1, Answers),
        append(Answers, Tail, List)
    ;   Size =:= 0
    ->  List = Tail
    ;   domain_error(not_less_than_zero, Size)
    ).

chunk(Limit, Template, Goal, Answers) :-
    functor(Chunk, chunk, 3),
    start(Chunk),
    (   call_cleanup(Goal, Exhausted = true),
        add(Chunk, Template, Count),
        (   Exhausted == true
        ->  !
        ;   arg(1, Limit, Size),
            Count >= Size
        ),
        arg(2, Chunk, [_|Answers]),
        start(Chunk)
    ;   arg(2, Chunk, [_|Answers])
    ).

start(Chunk) :-
    nb_setarg(1, Chunk, 0),
    nb_setarg(2, Chunk, [_]),
    arg(2, Chunk, Head),
    nb_linkarg(3, Chunk, Head).

add(Chunk, Answer, Count) :-
    Chunk = chunk(Count0, _, Last),
    Count is Count0 + 1,
    nb_setarg(1, Chunk, Count),
    nb_setarg(2, Last, [Answer]),
    arg(2, Last, Cell),
    nb_linkarg(3, Chunk, Cell).
