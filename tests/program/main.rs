//! The real binary, run as a user would run it.
#![allow(clippy::unwrap_used, reason = "all of this is test code")]

mod commands;
mod files;
mod home;
#[cfg(unix)]
mod pty;
mod refusals;
#[cfg(unix)]
mod ssh;
#[cfg(unix)]
mod terminals;
