//! What only Rust can reach. The Python tests cover the rest.

mod instances;

use std::sync::Arc;

use instances::scattered;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use routewright::routing::{Distances, Instance, Matrix, Plain, Prepared, Rich, Rounding, Route};
use routewright::routing::{OwnRule, Scan, Window, check};
use routewright::search::{
    BestInsertion, Budget, Domain, Interrupt, Job, Objective, Outcome, Random, Relaxation,
    Resource, Violation, solve,
};
use routewright::term::{Formula, Term};

const SEARCH: &str =
    "DO(INSERT(3),LOOP(60,EITHER(30,TAILS(3,INSERT(2)),STRINGS(8,9,50,GREEDY(7,200,9)))))";
/// Passes through overloaded and late routes, for a small part of a second's work.
const LENIENT: &str = "SHARE(1,COOL(10,3000,100,100,0,40,40,STRINGS(8,9,50,GREEDY(7,200,9))))";

fn run(domain: &impl Domain, text: &str) -> Outcome {
    let term: Term = text.parse().unwrap();
    solve(domain, &Job::new(&term, Objective::Cost, 1, Budget::default()), &Interrupt::default())
}

/// Mostly short arcs, some long, and a few without a road.
fn rough_matrix(size: usize, random: &mut Random) -> Matrix {
    let arc = |_| if random.percent(3) { f64::INFINITY } else { 60.0 * random.unit().powi(2) };
    Matrix { size, values: (0..size * size).map(arc).collect() }
}

/// On a processor without vectors this fails, since the tests would then compare nothing.
fn scans() -> [Scan; 2] {
    assert!(!matches!(Scan::fastest(), Scan::Scalar), "this processor has no vector scan");
    [Scan::Scalar, Scan::fastest()]
}

/// In the plain domain, and in the rich one with further rules that the scan prices.
fn assert_scans_agree(instance: &Instance) {
    let mut richer = instance.clone();
    let van = &mut richer.vehicles[0];
    (van.duration.limit, van.duration.price, van.end) = (400.0, 0.3, None);
    richer.stops.iter_mut().step_by(3).for_each(|stop| stop.pickup = vec![4.0]);
    richer.stops.iter_mut().step_by(4).for_each(|stop| stop.late_cost = Some(0.5));
    for search in [SEARCH, LENIENT] {
        let plain = scans().map(|scan| run(&Plain::new(instance, scan).unwrap(), search));
        let rich = scans().map(|scan| run(&Rich::new(&richer, scan), search));
        for [scalar, vector] in [plain, rich] {
            assert_eq!(scalar.assignment, vector.assignment);
            assert_eq!((scalar.score, scalar.work), (vector.score, vector.work));
        }
    }
}

/// Lays out the route with the customer in each gap, which shares no code with the scan.
fn assert_probes_are_right(domain: &impl Domain, rates: Violation) {
    for (kind, visits) in run(domain, "INSERT(0)").assignment {
        let (mut tour, mut other) = (domain.empty(kind), domain.empty(kind));
        domain.relaxation().relax(&mut tour, rates);
        domain.relaxation().relax(&mut other, rates);
        assert!(domain.fill(&mut tour, &visits));
        for task in (0..domain.task_count() as u32).filter(|task| !visits.contains(task)) {
            let costs = (0..=visits.len()).filter_map(|gap| {
                let longer = [&visits[..gap], &[task], &visits[gap..]].concat();
                domain.fill(&mut other, &longer).then(|| other.cost() - tour.cost())
            });
            let (least, mut best) =
                (costs.fold(f64::INFINITY, f64::min), BestInsertion::below(f64::INFINITY));
            domain.probe(&tour, task, &mut best);
            assert!(
                best.bound() == least || (best.bound() - least).abs() < 1e-6,
                "{best:?} {least}"
            );
        }
    }
}

