% Goal expansion in guards and disjunctions, and the listing of `=>` rules.

goal_expansion(just(Goal), (Goal -> true)).

either(X) :- ( just(X = 1) ; X = 2 ).

sign(N, S), just(N > 0) => S = plus.
sign(_, S) => S = other.

size([], Size) => Size = 0.
size(List, Size), is_list(List) => length(List, Size).

test(an_expanded_branch_does_not_commit, either(X), all(X, [1,2])).
test(a_guard_is_expanded, (sign(1,A),sign(0,B)), all(A-B, [plus-other])).
test(single_sided_rules_are_listed, listing(size/2),
     output('size([], Size) =>\n    Size=0.\nsize(A, B), is_list(A) =>\n    length(A, B).\n\n')).
