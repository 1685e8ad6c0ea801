//! A domain written in Python: `empty`, `push`, `pull` and `cost`, over states of its own.

use std::sync::Arc;

use pyo3::prelude::*;

use super::callback::Failure;
use crate::search::{self, BestInsertion, Domain, Guide, Nothing, ResourceKind, Task};

pub struct Custom {
    domain: Py<PyAny>,
    failure: Failure,
    empties: Vec<Holder>,
    neighbours: Vec<Vec<Task>>,
}

/// A resource holds the user's state, and each is a kind of its own.
type Holder = search::Holder<Arc<Py<PyAny>>>;

impl Custom {
    /// `domain.push` and `domain.pull` return `None`, or the new state and its cost.
    pub fn new(
        domain: Py<PyAny>,
        empties: Vec<(Py<PyAny>, f64)>,
        neighbours: Vec<Vec<Task>>,
        failure: Failure,
    ) -> Self {
        let holder = |(kind, (state, cost))| {
            let state = Arc::new(state);
            Holder { kind, visits: vec![], cost, room: 0.0, state }
        };
        let empties = empties.into_iter().enumerate().map(holder).collect();
        Self { domain, failure, empties, neighbours }
    }

    /// Moves the holder's state on by a push or a pull, if the domain allows it.
    #[must_use]
    fn apply(&self, method: &str, holder: &mut Holder, task: Task) -> bool {
        let call = |py: Python| {
            let answer =
                self.domain.bind(py).call_method1(method, (holder.state.bind(py), task))?;
            let Some((state, cost)) = answer.extract::<Option<(Py<PyAny>, f64)>>()? else {
                return Ok(false);
            };
            (holder.state, holder.cost) = (Arc::new(state), cost);
            Ok(true)
        };
        self.failure.guard(call) == Some(true)
    }
}

impl Domain for Custom {
    type Resource = Holder;
    type Shared = Nothing;

    fn task_count(&self) -> usize {
        self.neighbours.len()
    }

    fn kinds(&self) -> Vec<ResourceKind> {
        vec![ResourceKind::new(1); self.empties.len()]
    }

    fn empty(&self, kind: usize) -> Holder {
        self.empties[kind].clone()
    }

    fn probe(&self, holder: &Holder, task: Task, best: &mut BestInsertion) {
        let mut trial = holder.clone();
        if self.apply("push", &mut trial, task) {
            best.offer(holder.visits.len(), trial.cost - holder.cost);
        }
    }

    fn push(&self, holder: &mut Holder, task: Task, _position: usize) {
        // Only an exception can undo what `probe` found, and that ends the run.
        let _as_probed = self.apply("push", holder, task);
        holder.visits.push(task);
    }

    /// Pulls what goes and pushes what comes. On failure, the holder stays as it was.
    fn fill(&self, holder: &mut Holder, tasks: &[Task]) -> bool {
        let held = if tasks.is_empty() { &self.empties[holder.kind] } else { &*holder };
        let mut new = Holder { visits: tasks.to_vec(), ..held.clone() };
        let mut going = held.visits.iter().filter(|task| !tasks.contains(task));
        let mut coming = tasks.iter().filter(|task| !held.visits.contains(task));
        let feasible = going.all(|&task| self.apply("pull", &mut new, task))
            && coming.all(|&task| self.apply("push", &mut new, task));
        if feasible {
            *holder = new;
        }
        feasible
    }

    fn guide(&self) -> &impl Guide {
        self
    }

    fn effort(&self) -> u64 {
        6000
    }
}

impl Guide for Custom {
    fn neighbours(&self, task: Task) -> &[Task] {
        &self.neighbours[task as usize]
    }
}
