//! The workloads in plain Rust: the limit for any engine.

mod arrays;
mod loops;

use std::hint::black_box;

use crate::Result;

pub fn run(name: &str) -> Result<i32> {
    Ok(match name {
        "primes" => loops::primes(black_box(600_000)),
        "mandelbrot" => loops::mandelbrot(black_box(1000)),
        "patrol" => loops::patrol(black_box(20_000_000)),
        "orbit" => loops::orbit(black_box(10_000_000)),
        "quest" => loops::quest(black_box(9_000_000)),
        "digits" => loops::digits(black_box(100_000)),
        "dice" => loops::dice(black_box(5_000_000)),
        "bounce" => loops::bounce(black_box(10_000_000)),
        "sieve" => arrays::sieve(black_box(800)),
        "sort" => arrays::sort(black_box(200)),
        "paths" => arrays::paths(black_box(500)),
        "battle" => arrays::battle(black_box(10_000)),
        _ => return Err(format!("no workload {name}").into()),
    })
}
