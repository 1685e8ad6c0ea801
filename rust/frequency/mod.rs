//! Frequency allocation. A task is a group of links that hard distances tie together, and resource
//! `k` holds the groups that take the `k`th of their ways to keep those distances.

use rustc_hash::FxHashMap;

use crate::search::{Bid, Domain, Guide, Resource, Shared, Task, Traits, Visit};
use crate::term::{Feature, Features};

/// Rows of tolls are padded to a multiple of this, and so many are added for a unit of work.
const LANES: usize = 8;

/// A group, and the place of a link in it.
pub type Link = (Task, usize);

/// Two links cost `weight` if their frequencies are no more than `distance` apart.
pub struct Clash {
    pub links: [Link; 2],
    pub distance: f64,
    pub weight: f64,
}

pub struct Frequencies {
    groups: Vec<Group>,
    neighbours: Vec<Vec<Task>>,
    /// Of each way of each group, for the clashes within it.
    own_tolls: Vec<i32>,
    /// Tolls are whole multiples of this, so that adding and taking away leaves no error.
    unit: f64,
    /// The greatest weight over the least.
    spread: f64,
}

#[derive(Default)]
struct Group {
    ways: usize,
    /// Where its row of tolls starts.
    start: usize,
    rivals: Vec<Rival>,
    weight: f64,
}

/// What each way of a group adds to the row of tolls of another.
struct Rival {
    task: Task,
    start: usize,
    width: usize,
    tolls: Vec<i32>,
    weight: f64,
}

#[derive(Default)]
pub struct Channel {
    tasks: Vec<Task>,
    way: usize,
}

impl Clone for Channel {
    fn clone(&self) -> Self {
        Self { tasks: self.tasks.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Self) {
        self.tasks.clone_from(&other.tasks);
        self.way = other.way;
    }
}

impl Resource for Channel {
    fn visits(&self) -> &[Visit] {
        &self.tasks
    }

    fn cost(&self) -> f64 {
        0.0
    }
}

impl Frequencies {
    /// For each group, `ways` lists the frequencies that its links can have together.
    pub fn new(ways: &[Vec<Vec<f64>>], clashes: &[Clash]) -> Self {
        let (mut groups, mut own_tolls) = (vec![], vec![]);
        for each in ways {
            groups.push(Group { ways: each.len(), start: own_tolls.len(), ..Group::default() });
            own_tolls.resize(own_tolls.len() + each.len().next_multiple_of(LANES), 0);
        }
        for clash in clashes {
            clash.links.iter().for_each(|&(task, _)| groups[task as usize].weight += clash.weight);
        }
        let weights = || clashes.iter().map(|clash| clash.weight).filter(|&weight| weight > 0.0);
        let unit = unit_for(groups.iter().map(|group| group.weight).fold(0.0, f64::max));
        let mut known = FxHashMap::default();
        for &Clash { links: [one, other], distance, weight } in clashes {
            let toll = |a: f64, b: f64| {
                i32::from((a - b).abs() <= distance) * (weight / unit).round() as i32
            };
            let frequencies = |(task, at): Link| ways[task as usize].iter().map(move |way| way[at]);
            if one.0 == other.0 {
                let tolls = frequencies(one).zip(frequencies(other)).map(|(a, b)| toll(a, b));
                let row = &mut own_tolls[groups[one.0 as usize].start..];
                row.iter_mut().zip(tolls).for_each(|(sum, toll)| *sum += toll);
                continue;
            }
            for (own, rival) in [(one, other), (other, one)] {
                let Group { start, ways, .. } = groups[rival.0 as usize];
                let (group, width) = (&mut groups[own.0 as usize], ways.next_multiple_of(LANES));
                let at = *known.entry((own.0, rival.0)).or_insert_with(|| {
                    let tolls = vec![0; group.ways * width];
                    group.rivals.push(Rival { task: rival.0, start, width, tolls, weight: 0.0 });
                    group.rivals.len() - 1
                });
                group.rivals[at].weight += weight;
                for (row, a) in
                    group.rivals[at].tolls.chunks_mut(width.max(1)).zip(frequencies(own))
                {
                    row.iter_mut().zip(frequencies(rival)).for_each(|(sum, b)| *sum += toll(a, b));
                }
            }
        }
        groups.iter_mut().for_each(|it| it.rivals.sort_by(|a, b| b.weight.total_cmp(&a.weight)));
        let neighbours = groups.iter().map(|it| it.rivals.iter().map(|it| it.task).collect());
        let spread = weights().fold(0.0, f64::max) / weights().fold(f64::INFINITY, f64::min);
        Self { neighbours: neighbours.collect(), groups, own_tolls, unit, spread: spread.max(1.0) }
    }
}

/// The least power of two in which `most` is a toll with room to spare. Whole weights stay exact if
/// those of one group come to less than 2^30.
fn unit_for(most: f64) -> f64 {
    libm::ldexp(1.0, libm::frexp(most).1 - 30)
}

impl Domain for Frequencies {
    type Resource = Channel;
    type Shared = Tolls;

