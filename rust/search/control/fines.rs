//! Rates of fines that steer themselves, so that a given part of the resources is over its limits
//! (after Vidal et al., 2012).

use crate::search::state::{Run, work};
use crate::search::{Breach, Domain, Guide, Resource};

/// The parts of the resources that are to be overloaded, and late. At 0, none may be.
#[derive(Clone, Copy)]
pub struct Leniency {
    pub slip: f64,
    pub overloaded: f64,
    pub late: f64,
}

pub struct Fines {
    leniency: Leniency,
    rates: Breach,
    usual: Breach,
}

pub fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

impl Fines {
    /// Relaxes the run's resources, unless the domain or the leniency allows no breach.
    pub fn start<D: Domain>(run: &mut Run<D>, leniency: Leniency) -> Option<Self> {
        let usual = run.domain.guide().usual_rates();
        let first = |part: f64, rate: f64| if part > 0.0 { rate } else { f64::INFINITY };
        let rates = run.learned_rates.unwrap_or(Breach { load: knob("FL", 4.0) * usual.load, time: knob("FT", 2.0) * usual.time });
        let rates = Breach {
            load: first(leniency.overloaded, rates.load),
            time: first(leniency.late, rates.time),
        };
        (rates != Breach::FORBIDDEN && !run.solution.is_relaxed()).then(|| {
            run.solution.relax(rates);
            Self { leniency, rates, usual }
        })
    }

    /// `elapsed` is the part of the cooling that is over.
    pub fn steer<D: Domain>(&mut self, run: &mut Run<D>, elapsed: f64, to_end: f64) {
        let resources = run.solution.resources();
        let breaches = || run.solution.busy().iter().map(|&id| resources[id].breach());
        let overloaded = breaches().filter(|breach| breach.load > 0.0).count();
        let late = breaches().filter(|breach| breach.time > 0.0).count();
        let busy = run.solution.busy().len() as f64;
        static K: std::sync::OnceLock<[f64; 4]> = std::sync::OnceLock::new();
        let &[pace, last, power, floor] = K.get_or_init(|| [knob("FP", 0.05), knob("FE", 0.05), knob("FW", 1.0), knob("FF", 0.3)]);
        let steered = |rate: f64, usual: f64, part: f64, count: usize| {
            if rate.is_infinite() { return rate; }
            let mut wanted = part * busy * libm::pow(1.0 - elapsed, power);
            wanted = wanted.max(floor);
            let off = ((count as f64 - wanted) / wanted.max(1.0)).clamp(-1.0, 1.0);
            let by = if to_end < last { if count > 0 { 4.0 } else { 0.0 } } else { off };
            (rate * (1.0 + pace * by)).clamp(0.02 * usual, 1e4 * usual)
        };
        self.rates = Breach {
            load: steered(self.rates.load, self.usual.load, self.leniency.overloaded, overloaded),
            time: steered(self.rates.time, self.usual.time, self.leniency.late, late),
        };
        if to_end >= last { run.learned_rates = Some(self.rates); }
        run.solution.relax(self.rates);
        run.charge(work::CALL);
    }
}
