//! Random clauses and goals. `p/1`, `q/2` and `r/3` are compiled; `d/1` and `e/2` stay dynamic.

use std::sync::LazyLock;

use orlog_runtime::builtins::{Effect, REGISTRY};

use crate::Choices;

const PREDICATES: &[(&str, usize)] = &[("p", 1), ("q", 2), ("r", 3), ("d", 1), ("e", 2)];

/// Built-ins with effects that stay inside the engine. Every pure one is used too.
#[rustfmt::skip]
const CONTAINED: &[&str] = &[
    "assertz", "asserta", "retract", "retractall", "clause", "erase", "b_getval", "nb_setval", "nb_getval", "flag",
    "format", "format_time", "normalize_space", "write", "writeq", "print", "write_canonical", "write_term", "put_char",
    "garbage_collect_atoms",
];

#[rustfmt::skip]
const LIBRARY: &[(&str, usize)] = &[
    ("append", 3), ("member", 2), ("nth1", 3), ("reverse", 2), ("sum_list", 2), ("list_to_set", 2), ("flatten", 2),
    ("call", 1), ("call", 2), ("call", 3), ("maplist", 3), ("predsort", 3), ("portray_clause", 1), ("copy_term", 3),
];

/// Names with their argument modes, sorted so that an input always means the same.
static BUILTINS: LazyLock<Vec<(&str, Vec<&str>)>> = LazyLock::new(|| {
    let mut builtins = Vec::new();
    for builtin in REGISTRY.iter() {
        let name = builtin.functor.name().text();
        // The value of a flag may be the name of any predicate.
        let is_pure = builtin.effect == Effect::Pure && !name.starts_with('$') && name != "current_prolog_flag";
        if is_pure || CONTAINED.contains(&name) {
            let modes = builtin.signature.split_once('(').map_or(Vec::new(), |(_, modes)| modes.split(',').collect());
            builtins.push((name, modes));
        }
    }
    builtins.sort();
    builtins
});

/// A goal that defines the predicates afresh and then runs some queries, each to its last answer.
pub fn program(choices: &mut Choices) -> String {
    let queries: Vec<_> = (0..=choices.below(3)).map(|_| format!("attempt({})", body(choices, 2))).collect();
    let clauses: Vec<_> = (0..choices.below(8)).map(|_| clause(choices, 3)).collect();
    format!("define([{}]),\n{}", clauses.join(",\n"), queries.join(",\n"))
}

fn head(choices: &mut Choices) -> String {
    let (name, arity) = choices.pick(PREDICATES);
    choices.compound(name, arity, |choices| choices.term(2))
}

fn clause(choices: &mut Choices, depth: usize) -> String {
    if choices.below(3) == 0 { head(choices) } else { format!("({} :- {})", head(choices), body(choices, depth)) }
}

fn body(choices: &mut Choices, depth: usize) -> String {
    let count = 1 + choices.below(4);
    format!("({})", choices.several(count, |choices| goal(choices, depth)))
}

fn goal(choices: &mut Choices, depth: usize) -> String {
    match choices.below(if depth == 0 { 12 } else { 16 }) {
        0 => choices.pick(&["true", "!", "fail"]).into(),
        1 | 2 => head(choices),
        3 => format!("{} = {}", choices.variable(), choices.term(3)),
        4 => format!("{} is {}", choices.variable(), choices.expression(3)),
        5 => {
            let comparison = choices.pick(&["<", "=<", ">", ">=", "=:=", "=\\="]);
            choices.compound(comparison, 2, |choices| choices.expression(2))
        }
        6 => {
            let (name, arity) = choices.pick(LIBRARY);
            choices.compound(name, arity, |choices| choices.term(2))
        }
        7..12 => builtin(choices),
        _ => control(choices, depth - 1),
    }
}

fn builtin(choices: &mut Choices) -> String {
    let (name, modes) = &BUILTINS[choices.below(BUILTINS.len())];
    let mut outputs = modes.iter().map(|mode| mode.trim_start().starts_with('-'));
    choices.compound(name, modes.len(), |choices| {
        if outputs.next() == Some(true) && choices.below(4) < 3 { choices.variable() } else { choices.term(2) }
    })
}

/// Fills in a template: `G` is a body, `T` a term, `K` a clause, `H` a head and `S` a single built-in.
fn control(choices: &mut Choices, depth: usize) -> String {
    #[rustfmt::skip]
    const TEMPLATES: &[&str] = &[
        "(G ; G)", "(G -> G ; G)", "(G -> G)", "(G *-> G ; G)", "\\+ G", "call(G)", "once(G)", "ignore(G)",
        "forall(G, G)", "findall(T, G, T)", "bagof(T, G, T)", "setof(T, T^G, T)", "catch(G, T, G)", "catch(G, _, true)",
        "aggregate_all(count, G, T)", "limit(2, G)", "assertz(K)", "asserta(K)", "retract(K)", "retractall(H)",
        "clause(H, T)", "with_output_to(string(T), G)", "call_with_depth_limit(G, 4, T)",
        // Nothing stops a clean-up handler that loops.
        "setup_call_cleanup(S, G, S)",
    ];
    let template = choices.pick(TEMPLATES);
    let fill = |letter| match letter {
        'G' => body(choices, depth),
        'T' => format!("({})", choices.term(1)),
        'K' => clause(choices, depth),
        'H' => head(choices),
        'S' => builtin(choices),
        _ => String::from(letter),
    };
    template.chars().map(fill).collect()
}
