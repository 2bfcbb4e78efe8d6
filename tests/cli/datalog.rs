//! Random Datalog programs: every way to evaluate one agrees with a naive fixpoint.

use std::collections::BTreeSet;

use crate::Folder;
use crate::support::{SEQUENTIAL, STRESSED, check_all};

const PROGRAMS: u64 = 60;
/// The values are the integers below this.
const VALUES: usize = 4;
const VARIABLES: usize = 4;
const PREDICATES: usize = 7;
/// The first predicates have only facts.
const STORED: usize = 2;

type Facts = BTreeSet<(usize, Vec<usize>)>;

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }
}

/// A variable if it is below `VARIABLES`, and otherwise the value that is so much less.
type Arg = usize;

enum Goal {
    Call(usize, Vec<Arg>),
    Not(usize, Vec<Arg>),
    Less(Arg, Arg),
    Differs(Arg, Arg),
    /// The first is the successor of the second, in a circle.
    Follows(Arg, Arg),
}

struct Program {
    arities: Vec<usize>,
    facts: Facts,
    rules: Vec<(usize, Vec<Arg>, Vec<Goal>)>,
}

fn stratum(predicate: usize) -> usize {
    [0, 0, 1, 1, 1, 2, 2][predicate]
}

fn generate(random: &mut Random) -> Program {
    let arities: Vec<usize> = (0..PREDICATES).map(|_| [0, 1, 2, 2, 2, 2, 3][random.below(7)]).collect();
    let (mut facts, mut rules) = (Facts::new(), Vec::new());
    for (predicate, &arity) in arities.iter().enumerate() {
        for _ in 0..if predicate < STORED { 7 } else { random.below(3) } {
            facts.insert((predicate, (0..arity).map(|_| random.below(VALUES)).collect()));
        }
        for _ in 0..if predicate < STORED { 0 } else { 1 + random.below(3) } {
            let (mut bound, mut body) = (vec![VARIABLES + random.below(VALUES)], Vec::new());
            let known = |random: &mut Random, bound: &[Arg], count: usize| -> Vec<Arg> {
                (0..count).map(|_| bound[random.below(bound.len())]).collect()
            };
            let among = |top: usize| (0..PREDICATES).filter(|&other| stratum(other) <= top).count();
            for position in 0..1 + random.below(4) {
                let (pair, new) = (known(random, &bound, 2), random.below(VARIABLES));
                body.push(match if position == 0 { 9 } else { random.below(10) } {
                    0 | 1 => {
                        let callee = random.below(among(stratum(predicate) - 1));
                        Goal::Not(callee, known(random, &bound, arities[callee]))
                    }
                    2 => Goal::Less(pair[0], pair[1]),
                    3 => Goal::Differs(pair[0], pair[1]),
                    4 if random.below(3) == 0 => {
                        bound.push(new);
                        Goal::Follows(new, pair[0])
                    }
                    _ => {
                        let callee = random.below(among(stratum(predicate)));
                        let args: Vec<Arg> = (0..arities[callee]).map(|_| random.below(VARIABLES + 1)).collect();
                        bound.extend(&args);
                        Goal::Call(callee, args)
                    }
                });
            }
            rules.push((predicate, known(random, &bound, arity), body));
        }
    }
    Program { arities, facts, rules }
}

fn term(predicate: usize, args: impl Iterator<Item = String>) -> String {
    let args: Vec<String> = args.collect();
    if args.is_empty() { format!("p{predicate}") } else { format!("p{predicate}({})", args.join(", ")) }
}

fn spell(arg: &Arg) -> String {
    if *arg < VARIABLES { format!("V{arg}") } else { (arg - VARIABLES).to_string() }
}

fn fact_text((predicate, values): &(usize, Vec<usize>)) -> String {
    term(*predicate, values.iter().map(usize::to_string))
}

impl Program {
    /// Tries every rule with every value of every variable, until nothing changes.
    fn fixpoint(&self) -> Facts {
        let mut facts = self.facts.clone();
        for level in 1..=2 {
            let mut before = None;
            while before.replace(facts.len()) != Some(facts.len()) {
                for (predicate, head, body) in self.rules.iter().filter(|rule| stratum(rule.0) == level) {
                    for choice in 0..VALUES.pow(VARIABLES as u32) {
                        let value = |&arg: &Arg| {
                            arg.checked_sub(VARIABLES).unwrap_or_else(|| choice / VALUES.pow(arg as u32) % VALUES)
                        };
                        let holds = |goal: &Goal| match goal {
                            Goal::Call(callee, args) => facts.contains(&(*callee, args.iter().map(value).collect())),
                            Goal::Not(callee, args) => !facts.contains(&(*callee, args.iter().map(value).collect())),
                            Goal::Less(a, b) => value(a) < value(b),
                            Goal::Differs(a, b) => value(a) != value(b),
                            Goal::Follows(a, b) => value(a) == (value(b) + 1) % VALUES,
                        };
                        if body.iter().all(holds) {
                            facts.insert((*predicate, head.iter().map(value).collect()));
                        }
                    }
                }
            }
        }
        facts
    }

