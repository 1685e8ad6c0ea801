//! Adds up the sums of a route, and works out what a vehicle pays for them and for its duration.

use super::Rich;
use super::kind::Kind;
use super::leg::Leg;
use crate::routing::segment::{Segment, positive};
use crate::routing::{Sum, Sums};

impl Kind {
    /// The sums with one more stop, but without the drive to it or a set-up that could be skipped.
    #[inline(always)]
    pub fn counting(&self, rich: &Rich, tally: Sums, node: u32) -> Sums {
        let (amounts, time) = (rich.nodes.amounts(node), self.handling[node as usize].service);
        let (mut tally, reloading) = (tally + amounts, time * amounts[Sum::Reloads]);
        tally[Sum::Service] += time - reloading;
        tally[Sum::Reloading] += reloading;
        tally[Sum::Fees] += self.fee(rich, node);
        tally
    }

    /// What a route with these sums and this duration costs. `None` if a sum is over its limit.
    #[inline(always)]
    pub fn cost(&self, tally: &Sums, duration: f64) -> Option<f64> {
        let mut cost = self.vehicle.fixed_cost + self.added_cost(&Sums::default(), tally);
        if self.duration_counts {
            cost += self.duration_cost(duration);
        }
        tally.are_within(&self.vehicle.limits).then_some(cost)
    }

    /// What it costs to add `new` to the sums that a route holds, without the cost of its duration.
    #[inline(always)]
    pub fn added_cost(&self, held: &Sums, new: &Sums) -> f64 {
        let balance = self.balance.load * new[Sum::Load] * (2.0 * held[Sum::Load] + new[Sum::Load]);
        new.priced_at(&self.vehicle.prices) + balance
    }

    #[inline(always)]
    pub fn duration_cost(&self, duration: f64) -> f64 {
        let terms = &self.vehicle.duration;
        (terms.price + self.balance.duration * duration) * duration
            + terms.overtime_price * positive(duration - terms.overtime_after)
    }

    /// What one more unit of time would cost a route of this duration.
    pub fn per_duration(&self, duration: f64) -> f64 {
        let terms = &self.vehicle.duration;
        let overtime = if duration >= terms.overtime_after { terms.overtime_price } else { 0.0 };
        terms.price + 2.0 * self.balance.duration * duration + overtime
    }

    /// The durations at which a route may be cheapest, if each further unit saves it so much.
    pub fn durations_worth_trying(&self, saving: f64) -> [f64; 4] {
        let terms = &self.vehicle.duration;
        let even = |price: f64| (saving - price) / (2.0 * self.balance.duration);
        [
            terms.limit,
            terms.overtime_after,
            even(terms.price),
            even(terms.price + terms.overtime_price),
        ]
    }

    /// By how much this duration is over the limit.
    pub fn excess(&self, duration: f64) -> f64 {
        positive(duration - self.vehicle.duration.limit)
    }
}

impl Sums {
    /// The segment of a route with these sums, if nobody ever waits.
    pub(super) fn untimed(&self) -> Segment {
        Segment::FREE.spend(self[Sum::Driving] + self[Sum::Service] + self[Sum::Reloading])
    }

    #[inline(always)]
    pub(super) fn drive(&mut self, leg: Leg) {
        self[Sum::Distance] += leg.length;
        self[Sum::Driving] += leg.time;
    }
}
