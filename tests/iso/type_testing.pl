% ISO 13211-1, 8.3: type testing.

% 8.3.1 var/1

test(var_accepts_a_variable, var(_), true).
test(var_rejects_an_atom, var(word), fail).
test(var_rejects_the_empty_list, var([]), fail).
test(var_rejects_an_integer, var(-4), fail).
test(var_rejects_a_float, var(2.5), fail).
test(var_rejects_a_compound, var(p(_)), fail).
test(var_rejects_a_list, var([a]), fail).
test(var_accepts_an_alias, (X = Y, var(X), var(Y)), true).
test(var_rejects_a_bound_variable, (X = a, var(X)), fail).

% 8.3.2 atom/1

test(atom_rejects_a_variable, atom(_), fail).
test(atom_accepts_an_atom, atom(word), true).
test(atom_accepts_the_empty_list, atom([]), true).
test(atom_rejects_an_integer, atom(-4), fail).
test(atom_rejects_a_float, atom(2.5), fail).
test(atom_rejects_a_compound, atom(p(_)), fail).
test(atom_rejects_a_list, atom([a]), fail).
test(atom_accepts_the_empty_atom, atom(''), true).
test(atom_accepts_curly_brackets, atom({}), true).
test(atom_accepts_quoted_digits, atom('12'), true).
test(atom_rejects_double_quoted_text, atom("ab"), fail).

% 8.3.3 integer/1

test(integer_rejects_a_variable, integer(_), fail).
test(integer_rejects_an_atom, integer(word), fail).
test(integer_rejects_the_empty_list, integer([]), fail).
test(integer_accepts_an_integer, integer(-4), true).
test(integer_rejects_a_float, integer(2.5), fail).
test(integer_rejects_a_compound, integer(p(_)), fail).
test(integer_rejects_a_list, integer([a]), fail).
test(integer_accepts_a_character_code, integer(0'a), true).
test(integer_rejects_a_whole_float, integer(2.0), fail).
test(integer_rejects_a_negated_integer, integer(-(4)), fail).

% 8.3.4 float/1

test(float_rejects_a_variable, float(_), fail).
test(float_rejects_an_atom, float(word), fail).
test(float_rejects_the_empty_list, float([]), fail).
test(float_rejects_an_integer, float(-4), fail).
test(float_accepts_a_float, float(2.5), true).
test(float_rejects_a_compound, float(p(_)), fail).
test(float_rejects_a_list, float([a]), fail).
test(float_accepts_an_exponent, float(1.0e10), true).

% 8.3.5 atomic/1

test(atomic_rejects_a_variable, atomic(_), fail).
test(atomic_accepts_an_atom, atomic(word), true).
test(atomic_accepts_the_empty_list, atomic([]), true).
test(atomic_accepts_an_integer, atomic(-4), true).
test(atomic_accepts_a_float, atomic(2.5), true).
test(atomic_rejects_a_compound, atomic(p(_)), fail).
test(atomic_rejects_a_list, atomic([a]), fail).
test(atomic_rejects_double_quoted_text, atomic("ab"), fail).

% 8.3.6 compound/1

test(compound_rejects_a_variable, compound(_), fail).
test(compound_rejects_an_atom, compound(word), fail).
test(compound_rejects_the_empty_list, compound([]), fail).
test(compound_rejects_an_integer, compound(-4), fail).
test(compound_rejects_a_float, compound(2.5), fail).
test(compound_accepts_a_compound, compound(p(_)), true).
test(compound_accepts_a_list, compound([a]), true).
test(compound_accepts_a_negated_integer, compound(-(4)), true).
test(compound_accepts_a_curly_term, compound({a}), true).

% 8.3.7 nonvar/1

test(nonvar_rejects_a_variable, nonvar(_), fail).
test(nonvar_accepts_an_atom, nonvar(word), true).
test(nonvar_accepts_the_empty_list, nonvar([]), true).
test(nonvar_accepts_an_integer, nonvar(-4), true).
test(nonvar_accepts_a_float, nonvar(2.5), true).
test(nonvar_accepts_a_compound, nonvar(p(_)), true).
test(nonvar_accepts_a_list, nonvar([a]), true).
test(nonvar_accepts_a_bound_variable, (X = a, nonvar(X)), true).

% 8.3.8 number/1

test(number_rejects_a_variable, number(_), fail).
test(number_rejects_an_atom, number(word), fail).
test(number_rejects_the_empty_list, number([]), fail).
test(number_accepts_an_integer, number(-4), true).
test(number_accepts_a_float, number(2.5), true).
test(number_rejects_a_compound, number(p(_)), fail).
test(number_rejects_a_list, number([a]), fail).
test(number_rejects_an_expression, number(1 + 2), fail).

% 8.3.9 callable/1

test(callable_rejects_a_variable, callable(_), fail).
test(callable_accepts_an_atom, callable(word), true).
test(callable_accepts_the_empty_list, callable([]), true).
test(callable_rejects_an_integer, callable(-4), fail).
test(callable_rejects_a_float, callable(2.5), fail).
test(callable_accepts_a_compound, callable(p(_)), true).
test(callable_accepts_a_list, callable([a]), true).
test(callable_accepts_an_ill_formed_body, callable((1, 2)), true).

% 8.3.10 ground/1

test(ground_rejects_a_variable, ground(_), fail).
test(ground_accepts_an_atom, ground(word), true).
test(ground_accepts_the_empty_list, ground([]), true).
test(ground_accepts_an_integer, ground(-4), true).
test(ground_accepts_a_float, ground(2.5), true).
test(ground_rejects_a_compound, ground(p(_)), fail).
test(ground_accepts_a_list, ground([a]), true).
test(ground_rejects_a_partial_list, ground([a|_]), fail).
test(ground_follows_bindings, (X = p(Y), Y = a, ground(X)), true).

% 8.3.11 acyclic_term/1

test(acyclic_term_accepts_a_variable, acyclic_term(_), true).
test(acyclic_term_accepts_an_atom, acyclic_term(a), true).
test(acyclic_term_accepts_shared_subterms, (X = f(_), acyclic_term(p(X, [X, X]))), true).
% The standard leaves the creation of a cycle undefined; it succeeds here.
test(acyclic_term_rejects_a_cycle, \+ (X = f(X), acyclic_term(X)), true).
