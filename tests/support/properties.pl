% Seeded property tests. PROPERTY_SCALE=100 in the environment tries a hundred times as many cases.

:- module(properties, [counterexample/4, random_list/4]).

:- meta_predicate counterexample(+, 1, 1, -), random_list(+, +, 1, -).

% Found is one of the first three generated cases for which Property fails or throws.
counterexample(Count, Generator, Property, Found) :-
    (   getenv('PROPERTY_SCALE', Text)
    ->  atom_number(Text, Scale)
    ;   Scale = 1
    ),
    Last is Count * Scale,
    limit(3, ( between(1, Last, Seed),
               set_random(seed(Seed)),
               generated(Generator, Case),
               refutes(Property, Case, Found)
             )).

generated(Generator, Case) :-
    (   call(Generator, Case)
    ->  true
    ;   throw(no_case_from(Generator))
    ).

refutes(Property, Case, Found) :-
    catch(( \+ call(Property, Case), Found = Case ), error(Error, _), Found = threw(Case, Error)).

random_list(Least, Most, Generator, List) :-
    random_between(Least, Most, Length),
    length(List, Length),
    maplist(Generator, List).
