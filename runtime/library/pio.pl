% Another name for library(pure_input), whose predicates are autoloaded.

:- module(pio, []).
