//! The engine's three figures: inferences a second, the cost of a steal, and speedup.
//!
//! `cargo bench` runs them all. Loading is outside every measurement.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use orlog_runtime::io::Streams;
use orlog_runtime::program::Settings;
use orlog_runtime::session::{Answers, Ending, Options, Query, Session, Statistics};
use orlog_runtime::term::{Atom, Cell, Store, TermBuf};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

struct Loaded(Session);

impl Loaded {
    fn new(file: &str, workers: usize) -> Loaded {
        let settings = Settings { stack_limit: 1 << 30, database_limit: 1 << 30, ..Settings::default() };
        let streams = Streams::with_output(Box::new(std::io::sink()));
        let options = Options { workers, stress: None, simulate: false, settings, argv: Vec::new(), streams };
        let mut loaded = Loaded(Session::new(options));
        let mut terms = TermBuf::default();
        let files = terms.list(&[Atom::new(&format!("{}/benches/{file}", env!("CARGO_MANIFEST_DIR"))).into()]);
        let goal = terms.compound(Atom::new("$load_program"), &[files, Cell::small(0)]);
        loaded.run(terms, goal);
        loaded
    }

    /// Runs `name(size)`.
    fn call(&mut self, name: &str, size: i64) -> Statistics {
        let mut terms = TermBuf::default();
        let goal = terms.compound(Atom::new(name), &[Cell::small(size)]);
        self.run(terms, goal)
    }

    fn run(&mut self, terms: TermBuf, goal: Cell) -> Statistics {
        let report = self.0.run(Query { terms, goal, answers: Answers::default(), timeout: None });
        assert!(matches!(report.ending, Ending::Succeeded(..)), "{:?}", report.ending);
        report.statistics
    }
}

/// Criterion's elements are inferences.
fn inferences(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("inferences");
    group.sampling_mode(SamplingMode::Flat);
    for (workload, name, size) in [
        ("determinate/nrev", "run", 500),
        ("determinate/tak", "run", 10),
        ("determinate/redblack", "run", 1),
        ("determinate/interpret", "run", 4),
        ("search/queens", "count", 9),
    ] {
        let mut program = Loaded::new(&format!("workloads/{workload}.pl"), 1);
        group.throughput(Throughput::Elements(program.call(name, size).inferences));
        group.bench_function(workload, |bencher| bencher.iter(|| program.call(name, size)));
    }
}

/// The time of one steal, as the workers themselves measure it, by the size of the live state.
fn steal(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("steal");
    group.sampling_mode(SamplingMode::Flat);
    for kibibytes in [1, 32, 1 << 10, 16 << 10] {
        let mut program = Loaded::new("ballast.pl", 2);
        group.bench_function(BenchmarkId::new("KiB", kibibytes), |bencher| {
            bencher.iter_custom(|wanted| {
                let (mut seconds, mut steals, mut runs) = (0.0, 0, 0);
                while steals < wanted {
                    let statistics = program.call("branches", kibibytes << 10);
                    seconds += statistics.per_worker.iter().map(|worker| worker.copying_seconds).sum::<f64>();
                    steals += statistics.steals;
                    runs += 1;
                    assert!(runs < 100 * (steals + 1), "the second worker does not steal");
                }
                Duration::from_secs_f64(seconds / steals as f64 * wanted as f64)
            });
        });
    }
}

/// The same search on 1, 2, 4... workers, up to the cores. The speedup is the ratio of the times.
fn speedup(criterion: &mut Criterion) {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut group = criterion.benchmark_group("speedup");
    group.sampling_mode(SamplingMode::Flat);
    for (workload, name, size) in [("queens", "count", 11), ("golomb", "shortest", 9)] {
        for workers in (0..cores.next_power_of_two().ilog2()).map(|power| 1 << power).chain([cores]) {
            let mut program = Loaded::new(&format!("workloads/search/{workload}.pl"), workers);
            let id = BenchmarkId::new(workload, workers);
            group.bench_function(id, |bencher| bencher.iter(|| program.call(name, size)));
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_secs(1));
    targets = inferences, steal, speedup
}
criterion_main!(benches);
