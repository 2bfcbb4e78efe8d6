//! Clocks and counters. Reading one waits for the task to be the root, as any effect does.

use std::time::{Duration, SystemTime};

use crate::builtins::Effect::Leftmost;
use crate::builtins::Registry;
use crate::machine::Machine;
use crate::term::arith::nearest_float;
use crate::term::{Atom, Cell, Error, Functor, Outcome, Store, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("get_time(-Seconds)", Leftmost, get_time, "The time since the start of 1970, as a float.");
    r.add("sleep(+Seconds)", Leftmost, sleep, "Waits.");
    r.add("statistics(+Key, -Value)", Leftmost, statistics, "A clock or a counter, as `cputime` or `inferences`.");
}

fn seconds_since_1970(time: SystemTime) -> f64 {
    time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs_f64()
}

fn get_time(m: &mut Machine) -> Outcome {
    let [time] = m.args();
    let now = m.float(seconds_since_1970(SystemTime::now()));
    m.unify(time, now)
}

fn sleep(m: &mut Machine) -> Outcome {
    let [time] = m.args();
    let seconds = nearest_float(&m.as_number(time).ok_or_else(|| Error::expected("float", time))?);
    // `first_solution/3` keeps its own time.
    if crate::builtins::globals::backtrackable_holder(m, atom!("$race")).is_some_and(|at| m.cells()[at] != Cell::NIL) {
        let goal = m.compound(atom!("$sleep_in_race"), &[time]);
        return m.tail_call(Atom::SYSTEM, goal);
    }
    m.world().streams.standard_output().flush()?;
    let (started, wait) =
        (std::time::Instant::now(), Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX));
    while let Some(left) = wait.checked_sub(started.elapsed()) {
        if m.is_interrupted() {
            return m.yield_to_signal(Cell::TRUE);
        }
        std::thread::sleep(left.min(Duration::from_millis(5)));
    }
    Ok(true)
}

fn statistics(m: &mut Machine) -> Outcome {
    let [key, result] = m.args();
    let world = m.world().clone();
    let (host, figures) = (&world.streams.host, m.figures());
    let lookup = |name: &str| figures.iter().find(|(known, _)| *known == name).map(|&(_, value)| value as i64);
    let figure = |name: &str| lookup(name).unwrap_or(0);
    let cputime = nearest_float(&m.apply(Functor::new(atom!("cputime"), 0), &[])?);
    let with_difference = |key, now: i64| [now, now - host.readings.lock().insert(key, now).unwrap_or(0)];
    let integers = |m: &mut Machine, values: &[i64]| {
        let values: Vec<Cell> = values.iter().map(|&n| m.integer(n)).collect();
        m.list(&values)
    };
    let (global, local, trail) = (figure("globalused"), figure("localused"), figure("trailused"));
    let (stacks, program) = (global + local + trail, (world.program.bytes() + world.atoms.bytes()) as i64);
    let limit = m.settings().stack_limit.try_into().unwrap_or(i64::MAX);
    let value = match m.atom_of(key)?.text() {
        "cputime" | "process_cputime" => m.float(cputime),
        "epoch" | "process_epoch" => m.float(seconds_since_1970(host.epoch)),
        "inferences" => m.integer(m.inferences() as i64),
        "runtime" => integers(m, &with_difference("runtime", (cputime * 1e3) as i64)),
        "walltime" => integers(m, &with_difference("walltime", host.started.elapsed().as_millis() as i64)),
        "real_time" => integers(m, &with_difference("real_time", seconds_since_1970(SystemTime::now()) as i64)),
        // The time spent in the kernel is counted in `runtime`.
        "system_time" => integers(m, &[0, 0]),
        "memory" | "core" => integers(m, &[stacks + program, 0]),
        "program" | "heap" => integers(m, &[program, 0]),
        "global_stack" => integers(m, &[global, limit - stacks]),
        "local_stack" => integers(m, &[local, limit - stacks]),
        "stacks" => integers(m, &[global, local]),
        "garbage_collection" => {
            integers(m, &[figure("collections"), figure("collected"), figure("collection_time"), limit - stacks])
        }
        "heapused" | "program_space" => m.integer(program),
        "stack" => m.integer(stacks),
        "global" => m.integer(global),
        "local" => m.integer(local),
        "trail" => m.integer(trail),
        "stack_limit" => m.integer(limit),
        "predicates" => m.integer(world.program.all_predicates().len() as i64),
        "modules" => m.integer(world.program.module_names().len() as i64),
        "threads" => Cell::small(1),
        name => m.integer(lookup(name).ok_or_else(|| Error::domain("statistics_key", key))?),
    };
    m.unify(result, value)
}
