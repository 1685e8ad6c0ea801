//! The names that formulas can read, written once. The learner and the manual read this table too.

/// Indexes `FEATURES`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Tasks,
    Effort,
    Stops,
    Windows,
    Remoteness,
    FixedShare,
    Fullness,
    OneWay,
    Types,
    MixedCosts,
    Skills,
    Shifts,
    Prizes,
    Soft,
    Shared,
    Pairs,
    Reloads,
    Rich,
    Resources,
    Scarcity,
    Conflicts,
    Spread,
    Days,
    Elapsed,
    Stalled,
    Accepted,
    LeftOut,
    Crowded,
    Tight,
    Demand,
    Far,
    Opens,
    Closes,
    Detour,
    Trouble,
    Noise,
    Later,
    Peers,
    Due,
    Joining,
    Alone,
    Futures,
    Foreseen,
    Leaves,
    Bulk,
    Dwell,
    Early,
    Slack,
    Margin,
    Chances,
    WavesLeft,
    Urgency,
    Coming,
    History,
}

/// What a feature describes, and so when it is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The problem and the budget: known before the run.
    Problem,
    Run,
    Task,
    /// An order that could wait for a later wave.
    Order,
}

pub struct FeatureRow {
    pub feature: Feature,
    pub name: &'static str,
    pub subject: Subject,
    /// Whether it is an amount, which has no upper end. The others run from 0 to 1.
    pub is_amount: bool,
    pub meaning: &'static str,
}

impl Feature {
    pub fn row(self) -> &'static FeatureRow {
        &FEATURES[self as usize]
    }
}

const fn part(
    subject: Subject,
    feature: Feature,
    name: &'static str,
    meaning: &'static str,
) -> FeatureRow {
    FeatureRow { feature, name, subject, is_amount: false, meaning }
}

const fn amount(
    subject: Subject,
    feature: Feature,
    name: &'static str,
    meaning: &'static str,
) -> FeatureRow {
    FeatureRow { is_amount: true, ..part(subject, feature, name, meaning) }
}

pub static FEATURES: [FeatureRow; 54] = {
    use Feature::*;
    use Subject::{Order, Problem, Run, Task};
    [
        amount(Problem, Tasks, "tasks", "the number of tasks"),
        amount(Problem, Effort, "effort", "the budget's work for each task, in thousands"),
        amount(Problem, Stops, "stops", "the stops that fill a route"),
        part(Problem, Windows, "windows", "the part of the day for which a customer is closed"),
        part(Problem, Remoteness, "remoteness", "how far outside the customers the depot lies"),
        part(Problem, FixedShare, "fixed_share", "the part of the cost that is fixed"),
        part(Problem, Fullness, "fullness", "how near the fleet is to having no room or time"),
        part(Problem, OneWay, "one_way", "whether the way back differs from the way there"),
        part(Problem, Types, "types", "whether the vehicles differ"),
        part(Problem, MixedCosts, "mixed_costs", "whether the vehicles' costs differ"),
        part(Problem, Skills, "skills", "the part of the tasks that some vehicle may not serve"),
        part(Problem, Shifts, "shifts", "whether shifts have a limit, a cost or breaks"),
        part(Problem, Prizes, "prizes", "the part of the tasks that are optional"),
        part(Problem, Soft, "soft", "the part of the tasks that may be late, at a cost"),
        part(Problem, Shared, "shared", "the part of the stops that share an address with many"),
        part(Problem, Pairs, "pairs", "the part of the tasks that are pairs without a hub"),
        part(Problem, Reloads, "reloads", "whether vehicles may reload"),
        part(Problem, Rich, "rich", "whether there is any rule but one capacity and windows"),
        amount(
            Problem,
            Resources,
            "resources",
            "the resources, frequencies or shifts to choose from",
        ),
        amount(Problem, Scarcity, "scarcity", "what a task's load is worth, in near links"),
        amount(Problem, Conflicts, "conflicts", "the others that a task can interfere with"),
        amount(Problem, Spread, "spread", "the greatest weight of interference over the least"),
        amount(Problem, Days, "days", "the days of a roster"),
        part(Run, Elapsed, "elapsed", "the part of the budget that is spent"),
        part(Run, Stalled, "stalled", "the part of the budget spent since the last best plan"),
        part(Run, Accepted, "accepted", "the part of the latest steps that changed the cost"),
        amount(Run, LeftOut, "left_out", "the number of required tasks that are left out"),
        part(Run, Crowded, "crowded", "whether five or more tasks are out for want of room"),
        part(Task, Tight, "tight", "how narrow the task's window is"),
        part(Task, Demand, "demand", "how large the task is"),
        part(Task, Far, "far", "how far the task is from a depot"),
        part(Task, Opens, "opens", "how late the task's window opens"),
        part(Task, Closes, "closes", "how late the task's window closes"),
        amount(Task, Detour, "detour", "the task's detour, in near links"),
        part(Task, Trouble, "trouble", "how hard the task has lately been to place"),
        part(Task, Noise, "noise", "a random number"),
        amount(Order, Later, "later", "the way to its best partners among the orders to come"),
        amount(Order, Peers, "peers", "the way to its best partners that could wait too"),
        amount(Order, Due, "due", "the way to its best partners that must go now"),
        amount(Order, Joining, "joining", "what it adds to the routes that must go anyway"),
        amount(Order, Alone, "alone", "the cost of a route for it alone"),
        amount(Order, Futures, "futures", "the number of futures that FORESEE has planned"),
        amount(Order, Foreseen, "foreseen", "what it adds to later routes in the futures"),
        part(Order, Leaves, "leaves", "the part of the futures in which it leaves now"),
        part(Order, Bulk, "bulk", "the part of a vehicle that it fills"),
        amount(Order, Dwell, "dwell", "the time that its stop takes, in waves"),
        amount(Order, Early, "early", "how early a vehicle sent now would be, in waves"),
        amount(Order, Slack, "slack", "the time to spare if it goes next, in waves"),
        amount(Order, Margin, "margin", "the time to spare at its last chance, in waves"),
        amount(Order, Chances, "chances", "the number of later waves that could take it"),
        amount(Order, WavesLeft, "waves_left", "the number of waves still to come"),
        part(Order, Urgency, "urgency", "the part of the open orders that must go now"),
        amount(Order, Coming, "coming", "the orders expected next, for each that could wait"),
        part(Order, History, "history", "whether past days give the forecast"),
    ]
};

/// The values of some features. A domain leaves out those that it lacks, and they are then 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Features([Option<f64>; FEATURES.len()]);

impl Default for Features {
    fn default() -> Self {
        Self([None; FEATURES.len()])
    }
}

impl Features {
    pub fn get(&self, feature: Feature) -> Option<f64> {
        self.0[feature as usize]
    }

    pub fn set(&mut self, feature: Feature, value: f64) {
        self.0[feature as usize] = Some(super::formula::bounded(value));
    }

    pub fn with(mut self, feature: Feature, value: f64) -> Self {
        self.set(feature, value);
        self
    }

    /// With 0 for each feature of the problem that has no value.
    pub fn completed(mut self) -> Self {
        for row in FEATURES.iter().filter(|row| row.subject == Subject::Problem) {
            self.0[row.feature as usize].get_or_insert(0.0);
        }
        self
    }
}

impl FromIterator<(Feature, f64)> for Features {
    fn from_iter<I: IntoIterator<Item = (Feature, f64)>>(values: I) -> Self {
        let mut features = Self::default();
        values.into_iter().for_each(|(feature, value)| features.set(feature, value));
        features
    }
}
