% Programs load this library only to speed up maplist/N and its relatives. It
% changes no answer, so loading it does nothing here.

:- module(apply_macros, []).
