//! Solves systems of substring equations: a small one from text, and one on a string far too long to write out.
//!
//! `cargo run -p proxima-engine --example solve_equations`

use proxima_engine::equations::{Equation, Method, System};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let small = System::parse("S 13\nS[0..4) = S[7..11)\nS[4..6) = S[11..13)")?;
    println!("{small}\n{}", small.solve(Method::Auto));

    // A long enough string with two periods has their greatest common divisor as a period too.
    let n = 1_000_000_000_000_000;
    let mut huge = System::new();
    let string = huge.declare("S", n)?;
    for period in [6_000_000, 10_000_000] {
        huge.equate(Equation { left: (string, 0), right: (string, period), length: n - period })?;
    }
    let solution = huge.solve(Method::Auto);
    println!("{huge}\n{} distinct letters, in a grammar of {} rules", solution.letters(), solution.rules().len());
    Ok(())
}
