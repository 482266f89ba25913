//! Finding a loop that can never end, long before the limit on steps would.
//!
//! What a macro does next depends only on its row and on the variables that steer it. If a jump back finds
//! those just as an earlier one did, the same rounds will follow for ever.

use rustc_hash::{FxHashMap, FxHashSet};
use toolchain_lexer::Names;
use toolchain_source::{Advice, Code, Control, abridge};

use super::Expander;
use super::evaluate::Values;
use super::row::Current;
use crate::Value;
use crate::definition::{Action, Reference, Row, Slot, Variable};
use crate::problem::Problem;

/// Short loops are the usual ones, and are not worth watching.
const JUMPS_BEFORE_WATCHING: u64 = 32;
/// A snapshot is compared with so many later jumps. The next is taken when the count of jumps has doubled.
const JUMPS_WATCHED: u64 = 1024;

/// What steered a call at one of its jumps back.
pub(super) struct Snapshot {
    jump: u64,
    row: usize,
    values: Vec<(Slot, Value)>,
    /// The first row and the round of each `REPT` and `IRP` under way.
    rounds: Vec<(usize, i64)>,
    calls: usize,
    /// How many macros and symbols there were. A new one can change what a row does.
    names: usize,
}

impl Expander<'_> {
    /// Fails if the jump from the current row back to the row `to` has happened before in just this way.
    #[inline]
    pub(super) fn check_progress(&mut self, current: &Current, to: usize) -> Result<(), Problem> {
        let Some(frame) = self.frames.last_mut().filter(|_| to <= current.mec) else { return Ok(()) };
        frame.jumps_back += 1;
        let jump = frame.jumps_back;
        let is_due = jump >= JUMPS_BEFORE_WATCHING && jump.is_power_of_two();
        if is_due || frame.snapshot.is_some() { self.watch(current, to, jump, is_due) } else { Ok(()) }
    }

    #[cold]
    fn watch(&mut self, current: &Current, to: usize, jump: u64, is_due: bool) -> Result<(), Problem> {
        let mut snapshot = self.frames.last_mut().and_then(|frame| frame.snapshot.take());
        if let Some(earlier) = snapshot.as_ref().filter(|earlier| earlier.row == current.mec) {
            self.budget.spend_work(earlier.values.iter().map(|(_, value)| 4 + value.text_length()).sum());
            if self.is_as_in(earlier) {
                if !self.may_be_steered_by_a_call(earlier) {
                    return Err(self.endless_loop(current, to));
                }
                snapshot = None;
            }
        }
        let snapshot = match is_due {
            true => Some(Box::new(self.snapshot(current, jump))),
            false => snapshot.filter(|snapshot| jump - snapshot.jump < JUMPS_WATCHED),
        };
        if let Some(frame) = self.frames.last_mut() {
            frame.snapshot = snapshot;
        }
        Ok(())
    }

    fn snapshot(&mut self, current: &Current, jump: u64) -> Snapshot {
        let slots = steering_slots(&current.definition.rows, self.variables_of(current));
        let values: Vec<_> = slots.into_iter().map(|slot| (slot, self.own_values().load(slot).clone())).collect();
        self.budget.spend_work(current.definition.rows.iter().map(|row| 32 + 8 * row.references.len()).sum());
        self.budget.spend_bytes(values.iter().map(|(_, value)| value.text_length()).sum());
        let (rounds, calls) = (self.rounds().collect(), self.result.calls.len());
        Snapshot { jump, row: current.mec, values, rounds, calls, names: self.name_count() }
    }

    fn is_as_in(&self, earlier: &Snapshot) -> bool {
        earlier.values.iter().all(|(slot, value)| self.own_values().load(*slot) == value)
            && self.rounds().eq(earlier.rounds.iter().copied())
            && self.name_count() == earlier.names
    }

    /// A macro that is called in the loop may change a shared variable later, though it has not yet.
    fn may_be_steered_by_a_call(&self, earlier: &Snapshot) -> bool {
        let shared: FxHashSet<Slot> =
            earlier.values.iter().map(|(slot, _)| *slot).filter(|slot| matches!(slot, Slot::Shared(_))).collect();
        let called: FxHashSet<u32> = self.result.calls[earlier.calls..].iter().map(|call| call.definition).collect();
        let mut variables = called.iter().flat_map(|index| self.result.definitions[*index as usize].variables());
        variables.any(|(_, slot)| shared.contains(&slot))
    }

    fn own_values(&self) -> Values<'_> {
        let start = self.frames.last().map_or(0, |frame| frame.values_start);
        Values { locals: &self.values[start..], shared: &self.shared.values }
    }

    fn rounds(&self) -> impl Iterator<Item = (usize, i64)> {
        let start = self.frames.last().map_or(0, |frame| frame.loops_start);
        self.loops[start..].iter().map(|active| (active.start, active.round))
    }

    fn name_count(&self) -> usize {
        self.result.definitions.len() + self.attributes.generated_count()
    }

    fn variables_of<'b>(&'b self, current: &Current<'b>) -> &'b Names<Variable> {
        if current.origin.call.is_some() { &current.definition.variables } else { &self.open_variables }
    }

    fn endless_loop(&self, current: &Current, to: usize) -> Problem {
        const MOST_NAMED: usize = 6;
        let mut tested = Names::default();
        for (name, reference) in
            current.definition.rows[to..=current.mec].iter().filter(is_test).flat_map(Row::references)
        {
            if let Some(slot) = slot_of(reference, self.variables_of(current)) {
                tested.intern(name, || slot);
            }
        }
        let with_value = |(name, slot): (&str, &Slot)| match self.own_values().load(*slot) {
            value if *value == Value::NULL => format!("`{name}` is null"),
            value => format!("`{name}` is {}", abridge(&value.to_string(), 30)),
        };
        let values: Vec<String> = tested.iter().take(MOST_NAMED).map(with_value).collect();
        let (reason, advice) = match values.is_empty() {
            true => ("it tests no variable".to_string(), "give it a condition that a `SET` in the loop makes false"),
            false => (
                format!("it keeps coming back to the same values ({})", values.join(", ")),
                "change a variable of the condition with a `SET` in the loop, and give it its first value above the loop",
            ),
        };
        let help = Advice::naming(", whatever {} allows", [Control::ExpansionLimit])
            .after(&format!("{advice}; it would pass {}", self.budget.step_limit()));
        Problem::new(Code::EndlessExpansion, 0..0, format!("this loop never ends: {reason}")).help(help)
    }
}

