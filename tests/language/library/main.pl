% library(main).

opt_type(v, verbose, boolean).
opt_type(verbose, verbose, boolean).
opt_type(n, count, nonneg).
opt_type(count, count, nonneg).
main(Arguments) :- current_prolog_flag(argv, Arguments), write(called).

test(main_passes_the_arguments, main, output(called)).
test(long_options_need_no_declaration,
     argv_options(system:['--a-b=1.5',p,'--no-x','--y',--,'--z'],P,O),
     all([P,O], [[[p,'--z'],[a_b(1.5),x(false),y(true)]]])).
test(declared_options_have_types,
     argv_options(['-vn2',p,'--count','3','--no-verbose'],P,O),
     all([P,O], [[[p],[verbose(true),count(2),count(3),verbose(false)]]])).
test(an_undeclared_option_is_an_error,
     argv_options(['-z'],_,_,[on_error(error)]),
     error(opt_error(unknown_option(user:z)))).
test(a_value_must_have_its_type,
     argv_options(['-n',a],_,_,[]),
     error(opt_error(value_type(n,nonneg,a)))).
test(a_value_must_be_there,
     argv_options(['--count'],_,_,[on_error(error)]),
     error(opt_error(missing_value(count,nonneg)))).
test(options_can_end_at_the_first_argument,
     argv_options([p,'-v'],P,O,[options_after_arguments(false)]),
     all([P,O], [[[p,'-v'],[]]])).
test(argv_usage_leaves_standard_output_alone,
     with_output_to(string(S),argv_usage(debug)),
     all(S, [""])).
test(debug_options_switch_topics_on,
     (cli_parse_debug_options([debug(topic),b(1)],O),debugging(topic)),
     all(O, [[b(1)]])).
