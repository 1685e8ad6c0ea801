//! The names that formulas can read, written once. The learner and the manual read this table too.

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

/// A part runs from 0 to 1, and an amount has no upper end.
const PART: bool = false;
const AMOUNT: bool = true;

/// Defines `Feature` and `FEATURES` from one list, in which the features stand by subject.
macro_rules! features {
    ($($subject:ident { $($feature:ident $name:literal $is_amount:ident $meaning:literal)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature { $($($feature,)*)* }

        pub static FEATURES: &[FeatureRow] = &[$($(FeatureRow {
            feature: Feature::$feature,
            name: $name,
            subject: Subject::$subject,
            is_amount: $is_amount,
            meaning: $meaning,
        },)*)*];
    };
}

features! {
    Problem {
        Tasks "tasks" AMOUNT "the number of tasks"
        Effort "effort" AMOUNT "the budget's work for each task, in thousands"
        Stops "stops" AMOUNT "the stops that fill a route"
        Windows "windows" PART "the part of the day for which a customer is closed"
        Remoteness "remoteness" PART "how far outside the customers the depot lies"
        FixedShare "fixed_share" PART "the part of the cost that is fixed"
        Fullness "fullness" PART "how near the fleet is to having no room or time"
        OneWay "one_way" PART "whether the way back differs from the way there"
        Types "types" PART "whether the vehicles differ"
        MixedCosts "mixed_costs" PART "whether the vehicles' costs differ"
        Skills "skills" PART "the part of the tasks that some vehicle may not serve"
        Shifts "shifts" PART "whether shifts have a limit, a cost or breaks"
        Prizes "prizes" PART "the part of the tasks that are optional"
        Soft "soft" PART "the part of the tasks that may be late, at a cost"
        Shared "shared" PART "the part of the stops that share an address with many"
        Pairs "pairs" PART "the part of the tasks that are pairs without a hub"
        Reloads "reloads" PART "whether vehicles may reload"
        Rich "rich" PART "whether there is any rule but one capacity and windows"
        Resources "resources" AMOUNT "the resources, frequencies or shifts to choose from"
        Scarcity "scarcity" AMOUNT "what a task's load is worth, in near links"
        Conflicts "conflicts" AMOUNT "the others that a task can interfere with"
        Spread "spread" AMOUNT "the greatest weight of interference over the least"
        Days "days" AMOUNT "the days of a roster"
    }
    Run {
        Elapsed "elapsed" PART "the part of the budget that is spent"
        Stalled "stalled" PART "the part of the budget spent since the last best plan"
        Accepted "accepted" PART "the part of the latest steps that changed the cost"
        LeftOut "left_out" AMOUNT "the number of required tasks that are left out"
        Crowded "crowded" PART "whether five or more tasks are out for want of room"
    }
    Task {
        Tight "tight" PART "how narrow the task's window is"
        Demand "demand" PART "how large the task is"
        Far "far" PART "how far the task is from a depot"
        Opens "opens" PART "how late the task's window opens"
        Closes "closes" PART "how late the task's window closes"
        Detour "detour" AMOUNT "the task's detour, in near links"
        Trouble "trouble" PART "how hard the task has lately been to place"
        Noise "noise" PART "a random number"
    }
    Order {
        Later "later" AMOUNT "the way to its best partners among the orders to come"
        Peers "peers" AMOUNT "the way to its best partners that could wait too"
        Due "due" AMOUNT "the way to its best partners that must go now"
        Joining "joining" AMOUNT "what it adds to the routes that must go anyway"
        Alone "alone" AMOUNT "the cost of a route for it alone"
        Futures "futures" AMOUNT "the number of futures that FORESEE has planned"
        Foreseen "foreseen" AMOUNT "what it adds to later routes in the futures"
        Leaves "leaves" PART "the part of the futures in which it leaves now"
        Bulk "bulk" PART "the part of a vehicle that it fills"
        Dwell "dwell" AMOUNT "the time that its stop takes, in waves"
        Early "early" AMOUNT "how early a vehicle sent now would be, in waves"
        Slack "slack" AMOUNT "the time to spare if it goes next, in waves"
        Margin "margin" AMOUNT "the time to spare at its last chance, in waves"
        Chances "chances" AMOUNT "the number of later waves that could take it"
        WavesLeft "waves_left" AMOUNT "the number of waves still to come"
        Urgency "urgency" PART "the part of the open orders that must go now"
        Coming "coming" AMOUNT "the orders expected next, for each that could wait"
        History "history" PART "whether past days give the forecast"
    }
}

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

    /// Gives 0 to each feature of the problem that has no value.
    pub fn completed(mut self) -> Self {
        for row in FEATURES.iter().filter(|row| row.subject == Subject::Problem) {
            self.0[row.feature as usize].get_or_insert(0.0);
        }
        self
    }
}

impl FromIterator<(Feature, f64)> for Features {
    fn from_iter<I: IntoIterator<Item = (Feature, f64)>>(values: I) -> Self {
        values.into_iter().fold(Self::default(), |all, (feature, value)| all.with(feature, value))
    }
}
