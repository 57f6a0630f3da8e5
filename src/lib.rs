//! A Mandelbrot and Julia explorer for the terminal.
#![allow(dead_code)]
mod engine;
mod files;
mod math;
mod picture;
mod terminal;
#[cfg(test)]
mod testing;
