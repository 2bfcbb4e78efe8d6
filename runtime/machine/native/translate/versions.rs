//! The mode and type analysis, which is the translation itself.
//!
//! Code is interpreted over abstract states, from each entry and through calls. Where paths meet,
//! each different state gets a version of the code of its own, up to a limit, and then the closest
//! version that it satisfies. What is known of an argument is thus proved by every caller of that
//! version. An entry from the emulator knows nothing.

use cranelift_codegen::ir::{Block, Value};
use hashbrown::HashMap;
use orlog_compiler::wam::{Guard, Instruction as I, Operand, Place, Probe};

use super::super::liveness::{Places, accesses};
use super::super::sites::{Address, Op, Site, failure};
use super::super::units::Plan;
use super::Translator;
use super::state::{Kind, State, Term};
use crate::program::PredicateRef;

/// How many versions a hot point may have, besides one that assumes nothing.
const MOST_VERSIONS: usize = 3;

pub struct Version {
    block: Block,
    /// Its values are the block's parameters.
    state: State,
}

/// The parameters that `version` would get from `state`, if it assumes no more than is known.
fn arguments(state: &State, version: &State, parameters: &[Value]) -> Option<Vec<Value>> {
    let (mut state, mut version) = (state.clone(), version.clone());
    state.places.retain(|&(place, _)| version.find(place).is_some());
    state.alternative = state.alternative.filter(|_| version.alternative.is_some());
    if !state.has_layout_of(&version) {
        return None;
    }
    let pairs: Vec<(Term, Term)> =
        state.terms().into_iter().zip(version.terms()).map(|(own, its)| (*own, *its)).collect();
    let is_made = |term: &Term| term.kind.implies(Kind::Own);
    let agree = |(a, x): &(Term, Term), (b, y): &(Term, Term)| {
        if x.cell == y.cell { a.cell == b.cell } else { !(is_made(x) && is_made(y) && a.cell == b.cell) }
    };
    let fits =
        pairs.iter().all(|pair| pair.0.kind.implies(pair.1.kind) && pairs.iter().all(|other| agree(pair, other)));
    let argument = |parameter: &Value| pairs.iter().find(|(_, its)| its.cell == *parameter).map(|(own, _)| own.cell);
    parameters.iter().map(argument).collect::<Option<_>>().filter(|_| fits)
}

/// How much a state says.
fn knowledge(state: &State) -> usize {
    let weight = |term: &mut Term| match term.kind {
        Kind::Any => 0,
        Kind::Bound | Kind::Top => 1,
        Kind::Is(_) => 2,
        Kind::Own => 3,
        Kind::Fresh => 4,
    };
    state.clone().terms().into_iter().map(weight).sum::<usize>() + usize::from(state.alternative.is_some())
}

impl Translator<'_> {
    /// Ends the block by going to an instruction of the unit.
    pub fn goto(&mut self, address: Address) {
        if address == failure() {
            return self.fail();
        }
        if !self.arrive(address) {
            return;
        }
        let (wanted, state) = (self.demands[&address], &mut self.state);
        state.places.iter_mut().filter(|(place, _)| !wanted.has(*place)).for_each(|(_, term)| term.kind = Kind::Any);
        state.places.retain(|&(place, term)| matches!(place, Place::X(_)) || term.kind != Kind::Any);
        state.level_is_top &= self.site.live.meets(Places::LEVEL);

        let versions = self.versions.get(&address).map_or(&[][..], Vec::as_slice);
        let fitting = versions.iter().filter_map(|version| {
            let arguments = arguments(&self.state, &version.state, self.function.dfg.block_params(version.block))?;
            Some((knowledge(&version.state), version.block, arguments))
        });
        let best = fitting.max_by_key(|&(knowledge, ..)| knowledge);
        let has_room = versions.len() < if self.site.visits() >= self.hot { MOST_VERSIONS } else { 0 };
        match best {
            Some((known, block, arguments)) if !has_room || known >= knowledge(&self.state) => {
                self.jump(block, &arguments)
            }
            _ => self.add_version(address, has_room),
        }
    }

    pub fn modes(&self) -> Vec<(PredicateRef, String)> {
        let mut modes = Vec::new();
        for &predicate in &self.plan.predicates {
            for Version { state, .. } in self.versions.get(&(predicate.entry() as Address)).into_iter().flatten() {
                let kind = |i| state.places.iter().find(|own| own.0 == Place::X(i)).map_or(Kind::Any, |own| own.1.kind);
                let names: Vec<&str> = (0..predicate.functor.arity() as u32).map(|i| kind(i).name()).collect();
                modes.push((predicate, names.join(", ")));
            }
        }
        modes
    }

    fn add_version(&mut self, address: Address, is_exact: bool) {
        let mut state = State { s: None, miss: None, ..self.state.clone() };
        if !is_exact {
            state.places.retain(|(place, _)| matches!(place, Place::X(_)));
            state.alternative = None;
        }
        let (mut terms, mut arguments, mut numbers) = (state.terms(), Vec::new(), Vec::new());
        for term in &terms {
            let shared = arguments.iter().position(|&cell| cell == term.cell).filter(|_| is_exact);
            numbers.push(shared.unwrap_or(arguments.len()));
            arguments.extend(shared.is_none().then_some(term.cell));
        }
        let (block, parameters) = self.new_block(arguments.len());
        for (term, number) in terms.iter_mut().zip(numbers) {
            **term = Term::new(parameters[number], if is_exact { term.kind } else { Kind::Any });
        }
        self.jump(block, &arguments);
        self.versions.entry(address).or_default().push(Version { block, state: state.clone() });
        self.untranslated.push_back((address, block, state));
    }

    /// Joins the paths through one instruction. False if there are none.
    pub fn merge(&mut self, mut paths: Vec<(Block, State)>) -> bool {
        if paths.len() <= 1 {
            return paths.pop().map(|path| (self.block, self.state) = path).is_some();
        }
        let has_mark =
            paths.iter().any(|(_, state)| state.pending.as_ref().is_some_and(|pending| pending.mark.is_some()));
        let common: Vec<Place> = paths[0]
            .1
            .places
            .iter()
            .map(|own| own.0)
            .filter(|&place| paths.iter().all(|path| path.1.find(place).is_some()))
            .collect();
        let mut columns: Vec<Vec<Term>> = Vec::new();
        for path in &mut paths {
            (self.block, self.state) = path.clone();
            self.state.places.retain(|(place, _)| common.contains(place));
            if has_mark {
                self.mark_trail();
            }
            let terms = self.state.terms();
            columns.resize_with(terms.len(), Vec::new);
            columns.iter_mut().zip(terms).for_each(|(column, term)| column.push(*term));
        }
        let cells = |column: &[Term]| column.iter().map(|term| term.cell).collect::<Vec<_>>();
        let mut varying: Vec<Vec<Value>> = Vec::new();
        for cells in columns.iter().map(|column| cells(column)) {
            if cells.iter().any(|&cell| cell != cells[0]) && !varying.contains(&cells) {
                varying.push(cells);
            }
        }
        let (block, parameters) = self.new_block(varying.len());
        for (term, column) in self
            .state
            .terms()
            .into_iter()
            .zip(&columns)
            .filter(|(_, column)| column.iter().any(|term| *term != column[0]))
        {
            let kind = column.iter().map(|term| term.kind).fold(column[0].kind, Kind::meet);
            *term = match varying.iter().position(|known| *known == cells(column)) {
                // On some path it may be the same variable as another.
                Some(number) => Term::new(parameters[number], if kind.is_unbound() { Kind::Any } else { kind }),
                None => Term::new(column[0].cell, kind),
            };
        }
        for (number, (from, _)) in paths.into_iter().enumerate() {
            self.block = from;
            self.jump(block, &varying.iter().map(|cells| cells[number]).collect::<Vec<_>>());
        }
        (self.block, self.state.miss) = (block, None);
        true
    }
}

