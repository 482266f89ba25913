//! End-to-end tests: each runs the real binary in a folder of its own.

#![allow(clippy::unwrap_used, clippy::panic)]

mod any_input;
mod comparing;
mod course;
mod decoding;
mod exercise;
mod files;
mod flags;
mod grading;
mod guesses;
mod handouts;
mod lab;
mod language_server;
mod layers;
mod linking;
mod losses;
mod manual;
mod messages;
mod pass2;
mod random_courses;
mod routes;
mod running;
mod s360;
mod sic;
mod tables;
mod terminal;
mod workspace;
