//! Which predicate each stretch of native code belongs to, for profilers.

use std::fs::File;
use std::io::Write;
use std::ops::Range;
use std::os::unix::fs::OpenOptionsExt;

use parking_lot::RwLock;

use crate::program::PredicateRef;

#[derive(Default)]
pub struct Symbols(RwLock<Vec<(Range<usize>, PredicateRef)>>);

impl Symbols {
    pub fn predicate_at(&self, address: usize) -> Option<PredicateRef> {
        self.0.read().iter().find(|(range, _)| range.contains(&address)).map(|&(_, predicate)| predicate)
    }

    pub(super) fn add(&self, stretches: Vec<(Range<usize>, PredicateRef)>, writes_perf_map: bool) {
        if writes_perf_map {
            let line = |(range, predicate): &(Range<usize>, PredicateRef)| {
                let name = format!("{}:{:?}", predicate.module, predicate.functor).replace(char::is_control, " ");
                format!("{:x} {:x} {name}\n", range.start, range.len())
            };
            // `perf` looks only here. Without the map it shows addresses, so a failure is no error.
            let path = format!("/tmp/perf-{}.map", std::process::id());
            let file = File::options().append(true).create(true).custom_flags(libc::O_NOFOLLOW).open(path);
            let _ = file.and_then(|mut file| file.write_all(stretches.iter().map(line).collect::<String>().as_bytes()));
        }
        self.0.write().extend(stretches);
    }
}
