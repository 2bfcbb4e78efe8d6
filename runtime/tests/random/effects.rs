//! The goals of random programs that read or change something.
//!
//! Nothing here feeds on itself without bound: `set#/1` never has more than 13 clauses, and `log#/2` and
//! `rule#/1`, which grow freely, are never enumerated into the rest of a clause.

use crate::generator::{Generator, Made, NEW_BOX, Scope, form, plain};

#[derive(Clone, Copy)]
pub enum Effect {
    Output,
    Appending,
    Log,
    Set,
    Rules,
    Global,
    CompoundGlobal,
    BacktrackableGlobal,
    Counter,
    Setarg,
    LastingSetarg,
    Cleanup,
    Settings,
    Delay,
}

impl Effect {
    pub const ALL: [Effect; 14] = {
        use Effect::*;
        [
            Output,
            Appending,
            Log,
            Set,
            Rules,
            Global,
            CompoundGlobal,
            BacktrackableGlobal,
            Counter,
            Setarg,
            LastingSetarg,
            Cleanup,
            Settings,
            Delay,
        ]
    };

    /// Goals that change something, and goals that give the integer `$`.
    ///
    /// `%i` is an integer, `%e` an expression, `%t` a term, `%b` a box and `%n` a new term.
    fn forms(self) -> (&'static [&'static str], &'static [&'static str]) {
        match self {
            Effect::Output | Effect::Cleanup => (
                &[
                    "write(%i), nl",
                    "show(%i-%t)",
                    "format(\"~w ~d~n\", [%t, %i])",
                    "show(%b)",
                    "write(%i), flush_output",
                ],
                &[],
            ),
            Effect::Appending => (&["assertz(log#(%i, %t))"], &[]),
            Effect::Log => (
                &[
                    "assertz(log#(%i, %t))",
                    "assertz(log#(%i, %t))",
                    "asserta(log#(%i, %t))",
                    "retractall(log#(%i, _))",
                    "ignore(retract(log#(_, _)))",
                ],
                &[
                    "( log#(%i, %n) -> $ = 1 ; $ = 0 )",
                    "( log#($, _) -> true ; $ = 0 )",
                    "aggregate_all(count, log#(%i, _), $)",
                    "( retract(log#($, %n)) -> true ; $ = 0 )",
                ],
            ),
            Effect::Set => (
                &[
                    "K$ is %e, ( set#(K$) -> true ; assertz(set#(K$)) )",
                    "K$ is %e, ( set#(K$) -> true ; asserta(set#(K$)) )",
                    "K$ is %e, retractall(set#(K$)), assertz(set#(K$))",
                    "ignore(retract(set#(%i)))",
                ],
                &["( set#(%i) -> $ = 1 ; $ = 0 )", "findall(K$, set#(K$), L$), sum_list(L$, $)"],
            ),
            Effect::Rules => (
                &[
                    "assertz(( rule#(X$) :- X$ > %i, ! ))",
                    "assertz(( rule#(X$) :- X$ =:= %i, write(X$) ))",
                    "ignore(retract(( rule#(_) :- _ )))",
                ],
                &["aggregate_all(count, rule#(%i), $)", "( clause(rule#(_), B$) -> show(B$), $ = 1 ; $ = 0 )"],
            ),
            Effect::Global => (
                &["nb_setval(n#, %i)", "X$ is %e, nb_getval(n#, O$), ( X$ > O$ -> nb_setval(n#, X$) ; true )"],
                &["nb_getval(n#, $)"],
            ),
            Effect::CompoundGlobal => {
                (&["nb_setval(c#, w(%i, %t))", "nb_getval(c#, W$), nb_setarg(1, W$, %i)"], &["nb_getval(c#, w($, %n))"])
            }
            Effect::BacktrackableGlobal => (&["b_setval(b#, w(%i, %t))"], &["b_getval(b#, w($, %n))"]),
            Effect::Counter => (&["flag(f#, O$, (O$ * 3 + %i) mod 101)"], &["flag(f#, $, $)", "get_flag(f#, $)"]),
            Effect::Setarg => (
                &["setarg(1, %b, %i)", "setarg(3, %b, w(%i, %t))", "setarg(5, %b, %i)"],
                &["arg(1, %b, $)", "arg(3, %b, w($, %n))"],
            ),
            Effect::LastingSetarg => (
                &[
                    "nb_setarg(2, %b, %i)",
                    "arg(2, %b, O$), N$ is O$ + 1, nb_setarg(2, %b, N$)",
                    "nb_setarg(4, %b, w(%i, %t))",
                    "nb_setarg(5, %b, %i)",
                ],
                &["arg(2, %b, $)", "arg(4, %b, w($, %n))", "arg(5, %b, $)"],
            ),
            Effect::Delay => (
                &[
                    "freeze(%t, show(woke(%i)))",
                    "freeze(%t, ( spin(3), weigh(%t, W$), ( W$ + %i ) mod 4 > 0 ))",
                    "freeze(X$, ( down(2, Y$), Y$ =< %i )), when(nonvar(Y$), write(Y$)), once(member(X$, [a, b]))",
                    "when(( ground(%t) ; ?=(%t, g(%i, _)) ), write(decided))",
                    "when(( nonvar(%t), nonvar(%n) ), write(%i))",
                    "ignore(dif(%t, %n))",
                    "ignore(dif(%t-%i, g(%i, %n)-_))",
                    "freeze(%n, spin(5))",
                ],
                &[
                    "( %t \\= g(%i, _) -> $ = 1 ; $ = 0 )",
                    "dif($, %i), freeze($, $ > 0), memberchk($, [0, 1, 2])",
                    "dif($-%i, 1-Z$), when(ground($), spin(2)), once(( between(1, 2, $), Z$ = %i ))",
                    "( frozen(%t, true) -> $ = 0 ; $ = 1 )",
                ],
            ),
            Effect::Settings => (
                &[
                    "op(700, xfx, to)",
                    "op(0, xfx, to)",
                    "set_prolog_flag(colour, %i)",
                    "set_prolog_flag(occurs_check, true)",
                    "set_prolog_flag(occurs_check, false)",
                ],
                &[
                    "current_prolog_flag(colour, $)",
                    "writeq(to(a, %i)), ( current_op($, xfx, to) -> true ; $ = 0 )",
                    "( \\+ X$ = f(X$) -> $ = 1 ; $ = 0 )",
                ],
            ),
        }
    }
}

