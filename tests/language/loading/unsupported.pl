% What orlog lacks is an error, and is never ignored. SWI-Prolog has all of it.

test(a_missing_library_is_an_error, use_module(library(tabling)), error(existence_error(source_sink,library(tabling)))).
test(another_dialect_is_refused, expects_dialect(sicstus), error(unsupported(_,sicstus))).
test(a_flag_without_effect_is_refused,
     set_prolog_flag(var_prefix,true), error(permission_error(modify,flag,var_prefix))).
test(such_a_flag_takes_its_default, set_prolog_flag(float_overflow,error), true).
