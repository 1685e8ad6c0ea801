//! Orders at one address, or a few paces apart. To the search they are one place: left alone, they
//! would be each other's only neighbours, and make every link look short.

use super::neighbours::Neighbours;
use super::roads::{Roads, lenient};
use super::segment::Segment;
use super::typical;
use crate::search::Task;

/// The widest that an address may be, as a part of the mean length between stops. Failing that,
/// each narrower one is tried.
const RADII: [f64; 4] = [0.01, 0.0025, 0.0006, 0.00015];
/// Addresses stand apart, so a radius a quarter as wide finds at most so many times as many.
const APART: f64 = 1.5;
/// An order has so many neighbours at each other address, and over twice as many at its own.
const QUOTA: usize = 3;
/// Where there are few addresses, the quota grows to give about so many neighbours in all.
const FEWEST_NEIGHBOURS: usize = 24;
/// How many other addresses a near link is the mean over.
const NEAR: usize = 5;

pub struct Addresses {
    /// The address of each order.
    of: Vec<u32>,
    /// The orders at each address, by their windows.
    orders: Vec<Vec<Task>>,
}

impl Addresses {
    /// Groups the orders, which are the first nodes and have these windows, into addresses.
    pub fn new(
        roads: &Roads,
        neighbours: &Neighbours,
        windows: &[Segment],
        mean_length: f64,
    ) -> Self {
        let within = |part: f64| Self::within(roads, neighbours, windows.len(), part * mean_length);
        let mut found = within(RADII[0]);
        for &radius in &RADII[1..] {
            let finer = within(radius);
            if finer.orders.len() as f64 <= APART * found.orders.len() as f64 {
                break;
            }
            found = finer;
        }
        // Windows that never close come last, by their opening.
        let time = |&order: &Task| match windows[order as usize] {
            Segment { ready, latest, .. } if latest >= lenient(f64::INFINITY) => (true, ready),
            Segment { ready, latest, .. } => (false, ready.midpoint(latest)),
        };
        for orders in &mut found.orders {
            orders.sort_by(|a, b| {
                let (one, other) = (time(a), time(b));
                one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)).then(a.cmp(b))
            });
        }
        found
    }

    /// An order joins the address of a neighbour if it is within `radius` of its first order. One
    /// that does not founds an address, which then spreads from neighbour to neighbour.
    fn within(roads: &Roads, neighbours: &Neighbours, count: usize, radius: f64) -> Self {
        const NONE: u32 = u32::MAX;
        let is_near = |a, b, radius| roads.length(a, b) + roads.length(b, a) <= 2.0 * radius;
        let around = |order: Task| {
            neighbours
                .of(order)
                .iter()
                .copied()
                .take_while(move |&other| is_near(order, other, 2.0 * radius))
        };
        let (mut of, mut orders) = (vec![NONE; count], Vec::<Vec<Task>>::new());
        for order in 0..count as Task {
            if of[order as usize] != NONE {
                continue;
            }
            let mut known = around(order).map(|other| of[other as usize]).filter(|&at| at != NONE);
            if let Some(at) = known.find(|&at| is_near(orders[at as usize][0], order, radius)) {
                of[order as usize] = at;
                orders[at as usize].push(order);
                continue;
            }
            of[order as usize] = orders.len() as u32;
            let (mut members, mut next) = (vec![order], 0);
            while let Some(&member) = members.get(next) {
                for other in around(member) {
                    if of[other as usize] == NONE && is_near(order, other, radius) {
                        of[other as usize] = orders.len() as u32;
                        members.push(other);
                    }
                }
                next += 1;
            }
            orders.push(members);
        }
        Self { of, orders }
    }

    /// Returns for each order its address, if that is a crowd: one whose orders would fill the head
    /// of a list of neighbours. The list is empty if there is no crowd.
    pub fn crowds(&self) -> Vec<Option<u32>> {
        let is_crowd = |&at: &u32| self.orders[at as usize].len() > 2 * QUOTA;
        let crowds: Vec<_> = self.of.iter().map(|&at| Some(at).filter(is_crowd)).collect();
        if crowds.iter().any(Option::is_some) { crowds } else { vec![] }
    }

    /// Returns each order's neighbours, with only a few at any one address. Those at another are
    /// spread out from its own rank, so that all orders there are someone's neighbours.
    pub fn neighbours(&self, roads: &Roads) -> Neighbours {
        let firsts: Vec<Task> = self.orders.iter().map(|orders| orders[0]).collect();
        let near = Neighbours::new(&roads.among(&firsts), firsts.len());
        let (quota, mut lists) =
            (QUOTA.max(FEWEST_NEIGHBOURS / (firsts.len() + 1)), vec![vec![]; self.of.len()]);
        for (orders, address) in self.orders.iter().zip(0..) {
            for (rank, &order) in orders.iter().enumerate() {
                let list = &mut lists[order as usize];
                list.extend(mates(orders, rank, quota + 1));
                for &other in near.of(address) {
                    let others = &self.orders[other as usize];
                    let (count, first) = (others.len(), rank * others.len() / orders.len());
                    let taken = quota.min(count);
                    list.extend(
                        (0..taken).map(|step| others[(first + step * count / taken) % count]),
                    );
                    if list.len() >= Neighbours::most(roads) {
                        break;
                    }
                }
            }
        }
        Neighbours::from_lists(lists)
    }

    /// Returns the typical length between an address and its few nearest, going by these
    /// neighbours. It is scaled to what it would be, were the orders at an address spread out.
    pub fn near_length(&self, roads: &Roads, neighbours: &Neighbours) -> f64 {
        let around = |orders: &Vec<Task>| {
            let mut met =
                smallvec::SmallVec::<[u32; NEAR + 1]>::from_slice(&[self.of[orders[0] as usize]]);
            let is_new = |&&other: &&Task| {
                let is_new = !met.contains(&self.of[other as usize]);
                if is_new {
                    met.push(self.of[other as usize]);
                }
                is_new
            };
            let lengths = neighbours
                .of(orders[0])
                .iter()
                .filter(is_new)
                .map(|&other| roads.length(orders[0], other));
            typical::finite_mean(lengths.filter(|length| length.is_finite()).take(NEAR))
        };
        let spread = |orders: &Vec<Task>| around(orders) / (orders.len() as f64).sqrt();
        typical::mean(self.orders.iter().map(spread).filter(|&length| length > 0.0))
    }
}

/// Picks up to so many orders on each side of the one at `rank`, round the ends, in ever longer
/// strides. The next in rank have the same window, and so may be just those that cannot share its
/// route.
fn mates(orders: &[Task], rank: usize, each_side: usize) -> Vec<Task> {
    let (count, mut mates, mut stride) = (orders.len(), vec![], 0);
    let growth = libm::pow(count as f64 / 2.0, 1.0 / each_side as f64);
    for _ in 0..each_side {
        stride = (stride + 1).max((stride as f64 * growth) as usize);
        for offset in
            [stride, count.saturating_sub(stride)].into_iter().filter(|_| 2 * stride <= count)
        {
            mates.push(orders[(rank + offset) % count]);
        }
    }
    mates.dedup();
    mates
}