impl Generator {
    /// With no budget, a goal that has one answer and no sub-goals.
    pub fn effect(&mut self, effect: Effect, scope: &mut Scope, budget: usize) -> Made {
        match effect {
            Effect::Cleanup if budget > 0 => return self.cleanup(scope, budget),
            Effect::Set if budget >= 10 && self.chance(50) => {
                let text = self.pick(&["set#($)", "set#($)", "clause(set#($), true)", "retract(set#($))"]);
                return plain(text.replace('$', &self.declare(&mut scope.integers)), 10);
            }
            Effect::Output if budget > 0 && self.chance(10) => {
                let text = "with_output_to(string(S$), ignore(( @ ))), write(S$)".replace('$', &self.fresh());
                return form(text, [self.nested(scope, budget)], 1);
            }
            Effect::Setarg | Effect::LastingSetarg if self.chance(20) => {
                return plain(format!("{} = {NEW_BOX}", self.declare(&mut scope.boxes)), 1);
            }
            _ => {}
        }
        let (writes, reads) = effect.forms();
        let is_read = !reads.is_empty() && self.chance(50);
        let own = self.fresh();
        let mut text = (self.pick(if is_read { reads } else { writes }).replace('$', &own))
            .replace("%i", &self.integer(scope))
            .replace("%e", &self.expression(scope))
            .replace("%t", &self.pick(&scope.terms))
            .replace("%b", &self.pick(&scope.boxes));
        if text.contains("%n") {
            text = text.replace("%n", &self.declare(&mut scope.terms));
        }
        if is_read {
            text += &format!(", write({own})");
            scope.integers.push(own);
        } else if self.chance(40) {
            // A rare change lets the tasks to its right read the old state first.
            text = format!("( {} -> {text} ; true )", self.rarely(scope, 4));
        }
        plain(text, 1)
    }

    fn cleanup(&mut self, scope: &mut Scope, budget: usize) -> Made {
        let result = self.fresh();
        let parts = [self.giving(&result, scope, budget), self.nested(scope, 3)];
        let text = self.pick(&[
            "setup_call_cleanup(write(in), ( @ ), ( write(out), @ ))",
            "setup_call_catcher_cleanup(true, ( @ ), C$, ( functor(C$, N$, _), write(N$), @ ))",
        ]);
        let (text, answers) = (text.replace('$', &result), parts[0].answers);
        scope.integers.push(result);
        form(text, parts, answers)
    }
}
