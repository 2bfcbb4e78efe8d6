% The words of the system's messages, as lists for print_message_lines/3.

:- module('$message_text',
          [ '$message_text'//1,
            '$message_has_place'/1,
            '$text_lines'//1
          ]).

% These messages say where they come from, so the loader's place is not added.
'$message_has_place'(Message) :-
    member(Pattern, [ error(syntax_error(_), file(_, _, _, _)),
                      initialization_error(_, _, _),
                      initialization_failure(_, _),
                      init_goal(_, _, _)
                    ]),
    subsumes_term(Pattern, Message).

'$text_lines'(Text) -->
    { split_string(Text, "\n", "", [First|Rest]) },
    ['~w'-[First]],
    further_lines(Rest).

further_lines([]) --> [].
further_lines([Line|Lines]) --> [nl, '~w'-[Line]], further_lines(Lines).

'$message_text'(error(Formal, Context)) -->
    { nonvar(Formal) },
    error_text(Formal, Context).
'$message_text'(format(Format, Arguments)) --> [Format-Arguments].
'$message_text'(debug(Format, Arguments)) --> [Format-Arguments].
'$message_text'(unhandled_exception(Ball)) -->
    ['Unhandled exception: '],
    (   { translate_message(Ball, ['Unknown message: ~p'-_], []) }
    ->  ['~p'-[Ball]]
    ;   translate_message(Ball)
    ).
'$message_text'(time_limit_exceeded) --> ['Time limit exceeded'].
'$message_text'('$aborted') --> ['Execution Aborted'].
'$message_text'(unwind(interrupt)) --> ['Interrupted'].
'$message_text'(goal_failed(Goal, Kind)) --> ['Goal (~w) failed: ~p'-[Kind, Goal]].
'$message_text'(initialization_error(_, Ball, Place)) -->
    place(Place),
    ['Initialization goal raised exception:', nl],
    translate_message(Ball).
'$message_text'(initialization_failure(_, Place)) --> place(Place), ['Initialization goal failed'].
'$message_text'(init_goal(failed, Goal, Place)) --> place(Place), ['~p: false'-[Goal]].
'$message_text'(init_goal(goal_raised(Ball), Goal, Place)) --> place(Place), ['~p '-[Goal]], translate_message(Ball).
'$message_text'(singletons(Names)) --> ['Singleton variables: ~w'-[Names]].
'$message_text'(multitons([Name|Names])) -->
    ['Singleton-marked variable appears more than once: ~w'-[Name]],
    (   { Names == [] }
    ->  []
    ;   [nl],
        '$message_text'(multitons(Names))
    ).
'$message_text'(discontiguous(Indicator, Current, Place)) -->
    ['Clauses of ~q are not together in the source-file'-[Indicator], nl],
    (   { Place = File:Line }
    ->  ['Earlier definition at ~w:~d'-[File, Line], nl]
    ;   []
    ),
    ['Current predicate: ~q'-[Current], nl, 'Use :- discontiguous ~q. to suppress this message'-[Indicator]].
'$message_text'(redefined(Indicator, Place)) -->
    ['Redefined static procedure ~q'-[Indicator]],
    (   { Place = File:Line }
    ->  [nl, 'Previously defined at ~w:~d'-[File, Line]]
    ;   []
    ).
'$message_text'(overridden_import(Module, Indicator, From)) -->
    ['Local definition of ~q:~q overrides weak import from ~q'-[Module, Indicator, From]].
'$message_text'(import_conflict(Module, Indicator, From, Earlier)) -->
    ['No permission to import ~q:~q into ~q: already imported from ~q'-[From, Indicator, Module, Earlier]].
'$message_text'(import_private(Module, From:Indicator)) -->
    ['~q:~q is not exported (still imported into ~q)'-[From, Indicator, Module]].
'$message_text'(undefined_export(Module, Indicator)) -->
    ['Exported procedure ~q:~q is not defined'-[Module, Indicator]].
'$message_text'(reloaded(Path)) --> ['~w loaded again'-[Path]].

place(File:Line) --> !, ['~w:~d: '-[File, Line]].
place(_) --> [].

error_text(syntax_error(_), Context) -->
    { subsumes_term(report(_), Context), Context = report(Report) },
    !,
    '$text_lines'(Report).
