//! Sums that should meet a target, such as the load of a resource or the cover of a shift.
//!
//! Their cost has a sharp corner at the target, which hides from a step what a unit is really
//! worth. So while they are steered, steps feel a price with a spring around it instead: an augmented
//! Lagrangian (Hestenes, 1969; Rockafellar, 1973).

#[derive(Clone, Copy)]
pub struct Limit {
    pub target: f64,
    /// The cost of each unit under and over it. An infinite `over` makes it hard.
    pub under: f64,
    pub over: f64,
    /// A first guess at what a unit is worth.
    pub price: f64,
}

/// The usual sizes in a problem, which free the numbers of PRICE from units.
#[derive(Clone, Copy)]
pub struct Scale {
    pub price: f64,
    /// The rise in price for each unit off the target.
    pub stiffness: f64,
    /// The work of trying each task once.
    pub round: u64,
}

/// How far the prices move in one round.
#[derive(Clone, Copy)]
pub struct Steering {
    /// The stiffness, as a multiple of the usual one.
    pub stiffness: f64,
    /// The part of its spring's pull that goes into a price.
    pub pace: f64,
    /// The part of the time for which a hard limit may be exceeded, and the step, in usual prices,
    /// of the penalty that sees to that.
    pub exceeded: f64,
    pub rise: f64,
}

pub struct Limits {
    rows: Vec<Row>,
    pub scale: Scale,
    /// The stiffness and half of its inverse, or `None` unless the limits are steered.
    stiffness: Option<(f64, f64)>,
    cost: f64,
    felt: f64,
    exceeded: usize,
}

#[derive(Clone, Copy)]
struct Row {
    /// The sum less the target.
    level: f64,
    under: f64,
    over: f64,
    price: f64,
    penalty: f64,
    felt: f64,
}

impl Row {
    #[inline]
    fn is_exceeded(&self, level: f64) -> bool {
        self.over == f64::INFINITY && level > 0.0
    }

    #[inline]
    fn cost(&self, level: f64) -> f64 {
        match level {
            ..=0.0 => -level * self.under,
            _ if self.over == f64::INFINITY => 0.0,
            _ => level * self.over,
        }
    }

    #[inline(always)]
    fn felt(&self, level: f64, stiffness: Option<(f64, f64)>) -> f64 {
        let Some((stiffness, give)) = stiffness else { return self.cost(level) };
        // `clamp` and `max` would look for NaN.
        let pull = self.price + stiffness * level;
        let pull = if pull > -self.under { pull } else { -self.under };
        let pull = if pull < self.over { pull } else { self.over };
        let excess = if level > 0.0 { level } else { 0.0 };
        pull * level - (pull - self.price) * (pull - self.price) * give + self.penalty * excess
    }
}

impl Limits {
    /// Makes the limits, with every sum at 0.
    pub fn new(limits: &[Limit], scale: Scale) -> Self {
        let row = |&Limit { target, under, over, price }: &Limit| Row {
            level: -target,
            under,
            over,
            price,
            penalty: 0.0,
            felt: 0.0,
        };
        let rows: Vec<_> = limits.iter().map(row).collect();
        let mut limits = Self { rows, scale, stiffness: None, cost: 0.0, felt: 0.0, exceeded: 0 };
        limits.release();
        limits
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Returns what the prices and springs add to the cost that steps go by.
    #[inline]
    pub fn bias(&self) -> f64 {
        self.felt - self.cost
    }

    #[inline]
    pub fn is_exceeded(&self) -> bool {
        self.exceeded > 0
    }

    /// Returns what adding to a sum would cost a step, with the price and the spring.
    #[inline(always)]
    pub fn quote(&self, at: usize, amount: f64) -> f64 {
        let row = &self.rows[at];
        if self.stiffness.is_none() && row.is_exceeded(row.level + amount) {
            return f64::INFINITY;
        }
        row.felt(row.level + amount, self.stiffness) - row.felt
    }

    #[inline]
    pub fn add(&mut self, at: usize, amount: f64) {
        let row = &mut self.rows[at];
        let (old, new) = (row.level, row.level + amount);
        let felt = row.felt(new, self.stiffness);
        self.cost += row.cost(new) - row.cost(old);
        self.felt += felt - row.felt;
        self.exceeded += usize::from(row.is_exceeded(new));
        self.exceeded -= usize::from(row.is_exceeded(old));
        (row.level, row.felt) = (new, felt);
    }

    pub fn steer(&mut self, Steering { stiffness, pace, exceeded, rise }: Steering) {
        let (stiffness, rise) = (stiffness * self.scale.stiffness, rise * self.scale.price);
        for row in &mut self.rows {
            row.price = (row.price + pace * stiffness * row.level).clamp(-row.under, row.over);
            let too_often = f64::from(u8::from(row.is_exceeded(row.level))) - exceeded;
            row.penalty = (row.penalty + rise * too_often).max(0.0);
        }
        self.feel(Some((stiffness, 0.5 / stiffness)));
    }

    /// Ends the steering. The prices are kept for the next.
    pub fn release(&mut self) {
        self.rows.iter_mut().for_each(|row| row.penalty = 0.0);
        self.feel(None);
    }

    fn feel(&mut self, stiffness: Option<(f64, f64)>) {
        (self.stiffness, self.cost, self.felt) = (stiffness, 0.0, 0.0);
        for row in &mut self.rows {
            row.felt = row.felt(row.level, stiffness);
            self.cost += row.cost(row.level);
            self.felt += row.felt;
        }
    }
}