/// For each site, the places whose kind some later instruction could use. Knowing any other would
/// only make more versions.
pub fn demands(plan: &Plan) -> HashMap<Address, Places> {
    let mut demands: HashMap<Address, Places> = plan.sites.keys().map(|&address| (address, Places::NONE)).collect();
    let mut sites: Vec<&Site> =
        plan.sites.values().filter(|(_, profile)| profile.is_reached).map(|&(site, _)| site).collect();
    sites.sort_by_key(|site| std::cmp::Reverse(site.address));
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for site in &sites {
            let demand = demand(site, plan, |address| demands.get(&address).copied().unwrap_or_default());
            has_changed |= demands.insert(site.address, demand) != Some(demand);
        }
    }
    demands
}

fn demand(site: &Site, plan: &Plan, at: impl Fn(Address) -> Places) -> Places {
    let argument = |number: u32| Places::of(Place::X(number));
    let probe = |probe: Probe| match probe {
        Probe::Constant(_) => Places::NONE,
        Probe::Argument(number) | Probe::Inside(number, ..) => argument(number),
    };
    let moved = |after: Places, &(to, from): &(Place, Operand)| match from {
        Operand::Place(from) if after.has(to) => after.without(Places::of(to)) | Places::of(from),
        _ => after.without(Places::of(to)),
    };
    match site.op {
        Op::Do(I::Call { .. } | I::Execute { .. }, _) => {
            plan.calls.get(&site.address).map_or(Places::NONE, |&entry| at(entry))
        }
        Op::Do(I::Move { to, from }, _) => moved(at(site.next), &(to, from)),
        Op::Do(I::MovePair(moves), _) => moves.iter().rev().fold(at(site.next), moved),
        Op::Do(ref instruction, branch) => {
            let (reads, writes) = accesses(instruction).unwrap_or_default();
            let reads = match *instruction {
                I::Build { .. } => Places::NONE,
                I::GetList { from, .. } if !plan.sites[&site.address].1.seen[0].has(crate::term::Tag::List) => {
                    Places::of(from)
                }
                _ => reads,
            };
            reads | at(site.next).without(writes) | at(branch)
        }
        Op::Switch { argument: number, unbound, ref cases, otherwise } => {
            cases.iter().fold(argument(number) | at(unbound) | at(otherwise), |all, &(_, case)| all | at(case))
        }
        Op::Guard { guard, holds, fails, unknown } => {
            let tested = match guard {
                Guard::Compare(_, left, right) => probe(left) | probe(right),
                Guard::Test(_, number) => argument(number),
            };
            tested | at(holds) | at(fails) | at(unknown)
        }
        Op::Try { clause, alternative } | Op::Retry { clause, alternative } => at(clause) | at(alternative),
        Op::Jump(clause) | Op::Trust { clause } => at(clause),
        Op::Table => Places::NONE,
    }
}
