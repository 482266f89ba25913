//! APTAB and EVTAB exist only while a call is expanded, so an observer keeps a copy of each.

use std::ops::Range;

use toolchain_macros::{Event, Observer, Value};

const MAX_BYTES: usize = 256 << 20;

#[derive(Default)]
pub struct CallLog {
    /// For each call, its arguments and its variables in `values`.
    calls: Vec<[Range<u32>; 2]>,
    values: Vec<Value>,
    bytes: usize,
}

impl CallLog {
    /// Whether it reached its limit of 256 MiB, and so lacks the later calls.
    pub fn is_full(&self) -> bool {
        self.bytes > MAX_BYTES
    }

    /// How many calls it holds.
    pub fn count(&self) -> usize {
        self.calls.len()
    }

    /// The APTAB of a call, which is counted from 0.
    pub fn arguments(&self, call: usize) -> &[Value] {
        self.values(&self.calls[call][0])
    }

    /// The EVTAB of a call as it ended.
    pub fn variables(&self, call: usize) -> &[Value] {
        self.values(&self.calls[call][1])
    }

    fn values(&self, range: &Range<u32>) -> &[Value] {
        &self.values[range.start as usize..range.end as usize]
    }

    fn keep(&mut self, values: &[Value]) -> Range<u32> {
        let size = |value: &Value| size_of::<Value>() + if let Value::Text(text) = value { text.len() } else { 0 };
        self.bytes += values.iter().map(size).sum::<usize>() + size_of::<Range<u32>>();
        self.values.extend_from_slice(values);
        (self.values.len() - values.len()) as u32..self.values.len() as u32
    }
}

impl Observer for CallLog {
    const WANTS_EVENTS: bool = true;

    fn event(&mut self, event: Event) {
        match event {
            _ if self.is_full() => {}
            Event::Called { arguments, .. } => {
                let arguments = self.keep(arguments);
                self.calls.push([arguments, 0..0]);
            }
            Event::Returned { call, variables } => self.calls[call.index()][1] = self.keep(variables),
            _ => {}
        }
    }
}
