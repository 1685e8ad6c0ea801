//! How long drives take on one class of road.

use crate::routing::Speeds;

pub struct Clock {
    periods: Vec<Period>,
}

#[derive(Clone, Copy)]
struct Period {
    start: f64,
    end: f64,
    /// At most 1, and its inverse.
    speed: f64,
    pace: f64,
}

impl Clock {
    pub fn new(Speeds { changes, factors }: &Speeds, highest: f64) -> Self {
        let period = |(at, factor): (usize, &f64)| Period {
            start: at.checked_sub(1).map_or(f64::NEG_INFINITY, |before| changes[before]),
            end: changes.get(at).copied().unwrap_or(f64::INFINITY),
            speed: factor / highest,
            pace: highest / factor,
        };
        Self { periods: factors.iter().enumerate().map(period).collect() }
    }

    /// There are few, and which it is cannot be predicted.
    #[inline(always)]
    fn period(&self, time: f64) -> usize {
        self.periods[1..].iter().map(|period| usize::from(period.start <= time)).sum()
    }

    #[inline(always)]
    pub fn arrival(&self, mut time: f64, mut drive: f64) -> f64 {
        for period in &self.periods[self.period(time)..] {
            let arrival = time + drive * period.pace;
            if arrival <= period.end {
                return arrival;
            }
            (drive, time) = (drive - (period.end - time) * period.speed, period.end);
        }
        f64::INFINITY
    }

    /// The inverse.
    #[inline(always)]
    pub fn departure(&self, mut time: f64, mut drive: f64) -> f64 {
        for period in self.periods[..=self.period(time)].iter().rev() {
            let departure = time - drive * period.pace;
            if departure >= period.start {
                return departure;
            }
            (drive, time) = (drive - (time - period.start) * period.speed, period.start);
        }
        f64::NEG_INFINITY
    }

    /// How much is driven from one time to a later one.
    pub fn progress(&self, from: f64, to: f64) -> f64 {
        let periods = self.periods[self.period(from)..].iter().take_while(|it| it.start < to);
        periods.map(|it| (it.end.min(to) - it.start.max(from)) * it.speed).sum()
    }

    /// The pace at `from`, and the times at which it changes until `to`.
    #[inline(always)]
    pub fn between(&self, from: f64, to: f64) -> (f64, impl Iterator<Item = f64>) {
        let periods = &self.periods[self.period(from)..];
        (periods[0].pace, periods.iter().map(|period| period.end).take_while(move |&end| end < to))
    }
}
