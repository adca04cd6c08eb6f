//! A sweep on log-log axes, ready to be drawn by any means.

use std::ops::Range;

use super::{Crossover, Line, Point, Results};

/// A logarithmic axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LogScale {
    /// One unit is a doubling.
    Binary,
    /// One unit is a factor of ten.
    Decimal,
}

impl LogScale {
    /// Where a value lies on the axis. Zero has no logarithm, so the axis begins at 1.
    pub fn place(self, value: f64) -> f64 {
        match self {
            Self::Binary => libm::log2(value.max(1.0)),
            Self::Decimal => libm::log10(value.max(1.0)),
        }
    }

    /// The value at a whole place as a power, such as `2²⁰` or `10⁶`.
    pub fn label(self, place: u32) -> String {
        const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
        let mut label = String::from(match self {
            Self::Binary => "2",
            Self::Decimal => "10",
        });
        label.extend(place.to_string().bytes().map(|digit| RAISED[usize::from(digit - b'0')]));
        label
    }
}

/// What a chart of a sweep shows. Each point is `[across, upwards]`: the places of a size and of a number of queries.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plot {
    /// Each line with its points, which may be none.
    pub curves: Vec<(Line, Vec<[f64; 2]>)>,
    /// For each finished size, the runs with the fewest and with the most queries.
    pub spreads: Vec<[[f64; 2]; 2]>,
    /// Where the queries cross the cost of reading, if that is between two sizes.
    pub crossover: Option<[f64; 2]>,
}

impl Plot {
    /// The least and the greatest places of the curves, across and upwards. `None` until they have a point.
    pub fn bounds(&self) -> Option<[Range<f64>; 2]> {
        let along = |axis: usize| {
            let places = self.curves.iter().flat_map(|(_, points)| points).map(|point| point[axis]);
            Some(places.clone().reduce(f64::min)?..places.reduce(f64::max)?)
        };
        Some([along(0)?, along(1)?])
    }
}

impl Results {
    /// These lines, with the sizes on the scale `across` and the queries on [`LogScale::Decimal`].
    pub fn plot(&self, lines: &[Line], across: LogScale) -> Plot {
        let place = |[size, queries]: [f64; 2]| [across.place(size), LogScale::Decimal.place(queries)];
        let curve = |&line: &Line| (line, self.series(line).into_iter().map(place).collect());
        let spread = |point: &Point| {
            let size = point.along(self.plan.axis) as f64;
            [point.queries.min, point.queries.max].map(|queries| place([size, queries as f64]))
        };
        let crossover = match self.crossover() {
            Some(Crossover::Between { estimate, queries, .. }) => Some(place([estimate, queries])),
            _ => None,
        };
        Plot { curves: lines.iter().map(curve).collect(), spreads: self.points.iter().map(spread).collect(), crossover }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_lie_at_whole_places() {
        for exponent in 0..19 {
            assert_eq!(LogScale::Decimal.place(10_u64.pow(exponent) as f64), f64::from(exponent));
            assert_eq!(LogScale::Binary.place(2_u64.pow(exponent) as f64), f64::from(exponent));
        }
        assert_eq!(LogScale::Decimal.place(0.0), 0.0);
        assert_eq!([LogScale::Binary.label(20), LogScale::Decimal.label(6)], ["2²⁰", "10⁶"]);
    }
}
