//! One machine for every language. It evaluates a program and records each step.
//!
//! The book's equations are in [`rules`]; everything else here serves them.

mod environment;
mod fault;
mod heap;
mod lookup;
mod machine;
mod objects;
mod plan;
mod primitives;
mod record;
mod repetition;
mod room;
mod rules;
mod steps;
mod store;
mod task;
mod value;

pub use environment::{EnvId, Environments};
pub use fault::{Fault, Stop, Type};
pub use heap::{Closure, Heap, Raise};
pub use record::{Record, TopLevel, Watch, record, record_in};
pub use steps::{LARGE_STEP, Moment, StepId, Steps};
pub use store::{Cells, Location, Store, Write};
pub use value::{ClosureId, Kind, ObjectId, Value};

#[cfg(test)]
mod tests;
