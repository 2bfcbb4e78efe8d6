% ISO 13211-1, 7.11 and 8.17: flags and halting.

% Runs Goal once with Flag set to Value, and restores the flag on every path.
with_flag(Flag, Value, Goal) :-
    current_prolog_flag(Flag, Old),
    set_prolog_flag(Flag, Value),
    (   catch(Goal, Ball, true)
    ->  set_prolog_flag(Flag, Old),
        ( var(Ball) -> true ; throw(Ball) )
    ;   set_prolog_flag(Flag, Old),
        fail
    ).

read_text(Text, Term) :- driver_source(Text, [], Source), read(Source, Term).

% 7.11 values and effects

% The standard allows either value; GNU Prolog has bounded integers.
test(flag_integers_are_unbounded, current_prolog_flag(bounded, X), all(X, [false])).
test(flag_division_rounds_toward_zero,
     current_prolog_flag(integer_rounding_function, X), all(X, [toward_zero])).
test(flag_debug_starts_off, current_prolog_flag(debug, X), all(X, [off])).
test(flag_char_conversion_is_on_or_off,
     current_prolog_flag(char_conversion, X), true((X == on ; X == off))).
test(flag_max_arity_has_a_value,
     current_prolog_flag(max_arity, X), true((X == unbounded ; integer(X), X >= 255))).
test(flag_unknown_starts_as_error, current_prolog_flag(unknown, X), all(X, [error])).
test(flag_double_quotes_starts_as_codes, current_prolog_flag(double_quotes, X), all(X, [codes])).
test(flag_unknown_error_throws,
     with_flag(unknown, error, never_defined), error(existence_error(procedure, never_defined/0))).
test(flag_unknown_fail_fails, with_flag(unknown, fail, never_defined), fail).
test(flag_double_quotes_codes,
     with_flag(double_quotes, codes, read_text('"ab". ', X)), true(X == [97, 98])).
test(flag_double_quotes_chars,
     with_flag(double_quotes, chars, read_text('"ab". ', X)), true(X == [a, b])).
test(flag_double_quotes_atom,
     with_flag(double_quotes, atom, read_text('"ab". ', X)), true(X == ab)).
test(flag_double_quotes_empty_chars,
     with_flag(double_quotes, chars, read_text('"". ', X)), true(X == [])).
test(flag_double_quotes_empty_atom,
     with_flag(double_quotes, atom, read_text('"". ', X)), true(X == '')).

% 8.17.1 set_prolog_flag/2

test(set_flag_debug_on, with_flag(debug, on, current_prolog_flag(debug, X)), true(X == on)).
test(set_flag_char_conversion_on,
     with_flag(char_conversion, on, current_prolog_flag(char_conversion, X)), true(X == on)).
test(set_flag_char_conversion_off,
     with_flag(char_conversion, off, current_prolog_flag(char_conversion, X)), true(X == off)).
test(set_flag_unknown_warning,
     with_flag(unknown, warning, current_prolog_flag(unknown, X)), true(X == warning)).
test(set_flag_survives_backtracking,
     with_flag(unknown, error, (set_prolog_flag(unknown, fail), fail ; current_prolog_flag(unknown, X))),
     true(X == fail)).
test(set_flag_variable_flag, set_prolog_flag(_, off), error(instantiation_error)).
test(set_flag_variable_value, set_prolog_flag(debug, _), error(instantiation_error)).
test(set_flag_number_flag, set_prolog_flag(7, off), error(type_error(atom, 7))).
test(set_flag_compound_flag, set_prolog_flag(p(a), off), error(type_error(atom, p(a)))).
test(set_flag_unknown_flag,
     set_prolog_flag(no_such_flag, off), error(domain_error(prolog_flag, no_such_flag))).
test(set_flag_bad_debug,
     set_prolog_flag(debug, maybe), error(domain_error(flag_value, debug+maybe))).
test(set_flag_bad_unknown,
     set_prolog_flag(unknown, maybe), error(domain_error(flag_value, unknown+maybe))).
test(set_flag_bad_double_quotes,
     set_prolog_flag(double_quotes, 7), error(domain_error(flag_value, double_quotes+7))).
test(set_flag_bad_char_conversion,
     set_prolog_flag(char_conversion, maybe),
     error(domain_error(flag_value, char_conversion+maybe))).
test(set_flag_bounded_is_fixed,
     set_prolog_flag(bounded, true), error(permission_error(modify, flag, bounded))).
test(set_flag_max_arity_is_fixed,
     set_prolog_flag(max_arity, 40), error(permission_error(modify, flag, max_arity))).
test(set_flag_max_integer_is_fixed,
     set_prolog_flag(max_integer, 40), error(permission_error(modify, flag, max_integer))).
test(set_flag_min_integer_is_fixed,
     set_prolog_flag(min_integer, -40), error(permission_error(modify, flag, min_integer))).
test(set_flag_rounding_is_fixed,
     set_prolog_flag(integer_rounding_function, down),
     error(permission_error(modify, flag, integer_rounding_function))).

% 8.17.2 current_prolog_flag/2

test(current_flag_enumerates, (current_prolog_flag(F, X), F == unknown), all(X, [error])).
test(current_flag_finds_a_flag_by_value,
     current_prolog_flag(X, toward_zero), all(X, [integer_rounding_function])).
test(current_flag_wrong_value, current_prolog_flag(unknown, fail), fail).
test(current_flag_number_flag, current_prolog_flag(7, _), error(type_error(atom, 7))).
test(current_flag_compound_flag, current_prolog_flag(p(a), _), error(type_error(atom, p(a)))).
test(current_flag_unknown_flag,
     current_prolog_flag(no_such_flag, _), error(domain_error(prolog_flag, no_such_flag))).

% 8.17.4 halt/1

test(halt_variable, halt(_), error(instantiation_error)).
test(halt_atom, halt(now), error(type_error(integer, now))).
test(halt_float, halt(1.0), error(type_error(integer, 1.0))).
