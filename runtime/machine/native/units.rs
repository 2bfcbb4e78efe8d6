//! Choosing the predicates that are compiled together, and giving their code to the sites.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::LazyLock;
use std::sync::atomic::Ordering::*;

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use hashbrown::{DefaultHashBuilder, HashMap, HashSet};
use memmap2::{Mmap, MmapMut};

use super::Native;
use super::sites::{Address, Op, Profile, Site};
use super::translate::{Translation, translate};
use crate::machine::Machine;
use crate::program::{PredicateRef, Program};

/// Register allocation takes more than linear time, so a unit joins no more instructions than this.
const LARGEST_UNIT: usize = 600;
const LARGEST_PREDICATE: usize = 4000;
/// A world that has made this much code makes no more.
const MOST_BYTES: usize = 64 << 20;

/// A way into a unit.
pub struct Entry {
    pub function: unsafe extern "C" fn(*mut Machine, u32) -> usize,
    pub number: u32,
    /// The code holds for as long as [`Program::linkage`] is this.
    pub linkage: u64,
}

/// All that the translator needs, taken under the program's lock.
pub struct Plan {
    pub sites: HashMap<Address, (&'static Site, Profile)>,
    /// Where each call that stays inside the unit goes.
    pub calls: HashMap<Address, Address>,
    /// Those of them that go from the program into the library.
    pub noted: HashSet<Address>,
    pub predicates: Vec<PredicateRef>,
    /// The entries of those predicates.
    pub starts: HashSet<Address>,
    linkage: u64,
}

pub struct Unit {
    code: Mmap,
    entries: Vec<(&'static Site, Entry)>,
    symbols: Vec<(Range<usize>, PredicateRef)>,
    modes: Vec<(PredicateRef, String)>,
}

#[derive(Default)]
pub struct Units {
    /// Replaced ones too, since a worker may still be running them.
    all: Vec<Unit>,
    signatures: HashSet<u64>,
    hasher: DefaultHashBuilder,
}

static TARGET: LazyLock<Option<OwnedTargetIsa>> = LazyLock::new(|| {
    let mut flags = settings::builder();
    let verifies = if cfg!(debug_assertions) { "true" } else { "false" };
    // Hoisting out of loops would only take registers from the machine's own.
    for (name, value) in
        [("opt_level", "speed"), ("enable_licm", "false"), ("enable_verifier", verifies), ("unwind_info", "false")]
    {
        flags.set(name, value).ok()?;
    }
    // A system may forbid memory that was writable to become executable.
    MmapMut::map_anon(1).and_then(MmapMut::make_exec).ok()?;
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
});

pub fn is_possible() -> bool {
    TARGET.is_some()
}

fn key(predicate: PredicateRef) -> usize {
    &raw const *predicate as usize
}

/// Predicates that are compiled together.
#[derive(Default)]
struct Group {
    sites: Vec<&'static Site>,
    size: usize,
    weight: u64,
}

/// A unit for one predicate that has not run yet.
pub fn plan_alone(program: &Program, sites: Vec<&'static Site>) -> Option<Plan> {
    (is_possible() && (1..=LARGEST_PREDICATE).contains(&sites.len()))
        .then(|| Plan::new(program, &sites, |_| Profile::GENERAL))
}

impl Units {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// What each version of a predicate knows of its arguments, in the latest unit that has it.
    pub fn modes(&self, predicate: PredicateRef) -> Vec<String> {
        let own = |unit: &Unit| -> Vec<String> {
            unit.modes
                .iter()
                .filter(|(owner, _)| key(owner) == key(predicate))
                .map(|(_, modes)| modes.clone())
                .collect()
        };
        self.all.iter().rev().map(own).find(|modes| !modes.is_empty()).unwrap_or_default()
    }

    /// The units that the latest observation calls for, hottest first.
    pub fn plan(&mut self, program: &Program, sites: Vec<&'static Site>) -> Vec<Plan> {
        if self.all.iter().map(|unit| unit.code.len()).sum::<usize>() > MOST_BYTES {
            return Vec::new();
        }
        let mut groups = group(sites);
        let total: u64 = groups.iter().map(|group| group.weight).sum();
        groups.retain(|group| group.weight * 200 > total && group.size <= LARGEST_PREDICATE);
        groups.sort_by_key(|group| std::cmp::Reverse(group.weight));
        let mut plans: Vec<Plan> = groups.iter().map(|group| Plan::new(program, &group.sites, Profile::of)).collect();
        plans.retain(|plan| {
            let facts = plan.sites.iter().map(|(address, (_, profile))| (address, profile, plan.calls.get(address)));
            self.signatures.insert(facts.fold(plan.linkage, |sum, fact| sum.wrapping_add(self.hasher.hash_one(fact))))
        });
        plans
    }

