#![allow(clippy::unwrap_used, clippy::panic)]

mod courses;
mod questions;
mod rosters;
