//! How long drives take on one class of road.

use crate::routing::Speeds;
use crate::routing::rich::schedule::Clock;

/// The periods of one class of road, in order. Together they cover all time.
pub struct Periods(Vec<Period>);

#[derive(Clone, Copy)]
struct Period {
    start: f64,
    end: f64,
    /// The speed as a part of the highest, and its inverse.
    speed: f64,
    pace: f64,
    /// How much is driven from the first change of speed until `start`.
    covered: f64,
}

impl Periods {
    pub fn new(Speeds { changes, factors }: &Speeds, highest: f64) -> Self {
        let mut covered = 0.0;
        let period = |(at, factor): (usize, &f64)| {
            let start = at.checked_sub(1).map_or(f64::NEG_INFINITY, |before| changes[before]);
            let end = changes.get(at).copied().unwrap_or(f64::INFINITY);
            let period =
                Period { start, end, speed: factor / highest, pace: highest / factor, covered };
            covered += if at > 0 { (end - start) * period.speed } else { 0.0 };
            period
        };
        Self(factors.iter().enumerate().map(period).collect())
    }

    /// The index of the period that holds `time`. Among a few, counting is quicker than searching.
    #[inline(always)]
    fn index(&self, time: f64) -> usize {
        match &self.0[1..] {
            few if few.len() <= 8 => few.iter().map(|it| usize::from(it.start <= time)).sum(),
            many => many.partition_point(|it| it.start <= time),
        }
    }

    /// When a drive must start if it is to end at `time`.
    #[inline(always)]
    pub fn departure(&self, mut time: f64, mut drive: f64) -> f64 {
        for period in self.0[..=self.index(time)].iter().rev() {
            let departure = time - drive * period.pace;
            if departure >= period.start {
                return departure;
            }
            (drive, time) = (drive - (time - period.start) * period.speed, period.start);
        }
        f64::NEG_INFINITY
    }

    /// The time of a drive, if it is the same for every start from `first` to `last`.
    #[inline(always)]
    pub fn steady_time(&self, first: f64, last: f64, drive: f64) -> Option<f64> {
        let Period { end, pace, .. } = self.0[self.index(first)];
        Some(drive * pace).filter(|time| last + time <= end)
    }

    pub fn slowest_pace(&self) -> f64 {
        self.0.iter().map(|period| period.pace).fold(1.0, f64::max)
    }

    /// The times between these two at which the speed changes, each with whether it rises.
    #[inline(always)]
    pub fn changes(&self, from: f64, to: f64) -> impl Iterator<Item = (f64, bool)> + Clone {
        let pairs = self.0[self.index(from)..].windows(2);
        pairs.map(|it| (it[0].end, it[1].speed > it[0].speed)).take_while(move |it| it.0 < to)
    }
}

impl Clock for Periods {
    #[inline(always)]
    fn arrival(&self, mut time: f64, mut drive: f64) -> f64 {
        for period in &self.0[self.index(time)..] {
            let arrival = time + drive * period.pace;
            if arrival <= period.end {
                return arrival;
            }
            (drive, time) = (drive - (period.end - time) * period.speed, period.end);
        }
        f64::INFINITY
    }

    fn progress(&self, from: f64, to: f64) -> f64 {
        let (first, last) = (self.index(from), self.index(to));
        if first == last {
            return (to - from) * self.0[first].speed;
        }
        let (first, next, last) = (&self.0[first], &self.0[first + 1], &self.0[last]);
        (first.end - from) * first.speed
            + (last.covered - next.covered)
            + (to - last.start) * last.speed
    }
}
