//! Semi-naive evaluation. A round joins the facts that the last one added with all that are known.
//!
//! A large join runs in waves. The workers first derive rows from slices of its driver, and then
//! each drops the duplicates in some shards of the head's relation.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::join::{self, Surroundings};
use super::planning::{Plan, plan};
use super::pool::Pool;
use super::relation::Relation;
use super::rules::{Definition, Literal, Rule};
use super::set::Shape;
use super::strata::Strata;
use super::workers::Workers;
use super::{Halt, Host};
use crate::program::Settings;
use crate::term::Cell;

const GRAIN: usize = 1 << 14;
/// Under stress even a small program takes the parallel paths.
const STRESSED_GRAIN: usize = 4;
const JOBS_IN_A_WAVE: usize = 64;
/// How many rows of a driver run alone, to show how much work each brings.
const SAMPLE: usize = 16;

struct Variant {
    plan: Plan,
    /// The rows that it has lately visited for each row of its driver.
    effort: Option<usize>,
}

pub struct Evaluation<'a> {
    host: Host<'a>,
    settings: Settings,
    pub workers: Workers,
    pub program: Vec<Definition>,
    pub relations: Vec<Relation>,
    pub pool: Pool,
    strata: Strata,
    /// The stratum that is being evaluated, or is next.
    stratum: usize,
    /// The joins of its later rounds, once it has had its first.
    variants: Option<Vec<Variant>>,
    /// Only the predicates that have rules count against the space.
    is_derived: Vec<bool>,
    /// What the earlier strata take.
    settled_bytes: usize,
}

impl<'a> Evaluation<'a> {
    pub fn new(host: Host<'a>, program: Vec<Definition>, strata: Strata, pool: Pool) -> Evaluation<'a> {
        let (threads, is_stressed) = host.world.bottom_up.workers();
        let relation = |of: &Definition| Relation::new(Shape { width: of.width(), best: of.best });
        Evaluation {
            host,
            settings: host.world.flags.settings(),
            workers: Workers { threads, grain: if is_stressed { STRESSED_GRAIN } else { GRAIN } },
            relations: program.iter().map(relation).collect(),
            is_derived: program.iter().map(Definition::is_derived).collect(),
            program,
            pool,
            strata,
            stratum: 0,
            variants: None,
            settled_bytes: 0,
        }
    }

    /// The predicates that the last round may have added to.
    pub fn members(&self) -> &[usize] {
        self.strata.groups.get(self.stratum).map_or(&[], |group| group)
    }

    /// Runs until a round adds something. False once the model is complete.
    pub fn round(&mut self) -> Result<bool, Halt> {
        while self.stratum < self.strata.groups.len() {
            match self.variants.take() {
                None => self.variants = Some(self.first_round()?),
                Some(mut variants) => {
                    variants.iter_mut().try_for_each(|variant| self.join(variant, true))?;
                    self.variants = Some(variants);
                }
            }
            for &member in &self.strata.groups[self.stratum] {
                self.relations[member].reveal(self.workers);
            }
            if self.members().iter().any(|&member| self.relations[member].has_news()) {
                return Ok(true);
            }
            self.end_stratum();
        }
        Ok(false)
    }

    pub fn finish(&mut self) -> Result<(), Halt> {
        while self.round()? {}
        Ok(())
    }

    /// Leaves the model as it is, but for its last stratum.
    pub fn skip_to_last(&mut self) {
        if self.stratum + 1 < self.strata.groups.len() {
            self.end_stratum();
            self.stratum = self.strata.groups.len() - 1;
        }
    }

    pub fn end_stratum(&mut self) {
        for &member in self.strata.groups.get(self.stratum).into_iter().flatten() {
            self.relations[member].complete(self.workers);
        }
        self.settled_bytes += self.stratum_bytes();
        (self.stratum, self.variants) = (self.stratum + 1, None);
    }

    /// How many facts the predicates with rules have.
    pub fn derived(&self) -> usize {
        let derived = self.relations.iter().zip(&self.is_derived).filter(|(_, is_derived)| **is_derived);
        derived.map(|(relation, _)| relation.cells() / relation.shape.width).sum()
    }

    fn stratum_bytes(&self) -> usize {
        let derived = self.members().iter().filter(|&&member| self.is_derived[member]);
        derived.map(|&member| self.relations[member].bytes()).sum()
    }

    /// Adds the facts, and runs the rules that read only earlier strata. Plans the others.
    fn first_round(&mut self) -> Result<Vec<Variant>, Halt> {
        let mut variants = Vec::new();
        for head in self.members().to_vec() {
            self.add_facts(head);
            for rule in std::mem::take(&mut self.program[head].rules) {
                let is_recursive = |&at: &usize| matches!(&rule.body[at], Literal::Call(call) if self.strata.are_together(head, call.relation));
                let recursive: Vec<usize> = (0..rule.body.len()).filter(is_recursive).collect();
                let mut variant =
                    |driver| Variant { plan: plan(head, &rule, driver, &mut self.relations), effort: None };
                if recursive.is_empty() {
                    let mut once = variant(first_call(&rule));
                    self.join(&mut once, false)?;
                } else {
                    variants.extend(recursive.into_iter().map(|at| variant(Some(at))));
                }
            }
        }
        Ok(variants)
    }

    fn add_facts(&mut self, head: usize) {
        let (facts, relation) = (std::mem::take(&mut self.program[head].facts), &mut self.relations[head]);
        let (shape, workers) = (relation.shape, self.workers);
        if self.program[head].is_input {
            relation.hide(facts);
        } else if facts.len() < workers.grain * shape.width {
            relation.add(facts, &self.pool);
        } else {
            let slices = facts.chunks(workers.grain * shape.width).collect();
            let dealt = workers.map(slices, |slice: &[Cell]| shape.deal(slice));
            relation.add_dealt(dealt, &self.pool, workers);
        }
    }

    fn surroundings(&self) -> Surroundings<'_> {
        let Evaluation { host, settings, relations, pool, workers, .. } = self;
        Surroundings { host: *host, settings: *settings, relations, pool, plenty: 4 * workers.grain }
    }

