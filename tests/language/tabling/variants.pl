:- table path/2, right/2, doubly/2, fib/2, even/1, odd/1, shape/1, sum//1, noisy/1, first_of/1, local/1.
:- table win/1, liar/0, counted/1, risky/1, guarded/1, endless/1, slow/1, (stored/1) as (dynamic).
:- dynamic trouble/0.

edge(a, b). edge(b, c). edge(c, a). edge(c, f(d)).

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Z), right(Z, Y).
doubly(X, Y) :- doubly(X, Z), doubly(Z, Y).
doubly(X, Y) :- edge(X, Y).

fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB.

even(0).
even(N) :- odd(M), M < 8, N is M + 1.
odd(N) :- even(M), M < 8, N is M + 1.

shape(X) :- member(X, [f(A, A), f(_, _), f(B, B), "s", 1.0e300, 1.0e300, [1|_], g()]).

sum(V) --> sum(A), [+], [B], { V is A + B }.
sum(V) --> [V].

noisy(X) :- write(ran), member(X, [1, 2]).
first_of(X) :- member(X, [1, 2]), !.
first_of(3).
local(0).
local(N) :- local(M), M < 3, member(D, [1, 2]), !, N is M + D.

move(a, b). move(b, c). move(c, d).
win(X) :- move(X, Y), tnot(win(Y)).
liar :- tnot(liar).
counted(N) :- findall(x, counted(_), Xs), length(Xs, N).

risky(0).
risky(N) :- risky(M), M < 3, ( M =:= 2, trouble -> throw(oops) ; N is M + 1 ).
guarded(X) :- catch(risky(X), oops, X = caught).
endless(0).
endless(s(N)) :- endless(N).
slow(0).
slow(N) :- slow(M), M < 3, ( trouble -> repeat, fail ; N is M + 1 ).
stored(1).

sorted(Template, Goal, Sorted) :- findall(Template, Goal, All), msort(All, Sorted).
troubled(Goal) :- abolish_all_tables, setup_call_cleanup(assertz(trouble), Goal, retractall(trouble)).

test(left_recursion_ends_on_a_cycle, sorted(Y, path(a, Y), L), true(L == [a, b, c, f(d)])).
test(every_form_of_recursion_agrees, maplist([P, L]>>sorted(X-Y, call(P, X, Y), L), [path, right, doubly], Ls),
     true(( Ls = [A, A, A], length(A, 12) ))).
test(a_component_completes_together, ( right(a, _), sorted(Y, right(c, Y), L) ), true(L == [a, b, c, f(d)])).
test(repeated_variables_are_another_variant, sorted(X, path(X, X), L), true(L == [a, b, c])).
test(answers_are_remembered, fib(100, F), true(F == 354224848179261915075)).
test(tables_nest_deeply, ( fib(5000, F), X is F mod 1000 ), true(X == 125)).
test(mutual_recursion, sorted(N, odd(N), L), true(L == [1, 3, 5, 7])).
test(variant_answers_are_one, aggregate_all(count, shape(_), N), true(N == 6)).
test(an_answer_keeps_its_sharing, ( shape(X), X = f(P, Q), P == Q ), true).
test(a_grammar_may_be_left_recursive, phrase(sum(V), [1, +, 2, +, 3]), all(V, [6])).
test(clauses_run_once, ( abolish_all_tables, noisy(_), noisy(_) ), output(ran)).
test(abolished_tables_are_made_again, ( abolish_all_tables, noisy(_), abolish_table_subgoals(noisy(_)), noisy(_) ), output(ranran)).
test(abolishing_spares_a_running_call, sorted(N, ( even(N), abolish_all_tables, path(a, b) ), L), true(L == [0, 2, 4, 6, 8])).
test(a_cut_prunes_clauses, first_of(X), all(X, [1])).
test(a_cut_after_a_suspended_call_is_local, sorted(N, local(N), L), true(L == [0, 1, 2, 3])).
test(clauses_can_be_read, clause(odd(_), Body), true(Body = (even(_), _))).
test(the_property_is_reported, predicate_property(odd(_), tabled), true).
test(negation_over_an_acyclic_graph, sorted(X, win(X), L), true(L == [a, c])).
test(a_cycle_through_negation_is_an_error, liar, error(permission_error(tnot, incomplete_table, liar))).
test(tnot_needs_a_table, tnot(edge(a, b)), error(permission_error(tnot, non_tabled_procedure, edge/2))).
test(a_cycle_through_findall_is_an_error, counted(_), error(permission_error(aggregate, incomplete_table, _))).
test(an_exception_leaves_no_table, ( troubled(catch(risky(_), oops, true)), sorted(N, risky(N), L) ), true(L == [0, 1, 2, 3])).
test(an_outer_table_survives_a_caught_exception, troubled(sorted(X, guarded(X), L)), true(L == [caught])).
test(a_time_limit_leaves_no_table,
     ( troubled(catch(call_with_time_limit(0.02, slow(_)), time_limit_exceeded, true)), sorted(N, slow(N), L) ), true(L == [0, 1, 2, 3])).
test(table_space_is_limited,
     ( current_prolog_flag(table_space, Old),
       setup_call_cleanup(set_prolog_flag(table_space, 4000000), endless(_), set_prolog_flag(table_space, Old)) ),
     error(resource_error(table_space))).
test(attributed_variables_are_refused, ( dif(X, a), path(X, _) ), error(type_error(free_of_attvar, _))).
test(cyclic_terms_are_refused, ( X = f(X), catch(path(X, _), error(type_error(T, _), _), true) ), true(T == acyclic_term)).
test(a_dynamic_table_is_kept_until_abolished,
     ( stored(_), assertz(stored(2)), sorted(X, stored(X), A), abolish_all_tables, sorted(X, stored(X), B) ), true(A-B == [1]-[1, 2])).
test(an_unsupported_option_is_refused, table(other/1 as incremental), error(domain_error(table_option, incremental))).
