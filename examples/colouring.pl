% Generate and test: colour every region of a strip, and only then check the borders.
%
%     orlog solve examples/colouring.pl -g 'strip(60, Regions)' --count --strategy andorra
%
% From left to right that is 3^60 colourings. Under the Andorra rule each border is checked as
% soon as its two regions have a colour.

strip(Count, Regions) :-
    length(Regions, Count),
    painted(Regions),
    bordered(Regions).

painted([]).
painted([Region|Regions]) :- member(Region, [red, green, blue]), painted(Regions).

% Each region touches the next two.
bordered([A, B]) :- contrast(A, B).
bordered([A, B, C|Rest]) :- contrast(A, B), contrast(A, C), bordered([B, C|Rest]).

contrast(red, green).
contrast(red, blue).
contrast(green, red).
contrast(green, blue).
contrast(blue, red).
contrast(blue, green).
