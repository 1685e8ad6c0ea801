//! Which customers are reached sooner, or left sooner, by way of others. Only those can fit in a
//! route with company where they do not fit alone.

/// With more depots than this the search for shortcuts takes too long, and every task may have one.
const MOST_DEPOTS: usize = 8;

/// For each of the first `tasks` of `nodes`, whether some way through other tasks, to or from one of
/// the remaining nodes, costs less than the `arc` does.
pub fn shortcuts(tasks: usize, nodes: usize, arc: impl Fn(usize, usize) -> f64) -> Vec<bool> {
    let mut found = vec![nodes - tasks > MOST_DEPOTS; tasks];
    for depot in (tasks..nodes).filter(|_| nodes - tasks <= MOST_DEPOTS) {
        mark(&mut found, depot, &arc);
        mark(&mut found, depot, |to, from| arc(from, to));
    }
    found
}

/// Dijkstra's (1959) algorithm, for a full matrix.
fn mark(found: &mut [bool], depot: usize, arc: impl Fn(usize, usize) -> f64) {
    let mut open: Vec<(f64, usize)> = (0..found.len()).map(|to| (arc(depot, to), to)).collect();
    while let Some(nearest) = (0..open.len()).min_by(|&a, &b| open[a].0.total_cmp(&open[b].0)) {
        let (so_far, via) = open.swap_remove(nearest);
        for (cost, task) in &mut open {
            let other_way = so_far + arc(via, *task);
            if other_way < *cost * (1.0 - 1e-12) {
                (*cost, found[*task]) = (other_way, true);
            }
        }
    }
}
