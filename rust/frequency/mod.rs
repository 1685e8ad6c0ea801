//! Frequency allocation. A task is a group of links that hard distances tie together, and resource
//! `k` holds the groups that take the `k`th of their ways to keep those distances.

use rustc_hash::FxHashMap;

use crate::search::{BestInsertion, Domain, Guide, Holder, Interference, Pruning, ResourceKind};
use crate::search::{Shared, Task, Traits};
use crate::term::{Feature, Features};

/// Rows of costs are padded to a multiple of this, and so many are added for a unit of work.
const LANES: usize = 8;

/// A link is known by its group, and by its place in that group.
pub type Link = (Task, usize);

/// A clash is two links, a distance and a weight. They cost the weight if their frequencies are no
/// more than the distance apart.
pub type Clash = (Link, Link, f64, f64);

pub struct Frequencies {
    groups: Vec<Group>,
    neighbours: Vec<Vec<Task>>,
    /// For each way of each group, this has the cost of the clashes within the group.
    own_costs: Vec<i32>,
    /// Costs are whole multiples of this, so that adding and taking away leaves no error.
    unit: f64,
    /// The greatest weight over the least.
    spread: f64,
}

#[derive(Default)]
struct Group {
    ways: usize,
    /// Where its row of costs starts.
    start: usize,
    rivals: Vec<Rival>,
    weight: f64,
}

/// A rival is another group that can clash with this one. `costs` has what each of this group's
/// ways adds to the rival's row.
struct Rival {
    task: Task,
    start: usize,
    width: usize,
    costs: Vec<i32>,
    weight: f64,
}

impl Frequencies {
    /// For each group, `ways` lists the frequencies that its links can have together.
    pub fn new(ways: Vec<Vec<Vec<f64>>>, clashes: Vec<Clash>) -> Self {
        let (mut groups, mut own_costs) = (vec![], vec![]);
        for each in &ways {
            groups.push(Group { ways: each.len(), start: own_costs.len(), ..Group::default() });
            own_costs.resize(own_costs.len() + each.len().next_multiple_of(LANES), 0);
        }
        for &(one, other, _, weight) in &clashes {
            groups[one.0 as usize].weight += weight;
            groups[other.0 as usize].weight += weight;
        }
        let weights = || clashes.iter().map(|&(.., weight)| weight).filter(|&weight| weight > 0.0);
        let unit = unit_for(groups.iter().map(|group| group.weight).fold(0.0, f64::max));
        let mut known = FxHashMap::default();
        for &(one, other, distance, weight) in &clashes {
            let whole_weight = (weight / unit).round() as i32;
            let cost = |a: f64, b: f64| i32::from((a - b).abs() <= distance) * whole_weight;
            let frequencies = |(task, at): Link| ways[task as usize].iter().map(move |way| way[at]);
            if one.0 == other.0 {
                let costs = frequencies(one).zip(frequencies(other)).map(|(a, b)| cost(a, b));
                let row = &mut own_costs[groups[one.0 as usize].start..];
                row.iter_mut().zip(costs).for_each(|(sum, cost)| *sum += cost);
                continue;
            }
            for (own, rival) in [(one, other), (other, one)] {
                let Group { start, ways, .. } = groups[rival.0 as usize];
                let (group, width) = (&mut groups[own.0 as usize], ways.next_multiple_of(LANES));
                let at = *known.entry((own.0, rival.0)).or_insert_with(|| {
                    let costs = vec![0; group.ways * width];
                    group.rivals.push(Rival { task: rival.0, start, width, costs, weight: 0.0 });
                    group.rivals.len() - 1
                });
                group.rivals[at].weight += weight;
                let rows = group.rivals[at].costs.chunks_mut(width.max(1));
                for (row, a) in rows.zip(frequencies(own)) {
                    row.iter_mut().zip(frequencies(rival)).for_each(|(sum, b)| *sum += cost(a, b));
                }
            }
        }
        groups.iter_mut().for_each(|it| it.rivals.sort_by(|a, b| b.weight.total_cmp(&a.weight)));
        let neighbours = groups.iter().map(|it| it.rivals.iter().map(|it| it.task).collect());
        let spread = weights().fold(0.0, f64::max) / weights().fold(f64::INFINITY, f64::min);
        Self { neighbours: neighbours.collect(), groups, own_costs, unit, spread: spread.max(1.0) }
    }
}

/// Returns the least power of two in which `most` is a cost with room to spare. Whole weights stay
/// exact if those of one group come to less than 2^30.
fn unit_for(most: f64) -> f64 {
    libm::ldexp(1.0, libm::frexp(most).1 - 30)
}

impl Domain for Frequencies {
    type Resource = Holder;
    type Shared = AssignmentCosts;

    fn task_count(&self) -> usize {
        self.groups.len()
    }

    fn kinds(&self) -> Vec<ResourceKind> {
        vec![ResourceKind::new(1); self.groups.iter().map(|group| group.ways).max().unwrap_or(0)]
    }

