//! The primitives under `library/system/limits.pl`, and collecting on request.

use std::time::{Duration, Instant};

use super::Effect::{Leftmost, Pure};
use super::Registry;
use crate::machine::{Alarm, Machine};
use crate::term::{Cell, Error, Number, Outcome, Terms};

pub(super) fn register(r: &mut Registry) {
    r.add("garbage_collect", Pure, collect, "Collects this worker's heap now.");
    r.add("trim_stacks", Pure, collect, "The same as garbage_collect/0, which also returns unused memory.");
    r.add("garbage_collect_atoms", Leftmost, reclaim, "Frees unused atoms and dead clauses now.");
    r.add("garbage_collect_clauses", Leftmost, reclaim, "The same as garbage_collect_atoms/0.");
    r.add("$time_alarm(+Seconds, -Number)", Leftmost, time_alarm, "Throws time_limit_exceeded after this long.");
    r.add("$inference_alarm(+Limit, -Number)", Leftmost, inference_alarm, "Throws after this many inferences.");
    r.add("$remove_alarm(+Number)", Leftmost, remove_alarm, "Removes an alarm, if it has not gone off.");
}

fn collect(m: &mut Machine) -> Outcome {
    m.collect(0, true);
    Ok(true)
}

fn reclaim(m: &mut Machine) -> Outcome {
    m.collect(0, true);
    m.reclaim(true);
    Ok(true)
}

fn set(m: &mut Machine, alarm: Option<Alarm>) -> Outcome {
    let number = alarm.map_or(0, |alarm| m.set_alarm(alarm));
    m.unify(m.args::<2>()[1], Cell::small(number))
}

fn time_alarm(m: &mut Machine) -> Outcome {
    let [time] = m.args();
    let seconds = match m.as_number(time) {
        Some(Number::Float(seconds)) => seconds,
        _ => return Err(Error::expected("float", time)),
    };
    let wait = Duration::try_from_secs_f64(seconds.max(0.0)).ok();
    set(m, wait.and_then(|wait| Instant::now().checked_add(wait)).map(Alarm::At))
}

fn inference_alarm(m: &mut Machine) -> Outcome {
    let [limit] = m.args();
    let count = u64::try_from(m.integer_of(limit)?).map_err(|_| Error::type_error("not_less_than_zero", limit))?;
    set(m, Some(Alarm::Inferences(m.inferences().saturating_add(count))))
}

fn remove_alarm(m: &mut Machine) -> Outcome {
    m.remove_alarm(m.integer_of(m.args::<1>()[0])?);
    Ok(true)
}
