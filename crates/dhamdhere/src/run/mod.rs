//! Running a program: to its end, or a step at a time.

mod messages;
mod narration;
mod panes;
mod running;
mod stepped;

pub use self::narration::condition_code_name;
pub(crate) use self::running::Running;
pub(crate) use self::stepped::Stepped;
