% Debug messages that are switched on by topic, and assertions. A topic is
% known from the first time that it is switched on or off.

:- module(prolog_debug,
          [ assertion/1, debug/1, debug/3, debug_message_context/1,
            debugging/1, debugging/2, list_debug_topics/0,
            list_debug_topics/1, nodebug/1
          ]).

:- meta_predicate(assertion(0)).
:- meta_predicate(debug(+, +, :)).

% topic(Topic, Outputs): the topic is on unless Outputs is empty.
:- dynamic(topic/2).
:- dynamic(context/1).

%!  assertion(:Goal)
%   Reports and raises an error unless Goal succeeds; keeps no bindings.
assertion(Goal) :-
    (   \+ catch(Goal, Ball, broken(Ball, Goal))
    ->  broken(fail, Goal)
    ;   true
    ).

broken(Reason, Goal) :-
    (   ends_the_run(Reason)
    ->  throw(Reason)
    ;   print_message(error, format("Assertion failed: ~p", [Goal])),
        throw(error(assertion_error(Reason, Goal), _))
    ).

ends_the_run(time_limit_exceeded).
ends_the_run('$aborted').
ends_the_run(unwind(_)).

%!  debug(+Topic)
%   Switches on the messages of Topic; Topic > Output sends them to a stream or file.
debug(Spec) :-
    topic_output(Spec, Topic, Output),
    ignore(Output = user_error),
    switch(Topic, ord_add_element, Output).

%!  nodebug(+Topic)
%   Switches off the messages of Topic, or with Topic > Output only those to Output.
nodebug(Spec) :-
    topic_output(Spec, Topic, Output),
    switch(Topic, delete, Output).

topic_output(Spec, Topic, Output) :-
    (   nonvar(Spec),
        Spec = (Topic > Output)
    ->  true
    ;   Topic = Spec
    ).

% Changes every known topic that Pattern covers, and Pattern itself.
switch(Pattern, Change, Output) :-
    (   topic(Known, _),
        Known =@= Pattern
    ->  true
    ;   assertz(topic(Pattern, []))
    ),
    findall(Topic-Outputs, topic(Topic, Outputs), Topics),
    retractall(topic(_, _)),
    forall(member(Topic-Outputs0, Topics),
           (   subsumes_term(Pattern, Topic)
           ->  call(Change, Outputs0, Output, Outputs),
               assertz(topic(Topic, Outputs))
           ;   assertz(topic(Topic, Outputs0))
           )).

%!  debugging(?Topic)
%   Topic is switched on.
debugging(Topic) :-
    topic(Topic, [_|_]).

%!  debugging(?Topic, ?On)
%   Topic is known, and On is `true` or `false`.
debugging(Topic, On) :-
    topic(Topic, Outputs),
    (   Outputs == []
    ->  On = false
    ;   On = true
    ).

%!  debug(+Topic, +Format, :Arguments)
%   Writes a formatted line if Topic is switched on.
debug(Topic, Format, Qualified) :-
    (   topic(Topic, Outputs),
        Outputs \== []
    ->  strip_module(Qualified, _, Arguments),
        forall(member(Output, Outputs), emit(Output, Format, Arguments))
    ;   true
    ).

emit(Output, Format, Arguments) :-
    (   is_stream(Output)
    ->  write_line(Output, Format, Arguments)
    ;   setup_call_cleanup(open(Output, append, Stream),
                           write_line(Stream, Format, Arguments),
                           close(Stream))
    ).

write_line(Stream, Format, Arguments) :-
    format(Stream, '~N% ', []),
    (   context(time)
    ->  get_time(Now),
        format(Stream, '[~3f] ', [Now])
    ;   true
    ),
    format(Stream, Format, Arguments),
    nl(Stream).

%!  debug_message_context(+Change)
%   With +time, debug messages start with the time; with -time they do not.
debug_message_context(Change) :-
    must_be(nonvar, Change),
    (   Change = +(What)
    ->  assertz(context(What))
    ;   Change = -(What),
        retractall(context(What))
    ).

%!  list_debug_topics
%   Lists the known topics on standard error.
list_debug_topics :-
    list_debug_topics([]).

%!  list_debug_topics(+Options)
%   Lists the known topics, or with active(Bool) only those that are on or off.
list_debug_topics(Options) :-
    option(active(On), Options, _),
    format(user_error, '% Debug Topic~t~32|Activated~n', []),
    forall(debugging(Topic, On),
           format(user_error, '% ~p~t~32|~w~n', [Topic, On])).
