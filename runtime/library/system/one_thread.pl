% Thread identity and mutexes, for programs that are written to be thread-safe.
%
% A program has one thread, `main`, however many cores run it, so a lock is never
% contended and only counts.

:- module('$one_thread',
          [ is_thread/1, mutex_create/1, mutex_create/2, mutex_destroy/1, mutex_lock/1,
            mutex_trylock/1, mutex_unlock/1, mutex_unlock_all/0, (thread_initialization)/1,
            thread_self/1, thread_statistics/3, with_mutex/2
          ]).

:- meta_predicate with_mutex(+, 0), thread_initialization(0).

:- dynamic mutex/2.             % Name, how often it is locked

%!  thread_self(-Thread)
%   Thread is `main`.
thread_self(main).

%!  is_thread(@Term)
%   Term is `main`.
is_thread(Term) :-
    Term == main.

%!  thread_statistics(+Thread, +Key, -Value)
%   Like statistics/2.
thread_statistics(Thread, Key, Value) :-
    must_be(atomic, Thread),
    (   is_thread(Thread)
    ->  statistics(Key, Value)
    ;   existence_error(thread, Thread)
    ).

%!  thread_initialization(:Goal)
%   Runs Goal once, now.
thread_initialization(Goal) :-
    once(Goal).

%!  with_mutex(+Mutex, :Goal)
%   Runs Goal once.
with_mutex(Mutex, Goal) :-
    (   atom(Mutex)
    ->  once(Goal)
    ;   must_be(atom, Mutex)
    ).

%!  mutex_create(?Mutex)
%   Makes a mutex, and names it if Mutex is unbound.
mutex_create(Mutex) :-
    (   var(Mutex)
    ->  gensym('$mutex', Mutex)
    ;   must_be(atom, Mutex)
    ),
    (   mutex(Mutex, _)
    ->  permission_error(create, mutex, Mutex)
    ;   assertz(mutex(Mutex, 0))
    ).

%!  mutex_create(-Mutex, +Options)
%   Like mutex_create/1, with the option alias(Name).
mutex_create(Mutex, Options) :-
    ignore(option(alias(Mutex), Options)),
    mutex_create(Mutex).

%!  mutex_destroy(+Mutex)
%   Forgets a mutex.
mutex_destroy(Mutex) :-
    locks(Mutex, _),
    retractall(mutex(Mutex, _)).

%!  mutex_lock(+Mutex)
%!  mutex_trylock(+Mutex)
%   Locks a mutex once more, and makes it if need be.
mutex_lock(Mutex) :-
    must_be(atom, Mutex),
    (   mutex(Mutex, Count)
    ->  set_locks(Mutex, Count + 1)
    ;   set_locks(Mutex, 1)
    ).

mutex_trylock(Mutex) :-
    mutex_lock(Mutex).

%!  mutex_unlock(+Mutex)
%   Undoes one mutex_lock/1.
mutex_unlock(Mutex) :-
    locks(Mutex, Count),
    (   Count > 0
    ->  set_locks(Mutex, Count - 1)
    ;   throw(error(permission_error(unlock, mutex, Mutex), context(mutex_unlock/1, 'not locked')))
    ).

%!  mutex_unlock_all
%   Undoes every mutex_lock/1.
mutex_unlock_all :-
    forall(mutex(Mutex, _), set_locks(Mutex, 0)).

locks(Mutex, Count) :-
    must_be(atom, Mutex),
    (   mutex(Mutex, Count)
    ->  true
    ;   existence_error(mutex, Mutex)
    ).

set_locks(Mutex, Expression) :-
    Count is Expression,
    retractall(mutex(Mutex, _)),
    assertz(mutex(Mutex, Count)).
