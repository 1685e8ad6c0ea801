//! Works out the least that the rest of a line can cost, if an employee's totals have prices
//! instead of limits.

use super::contract::{Contract, starts_weekend};

/// The price of each of an employee's totals. They carry over from one search to the next.
#[derive(Clone)]
pub struct Multipliers {
    /// This is less than 0 where the least number of minutes binds.
    pub minute: Multiplier,
    pub weekend: Multiplier,
    /// The price of each shift. It is 0 unless the shift's number is counted.
    pub shifts: Vec<Multiplier>,
}

/// A price moves by steps that grow while they go one way, and shrink when they turn.
#[derive(Clone, Copy)]
pub struct Multiplier {
    pub value: f32,
    step: f32,
    scale: f32,
}

impl Multiplier {
    fn new(scale: f32) -> Self {
        Self { value: 0.0, step: 0.05 * scale, scale }
    }

    /// Towards the one at which `used` is in `range`. It stops at 0 on its way through.
    fn steer(&mut self, used: u32, (least, most): (u32, u32)) {
        let wanted = match self.value {
            0.0 => used.clamp(least, most),
            ..0.0 => least,
            _ => most,
        };
        if used != wanted {
            let sign = if used > wanted { 1.0 } else { -1.0 };
            let growth = if sign == self.step.signum() { 1.5 } else { 0.5 };
            self.step =
                sign * (growth * self.step.abs()).clamp(5e-4 * self.scale, self.scale / 2.0);
            let value = self.value + self.step;
            self.value = if value * self.value < 0.0 { 0.0 } else { value };
        }
    }
}

impl Multipliers {
    /// `scale` is about the most that a shift can be worth.
    pub fn new(contract: &Contract, scale: f32) -> Self {
        let longest = contract.minutes.iter().copied().max().unwrap_or(0).max(1);
        let (minute, each) = (Multiplier::new(scale / longest as f32), Multiplier::new(scale));
        Self { minute, weekend: each, shifts: vec![each; contract.off + 1] }
    }

    /// Returns what the limits themselves are worth. No line that keeps them pays more.
    pub fn of_limits(&self, contract: &Contract) -> f32 {
        let (employee, minute) = (&contract.employee, self.minute.value);
        let minutes = if minute > 0.0 { employee.minutes.1 } else { employee.minutes.0 };
        let shifts = self.shifts.iter().zip(&employee.most_shifts);
        minute * minutes as f32
            + self.weekend.value * employee.most_weekends as f32
            + shifts.map(|(price, &most)| price.value * most as f32).sum::<f32>()
    }
}

pub struct LineTotals {
    pub minutes: u32,
    pub weekends: u32,
    pub shifts: Vec<u32>,
}

#[derive(Default)]
pub struct CostToGo {
    /// For each day, the cost of each shift and of being off, with the prices of minutes and shifts.
    costs: Vec<f32>,
    /// For each day and the state before it, the least cost from there to the end.
    rests: Vec<f32>,
}

impl CostToGo {
    /// Fills the tables from the `costs` of each shift of each day, and returns the number of steps
    /// that it looked at.
    pub fn lay(&mut self, contract: &Contract, costs: &[f32], prices: &Multipliers) -> usize {
        let (days, width, states) = (contract.days(), contract.off + 1, &contract.states);
        let minute = prices.minute.value;
        self.costs.clear();
        for (row, &is_away) in costs.chunks(contract.off).zip(&contract.employee.is_away) {
            let price = |((cost, &minutes), own): ((&f32, &u32), &Multiplier)| {
                if is_away { f32::INFINITY } else { cost + minute * minutes as f32 + own.value }
            };
            let priced = row.iter().zip(&contract.minutes).zip(&prices.shifts).map(price);
            self.costs.extend(priced.chain([0.0]));
        }
        self.rests.clear();
        self.rests.resize((days + 1) * states.len(), 0.0);
        for day in (0..days).rev() {
            let (today, later) = self.rests[day * states.len()..].split_at_mut(states.len());
            let costs = &self.costs[day * width..][..width];
            for (rest, state) in today.iter_mut().zip(states) {
                let on = state.steps[1..].iter().map(|step| costs[step.shift] + later[step.to]);
                let on = on.fold(f32::INFINITY, lesser);
                let weekend = if starts_weekend(day, state) { prices.weekend.value } else { 0.0 };
                let may_rest = contract.may_rest(day, state);
                let off = if may_rest { later[state.steps[0].to] } else { f32::INFINITY };
                *rest = lesser(on + weekend, off);
            }
        }
        days * (width + states.iter().map(|state| state.steps.len() + 1).sum::<usize>())
    }

    /// Returns the costs of a day, and the least of the days after it for each state.
    #[inline]
    pub fn of_day(&self, contract: &Contract, day: usize) -> (&[f32], &[f32]) {
        let (width, states) = (contract.off + 1, contract.states.len());
        (&self.costs[day * width..][..width], &self.rests[(day + 1) * states..][..states])
    }

    /// Returns the cost of the cheapest whole line.
    pub fn least(&self, contract: &Contract) -> f32 {
        self.rests[contract.rested]
    }

    /// Returns what the cheapest line uses.
    pub fn cheapest_totals(&self, contract: &Contract, prices: &Multipliers) -> LineTotals {
        let mut state = &contract.states[contract.rested];
        let mut used = LineTotals { minutes: 0, weekends: 0, shifts: vec![0; contract.off + 1] };
        for day in 0..contract.days() {
            let (costs, rests) = self.of_day(contract, day);
            let is_weekend = |shift: usize| shift != contract.off && starts_weekend(day, state);
            let steps = state.steps[usize::from(!contract.may_rest(day, state))..].iter();
            let priced = steps.map(|step| {
                let weekend = if is_weekend(step.shift) { prices.weekend.value } else { 0.0 };
                (costs[step.shift] + weekend + rests[step.to], step)
            });
            let Some((_, step)) = priced.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            used.weekends += u32::from(is_weekend(step.shift));
            used.minutes += contract.minutes[step.shift];
            used.shifts[step.shift] += 1;
            state = &contract.states[step.to];
        }
        used
    }

    /// Moves the prices by what the cheapest line uses.
    pub fn steer(&self, contract: &Contract, prices: &mut Multipliers) {
        let (employee, used) = (&contract.employee, self.cheapest_totals(contract, prices));
        prices.minute.steer(used.minutes, employee.minutes);
        if contract.counts_weekends {
            prices.weekend.steer(used.weekends, (0, employee.most_weekends as u32));
        }
        for &shift in &contract.counted {
            prices.shifts[shift].steer(used.shifts[shift], (0, employee.most_shifts[shift]));
        }
    }
}

/// Returns the lesser value. `f32::min` is slower, since it looks for NaN.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}
