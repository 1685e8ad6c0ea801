//! Means that one stray stop cannot upset.

/// Beyond so many times what nine in ten values stay below, a value is astray.
const ASTRAY: f64 = 10.0;

/// The most that a value which is not astray can be.
pub fn limit(values: &[f64]) -> f64 {
    let mut values: Vec<f64> = values.iter().copied().filter(|value| value.is_finite()).collect();
    let Some(last) = values.len().checked_sub(1) else { return f64::MAX };
    let usual = *values.select_nth_unstable_by(last * 9 / 10, f64::total_cmp).1;
    if usual > 0.0 { (ASTRAY * usual).min(f64::MAX) } else { f64::MAX }
}

/// Returns the mean of the values that are finite and not astray, or 0 if there are none.
pub fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.collect();
    let limit = limit(&values);
    finite_mean(values.into_iter().filter(|&value| value <= limit))
}

/// Returns the mean of the values that are finite, or 0 if there are none.
pub fn finite_mean(values: impl Iterator<Item = f64>) -> f64 {
    let finite = values.filter(|value| value.is_finite());
    let (sum, count) = finite.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / f64::max(count, 1.0)
}
