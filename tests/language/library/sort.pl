% library(sort).

by_length(O, A, B) :- atom_length(A, M), atom_length(B, N), compare(O, M, N).
noisy(O, A, B) :- write(A-B), write(' '), compare(O, A, B).

test(predsort_drops_equal_elements, predsort(by_length,[ccc,a,bb,z,dd],L), all(L, [[a,bb,ccc]])).
test(predsort_compares_in_merge_order,
     predsort(noisy,[5,3,1,4,2],_),
     output('5-3 4-2 1-2 3-1 3-2 3-4 5-4 ')).
test(predsort_sorts_nothing, predsort(compare,[],L), all(L, [[]])).
test(locale_sort_keeps_duplicates, locale_sort([b,a,b],L), all(L, [[a,b,b]])).
