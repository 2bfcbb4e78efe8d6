% library(yall).

show(A,B,C,D,E,F,G) :- write([A,B,C,D,E,F,G]).
show(A,B,C,D,E,F) :- write([A,B,C,D,E,F]).
show(A,B,C,D,E) :- write([A,B,C,D,E]).
show(A,B,C,D) :- write([A,B,C,D]).
show(A,B,C) :- write([A,B,C]).
show(A,B) :- write([A,B]).
show(A) :- write([A]).

test(a_lambda_binds_its_parameters, maplist([X,Y]>>(Y is X*2),[1,2],L), all(L, [[2,4]])).
test(a_lambda_copies_unbound_variables, call([X]>>(Y=X),1), all(Y, [_])).
test(a_lambda_shares_its_free_variables, call({Y}/[X]>>(Y=X),1), all(Y, [1])).
test(extra_arguments_go_to_the_body, call([X]>>atom_length(X),abc,N), all(N, [3])).
test(too_few_arguments_are_an_error,
     catch(call([_,_]>>true,1),error(domain_error(D,_),_),true),
     all(D, [lambda_parameters])).
test(parameters_must_be_a_list, call(foo>>true,1), error(type_error(list,foo))).
test(free_variables_must_be_in_braces, call(foo/[_]>>true,1), error(type_error(lambda_free,foo))).
test(a_lambda_may_have_several_answers, call([X]>>member(X,[a,b]),Y), all(Y, [a,b])).
test(a_lambda_without_parameters_runs, []>>write(a), output(a)).
test(a_slash_shares_only_the_free_variables, {X}/(X=1,Y=2), all([X,Y], [[1,_]])).
test(is_lambda_checks_the_shape,
     (member(N-L,[1-([_]>>a),2-({}/a),3-(a>>b),4-foo]),is_lambda(L)),
     all(N, [1,2])).
test(lambda_calls_adds_the_arguments,
     (lambda_calls([X]>>p(X),[a,b],G),lambda_calls(>>([X],q(X),c),H)),
     all([G,H], [[p(a,b),q(c)]])).
test(lambdas_of_arity_one, (call([A]>>write([A]),a),call({}/show,a)), output('[a][a]')).
test(lambdas_of_arity_two, (call([A,B]>>write([A,B]),a,b),call({}/show,a,b)), output('[a,b][a,b]')).
test(lambdas_of_arity_three,
     (call([A,B,C]>>write([A,B,C]),a,b,c),call({}/show,a,b,c)),
     output('[a,b,c][a,b,c]')).
test(lambdas_of_arity_four,
     (call([A,B,C,D]>>write([A,B,C,D]),a,b,c,d),call({}/show,a,b,c,d)),
     output('[a,b,c,d][a,b,c,d]')).
test(lambdas_of_arity_five,
     (call([A,B,C,D,E]>>write([A,B,C,D,E]),a,b,c,d,e),call({}/show,a,b,c,d,e)),
     output('[a,b,c,d,e][a,b,c,d,e]')).
test(lambdas_of_arity_six,
     (call([A,B,C,D,E,F]>>write([A,B,C,D,E,F]),a,b,c,d,e,f),call({}/show,a,b,c,d,e,f)),
     output('[a,b,c,d,e,f][a,b,c,d,e,f]')).
test(lambdas_of_arity_seven,
     (call([A,B,C,D,E,F,G]>>write([A,B,C,D,E,F,G]),a,b,c,d,e,f,g),call({}/show,a,b,c,d,e,f,g)),
     output('[a,b,c,d,e,f,g][a,b,c,d,e,f,g]')).

% Lambdas in these clauses are compiled into their loops.
all_same(X, List) :- maplist({X}/[Y]>>(Y=X), List).
each_own(X, List) :- maplist([Y]>>(Y=X), List).
part_free(Free, Other, List) :- maplist({Free}/[Y]>>(Y=Free-Other), List).
among(Known, List, Kept) :- include([Y]>>memberchk(Y,Known), List, Kept).

test(a_loop_shares_free_variables, all_same(X,[1,Y]), true(X-Y == 1-1)).
test(a_loop_fails_on_a_free_variable, all_same(_,[1,2]), fail).
test(a_loop_copies_other_variables_each_turn, each_own(f(X),[f(1),f(2)]), true(var(X))).
test(a_loop_shares_what_a_free_variable_holds,
     part_free(f(X), g(X,Z), [f(_)-g(1,2),f(Y)-g(_,3)]), true((X-Y == 1-1, var(Z)))).
test(a_filter_reuses_a_ground_closure, among([b,d],[a,b,c,d],L), all(L, [[b,d]])).
test(a_filter_copies_an_open_closure, among([X],[a,b],L), true((L == [a,b], var(X)))).