    fn task_count(&self) -> usize {
        self.groups.len()
    }

    fn supply(&self) -> Vec<usize> {
        vec![1; self.groups.iter().map(|group| group.ways).max().unwrap_or(0)]
    }

    fn empty(&self, way: usize) -> Channel {
        Channel { way, tasks: vec![] }
    }

    fn probe(&self, channel: &Channel, task: Task, bid: &mut Bid) {
        if channel.way < self.groups[task as usize].ways {
            bid.offer(channel.tasks.len(), 0.0);
        }
    }

    fn push(&self, channel: &mut Channel, task: Task, _position: usize) {
        channel.tasks.push(task);
    }

    fn fill(&self, channel: &mut Channel, tasks: &[Task]) -> bool {
        tasks.clone_into(&mut channel.tasks);
        tasks.iter().all(|&task| channel.way < self.groups[task as usize].ways)
    }

    fn may_fit_in_company(&self, _task: Task) -> bool {
        false
    }

    fn features(&self) -> Features {
        let rivals: usize = self.neighbours.iter().map(Vec::len).sum();
        Features::from_iter([
            (Feature::Resources, self.supply().len() as f64),
            (Feature::Conflicts, rivals as f64 / self.groups.len().max(1) as f64),
            (Feature::Spread, self.spread),
        ])
    }

    fn guide(&self) -> &impl Guide {
        self
    }

    fn effort(&self) -> u64 {
        60
    }
}

impl Guide for Frequencies {
    fn neighbours(&self, task: Task) -> &[Task] {
        &self.neighbours[task as usize]
    }

    fn traits(&self, task: Task) -> Traits {
        let Group { ways, weight, rivals, .. } = &self.groups[task as usize];
        Traits {
            size: *weight,
            remoteness: rivals.len() as f64,
            freedom: *ways as f64,
            refusals: 0,
        }
    }
}

/// For each way of each group, what it would cost among the others as they are.
pub struct Tolls {
    rows: Vec<i32>,
    total: i64,
    unit: f64,
    work: u64,
}

impl Tolls {
    /// Takes the group out of one way and puts it in another; either may be none.
    #[inline(always)]
    fn change(&mut self, group: &Group, from: Option<usize>, to: Option<usize>) {
        let own = |way: Option<usize>| way.map_or(0, |way| self.rows[group.start + way]);
        // A fill that is refused may have put it in a way that it lacks, which counts as none.
        let [from, to] = [from, to].map(|way| way.filter(|&way| way < group.ways));
        self.total += i64::from(own(to) - own(from));
        for Rival { start, width, tolls, .. } in &group.rivals {
            let row = self.rows[*start..][..*width].iter_mut();
            let of = |way: usize| &tolls[way * width..][..*width];
            match (from.map(of), to.map(of)) {
                (Some(old), Some(new)) => {
                    row.zip(old).zip(new).for_each(|((it, a), b)| *it += b - a)
                }
                (Some(old), None) => row.zip(old).for_each(|(it, toll)| *it -= toll),
                (None, Some(new)) => row.zip(new).for_each(|(it, toll)| *it += toll),
                (None, None) => {}
            }
            self.work += 10 + (4 * width / LANES) as u64;
        }
    }
}

impl Shared<Frequencies> for Tolls {
    fn new(domain: &Frequencies) -> Self {
        Self { rows: domain.own_tolls.clone(), total: 0, unit: domain.unit, work: 0 }
    }

    fn enter(&mut self, domain: &Frequencies, way: usize, task: Task) {
        self.change(&domain.groups[task as usize], None, Some(way));
    }

    fn leave(&mut self, domain: &Frequencies, way: usize, task: Task) {
        self.change(&domain.groups[task as usize], Some(way), None);
    }

    fn shift(&mut self, domain: &Frequencies, task: Task, from: usize, to: usize) {
        self.change(&domain.groups[task as usize], Some(from), Some(to));
    }

    fn cost(&self) -> f64 {
        self.total as f64 * self.unit
    }

    fn probe(
        &mut self,
        domain: &Frequencies,
        all: &[Channel],
        among: &[usize],
        task: Task,
        bid: &mut Bid,
    ) {
        let tolls = self.tolls(domain, task);
        for &id in among {
            if let Some(&toll) = tolls.get(all[id].way) {
                bid.turn_to(id);
                bid.offer(all[id].tasks.len(), f64::from(toll) * self.unit);
            }
        }
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    #[inline]
    fn tolls(&self, domain: &Frequencies, task: Task) -> &[i32] {
        let group = &domain.groups[task as usize];
        &self.rows[group.start..][..group.ways]
    }

    fn toll_unit(domain: &Frequencies) -> f64 {
        domain.unit
    }
}
