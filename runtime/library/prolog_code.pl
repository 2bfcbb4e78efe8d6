% Taking goals and predicate indicators apart, and putting them together.

:- module(prolog_code,
          [ comma_list/2, extend_goal/3, head_name_arity/3, mkconj/3, mkdisj/3,
            most_general_goal/2, pi_head/2, semicolon_list/2
          ]).

%!  comma_list(?Conjunction, ?List)
%   List holds the goals of Conjunction, however it is nested.
comma_list(Conjunction, List) :-
    chain_list(',', Conjunction, List).

%!  semicolon_list(?Disjunction, ?List)
%   List holds the branches of Disjunction, however it is nested.
semicolon_list(Disjunction, List) :-
    chain_list(;, Disjunction, List).

chain_list(Name, Chain, List) :-
    (   var(Chain),
        is_list(List)
    ->  List = [First|Rest],
        chain(Rest, First, Name, Chain)
    ;   links(Chain, Name, Links, []),
        List = Links
    ).

chain([], Last, _, Last).
chain([Next|Rest], First, Name, Chain) :-
    Chain =.. [Name, First, Later],
    chain(Rest, Next, Name, Later).

links(Chain, Name, Links, Rest) :-
    (   compound(Chain),
        compound_name_arguments(Chain, Name, [Left, Right])
    ->  links(Left, Name, Links, Middle),
        links(Right, Name, Middle, Rest)
    ;   Links = [Chain|Rest]
    ).

%!  mkconj(+A, +B, -Conjunction)
%   Conjunction is `(A, B)`, without a part that is `true`.
mkconj(A, B, Conjunction) :-
    (   A == true
    ->  Conjunction = B
    ;   B == true
    ->  Conjunction = A
    ;   Conjunction = (A, B)
    ).

%!  mkdisj(+A, +B, -Disjunction)
%   Disjunction is `(A ; B)`, without a part that is `false` or `fail`.
mkdisj(A, B, Disjunction) :-
    (   ( A == false ; A == fail )
    ->  Disjunction = B
    ;   ( B == false ; B == fail )
    ->  Disjunction = A
    ;   Disjunction = (A ; B)
    ).

%!  pi_head(?Indicator, ?Head)
%   Head is a goal for the predicate Indicator. Both have a module, or neither has.
pi_head(Indicator, Head) :-
    (   ( subsumes_term(_:_, Indicator) ; subsumes_term(_:_, Head) )
    ->  Indicator = Module:PlainIndicator,
        Head = Module:PlainHead,
        pi_head(PlainIndicator, PlainHead)
    ;   Indicator = Name/Arity
    ->  functor(Head, Name, Arity)
    ;   Indicator = Name//Written
    ->  Arity is Written + 2,
        functor(Head, Name, Arity)
    ;   type_error(predicate_indicator, Indicator)
    ).

%!  head_name_arity(?Head, ?Name, ?Arity)
%   Like functor/3, but a module on Head goes with Name.
head_name_arity(Head, Name, Arity) :-
    (   ( subsumes_term(_:_, Head) ; subsumes_term(_:_, Name) )
    ->  Head = Module:PlainHead,
        Name = Module:PlainName,
        head_name_arity(PlainHead, PlainName, Arity)
    ;   functor(Head, Name, Arity)
    ).

%!  most_general_goal(+Goal, -General)
%   General is Goal with a new variable for each argument.
most_general_goal(Goal, General) :-
    head_name_arity(Goal, Name, Arity),
    head_name_arity(General, Name, Arity).

%!  extend_goal(+Goal0, +Extra, -Goal)
%   Goal is Goal0 with the further arguments Extra.
extend_goal(Goal0, Extra, Goal) :-
    (   var(Goal0)
    ->  Goal =.. [call, Goal0|Extra]
    ;   Goal0 = Module:Plain0
    ->  Goal = Module:Plain,
        extend_goal(Plain0, Extra, Plain)
    ;   Goal0 =.. Parts0,
        append(Parts0, Extra, Parts),
        Goal =.. Parts
    ).
