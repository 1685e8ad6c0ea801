//! Finds one employee's cheapest line of work, by a beam search over the days.

use super::bound::{CostToGo, Multipliers};
use super::contract::Contract;

/// A label is a line up to some day.
#[derive(Clone, Copy, Default)]
struct Label {
    /// The cost includes the prices of the line's totals. The promise adds the least cost to go.
    cost: f32,
    promise: f32,
    minutes: u32,
    parent: u32,
    /// Stands for its totals. Of labels with the same totals and state, only the cheapest counts.
    totals: u64,
    state: u32,
    weekends: u16,
    shift: u16,
}

#[derive(Default)]
pub struct Beam {
    /// The labels of all days so far, and the candidates for the next day.
    labels: Vec<Label>,
    next: Vec<Label>,
    /// For the latest labels and for those before, how often each shift is worked.
    counts: Vec<u16>,
    earlier_counts: Vec<u16>,
    /// A hash table of places in `next`, each plus 1.
    slots: Vec<u32>,
    /// The number of labels that the last search tried.
    pub tried: usize,
}

/// The arguments of one search.
#[derive(Clone, Copy)]
pub struct LineRequest<'a> {
    pub contract: &'a Contract,
    pub to_go: &'a CostToGo,
    pub prices: &'a Multipliers,
    pub width: usize,
    /// No line that costs more is of interest.
    pub bound: f32,
}

impl Beam {
    /// Writes a shift, or `Contract::off`, for each day, and says whether it found a line.
    pub fn search(&mut self, request: LineRequest, line: &mut Vec<usize>) -> bool {
        let LineRequest { contract, prices, width, .. } = request;
        let shifts = contract.off + 1;
        self.tried = 0;
        self.labels.clear();
        self.labels.push(Label { state: contract.rested as u32, ..Label::default() });
        self.counts.clear();
        self.counts.resize(shifts, 0);
        let (mut first, bound) = (0, request.bound + prices.of_limits(contract));
        for day in 0..contract.days() {
            self.expand(LineRequest { bound, ..request }, day, first);
            if self.next.len() > width {
                self.next.select_nth_unstable_by(width, |a, b| a.promise.total_cmp(&b.promise));
                self.next.truncate(width);
            }
            std::mem::swap(&mut self.counts, &mut self.earlier_counts);
            self.counts.clear();
            for label in &self.next {
                let (at, parent) = (self.counts.len(), label.parent as usize - first);
                self.counts.extend_from_slice(&self.earlier_counts[parent * shifts..][..shifts]);
                self.counts[at + usize::from(label.shift)] += 1;
            }
            first = self.labels.len();
            self.labels.extend_from_slice(&self.next);
        }
        let unpriced = |(label, counts): (&Label, &[u16])| {
            let shifts = counts.iter().zip(&prices.shifts).map(|(&n, it)| f32::from(n) * it.value);
            label.cost
                - prices.minute.value * label.minutes as f32
                - prices.weekend.value * f32::from(label.weekends)
                - shifts.sum::<f32>()
        };
        let costs = self.labels[first..].iter().zip(self.counts.chunks(shifts)).map(unpriced);
        let Some((best, _)) = costs.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)) else {
            return false;
        };
        let back = |label: &Label| Some(self.labels[label.parent as usize]);
        let path = std::iter::successors(Some(self.labels[first + best]), back);
        line.clear();
        line.extend(path.take(contract.days()).map(|label| usize::from(label.shift)));
        line.reverse();
        true
    }

    /// Lists in `next` what the labels from `first` on can do on this day.
    fn expand(&mut self, request: LineRequest, day: usize, first: usize) {
        let LineRequest { contract, to_go, prices, bound, .. } = request;
        let (costs, rests) = to_go.of_day(contract, day);
        let size = (2 * (self.labels.len() - first) * costs.len()).next_power_of_two();
        self.slots.clear();
        self.slots.resize(size, 0);
        self.next.clear();
        for (parent, counts) in (first..self.labels.len()).zip(self.counts.chunks(costs.len())) {
            let label = self.labels[parent];
            let state = label.state as usize;
            let (steps, is_weekend) = contract.steps(day, state, label.weekends.into());
            self.tried +=
                steps.len() + usize::from(!contract.may_rest(day, &contract.states[state]));
            for step in steps {
                let is_on = step.shift != contract.off;
                let weekend = u16::from(is_on && is_weekend);
                let cost =
                    label.cost + costs[step.shift] + f32::from(weekend) * prices.weekend.value;
                let (promise, minutes) =
                    (cost + rests[step.to], label.minutes + contract.minutes[step.shift]);
                let weekends = label.weekends + weekend;
                let count = counts[step.shift].into();
                if promise >= bound || !contract.admits(day, step, minutes, weekends.into(), count)
                {
                    continue;
                }
                let totals = contract.mark(label.totals, step, weekend.into());
                let (parent, state, shift) = (parent as u32, step.to as u32, step.shift as u16);
                let new = Label { cost, promise, minutes, parent, totals, state, weekends, shift };
                keep(&mut self.next, &mut self.slots, new);
            }
        }
    }
}

#[inline(always)]
fn keep(labels: &mut Vec<Label>, slots: &mut [u32], new: Label) {
    let hash = (new.totals ^ u64::from(new.state) << 8).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mut slot = (hash >> 40) as usize & (slots.len() - 1);
    while let Some(at) = slots[slot].checked_sub(1) {
        let old = &mut labels[at as usize];
        if (old.totals, old.state) == (new.totals, new.state) {
            *old = if new.cost < old.cost { new } else { *old };
            return;
        }
        slot = (slot + 1) & (slots.len() - 1);
    }
    labels.push(new);
    slots[slot] = labels.len() as u32;
}
