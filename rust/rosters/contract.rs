//! One employee's labour rules, as states that a line of work passes through from day to day.

use crate::search::Random;

/// A shift is its minutes, and the shifts that may not be worked on the next day.
pub type Shift = (u32, Vec<usize>);

/// A least number of days on or off does not bind a stretch at either end. Day 0 is a Monday.
#[cfg_attr(feature = "python", derive(pyo3::FromPyObject), pyo3(from_item_all))]
pub struct Employee {
    /// How often each shift may be worked.
    pub most_shifts: Vec<u32>,
    pub minutes: (u32, u32),
    pub days_on: (usize, usize),
    pub least_days_off: usize,
    pub most_weekends: usize,
    pub is_away: Vec<bool>,
    /// For each shift of each day, what working it adds to `idle_cost`.
    pub wishes: Vec<f64>,
    pub idle_cost: f64,
}

/// A step from one day's state to the next.
#[derive(Clone, Copy)]
pub struct Transition {
    /// The shift that is worked, or `Contract::off` for a day off.
    pub shift: usize,
    pub to: usize,
}

pub struct State {
    /// The day off, if there is one, comes first.
    pub steps: Vec<Transition>,
    /// How many days it has been on; 0 if it is off.
    pub days_on: usize,
    /// States that differ only in their shift have the same phase.
    phase: usize,
}

pub struct Contract {
    pub employee: Employee,
    pub states: Vec<State>,
    /// The state before the first day.
    pub rested: usize,
    /// The number that stands for a day off in a step. It is one more than the last shift.
    pub off: usize,
    pub minutes: Vec<u32>,
    /// The shifts that must be counted, because a line could work them too often.
    pub counted: Vec<usize>,
    /// For each shift, what it adds to a number that tells lines of different totals apart.
    marks: Vec<u64>,
    /// Whether a line could work too many weekends, and how many numbers of them are told apart.
    pub counts_weekends: bool,
    weekends: usize,
    phases: usize,
    /// By day, phase and the weekends that are left: the most days that can still be worked.
    most_days: Vec<u16>,
    /// The minutes of its longest shift.
    pub longest: u32,
}

/// Returns whether working on this day, after a day in this state, starts a weekend of work.
#[inline]
pub fn starts_weekend(day: usize, state: &State) -> bool {
    day % 7 == 5 || day % 7 == 6 && state.days_on == 0
}

impl Contract {
    pub fn new(employee: Employee, shifts: &[Shift]) -> Self {
        let minutes: Vec<u32> = shifts.iter().map(|(minutes, _)| *minutes).chain([0]).collect();
        let (days, most_minutes) = (employee.is_away.len(), u64::from(employee.minutes.1));
        let is_possible = |&at: &usize| employee.most_shifts[at] > 0 && employee.days_on.1 > 0;
        let own: Vec<usize> = (0..shifts.len()).filter(is_possible).collect();
        let could_pass = |&&at: &&usize| {
            let one_more = u64::from(employee.most_shifts[at]) + 1;
            one_more <= days as u64 && one_more * u64::from(minutes[at]) <= most_minutes
        };
        let states = states(&employee, shifts, &own);
        let counted: Vec<usize> = own.iter().filter(could_pass).copied().collect();
        let mut rng = Random::new(0);
        let mark = |at: usize| {
            let count = if counted.contains(&at) { rng.bits() } else { 0 };
            count.wrapping_add(u64::from(minutes[at]) << 16)
        };
        let counts_weekends = employee.most_weekends < (days + 1) / 7;
        let mut contract = Self {
            marks: (0..minutes.len()).map(mark).collect(),
            rested: employee.least_days_off.max(1) - 1,
            off: shifts.len(),
            counted,
            counts_weekends,
            weekends: if counts_weekends { employee.most_weekends + 1 } else { 1 },
            phases: states.iter().map(|state| state.phase + 1).max().unwrap_or(1),
            longest: own.iter().map(|&at| minutes[at]).max().unwrap_or(0),
            minutes,
            most_days: vec![],
            states,
            employee,
        };
        contract.most_days = contract.count_most_days();
        contract
    }

    pub fn days(&self) -> usize {
        self.employee.is_away.len()
    }

    /// Returns whether a day off may follow this state on this day, if its steps have one.
    #[inline]
    pub fn may_rest(&self, day: usize, state: &State) -> bool {
        state.days_on == 0 || state.days_on >= self.employee.days_on.0 || state.days_on == day
    }

    /// Returns the steps that may follow a state on this day, after so many weekends of work, and
    /// whether working would count as one more.
    #[inline]
    pub fn steps(&self, day: usize, state: usize, weekends: usize) -> (&[Transition], bool) {
        let state = &self.states[state];
        let is_weekend = self.counts_weekends && starts_weekend(day, state);
        let may_work = !is_weekend || weekends < self.employee.most_weekends;
        let end = if may_work { state.steps.len() } else { 1 };
        (&state.steps[usize::from(!self.may_rest(day, state))..end], is_weekend)
    }

