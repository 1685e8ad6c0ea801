//! EJECT: moves a task to a resource that suits it, which may pass one of its own tasks back or on.
//! It needs the ability `Trades`, and judges each such chain in constant time.

use crate::search::state::{Run, probe, seed};
use crate::search::{Domain, Favourite, Shared, Task, Trades};

/// The work of drawing a move, and of judging what one resource pays for it.
const DRAW: u64 = 60;
const TRADE: u64 = 7;

/// A task, and the kind that it goes to.
type Move = (Task, usize);

/// Tries to move so many tasks. `reach` is about how much dearer a resource may be for a task, in
/// near links.
pub fn eject<D: Domain>(run: &mut Run<D>, tries: u32, reach: f64, onward: usize) {
    let Some(trades) = D::Shared::trades(run.domain) else { return };
    for turn in 0..tries {
        if turn % 64 == 63 && run.spent() {
            break;
        }
        run.charge_links(DRAW);
        let task = seed::any_task(run);
        let Some(from) = run.solution.home(task).map(|id| run.solution.kind(id)) else { continue };
        let Some(to) = draw(run, from, trades.favourites(task), reach) else { continue };
        let (cost, ejected, judged) = cheapest_chain(run, trades, task, (from, to), onward);
        run.charge_links(TRADE * judged);
        run.meter.insertions += 1;
        let slack = run.acceptance.draw_slack(&mut run.rng);
        if cost < slack {
            let attempt = run.begin_with(slack);
            let moves = [Some((task, to)), ejected];
            probe::move_all(run, moves.into_iter().flatten());
            run.accept_or_restore(attempt);
        }
    }
}

/// Draws another of a task's favourites than the kind that it is in.
fn draw<D: Domain>(run: &mut Run<D>, from: usize, all: &[Favourite], reach: f64) -> Option<usize> {
    let own = all.iter().position(|it| it.kind == from)?;
    let most = all[own].regret + reach * run.near_link() * run.rng.exponential();
    let others = own + all[own + 1..].iter().take_while(|it| it.regret <= most).count();
    let rank = run.rng.below(others);
    (others > 0).then(|| all[rank + usize::from(rank >= own)].kind)
}

/// Returns the cost of the cheapest chain, the task that it ejects if any, and the number of trades
/// that were judged.
#[inline]
fn cheapest_chain<D: Domain>(
    run: &Run<D>,
    trades: &(impl Trades<D::Shared> + ?Sized),
    task: Task,
    (from, to): (usize, usize),
    onward: usize,
) -> (f64, Option<Move>, u64) {
    let trade = |kind, out, into| trades.trade(&run.solution.shared, kind, out, into);
    let leaving = trade(from, Some(task), None);
    let (mut best, mut judged) = ((leaving + trade(to, None, Some(task)), None), 2);
    for &other in run.solution.first(to).map_or(&[][..], |id| run.solution.visits(id)) {
        let swapped = trade(to, Some(other), Some(task));
        let mut offer = |kind: usize, rest: f64| {
            best =
                if swapped + rest < best.0 { (swapped + rest, Some((other, kind))) } else { best };
            judged += 1;
        };
        offer(from, trade(from, Some(task), Some(other)));
        let favourites = trades.favourites(other).iter().take(onward);
        for next in favourites.filter(|next| next.kind != from && next.kind != to) {
            offer(next.kind, leaving + trade(next.kind, None, Some(other)));
        }
        judged += 1;
    }
    (best.0, best.1, judged)
}
