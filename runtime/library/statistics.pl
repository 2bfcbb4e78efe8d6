% Programs load this library for time/1 and statistics/0,2, which are built in.

:- module(prolog_statistics, []).
