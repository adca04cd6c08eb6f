//! Systems of substring equations, and their universal solutions as extended straight-line programs (xSLPs).
//!
//! A solution is universal if two of its letters are equal only where the equations force them to be. Nothing here
//! expands a string, so lengths may reach 10^18.
//!
//! This is Section 4 of the paper (arXiv:2410.06808), which opens by defining equations and universal solutions
//! (`def:substring_equation`). Section 4.3 proves that b equations on n positions are solved in O(b² log⁷ n) time
//! (`prp:solve_substring_equations`), and Section 4.4 extends that to several strings
//! (`cor:solve_substring_equations`). [`Method::Incremental`] is the paper's solver, and [`Method::Batch`] is one that
//! we added.
//!
//! ```
//! use proxima_engine::equations::{Method, System};
//!
//! let system = System::parse("S 13\nS[0..6) = S[7..13)")?;
//! assert_eq!(system.solve(Method::Auto).letters(), 7);
//! # Ok::<(), proxima_engine::equations::ParseError>(())
//! ```

mod auto;
mod batch;
mod grammar;
mod incremental;
mod parse;
mod recompress;
mod show;
mod solution;
mod system;
#[cfg(test)]
mod tests;
mod xslp;

pub use grammar::Rule;
pub use parse::{BadLine, ParseError};
pub use solution::{BlockRun, Solution};
pub use system::{Declaration, Equation, Error, Method, System};
pub use xslp::Run;
pub(crate) use xslp::{Symbol, Xslp};
