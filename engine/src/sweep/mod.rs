//! Measuring the quantum engine's queries as m, k or n grows.
//!
//! A [`Plan`] names the sizes and the inputs. At each size, every seed makes one pattern and one text and runs the
//! pipeline and the paper's baseline on them. Both answers are checked against the letters themselves, outside the
//! device and after the fact: a wrong run is counted, never repaired or left out.
//!
//! ```
//! use proxima_engine::sweep::{Line, Plan, Progress, Sweep};
//!
//! let mut plan = Plan::default();
//! (plan.from, plan.to, plan.seeds) = (Some(1 << 10), Some(1 << 13), 3);
//! let results = Sweep::new(plan)?.run(&Progress::default(), |so_far| eprintln!("{} sizes", so_far.points().len()));
//!
//! assert_eq!(results.series(Line::Reading)[0], [1024.0, 2560.0]);
//! assert!(results.exponent(Line::Queries).is_some());
//! println!("{}", results.findings().join("\n"));
//! # Ok::<(), proxima_engine::sweep::Error>(())
//! ```

mod chart;
mod error;
mod footprint;
mod instance;
mod plan;
mod plot;
mod point;
mod results;
mod run;
#[cfg(test)]
mod tests;
mod trend;
mod trial;
mod write;

pub use error::Error;
pub use plan::{Axis, Family, Plan, Source};
pub use plot::{LogScale, Plot};
pub use point::{Line, Point, Spread};
pub use results::Results;
pub use run::{Progress, Sweep};
pub use trend::Crossover;
pub use write::Format;
