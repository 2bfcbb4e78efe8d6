% Included by expansion.pl, whose operator and expansion apply here.
circle(R) := pi * R ** 2.
