% Grammar rules that take other rules: repetition, option and iteration.

:- module(dcg_high_order,
          [ foreach//2, foreach//3, optional//2, sequence//2, sequence//3,
            sequence//5
          ]).

:- meta_predicate(foreach(0, //, ?, ?)).
:- meta_predicate(foreach(0, //, //, ?, ?)).
:- meta_predicate(optional(//, //, ?, ?)).
:- meta_predicate(sequence(3, ?, ?, ?)).
:- meta_predicate(sequence(3, //, ?, ?, ?)).
:- meta_predicate(sequence(//, 3, //, //, ?, ?, ?)).

%!  sequence(:Element, ?List)//
%   Element for each item of List, the longest match first.
sequence(Element, List) -->
    repeated(List, Element).

repeated([Item|Items], Element) -->
    call(Element, Item),
    repeated(Items, Element).
repeated([], _) --> [].

%!  sequence(:Element, :Separator, ?List)//
%   Like sequence//2 with Separator between the items; a separator commits to another item.
sequence(Element, Separator, List) -->
    (   { List = [Item|Items] },
        call(Element, Item)
    *-> (   Separator,
            { Items = [_|_] }
        ->  !,
            sequence(Element, Separator, Items)
        ;   { Items = [] }
        )
    ;   { List = [] }
    ).

%!  sequence(:Start, :Element, :Separator, :End, ?List)//
%   The first match of sequence//3 between Start and End.
sequence(Start, Element, Separator, End, List) -->
    Start,
    sequence(Element, Separator, List),
    End,
    !.

%!  optional(:Match, :Default)//
%   Match if it is there, and otherwise Default.
optional(Match, Default) -->
    (   Match
    ->  []
    ;   Default
    ).

%!  foreach(:Generator, :Element)//
%   Element for each answer of Generator.
foreach(Generator, Element) -->
    foreach(Generator, Element, []).

%!  foreach(:Generator, :Element, :Separator)//
%   Like foreach//2 with Separator between the elements.
foreach(Generator, Element, Separator) -->
    { '$instances'(Generator, Element-Separator, Instances) },
    instances(Instances).

instances([]) --> [].
instances([Element-Separator|Instances]) -->
    Element,
    (   { Instances == [] }
    ->  []
    ;   Separator,
        instances(Instances)
    ).
