% An adder made of gates, with library(clpb): proved correct, and diagnosed when it is not.
%
%     orlog solve examples/circuit.pl -g 'commutes(32)'
%     orlog solve examples/circuit.pl -g 'diagnosis([1, 1, 0], [0, 0], Gate)'

:- use_module(library(clpb)).

% A gate whose Fault is 1 may put out anything.
gate(Fault, Output, Function) :-
    sat(Fault + (Output =:= Function)).

full_adder([F1, F2, F3, F4, F5], [A, B, CarryIn], [Sum, CarryOut]) :-
    gate(F1, Odd, A # B),
    gate(F2, Sum, Odd # CarryIn),
    gate(F3, Both, A * B),
    gate(F4, Passed, Odd * CarryIn),
    gate(F5, CarryOut, Both + Passed).

%!  diagnosis(+Inputs, +Outputs, -Gate)
%   A fault in Gate alone explains what a full adder was seen to do.
diagnosis(Inputs, Outputs, Gate) :-
    length(Faults, 5),
    sat(card([1], Faults)),
    full_adder(Faults, Inputs, Outputs),
    labeling(Faults),
    nth1(Position, Faults, 1),
    nth1(Position, [first_xor, second_xor, first_and, second_and, or], Gate).

%!  commutes(+Width)
%   Two adders of Width bits, with their operands swapped, agree on every input.
commutes(Width) :-
    \+ \+ ( length(Checks, Width),
            foldl(add_both_ways, Checks, 0-0, Carry1-Carry2),
            taut(*([Carry1 =:= Carry2|Checks]), 1)
          ).

add_both_ways(Sum1 =:= Sum2, In1-In2, Out1-Out2) :-
    full_adder([0, 0, 0, 0, 0], [A, B, In1], [Sum1, Out1]),
    full_adder([0, 0, 0, 0, 0], [B, A, In2], [Sum2, Out2]).
