% library(clpfd): its interface, errors, order of answers and residual goals.

:- use_module(library(clpfd)).

residue(Term, Goals) :-
    copy_term(Term, Copy, Qualified),
    term_variables(Term, Variables),
    maplist(del_attrs, Variables),
    Copy = Term,
    maplist(unqualified, Qualified, Goals).

unqualified(clpfd:Goal, Goal).

money([S, E, N, D, M, O, R, Y]) :-
    [S, E, N, D, M, O, R, Y] ins 0..9,
    all_different([S, E, N, D, M, O, R, Y]),
    1000*S + 100*E + 10*N + D + 1000*M + 100*O + 10*R + E #= 10000*M + 1000*O + 100*N + 10*E + Y,
    M #\= 0, S #\= 0.

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

queens(N, Qs) :- length(Qs, N), Qs ins 1..N, peaceful(Qs).

peaceful([]).
peaceful([Q|Qs]) :- foldl(spares(Q), Qs, 1, _), peaceful(Qs).

spares(Q, P, D, E) :- Q #\= P, abs(Q - P) #\= D, E #= D + 1.

knapsack(Xs, Value) :-
    length(Xs, 4), Xs ins 0..3,
    scalar_product([5, 4, 6, 3], Xs, #=<, 17),
    scalar_product([10, 40, 30, 50], Xs, #=, Value).

pairs(Options, Pairs) :- findall(X-Y, ( X in 1..3, Y in 0..1, labeling(Options, [X, Y]) ), Pairs).

% These are compiled to tests and arithmetic.
successor(X, Y) :- Y #= X + 1.
quotient(X, Y, Z) :- Z #= X // Y.
power(X, Y, Z) :- X ^ Y #= Z.
below(X, Y) :- ?(X) #< #(Y).
unused(X) :- _ #= X * 2, New #> X, New #< X + 2, integer(New).

:- multifile clpfd:run_propagator/2.

either_bound(X, Y, Z) :-
    clpfd:make_propagator(either_bound(X, Y, Z), Propagator),
    clpfd:init_propagator(X, Propagator),
    clpfd:init_propagator(Y, Propagator),
    clpfd:trigger_once(Propagator).

clpfd:run_propagator(either_bound(X, Y, Z), State) :-
    (   ( integer(X) ; integer(Y) )
    ->  clpfd:kill(State),
        Z = 1
    ;   true
    ).

test(send_more_money, (money(Xs), label(Xs)), all(Xs, [[9, 5, 6, 7, 1, 0, 8, 2]])).
test(propagation_alone, (money(Xs), maplist(fd_dom, Xs, Ds)), true(Ds == [9..9, 4..7, 5..8, 2..8, 1..1, 0..0, 2..8, 2..8])).
test(factorial_forwards, factorial(25, F), true(F == 15511210043330985984000000)).
test(factorial_backwards, factorial(N, 15511210043330985984000000), all(N, [25])).
test(factorial_of_nothing, factorial(_, 3), fail).
test(first_fail_order, (queens(12, Qs), labeling([ff], Qs)), true(Qs == [1, 3, 5, 11, 8, 10, 12, 4, 2, 7, 9, 6])).
test(all_queens, aggregate_all(count, (queens(7, Qs), labeling([ffc, bisect], Qs)), N), true(N == 40)).

test(leftmost, pairs([], Ps), true(Ps == [1-0, 1-1, 2-0, 2-1, 3-0, 3-1])).
test(down, pairs([down], Ps), true(Ps == [3-1, 3-0, 2-1, 2-0, 1-1, 1-0])).
test(ff, pairs([ff], Ps), true(Ps == [1-0, 2-0, 3-0, 1-1, 2-1, 3-1])).
test(min, pairs([min], Ps), true(Ps == [1-0, 2-0, 3-0, 1-1, 2-1, 3-1])).
test(max_chooses_anew, pairs([max, down], Ps), true(Ps == [3-1, 3-0, 2-1, 2-0, 1-1, 1-0])).
test(enum_keeps_its_variable, pairs([min, enum, down], Ps), true(Ps == [3-1, 2-1, 1-1, 3-0, 2-0, 1-0])).
test(bisect_on_negatives, (X in -3..1, labeling([bisect], [X])), all(X, [-3, -2, -1, 0, 1])).
test(best_first, (knapsack(Xs, V), labeling([max(V)], Xs)), true(Xs-V == [0, 2, 0, 3]-230)).
test(objectives_in_turn, ([X, Y] ins 1..2, labeling([max(X), min(Y)], [Y, X])), all(X-Y, [2-1, 2-2, 1-1, 1-2])).
test(ties_in_search_order, ([X, Y] ins 0..1, labeling([max(X + Y)], [X, Y])), all(X-Y, [1-1, 0-1, 1-0, 0-0])).
test(many_improvements, (X in 1..2000, labeling([max(X)], [X])), true(X == 2000)).
test(optimisations_nest,
     ( X in 1..3, freeze(X, ( Y in 0..X, once(labeling([max(Y)], [Y])) )), labeling([max(X)], [X]) ),
     all(X-Y, [3-3, 2-2, 1-1])).
test(objective_left_open, (X in 1..2, labeling([min(_)], [X])), error(instantiation_error)).

test(compiled_forwards, successor(1, Y), true(Y == 2)).
test(compiled_backwards, successor(X, 2), true(X == 1)).
test(compiled_check, successor(1, 3), fail).
test(compiled_on_an_expression, successor(2 * 3, 3 + 4), true).
test(compiled_on_a_float, successor(1.0, _), error(domain_error(clpfd_expression, 1.0))).
test(compiled_result_is_constrained, (Y in 5..6, successor(1, Y)), fail).
test(compiled_division_by_zero, quotient(1, 0, _), fail).
test(compiled_negative_exponent, power(2, -1, _), fail).
test(compiled_power_of_minus_one, power(-1, -3, Z), true(Z == -1)).
test(compiled_wrappers, below(1 + 1, 3), error(type_error(integer, 1 + 1))).
test(compiled_new_variables, unused(3), true).
test(clauses_stay_as_written, clause(successor(X, Y), Body), true(Body == (Y #= X + 1))).

test(half_open, (X #> 3, residue(X, Gs)), true(Gs == [X in 4..sup])).
test(hole, (X #\= 3, residue(X, Gs)), true(Gs == [X in inf..2 \/ 4..sup])).
test(offset, (X #= Y + 1, residue(X-Y, Gs)), true(Gs == [Y + 1 #= X])).
test(sum, (X + Y + Z #= 10, residue([X, Y, Z], Gs)), true(Gs == [X + Y + Z #= 10])).
test(reified, (B #<==> X #= 3, residue(X-B, Gs)), true(Gs == [B in 0..1, X #= 3 #<==> B])).
test(entailed_leaves_nothing, (X #\= Y, Y = 1, X in 2..3, residue(X, Gs)), true(Gs == [X in 2..3])).
test(holes_pass_through_an_offset, (Y in 1 \/ 5 \/ 900, X #= Y + 2, fd_dom(X, D)), true(D == 3 \/ 7 \/ 902)).
test(holes_far_apart, (X in 1 \/ 100000..100002, X #\= 100001, X #> 1, fd_dom(X, D)), true(D == 100000 \/ 100002)).
test(square_root, (X * X #= 144, fd_dom(X, D)), true(D == -12 \/ 12)).
test(logarithm, 2 ^ X #= 1024, true(X == 10)).
test(big_bounds, (L is 10^30, H is L + 2, X in L..H, X #\= L + 1, Y #= X - L, label([X])), all(Y, [0, 2])).
test(at_the_end_of_the_small_integers, (L is 2^60 - 2, X #>= L, X #< L + 4, Y #= X - L, label([X])), all(Y, [0, 1, 2, 3])).
test(endless_propagation_stops, (X #> Y, Y #> X, X #> 0), true).
test(long_propagation_ends, ([X, Y] ins 0..200000, X #> Y, Y #> X), fail).
test(long_propagation_sees_a_time_limit,
     call_with_time_limit(0.05, ( [X, Y] ins 0..100000000000000, X #> Y, Y #> X )), throws(time_limit_exceeded)).
test(divided_by_itself, (X in 1..3, X // X #= 0), fail).
test(divided_by_one, (X // 1 #= Y, Y in 1 \/ 3, fd_dom(X, D)), true(D == 1 \/ 3)).
test(undefined_is_false, (X // Y #= 1 #<==> B, X = 1, Y = 0), true(B == 0)).

test(unifying_intersects, (X in 1..5, Y in 5..9, X = Y), true(X == 5)).
test(unifying_different_variables, (X #\= Y, X = Y), fail).
test(unifying_merges_a_sum, (X + Y + Z #= 9, X = Y, Y = Z), true(X == 3)).
test(unifying_with_an_atom, (X in 1..2, X = a), error(type_error(integer, a))).
test(unifying_two_at_once, (X #< Y, [X, Y] = [1, a]), error(type_error(integer, a))).
test(propagation_wakes_frozen_goals, (freeze(X, write(X)), X in 1..2, X #> 1), output('2')).
test(with_dif, ([X, Y] ins 1..2, dif(X, Y), label([X, Y])), all(X-Y, [1-2, 2-1])).
test(a_copy_has_its_own_domain, (X in 1..5, copy_term(X, Y), Y #> 3, fd_dom(X, D)), true(D == 1..5)).
test(a_copy_keeps_its_constraints, (X #= Y + 1, findall(X-Y, true, [A-B]), B = 1), true((A == 2, var(X)))).

test(reflection, (X in 1..3 \/ 7, X #\= _, fd_inf(X, L), fd_sup(X, H), fd_size(X, S), fd_degree(X, D)),
     true([L, H, S, D] == [1, 7, 4, 1])).
test(fd_var, (X #> 0, fd_var(X), \+ fd_var(_), \+ fd_var(1)), true).
test(sets, (list_to_fdset([5, 1, 2], A), fdset_complement(A, B), X in_set B, fd_dom(X, D)),
     true(D == inf..0 \/ 3..4 \/ 6..sup)).
test(set_operations,
     ( range_to_fdset(1..6, A), list_to_fdset([2, 9], B), fdset_subtract(A, B, C), fdset_to_list(C, L),
       fdset_intersection(A, B, I), fdset_singleton(I, N), fdset_parts(C, Min, Max, _) ),
     true([L, N, Min, Max] == [[1, 3, 4, 5, 6], 2, 1, 1])).
test(custom_propagator, (either_bound(X, _, Z), var(Z), X in 1..2, X #> 1), true(Z == 1)).

test(bad_expression, _ #= a, error(domain_error(clpfd_expression, a))).
test(cyclic_expression, (E = E + 1, _ #= E), error(domain_error(clpfd_expression, _))).
test(bad_domain, _ in a..3, error(domain_error(clpfd_domain, a..3))).
test(bad_formula, 2 #<==> _, error(domain_error(clpfd_reifiable_expression, 2))).
test(infinite_labeling, (X #> 0, label([X])), error(instantiation_error)).
test(bad_option, labeling([foo], []), error(domain_error(labeling_option, foo))).
test(rival_options, labeling([ff, min], []), error(domain_error(consistent_labeling_options, [ff, min]))).
