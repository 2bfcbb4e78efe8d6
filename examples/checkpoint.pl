% Costas arrays: permutations in which no two pairs of dots are the same step apart. Each further
% row makes the search about six times as long, so it is worth keeping what has been done.
% Stop this command in any way you like, and run it again:
%
%     orlog solve examples/checkpoint.pl -g 'costas(12, Dots)' --checkpoint costas -o arrays.txt

%!  costas(+N, -Dots)
%   Dots holds the column of the dot in each of N rows.
costas(N, Dots) :-
    numlist(1, N, Columns),
    place(Columns, [], [], Dots).

place([], Dots, _, Dots).
place([C|Cs], Placed, Steps, Dots) :-
    select(Dot, [C|Cs], Rest),
    new_steps(Placed, Dot, 1, Steps, More),
    place(Rest, [Dot|Placed], More, Dots).

new_steps([], _, _, Steps, Steps).
new_steps([Other|Others], Dot, Rows, Steps, More) :-
    Columns is Dot - Other,
    \+ memberchk(Rows/Columns, Steps),
    Further is Rows + 1,
    new_steps(Others, Dot, Further, [Rows/Columns|Steps], More).