error_text(existence_error(Kind, Indicator), Context) -->
    { Kind == procedure },
    !,
    (   { subsumes_term(context(_, _), Context), arg(1, Context, Caller),
          Caller \== Indicator, Caller \== system:catch/3
        }
    ->  before(Context)
    ;   []
    ),
    ['Unknown procedure: ~q'-[Indicator]],
    suggestions(Indicator).
error_text(Formal, Context) -->
    before(Context),
    (   { current_predicate(prolog:error_message/3) },
        prolog:error_message(Formal)
    ->  []
    ;   { copy_term_nat(Formal, Copy) },
        formal(Copy),
        { subsumes_term(Copy, Formal), Copy = Formal }
    ->  []
    ;   ['Unknown error term: ~p'-[Formal]]
    ),
    after(Context).

before(Context) --> { var(Context) }, !.
before(context(Caller, _)) -->
    { nonvar(Caller) },
    !,
    (   { Caller = Module:Indicator, ( Module == system ; Module == user ) }
    ->  caller(Indicator)
    ;   caller(Caller)
    ).
before(file(File, Line, Column, _)) --> !, ['~w:~w:~w: '-[File, Line, Column]].
before(stream(Stream, Line, Column, _)) --> !, ['Stream ~w:~w:~w '-[Stream, Line, Column]].
before(_) --> [].

caller(Name/Arity) --> !, ['~q/~w: '-[Name, Arity]].
caller(Caller) --> ['~q: '-[Caller]].

after(Context) --> { var(Context) }, !.
after(context(_, Message)) -->
    { nonvar(Message), Message \== '' },
    !,
    [' (~w)'-[Message]].
after(string(Text, Offset)) -->
    { integer(Offset), sub_string(Text, 0, Offset, _, Left), sub_string(Text, Offset, _, 0, Right) },
    !,
    [nl, '~w'-[Left], nl, '** here **', nl, '~w'-[Right]].
after(_) --> [].

formal(instantiation_error) --> ['Arguments are not sufficiently instantiated'].
formal(uninstantiation_error(Culprit)) --> ['Uninstantiated argument expected, found ~p'-[Culprit]].
formal(type_error(evaluable, Culprit)) --> ['Arithmetic: `~p\' is not a function'-[Culprit]].
formal(type_error(free_of_attvar, Culprit)) --> ['Type error: `~p\' contains attributed variables'-[Culprit]].
formal(type_error(Type, Culprit)) -->
    { kind_of(Culprit, Kind) },
    ['Type error: `~w\' expected, found `~p\' (~w)'-[Type, Culprit, Kind]].
formal(domain_error(Domain, Culprit)) --> ['Domain error: `~w\' expected, found `~p\''-[Domain, Culprit]].
formal(existence_error(matching_rule, Goal)) --> ['No rule matches ~p'-[Goal]].
formal(existence_error(Kind, Culprit)) --> ['~w `~p\' does not exist'-[Kind, Culprit]].
formal(existence_error(Kind, Culprit, Set)) --> ['~w `~p\' does not exist in ~p'-[Kind, Culprit, Set]].
formal(permission_error(Action, Kind, Culprit)) -->
    (   { atom(Action), atom(Kind), refusal(Action, Kind, Words) }
    ->  ['No permission to ~w `~p\''-[Words, Culprit]]
    ;   ['No permission to ~w ~w `~p\''-[Action, Kind, Culprit]]
    ).
formal(representation_error(Limit)) --> ['Cannot represent due to `~p\''-[Limit]].
formal(evaluation_error(What)) --> ['Arithmetic: evaluation error: `~p\''-[What]].
formal(resource_error(What)) --> ['Not enough resources: ~w'-[What]].
formal(syntax_error(undefined_char_escape(Char))) -->
    ['Syntax error: Unknown character escape in quoted atom or string: `\\~w\''-[Char]].
formal(syntax_error(Name)) -->
    { atom(Name), syntax_words(Name, Words) -> true ; Words = Name },
    ['Syntax error: ~w'-[Words]].
formal(occurs_check(Variable, Term)) --> ['Cannot unify ~p with ~p: would create an infinite tree'-[Variable, Term]].
formal(strategy_error(Strategy, Reason)) -->
    ['The strategy ~w cannot run this program: '-[Strategy]],
    unfit(Reason).
