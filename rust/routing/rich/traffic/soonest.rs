//! The soonest of several lines, departure by departure. Of two that are there at the same time,
//! the one with less driving counts as the sooner, where driving counts.

use smallvec::SmallVec;

use super::line::{Corner, Line};
use crate::routing::roads::hair;

/// Replaces the lines by their lower envelope. That is several lines if it has gaps or jumps.
pub fn keep_soonest(lines: &mut SmallVec<[Line; 4]>) {
    let Some(driving_counts) = lines.first().map(|line| line.driving_counts) else { return };
    let corners = lines.iter().flat_map(|line| &line.corners);
    let mut cuts: Vec<f64> = corners.map(|corner| corner.departure).collect();
    cuts.sort_unstable_by(f64::total_cmp);
    cuts.dedup();
    let mut envelope = Envelope { of: lines, driving_counts, lines: SmallVec::new() };
    cuts.windows(2).for_each(|cut| envelope.add_between(cut[0], cut[1]));
    // A line with a single departure lies between no two cuts.
    for point in lines.iter().filter(|line| line.first().departure == line.last().departure) {
        envelope.add_point(point);
    }
    *lines = envelope.lines;
}

struct Envelope<'l> {
    of: &'l [Line],
    driving_counts: bool,
    lines: SmallVec<[Line; 4]>,
}

impl Envelope<'_> {
    /// By how much `new` is better than `old`, at each of their ends. Noise counts as 0.
    fn lead<const N: usize>(&self, new: [Corner; N], old: [Corner; N]) -> [f64; N] {
        let by = |value: fn(&Corner) -> f64| {
            std::array::from_fn(|end| match value(&old[end]) - value(&new[end]) {
                lead if lead.abs() > hair(old[end].time) => lead,
                _ => 0.0,
            })
        };
        let sooner = by(|corner| corner.time);
        if sooner == [0.0; N] && self.driving_counts { by(|corner| corner.driving) } else { sooner }
    }

    /// Adds the envelope between two departures, between which no line has a corner.
    fn add_between(&mut self, from: f64, to: f64) {
        let covering = self.of.iter().filter(|line| covers(line, from) && covers(line, to));
        let mut pieces = covering.map(|line| [line.at(from), line.at(to)]);
        let Some(mut best) = pieces.next() else { return };
        for piece in pieces {
            let [first, last] = self.lead(piece, best);
            let crossing = from + (to - from) * first / (first - last);
            if first * last < 0.0 && from < crossing && crossing < to {
                self.add_between(from, crossing);
                return self.add_between(crossing, to);
            }
            if first + last > 0.0 {
                best = piece;
            }
        }
        self.add_piece(best);
    }

    /// Continues the last line with this piece if they meet, and else starts a new one.
    fn add_piece(&mut self, [from, to]: [Corner; 2]) {
        let meets =
            |end: &Corner| end.departure == from.departure && self.lead([*end], [from]) == [0.0];
        let Some(line) = self.lines.last().filter(|line| meets(line.last())) else {
            let corners = [from, to].into_iter().collect();
            return self.lines.push(Line { corners, driving_counts: self.driving_counts });
        };
        let before = line.corners[line.corners.len() - 2];
        let straight = before.zero(to, |corner| corner.departure - from.departure);
        let (is_straight, last) = (self.lead([straight], [from]) == [0.0], self.lines.len() - 1);
        let corners = &mut self.lines[last].corners;
        corners.truncate(corners.len() - usize::from(is_straight));
        corners.push(Corner { time: to.time.max(corners[corners.len() - 1].time), ..to });
    }

    fn add_point(&mut self, point: &Line) {
        let new = *point.first();
        let rivals = self.lines.iter().filter(|line| covers(line, new.departure));
        if rivals.into_iter().all(|line| self.lead([new], [line.at(new.departure)])[0] > 0.0) {
            self.lines.retain(|line| line.corners.len() > 1 || !covers(line, new.departure));
            self.lines.push(point.clone());
        }
    }
}

fn covers(line: &Line, departure: f64) -> bool {
    (line.first().departure..=line.last().departure).contains(&departure)
}