    fn join(&mut self, Variant { plan, effort }: &mut Variant, only_news: bool) -> Result<(), Halt> {
        let (plan, workers) = (&*plan, self.workers);
        let driver = plan.driver.as_ref().map(|driver| driver.0);
        // A plan with no driver runs as if it had one with a single cell.
        let (mut done, end, width) = driver
            .map(|driver| &self.relations[driver])
            .map_or((0, 1, 1), |driver| (if only_news { driver.old } else { 0 }, driver.cells(), driver.shape.width));
        if done < end {
            plan.indexes.iter().for_each(|&(relation, index)| self.relations[relation].fill_index(index, workers));
        }
        while done < end {
            let around = self.surroundings();
            let job = effort.map_or(SAMPLE, |effort| (workers.grain / effort).max(1)) * width;
            let slices: Vec<&[Cell]> = match driver {
                None => vec![&[Cell::NIL]],
                Some(driver) => {
                    let slices = around.relations[driver].rows.after(done).flat_map(|block| block.chunks(job));
                    slices.take(effort.map_or(1, |_| JOBS_IN_A_WAVE.max(4 * workers.threads))).collect()
                }
            };
            let cells = slices.iter().map(|slice| slice.len()).sum::<usize>();
            let (shape, visited) = (around.relations[plan.head].shape, AtomicUsize::new(0));
            let run = |slice: &[Cell]| {
                join::run(around, plan, slice).map(|(rows, count)| {
                    visited.fetch_add(count, Relaxed);
                    rows
                })
            };
            if cells <= job {
                for rows in slices.into_iter().map(run).collect::<Result<Vec<_>, _>>()? {
                    self.relations[plan.head].add(rows, &self.pool);
                }
            } else {
                let held = AtomicUsize::new(0);
                let dealt = workers.map(slices, |slice| {
                    if held.load(Relaxed) > around.host.room {
                        return Err(Halt::OutOfSpace);
                    }
                    let rows = run(slice)?;
                    held.fetch_add(size_of_val(&*rows).saturating_sub(8 * around.plenty * shape.width), Relaxed);
                    Ok(shape.deal(&rows))
                });
                let dealt = dealt.into_iter().collect::<Result<_, _>>()?;
                self.relations[plan.head].add_dealt(dealt, &self.pool, workers);
            }
            *effort = Some((visited.into_inner() * width).div_ceil(cells).max(1));
            done += cells;
            self.check()?;
        }
        Ok(())
    }

    fn check(&self) -> Result<(), Halt> {
        if (self.host.is_interrupted)() {
            Err(Halt::Interrupted)
        } else if self.settled_bytes + self.stratum_bytes() + self.pool.bytes() > self.host.room {
            Err(Halt::OutOfSpace)
        } else {
            Ok(())
        }
    }
}

/// The first call that binds something, unless a goal before it may raise an error.
fn first_call(rule: &Rule) -> Option<usize> {
    let mut early = rule.body.iter().take_while(|literal| !literal.may_raise());
    early.position(|literal| matches!(literal, Literal::Call(_)) && !literal.variables().is_empty())
}