fn roundings() -> impl Strategy<Value = Rounding> {
    prop::sample::select(vec![Rounding::Exact, Rounding::Dimacs, Rounding::Round])
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn the_vector_scan_is_the_scalar_ones_twin(
        customers in 1..90usize, per_route in 2..50usize, matrices in 0..3, speed in 1..3,
        rounding in roundings(), has_windows: bool, seed: u64,
    ) {
        let (mut instance, mut random) = (scattered(customers, per_route, seed), Random::new(seed));
        (instance.map.rounding, instance.map.speed) = (rounding, f64::from(speed));
        if !has_windows {
            instance.vehicles[0].shift = Window::ALWAYS;
            instance.stops.iter_mut().for_each(|c| c.windows = vec![Window::ALWAYS]);
        }
        if matrices > 0 {
            instance.map.distances = Distances::Matrix(rough_matrix(customers + 1, &mut random));
        }
        instance.map.times = (matrices > 1).then(|| rough_matrix(customers + 1, &mut random));
        assert_scans_agree(&instance);
    }

    #[test]
    fn a_probe_finds_the_cheapest_gap(
        customers in 2..70usize, per_route in 2..30usize, rules: [bool; 5], is_relaxed: bool, seed: u64,
    ) {
        let mut instance = scattered(customers, per_route, seed);
        let rates = if is_relaxed { Violation { load: 2.0, time: 3.0 } } else { Violation::FORBIDDEN };
        assert_probes_are_right(&Plain::new(&instance, Scan::fastest()).unwrap(), rates);
        let van = &mut instance.vehicles[0];
        van.end = van.end.filter(|_| rules[0]);
        van.duration.price = 0.5 * f64::from(rules[1] && !is_relaxed);
        van.duration.limit = if rules[2] && !is_relaxed { 300.0 } else { f64::INFINITY };
        instance.stops.iter_mut().step_by(3).for_each(|stop| {
            stop.pickup = vec![9.0 * f64::from(rules[3])];
            stop.late_cost = (rules[4] && !is_relaxed).then_some(0.4);
        });
        assert_probes_are_right(&Rich::new(&instance, Scan::fastest()), rates);
    }

    #[test]
    fn both_domains_insert_alike_on_a_plain_instance(customers in 1..60usize, seed: u64) {
        // Whole numbers leave no rounding noise to break ties differently.
        let mut instance = scattered(customers, 8, seed);
        instance.map.rounding = Rounding::Round;
        let plain = Plain::new(&instance, Scan::fastest()).unwrap();
        let rich = Rich::new(&instance, Scan::fastest());
        prop_assert_eq!(run(&plain, "LDS(0,2,50)").assignment, run(&rich, "LDS(0,2,50)").assignment);
    }

    #[test]
    fn the_parser_never_panics(text in "(DO|LOOP|TREE|INSERT|MIN|[(),]|[0-9]{1,12}|\\PC){0,20}") {
        match text.parse::<Term>() {
            Ok(term) => prop_assert_eq!(term.to_string().parse(), Ok(term)),
            Err(error) => prop_assert!(error.column <= text.chars().count() + 1),
        }
    }
}

/// Nearly a formula, so that many parse.
const FORMULA: &str = concat!(
    r"((-|\(|log\(|min\(1,)?(tasks|far|task\.a|[0-9.]{1,3}|1e-?[0-9]{1,3})\)?",
    r"([-+*/^<>]|==|\PC)){0,4}tasks\)?",
);

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn a_formula_is_refused_or_prints_back_and_is_finite(text in FORMULA, bits: u64) {
        match text.parse::<Formula>() {
            Ok(formula) => {
                prop_assert!(formula.value(&mut |_| f64::from_bits(bits)).is_finite());
                prop_assert_eq!(formula.to_string().parse(), Ok(formula));
            }
            Err(error) => prop_assert!(error.column <= text.chars().count() + 1),
        }
    }
}

#[test]
fn formulas_have_the_same_bits_on_every_machine() {
    let formula: Formula = "exp(log(tasks) * 0.37) + tasks^-1.3 / 7".parse().unwrap();
    assert_eq!(formula.value(&mut |_| 123.0).to_bits(), 0x4017bb8a5b7dcba2);
}

#[test]
fn the_scans_agree_without_a_matrix() {
    for rounding in [Rounding::Exact, Rounding::Dimacs] {
        let mut instance = scattered(1600, 20, 1);
        instance.map.rounding = rounding;
        assert_scans_agree(&instance);
    }
}

#[test]
#[should_panic(expected = "is of another instance")]
fn a_tour_of_another_instance_is_never_scanned() {
    let [small, large] =
        [3, 900].map(|n| Plain::new(&scattered(n, 10, 1), Scan::fastest()).unwrap());
    let mut tour = large.empty(0);
    assert!(large.fill(&mut tour, &[899]));
    small.probe(&tour, 0, &mut BestInsertion::below(f64::INFINITY));
}

struct OddWithOdd;

impl OwnRule for OddWithOdd {
    fn price(&self, _vehicle: usize, customers: &[usize]) -> Option<f64> {
        customers.iter().all(|customer| customer % 2 == customers[0] % 2).then_some(5.0)
    }
}

#[test]
fn a_rule_in_rust_forbids_and_prices_routes() {
    let instance = Instance { rule: Some(Arc::new(OddWithOdd)), ..scattered(30, 8, 1) };
    let (prepared, term) = (Prepared::new(&instance), SEARCH.parse().unwrap());
    let job = Job::new(&term, Objective::Cost, 1, Budget::default());
    let routes = prepared.routes(&prepared.solve(&job, &Interrupt::default()).assignment, &[]);
    let report = check::check(&instance, &routes);
    assert!(report.is_feasible() && report.unserved.is_empty());
    assert!((report.cost - report.distance - 5.0 * routes.len() as f64).abs() < 1e-9);
    let mixed = Route { vehicle: 0, stops: [0, 1].into() };
    assert!(!check::check(&instance, &[mixed]).is_feasible());
}
