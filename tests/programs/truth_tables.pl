% Truth tables for formulas written with operators from a module.
:- use_module(data/logic).
:- initialization(main, main).

table(Formula) :-
    atoms(Formula, Atoms),
    writeq(Formula), nl,
    forall(valuation(Atoms, Valuation),
           ( forall(member(_=V, Valuation), format("~w ", V)),
             ( holds(Formula, Valuation) -> writeln('| 1') ; writeln('| 0') ) )).

main :-
    table(p and not q implies r),
    table(not (p or q)),
    forall(member(F, [p or not p, (p implies q) implies p, ((p implies q) and p) implies q]),
           ( ( tautology(F) -> Verdict = valid ; Verdict = invalid ),
             format("~q is ~w; in full ~k~n", [F, Verdict, F]) )),
    findall(P-T, current_op(P, T, implies), Ops), print(Ops), nl,
    catch(bit(_), error(Formal, _), (print(Formal), nl)),
    findall(B, logic:bit(B), Bits), print(Bits), nl.