    pub fn install(&mut self, unit: Option<Unit>, native: &Native) {
        let Some(mut unit) = unit else { return };
        native.symbols.add(std::mem::take(&mut unit.symbols), native.policy().writes_perf_map);
        for (site, entry) in &mut unit.entries {
            // Release: the code is complete. The entries do not move with their unit.
            site.entry.store(entry, Release);
            site.patch(true);
        }
        self.all.push(unit);
    }
}

/// Joins callers to their callees, the most frequent calls first, so mutual recursion stays in one unit.
fn group(sites: Vec<&'static Site>) -> Vec<Group> {
    let (mut groups, mut numbers, mut starts) = (Vec::<Group>::new(), HashMap::new(), HashMap::new());
    for &site in &sites {
        let number = *numbers.entry(key(site.predicate)).or_insert(groups.len());
        groups.resize_with(groups.len().max(number + 1), Group::default);
        let group = &mut groups[number];
        group.sites.push(site);
        group.size += usize::from(site.visits() > 0);
        group.weight += if let Op::Table = site.op { 0 } else { u64::from(site.recent.load(Relaxed)) };
        starts.extend(site.starts_block.then_some((site.address, number)));
    }
    let is_wanted =
        |group: &Group| group.weight >= 8 || group.sites.iter().any(|site| !site.entry.load(Relaxed).is_null());
    let call = |site: &&Site| {
        let ends = [numbers[&key(site.predicate)], *starts.get(&(site.callee()?.linked_entry()? as Address))?];
        // A caller that is entered once may still be returned to all the time.
        ends.iter().all(|&end| is_wanted(&groups[end])).then_some((site.visits(), ends))
    };
    let mut calls: Vec<_> = sites.iter().filter_map(call).collect();
    calls.sort_by_key(|&(visits, _)| std::cmp::Reverse(visits));
    let mut leaders: Vec<usize> = (0..groups.len()).collect();
    for (_, ends) in calls {
        let leader =
            |start: usize| std::iter::successors(Some(start), |&at| Some(leaders[at]).filter(|&up| up != at)).last();
        if let [Some(a), Some(b)] = ends.map(leader)
            && a != b
            && groups[a].size + groups[b].size <= LARGEST_UNIT
        {
            let Group { sites, size, weight } = std::mem::take(&mut groups[b]);
            groups[a].sites.extend(sites);
            (groups[a].size, groups[a].weight, leaders[b]) = (groups[a].size + size, groups[a].weight + weight, a);
        }
    }
    groups
}

impl Plan {
    fn new(program: &Program, sites: &[&'static Site], profile: impl Fn(&Site) -> Profile) -> Plan {
        let mut predicates: Vec<PredicateRef> = sites.iter().map(|site| site.predicate).collect();
        predicates.sort_by_key(|predicate| key(predicate));
        predicates.dedup_by_key(|predicate| key(predicate));
        predicates.iter().for_each(|predicate| predicate.note_inlined());
        let sites: HashMap<_, _> = sites.iter().map(|&site| (site.address, (site, profile(site)))).collect();
        let entry = |predicate: PredicateRef| Some(predicate.linked_entry()? as Address);
        let call = |&(site, _): &(&Site, Profile)| {
            let (callee, _) =
                sites.get(&entry(site.callee()?)?).filter(|(callee, _)| !matches!(callee.op, Op::Table))?;
            site.callee()?.note_inlined();
            Some((site.address, callee.address))
        };
        let calls: HashMap<_, _> = sites.values().filter_map(call).collect();
        let selections = sites
            .values()
            .filter(|(site, _)| site.starts_block && !matches!(site.op, Op::Do(..)))
            .map(|(site, _)| site.address);
        let starts = predicates
            .iter()
            .filter_map(|&predicate| entry(predicate))
            .chain(calls.values().copied())
            .chain(selections)
            .collect();
        let is_noted = |address: &&Address| sites[*address].0.callee().is_some_and(|name| program.enters_system(name));
        let noted = calls.keys().filter(is_noted).copied().collect();
        Plan { sites, calls, noted, predicates, starts, linkage: program.linkage() }
    }

    /// `None` if the system has no memory for it.
    pub fn compile(self) -> Option<Unit> {
        let target = TARGET.as_ref()?;
        let Translation { function, sites, modes } = translate(&self, target.default_call_conv());
        let mut context = cranelift_codegen::Context::for_function(function);
        let compiled = context.compile(&**target, &mut Default::default());
        debug_assert!(compiled.is_ok(), "{:?}", compiled.as_ref().err());
        let compiled = compiled.ok().filter(|compiled| compiled.buffer.relocs().is_empty())?;
        let mut pages = MmapMut::map_anon(compiled.code_buffer().len()).ok()?;
        pages.copy_from_slice(compiled.code_buffer());
        let code = pages.make_exec().ok()?;

        let start = code.as_ptr() as usize;
        let mut symbols = vec![(start..start + code.len(), self.predicates[0])];
        for place in compiled.buffer.get_srclocs_sorted().iter().filter(|place| !place.loc.is_default()) {
            let (predicate, at) = (self.predicates[place.loc.bits() as usize], start + place.start as usize);
            if let Some((last, _)) = symbols.last_mut().filter(|(_, owner)| !std::ptr::eq(*owner, predicate)) {
                last.end = at;
                symbols.push((at..start + code.len(), predicate));
            }
        }
        // SAFETY: the translator gave the function this signature, and it starts the buffer.
        let function = unsafe {
            std::mem::transmute::<*const u8, unsafe extern "C" fn(*mut Machine, u32) -> usize>(code.as_ptr())
        };
        let entries = (0..).zip(sites).map(|(number, site)| (site, Entry { function, number, linkage: self.linkage }));
        Some(Unit { entries: entries.collect(), code, symbols, modes })
    }
}