    /// Returns whether a step keeps the totals within reach. The minutes and the weekends are those
    /// after it, and `count` says how often its shift was worked before.
    #[inline]
    pub fn admits(
        &self,
        day: usize,
        step: &Transition,
        minutes: u32,
        weekends: usize,
        count: u32,
    ) -> bool {
        let Employee { minutes: (least, most), most_shifts, .. } = &self.employee;
        let at = ((day + 1) * self.phases + self.states[step.to].phase + 1) * self.weekends;
        minutes <= *most
            && (step.shift == self.off || count < most_shifts[step.shift])
            && minutes + self.longest * u32::from(self.most_days[at - 1 - weekends]) >= *least
    }

    /// Returns the number that stands for a line's totals after one more step.
    #[inline]
    pub fn mark(&self, before: u64, step: &Transition, weekend: u64) -> u64 {
        before.wrapping_add(self.marks[step.shift]).wrapping_add(weekend)
    }

    /// Returns whether a line of shifts and days off keeps every rule.
    pub fn allows(&self, line: &[usize]) -> bool {
        let Employee { most_shifts, minutes, most_weekends, is_away, .. } = &self.employee;
        let (mut state, mut weekends, mut counts) =
            (&self.states[self.rested], 0, vec![0; self.off + 1]);
        for (day, &shift) in line.iter().enumerate() {
            let is_allowed =
                if shift == self.off { self.may_rest(day, state) } else { !is_away[day] };
            let Some(step) = state.steps.iter().find(|step| is_allowed && step.shift == shift)
            else {
                return false;
            };
            weekends += usize::from(shift != self.off && starts_weekend(day, state));
            (state, counts[shift]) = (&self.states[step.to], counts[shift] + 1);
        }
        let worked: u32 = line.iter().map(|&shift| self.minutes[shift]).sum();
        (minutes.0..=minutes.1).contains(&worked)
            && weekends <= *most_weekends
            && counts.iter().zip(most_shifts).all(|(count, most)| count <= most)
    }

    fn count_most_days(&self) -> Vec<u16> {
        let (phases, weekends, counts) = (self.phases, self.weekends, self.counts_weekends);
        let mut most = vec![0u16; (self.days() + 1) * phases * weekends];
        for day in (0..self.days()).rev() {
            let (today, later) = most[day * phases * weekends..].split_at_mut(phases * weekends);
            for state in &self.states {
                let on = state.steps.get(1).filter(|_| !self.employee.is_away[day]);
                for step in state.steps.iter().take(1).chain(on) {
                    let is_on = step.shift != self.off;
                    let used = usize::from(is_on && counts && starts_weekend(day, state));
                    let then = &later[self.states[step.to].phase * weekends..];
                    let now = &mut today[state.phase * weekends..][used..weekends];
                    for (most, then) in now.iter_mut().zip(then) {
                        *most = (*most).max(then + u16::from(is_on));
                    }
                }
            }
        }
        most
    }
}

/// Lists the states: first those of the days off, and then for each day of a stretch, one for each
/// set of shifts that may follow.
fn states(employee: &Employee, shifts: &[Shift], own: &[usize]) -> Vec<State> {
    let (rest, (least, most)) = (employee.least_days_off.max(1), employee.days_on);
    let is_endless = most >= employee.is_away.len();
    let longest = if is_endless { least.max(1) } else { most };
    let mut followers: Vec<Vec<usize>> = vec![];
    let mut classes = vec![0; shifts.len()];
    for &at in own {
        let (_, forbidden) = &shifts[at];
        let next: Vec<_> = own.iter().copied().filter(|it| !forbidden.contains(it)).collect();
        classes[at] = followers.iter().position(|known| *known == next).unwrap_or(followers.len());
        if classes[at] == followers.len() {
            followers.push(next);
        }
    }
    let state = |off_to: usize, days_on: usize, phase: usize, next: &[usize]| {
        let to = |shift: usize| rest + days_on.min(longest - 1) * followers.len() + classes[shift];
        let on = next.iter().map(|&shift| Transition { shift, to: to(shift) });
        let off = Transition { shift: shifts.len(), to: off_to };
        State { steps: [off].into_iter().chain(on).collect(), days_on, phase }
    };
    let off =
        |days: usize| state(days.min(rest - 1), 0, days - 1, if days == rest { own } else { &[] });
    let mut states: Vec<State> = (1..=rest).map(off).collect();
    for days in 1..=longest {
        let goes_on = days < longest || is_endless;
        let on =
            |next: &Vec<usize>| state(0, days, rest + days - 1, if goes_on { next } else { &[] });
        states.extend(followers.iter().map(on));
    }
    states
}
