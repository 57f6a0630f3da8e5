//! A Mandelbrot and Julia explorer for the terminal.
#![allow(dead_code)]
mod math;
#[cfg(test)]
mod testing;
