% Control of the terminal.

:- module(tty, [tty_clear/0]).

%!  tty_clear
%   Clears the screen.
tty_clear :-
    write(user_output, '\e[H\e[2J'),
    flush_output(user_output).
