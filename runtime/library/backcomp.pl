% Names from earlier versions of SWI-Prolog that old programs still use.

:- module(backward_compatibility,
          [ 'C'/3, checklist/2, concat/3, concat_atom/2, concat_atom/3,
            convert_time/2, convert_time/8, current_module/2, displayq/1,
            displayq/2, export_list/2, feature/2, flush/0, free_variables/2,
            hash/1, hash_term/2, index/1, merge/3, merge_set/3, proper_list/1,
            read_clause/1, read_clause/2, read_variables/2, read_variables/3,
            set_feature/2, setup_and_call_cleanup/3, setup_and_call_cleanup/4,
            sformat/2, sformat/3, string_to_atom/2, string_to_list/2,
            sublist/3, substring/4, sumlist/2, write_ln/1
          ]).

:- meta_predicate(checklist(1, +)).
:- meta_predicate(sublist(1, +, ?)).
:- meta_predicate(setup_and_call_cleanup(0, 0, 0)).
:- meta_predicate(setup_and_call_cleanup(0, 0, ?, 0)).
:- meta_predicate(index(:)).
:- meta_predicate(hash(:)).

%!  'C'(?List, ?Head, ?Tail)
%   List is [Head|Tail].
'C'(List, Head, Tail) :-
    List = [Head|Tail].

%!  checklist(:Goal, +List)
%   The same as maplist/2.
checklist(Goal, List) :-
    maplist(Goal, List).

%!  sublist(:Goal, +List, -Included)
%   The same as include/3.
sublist(Goal, List, Included) :-
    include(Goal, List, Included).

%!  sumlist(+Numbers, -Sum)
%   The same as sum_list/2.
sumlist(Numbers, Sum) :-
    sum_list(Numbers, Sum).

%!  concat(?A, ?B, ?AB)
%   The same as atom_concat/3.
concat(A, B, AB) :-
    atom_concat(A, B, AB).

%!  concat_atom(+List, -Atom)
%   The same as atomic_list_concat/2.
concat_atom(List, Atom) :-
    atomic_list_concat(List, Atom).

%!  concat_atom(?List, +Separator, ?Atom)
%   The same as atomic_list_concat/3.
concat_atom(List, Separator, Atom) :-
    atomic_list_concat(List, Separator, Atom).

%!  feature(?Flag, ?Value)
%   The same as current_prolog_flag/2.
feature(Flag, Value) :-
    current_prolog_flag(Flag, Value).

%!  set_feature(+Flag, +Value)
%   The same as set_prolog_flag/2.
set_feature(Flag, Value) :-
    set_prolog_flag(Flag, Value).

%!  flush
%   The same as flush_output/0.
flush :-
    flush_output.

%!  free_variables(+Term, -Vars)
%   The same as term_variables/2.
free_variables(Term, Vars) :-
    term_variables(Term, Vars).

%!  hash_term(+Term, -Hash)
%   The same as term_hash/2.
hash_term(Term, Hash) :-
    term_hash(Term, Hash).

%!  merge_set(+Set1, +Set2, -Union)
%   The same as ord_union/3.
merge_set(Set1, Set2, Union) :-
    ord_union(Set1, Set2, Union).

%!  proper_list(@Term)
%   The same as is_list/1.
proper_list(Term) :-
    is_list(Term).

%!  string_to_list(?String, ?Codes)
%   The same as string_codes/2.
string_to_list(String, Codes) :-
    string_codes(String, Codes).

%!  write_ln(+Term)
%   The same as writeln/1.
write_ln(Term) :-
    writeln(Term).

%!  setup_and_call_cleanup(:Setup, :Goal, :Cleanup)
%   The same as setup_call_cleanup/3.
setup_and_call_cleanup(Setup, Goal, Cleanup) :-
    setup_call_cleanup(Setup, Goal, Cleanup).

%!  setup_and_call_cleanup(:Setup, :Goal, ?Catcher, :Cleanup)
%   The same as setup_call_catcher_cleanup/4.
setup_and_call_cleanup(Setup, Goal, Catcher, Cleanup) :-
    setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup).

%!  read_clause(-Term)
%   The same as read/1.
read_clause(Term) :-
    read(Term).

%!  read_clause(+Stream, -Term)
%   The same as read/2.
read_clause(Stream, Term) :-
    read(Stream, Term).

%!  read_variables(-Term, -Bindings)
%   Reads Term, with Name=Var for its variables.
read_variables(Term, Bindings) :-
    read_term(Term, [variable_names(Bindings)]).

%!  read_variables(+Stream, -Term, -Bindings)
%   Like read_variables/2, from Stream.
read_variables(Stream, Term, Bindings) :-
    read_term(Stream, Term, [variable_names(Bindings)]).

%!  string_to_atom(?String, ?Atom)
%   String and Atom have the same text.
string_to_atom(String, Atom) :-
    atom_string(Atom, String).

%!  substring(+String, +From, +Length, -Sub)
%   Sub is Length characters of String, counting From from 1.
substring(String, From, Length, Sub) :-
    Before is From - 1,
    sub_string(String, Before, Length, _, Sub).

%!  sformat(-String, +Format)
%   String is what format/1 writes.
sformat(String, Format) :-
    format(string(String), Format, []).

%!  sformat(-String, +Format, +Arguments)
%   String is what format/2 writes.
sformat(String, Format, Arguments) :-
    format(string(String), Format, Arguments).

%!  merge(+List1, +List2, -Merged)
%   Merges two sorted lists, keeping duplicates.
merge(List1, List2, Merged) :-
    append(List1, List2, Both),
    msort(Both, Merged).

%!  displayq(+Term)
%   Writes Term quoted and without operators.
displayq(Term) :-
    current_output(Stream),
    displayq(Stream, Term).

%!  displayq(+Stream, +Term)
%   Like displayq/1, to Stream.
displayq(Stream, Term) :-
    write_term(Stream, Term, [quoted(true), ignore_ops(true)]).

%!  convert_time(+Stamp, -String)
%   String is the local date and time of Stamp.
convert_time(Stamp, String) :-
    format_time(string(String), '%+', Stamp).

%!  convert_time(+Stamp, -Year, -Month, -Day, -Hour, -Minute, -Second, -Milli)
%   The local date and time of Stamp.
convert_time(Stamp, Year, Month, Day, Hour, Minute, Second, Milli) :-
    stamp_date_time(Stamp, date(Year, Month, Day, Hour, Minute, Seconds, _, _, _), local),
    Second is truncate(Seconds),
    Milli is round((Seconds - Second) * 1000).

%!  export_list(+Module, -Exports)
%   Exports are the predicates that Module exports.
export_list(Module, Exports) :-
    module_property(Module, exports(Exports)).

%!  current_module(?Module, ?File)
%   Module was loaded from File.
current_module(Module, File) :-
    module_property(Module, file(File)).

%!  index(:Head)
%   Accepts an indexing declaration, which has no effect.
index(_).

%!  hash(:Head)
%   Accepts a hashing declaration, which has no effect.
hash(_).