formal(unsupported(Feature, Culprit)) --> ['orlog has no ~w (asked for ~p)'-[Feature, Culprit]].
formal(determinism_error(Goal, _, fail, _)) --> ['Goal ~p failed'-[Goal]].
formal(determinism_error(Goal, _, nondet, _)) --> ['Goal ~p succeeded with a choicepoint'-[Goal]].
formal(system_error) --> ['error in system call'].
formal(system_error(What)) --> ['error in system call: ~w'-[What]].
formal(format(Problem)) --> ['Format error: ~w'-[Problem]].
formal(format_argument_type(Directive, Culprit)) -->
    ['Illegal argument to format sequence ~~~w: ~p'-[Directive, Culprit]].
formal(io_error(Action, Stream)) --> ['I/O error in ~w on stream ~p'-[Action, Stream]].
formal(timeout_error(Action, Stream)) --> ['Timeout in ~w from ~p'-[Action, Stream]].
formal(assertion_failed(Goal)) --> ['Assertion failed: ~p'-[Goal]].
formal(context_error(nodirective, Goal)) -->
    { callable(Goal), functor(Goal, Name, Arity) },
    ['Wrong context: ~q can only be used in a directive'-[Name/Arity]].
formal(load_error(Texts)) --> { is_list(Texts), atomic_list_concat(Texts, '\n', Text) }, '$text_lines'(Text).
formal(conditional_compilation_error(no_if, Name)) --> [':- ~w without :- if'-[Name]].
formal(conditional_compilation_error(unterminated, File:Line)) -->
    ['Unterminated conditional compilation from ~w:~w'-[File, Line]].

kind_of(Term, 'a var') :- var(Term), !.
kind_of([], 'an empty_list') :- !.
kind_of(Term, 'an atom') :- atom(Term), !.
kind_of(Term, 'an integer') :- integer(Term), !.
kind_of(Term, 'a float') :- float(Term), !.
kind_of(Term, 'a rational') :- number(Term), !.
kind_of(Term, 'a string') :- string(Term), !.
kind_of(Term, 'a blob') :- atomic(Term), !.
kind_of(Term, 'a list') :- is_list(Term), !.
kind_of(_, 'a compound').

refusal(modify, static_procedure, 'modify static procedure').
refusal(input, stream, 'read from output stream').
refusal(output, stream, 'write to input stream').
refusal(input, binary_stream, 'read characters from binary stream').
refusal(output, binary_stream, 'write characters to binary stream').
refusal(input, text_stream, 'read bytes from text stream').
refusal(output, text_stream, 'write bytes to text stream').

syntax_words(operator_expected, 'Operator expected').
syntax_words(operator_clash, 'Operator priority clash').
syntax_words(operator_balance, 'Unbalanced operator').
syntax_words(illegal_number, 'Illegal number').
syntax_words(cannot_start_term, 'Illegal start of term').
syntax_words(end_of_clause, 'Unexpected end of clause').
syntax_words(end_of_clause_expected, 'End of clause expected').
syntax_words(end_of_file, 'Unexpected end of file').
syntax_words(end_of_file_in_block_comment, 'End of file in /* ... */ comment').

suggestions(Indicator) -->
    { strip_module(user:Indicator, Module, Name/Arity),
      atom(Name),
      integer(Arity),
      '$similar_predicates'(Module, Name/Arity, [First|Rest])
    },
    !,
    [nl, '  Did you mean ~q'-[First]],
    alternatives(Rest),
    ['?'].
suggestions(_) --> [].

alternatives([]) --> [].
alternatives([Last]) --> !, [' or ~q'-[Last]].
alternatives([Next|Rest]) --> [', ~q'-[Next]], alternatives(Rest).

unfit(effect(Indicator, Place)) -->
    unfit_place(Place),
    [' calls ~q, and the search would repeat or reorder that effect'-[Indicator]].
unfit(cut(Place)) -->
    unfit_place(Place),
    [' has a cut after a call, whose first answer depends on the order of the search.', nl],
    ['To take that call''s first answer in Prolog''s order, use once/1 or an if-then-else'].

unfit_place(query) --> ['the query'].
unfit_place(unknown) --> ['a goal that it builds'].
unfit_place(clause(Indicator, none)) --> ['~q'-[Indicator]].
unfit_place(clause(Indicator, File:Line)) --> ['~q at ~w:~d'-[Indicator, File, Line]].
