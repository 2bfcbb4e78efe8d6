% library(debug).

test(assertion_keeps_no_bindings, assertion(X=1), all(X, [_])).
test(a_failed_assertion_raises,
     catch(assertion(fail),error(assertion_error(R,_),_),true),
     all(R, [fail])).
test(a_topic_is_off_at_first, debugging(unseen), fail).
test(a_topic_is_switched_on_and_off,
     (debug(t),debugging(t),nodebug(t),debugging(t,B)),
     all(B, [false])).
test(a_pattern_switches_its_instances,
     (debug(u(1)),nodebug(u(_)),debugging(u(1),B)->true),
     all(B, [false])).
test(debug_is_silent_for_a_topic_that_is_off,
     with_output_to(string(S),debug(off,"x",[])),
     all(S, [""])).
test(debug_message_context_adds_and_removes,
     (debug_message_context(+time),debug_message_context(-time)),
     true).
test(list_debug_topics_leaves_standard_output_alone,
     with_output_to(string(S),(list_debug_topics,list_debug_topics([active(true)]))),
     all(S, [""])).