    fn empty(&self, way: usize) -> Holder {
        Holder { kind: way, ..Holder::default() }
    }

    fn probe(&self, holder: &Holder, task: Task, best: &mut BestInsertion) {
        if holder.kind < self.groups[task as usize].ways {
            best.offer(holder.visits.len(), 0.0);
        }
    }

    fn push(&self, holder: &mut Holder, task: Task, _position: usize) {
        holder.visits.push(task);
    }

    fn fill(&self, holder: &mut Holder, tasks: &[Task]) -> bool {
        tasks.clone_into(&mut holder.visits);
        tasks.iter().all(|&task| holder.kind < self.groups[task as usize].ways)
    }

    fn features(&self) -> Features {
        let rivals: usize = self.neighbours.iter().map(Vec::len).sum();
        Features::from_iter([
            (Feature::Resources, self.kinds().len() as f64),
            (Feature::Conflicts, rivals as f64 / self.groups.len().max(1) as f64),
            (Feature::Spread, self.spread),
        ])
    }

    fn guide(&self) -> &impl Guide {
        self
    }

    fn pruning(&self) -> &impl Pruning {
        self
    }

    fn effort(&self) -> u64 {
        60
    }
}

impl Pruning for Frequencies {
    fn may_fit_in_company(&self, _task: Task) -> bool {
        false
    }
}

impl Guide for Frequencies {
    fn neighbours(&self, task: Task) -> &[Task] {
        &self.neighbours[task as usize]
    }

    fn traits(&self, task: Task) -> Traits {
        let group = &self.groups[task as usize];
        let (remoteness, freedom) = (group.rivals.len() as f64, group.ways as f64);
        Traits { size: group.weight, remoteness, freedom, refusals: 0 }
    }
}

/// Holds what each way of each group would cost, with the other groups where they are now.
pub struct AssignmentCosts {
    rows: Vec<i32>,
    total: i64,
    unit: f64,
    work: u64,
}

impl AssignmentCosts {
    /// Takes the group out of one way and puts it in another; either may be none.
    #[inline(always)]
    fn change(&mut self, group: &Group, from: Option<usize>, to: Option<usize>) {
        let own = |way: Option<usize>| way.map_or(0, |way| self.rows[group.start + way]);
        // A fill that is refused may have put it in a way that it lacks, which counts as none.
        let [from, to] = [from, to].map(|way| way.filter(|&way| way < group.ways));
        self.total += i64::from(own(to) - own(from));
        for Rival { start, width, costs, .. } in &group.rivals {
            let row = self.rows[*start..][..*width].iter_mut();
            let of = |way: usize| &costs[way * width..][..*width];
            match (from.map(of), to.map(of)) {
                (Some(old), Some(new)) => {
                    row.zip(old).zip(new).for_each(|((it, a), b)| *it += b - a)
                }
                (Some(old), None) => row.zip(old).for_each(|(it, cost)| *it -= cost),
                (None, Some(new)) => row.zip(new).for_each(|(it, cost)| *it += cost),
                (None, None) => {}
            }
            self.work += 10 + (4 * width / LANES) as u64;
        }
    }
}

impl Shared<Frequencies> for AssignmentCosts {
    fn new(domain: &Frequencies) -> Self {
        Self { rows: domain.own_costs.clone(), total: 0, unit: domain.unit, work: 0 }
    }

    fn enter(&mut self, domain: &Frequencies, way: usize, task: Task) {
        self.change(&domain.groups[task as usize], None, Some(way));
    }

    fn leave(&mut self, domain: &Frequencies, way: usize, task: Task) {
        self.change(&domain.groups[task as usize], Some(way), None);
    }

    fn cost(&self) -> f64 {
        self.total as f64 * self.unit
    }

    fn probe(
        &mut self,
        domain: &Frequencies,
        all: &[Holder],
        among: &[usize],
        task: Task,
        best: &mut BestInsertion,
    ) {
        let costs = domain.assignment_costs(self, task);
        for &id in among {
            if let Some(&cost) = costs.get(all[id].kind) {
                best.turn_to(id);
                best.offer(all[id].visits.len(), f64::from(cost) * self.unit);
            }
        }
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    fn interference(domain: &Frequencies) -> Option<&(impl Interference<Self> + ?Sized)> {
        Some(domain)
    }
}

impl Interference<AssignmentCosts> for Frequencies {
    #[inline]
    fn assignment_costs<'s>(&self, shared: &'s AssignmentCosts, task: Task) -> &'s [i32] {
        let group = &self.groups[task as usize];
        &shared.rows[group.start..][..group.ways]
    }

    fn unit(&self) -> f64 {
        self.unit
    }

    fn shift(&self, shared: &mut AssignmentCosts, task: Task, from: usize, to: usize) {
        shared.change(&self.groups[task as usize], Some(from), Some(to));
    }
}
