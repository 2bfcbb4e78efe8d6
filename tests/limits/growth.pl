% Programs that grow without end, and loops that must not grow at all.

% Prints the resource that Goal ran out of, and then shows that there is room again.
refused(Goal) :-
    catch(Goal, error(resource_error(Resource), _), true),
    numlist(1, 10000, List),
    sum_list(List, Sum),
    writeln(Resource-Sum).

descend(N) :- M is N + 1, descend(M), step(N).

branch(N) :- M is N + 1, branch(M).
branch(_).

hoard(List) :- hoard([x|List]).

square(N) :- M is N * N, square(M).

double_atom(Atom) :- atom_concat(Atom, Atom, Longer), double_atom(Longer).

double_string(String) :- string_concat(String, String, Longer), double_string(Longer).

:- dynamic fact/1.

fill :- between(1, inf, N), assertz(fact(N)), fail.

fill_predicates :- between(1, inf, N), atom_concat(p, N, Name), assertz(Name), fail.

fill_flags :- between(1, inf, N), flag(N, _, 1), fail.

% Each atom is large, and the cell that keeps it is small.
hoard_atoms(N, Atoms) :- format(atom(Atom), '~d~*c', [N, 10000, 0'x]), M is N + 1, hoard_atoms(M, [Atom|Atoms]).

step(_).

times(0, _) :- !.
times(N, Step) :- call(Step, N), M is N - 1, times(M, Step).

drop_cells(_) :- numlist(1, 1000, List), step(List).

drop_clause(N) :- assertz(fact(f(N, N, N, N))), retract(fact(f(N, _, _, _))), !.

drop_atom(N) :- atom_concat(a_temporary_atom_with_a_name_that_is_long_enough_to_be_noticed_, N, Atom), step(Atom).

% The most kilobytes that the process has held, as Linux reports it.
peak(Kilobytes) :-
    read_file_to_string('/proc/self/status', Status, []),
    split_string(Status, "\n:", " \tkB", Fields),
    append(_, ["VmHWM", Digits|_], Fields),
    !,
    number_string(Kilobytes, Digits).

% An endless search that gives every worker something to do.
search :- between(1, inf, _), times(20000, step), fail.
