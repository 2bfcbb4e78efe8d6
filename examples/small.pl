% Programs that are small enough to trace and draw: orlog tree examples/small.pl -g 'a(X)'

a(X) :- b(X), c(X).
b(1).
b(2).
c(2).
first(X) :- b(X), !.
first(3).
odd(s(s(N))) :- odd(N).
odd(s(0)).
