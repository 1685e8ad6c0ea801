//! The kernel: `cargo bench --features bench`.
//! Each step is timed with the scalar scan and with the fastest.

#[path = "../tests/instances.rs"]
mod instances;

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use routewright::routing::{Plain, Scan};
use routewright::search::{
    Assignment, BestInsertion, Budget, Domain, Interrupt, Job, Objective, solve,
};

const STEP: &str = "STRINGS(10,15,50,GREEDY(7,30,16))";
const STEPS: u64 = 10_000;
/// Customers, and about how many make a route.
const SHAPES: [(usize, usize); 4] = [(100, 10), (100, 35), (1000, 10), (10_000, 10)];

fn run(plain: &Plain, term: &str, initial: &Assignment) -> Assignment {
    let term = term.parse().unwrap();
    let job = Job::new(&term, Objective::Cost, 1, Budget::default());
    solve(plain, &Job { initial: initial.clone(), ..job }, &Interrupt::default()).assignment
}

fn kernel(criterion: &mut Criterion) {
    for (customers, per_route) in SHAPES {
        let instance = instances::scattered(customers, per_route, 1);
        let mut group =
            criterion.benchmark_group(format!("{customers} customers, {per_route} a route"));
        for (name, scan) in [("scalar", Scan::Scalar), ("fastest", Scan::fastest())] {
            let plain = Plain::new(&instance, scan).unwrap();
            let plan = run(&plain, "INSERT(3)", &vec![]);
            let tours = Vec::from_iter(plan.iter().take(10).map(|(kind, tasks)| {
                let mut tour = plain.empty(*kind);
                assert!(plain.fill(&mut tour, &tasks[1..]));
                tour
            }));
            let (among, mut tasks) =
                (Vec::from_iter(0..tours.len()), (0..customers as u32).cycle());
            group.throughput(Throughput::Elements(1));
            group.bench_function(BenchmarkId::new("scan", name), |timer| {
                timer.iter(|| {
                    let mut best = BestInsertion::below(f64::INFINITY);
                    plain.probe_among(&tours, &among, tasks.next().unwrap(), &mut best);
                    best.found()
                });
            });
            group.throughput(Throughput::Elements(STEPS));
            group.bench_function(BenchmarkId::new("rebuild", name), |timer| {
                timer.iter(|| run(&plain, &format!("LOOP({STEPS},{STEP})"), &plan));
            });
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(1500));
    targets = kernel
}
criterion_main!(benches);