fn is_test(row: &&Row) -> bool {
    matches!(row.action, Action::Aif { .. } | Action::JumpUnless { .. } | Action::Rept { .. } | Action::Irp { .. })
}

fn slot_of(reference: Reference, variables: &Names<Variable>) -> Option<Slot> {
    match reference {
        Reference::Parameter(index) => Some(Slot::Local(index as u32)),
        Reference::Variable(index) => Some(variables[index].slot),
        Reference::Sequencing(_) => None,
    }
}

/// The slots that a test reads, those that a `SET` of one of them reads, and so on.
fn steering_slots(rows: &[Row], variables: &Names<Variable>) -> FxHashSet<Slot> {
    let read_by = |row: &Row| row.references().filter_map(|(_, name)| slot_of(name, variables)).collect::<Vec<_>>();
    let mut sources: FxHashMap<Slot, Vec<Slot>> = FxHashMap::default();
    for row in rows {
        if let Action::Set { target, .. } = &row.action {
            sources.entry(target.slot).or_default().extend(read_by(row));
        }
    }
    let (mut found, mut waiting) =
        (FxHashSet::default(), rows.iter().filter(is_test).flat_map(read_by).collect::<Vec<_>>());
    while let Some(slot) = waiting.pop() {
        found.insert(slot);
        waiting.extend(sources.remove(&slot).unwrap_or_default());
    }
    found
}
