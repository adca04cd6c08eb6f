//! What the points say together: the exponent of their growth, and where they cross the cost of a rival.

use super::{Axis, Point};

/// Where the queries fall below those of a rival, which is reading or the sampler, and stay there.
///
/// A short search can stop before it has read everything, so the curve may dip below reading at small sizes and come
/// back. Only the last crossing counts. Along k the advantage lies at the small end, so everything is mirrored.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Crossover {
    /// The curves cross between two measured sizes.
    #[non_exhaustive]
    Between {
        /// The smallest measured m or n from which on the queries are fewer, or the largest k up to which they are.
        size: usize,
        /// Where the straight lines to its neighbour cross on log-log axes.
        estimate: f64,
        /// The queries at that crossing.
        queries: f64,
    },
    /// The queries are fewer at every measured size.
    Everywhere,
    /// They are not fewer at the largest m or n, or at the smallest k.
    Nowhere,
}

impl Crossover {
    /// `counts` gives a point's queries and the rival's. `None` without a point.
    pub(super) fn of(points: &[Point], axis: Axis, counts: fn(&Point) -> [u64; 2]) -> Option<Self> {
        let (queries, rival) = (|point: &Point| counts(point)[0], |point: &Point| counts(point)[1]);
        let mut points: Vec<&Point> = points.iter().collect();
        if axis != Axis::K {
            points.reverse();
        }
        let wins = points.iter().take_while(|point| queries(point) < rival(point)).count();
        let (winner, loser) = match (wins.checked_sub(1), points.get(wins)) {
            (None, None) => return None,
            (None, Some(_)) => return Some(Self::Nowhere),
            (Some(_), None) => return Some(Self::Everywhere),
            (Some(last), Some(loser)) => (points[last], loser),
        };
        let margin = |point: &Point| libm::log(queries(point).max(1) as f64 / rival(point) as f64);
        let share = margin(winner) / (margin(winner) - margin(loser));
        let between = |a: f64, b: f64| a * libm::pow(b / a, share);
        Some(Self::Between {
            size: winner.along(axis),
            estimate: between(winner.along(axis) as f64, loser.along(axis) as f64),
            queries: between(rival(winner) as f64, rival(loser) as f64),
        })
    }
}

/// The slope of the least-squares line through positive points on log-log axes, if there are two with different x.
pub(super) fn exponent(points: &[[f64; 2]]) -> Option<f64> {
    let logs: Vec<[f64; 2]> = points.iter().map(|point| point.map(libm::log)).collect();
    let mean = |axis: usize| logs.iter().map(|point| point[axis]).sum::<f64>() / logs.len() as f64;
    let (x, y) = (mean(0), mean(1));
    let variance: f64 = logs.iter().map(|point| (point[0] - x) * (point[0] - x)).sum();
    let covariance: f64 = logs.iter().map(|point| (point[0] - x) * (point[1] - y)).sum();
    (variance > 0.0).then(|| covariance / variance)
}