    /// Each rule starts with the goal `first`.
    fn text(&self, first: &str) -> String {
        let mut text = String::from(":- style_check(-singleton).\n");
        for (predicate, arity) in self.arities.iter().enumerate() {
            if predicate >= STORED {
                text += &format!(":- table p{predicate}/{arity}.\n");
            }
            text.extend(self.facts.iter().filter(|fact| fact.0 == predicate).map(|fact| fact_text(fact) + ".\n"));
            for (_, head, body) in self.rules.iter().filter(|rule| rule.0 == predicate) {
                let goals = body.iter().map(|goal| match goal {
                    Goal::Call(callee, args) => term(*callee, args.iter().map(spell)),
                    Goal::Not(callee, args) => format!("\\+ {}", term(*callee, args.iter().map(spell))),
                    Goal::Less(a, b) => format!("{} < {}", spell(a), spell(b)),
                    Goal::Differs(a, b) => format!("{} \\= {}", spell(a), spell(b)),
                    Goal::Follows(a, b) => format!("{} is ({} + 1) mod {VALUES}", spell(a), spell(b)),
                });
                let goals = goals.collect::<Vec<_>>().join(", ");
                text += &format!("{} :- {first}, {goals}.\n", term(predicate, head.iter().map(spell)));
            }
        }
        text
    }
}

/// Returns whether a tabled call went bottom-up.
fn check(seed: u64) -> bool {
    let random = &mut Random(seed);
    let program = generate(random);
    let (model, text) = (program.fixpoint(), program.text("true"));
    let folder = Folder::with(&[("plain.pl", &text), ("general.pl", &program.text("nonvar(a)"))]);
    let agrees = |arguments: &[&str], flags: &[&str], mut wanted: Vec<String>| {
        let run = folder.orlog(&[arguments, flags].concat());
        let mut lines: Vec<&str> = run.stdout.lines().filter(|line| !line.starts_with('%')).collect();
        lines.sort_unstable();
        wanted.sort_unstable();
        assert!(
            lines == wanted && run.status < Some(2),
            "seed {seed}, {arguments:?} {flags:?}\n{text}{wanted:?}\n{run:?}"
        );
        run
    };
    let everything: Vec<String> = model.iter().map(|fact| fact_text(fact) + ".").collect();
    let [one, many] = [SEQUENTIAL, STRESSED].map(|flags| agrees(&["model", "plain.pl"], flags, everything.clone()));
    assert_eq!(one.stdout, many.stdout, "seed {seed}");
    agrees(&["model", "plain.pl", "--steps"], SEQUENTIAL, everything);

    let (mut goals, mut wanted) = (Vec::new(), Vec::new());
    for (number, predicate) in (STORED..PREDICATES).chain(STORED..PREDICATES).enumerate() {
        let args: Vec<Arg> = (0..program.arities[predicate]).map(|_| random.below(VARIABLES + 2)).collect();
        let fits = |values: &[usize]| {
            let first = |arg: Arg| values[args.iter().position(|&other| other == arg).unwrap()];
            args.iter().zip(values).all(|(&arg, &value)| value == arg.checked_sub(VARIABLES).unwrap_or(first(arg)))
        };
        let goal = term(predicate, args.iter().map(spell)).replace('V', "_V");
        goals.push(format!("{goal}, N = {number}, F = {goal}"));
        let answers = model.iter().filter(|fact| fact.0 == predicate && fits(&fact.1));
        wanted.extend(answers.map(|fact| format!("N = {number}, F = {}", fact_text(fact))));
    }
    let goal = goals.join(" ; ");
    agrees(&["model", "plain.pl", "-g", &goal], STRESSED, wanted.clone());
    let general = agrees(&["solve", "general.pl", "--stats", "-g", &goal], STRESSED, wanted.clone());
    assert!(!general.stderr.contains("derived bottom-up"), "seed {seed}");
    let automatic = ["solve", "plain.pl", "--stats", "-g", &goal];
    let [one, many] = [SEQUENTIAL, STRESSED].map(|flags| agrees(&automatic, flags, wanted.clone()));
    assert_eq!(one.stdout, many.stdout, "seed {seed}");
    one.stderr.contains("derived bottom-up")
}

#[test]
fn tabling_the_model_and_magic_sets_agree_with_a_naive_fixpoint() {
    let count = std::env::var("DATALOG_COUNT").map_or(PROGRAMS, |count| count.parse().unwrap());
    let routed = std::sync::Mutex::new(0);
    check_all(&(0..count).collect::<Vec<_>>(), |&seed| {
        let went_bottom_up = check(seed);
        *routed.lock().unwrap() += u64::from(went_bottom_up);
        Ok(())
    });
    assert!(routed.into_inner().unwrap() > count / 2, "the automatic route is seldom taken");
}
