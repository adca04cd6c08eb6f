//! Needles that the planner cannot tell apart, so that a plan for a million takes as long as one for a few.

use fearless_simd::Level;
use rustc_hash::FxHashMap;

use super::piece::Piece;
use super::{Needle, sliced, spaced};

/// The length of text that a plan is made for.
pub(super) const PLANNED: f64 = 3e7;

/// The kernels' cost is taken on a text of this length. Their streams overlap, so a long piece costs more on less.
const GENOME: usize = 4 << 20;

#[derive(Clone, Debug)]
pub(super) struct Cohort {
    pub m: usize,
    pub k: usize,
    pub is_literal: bool,
    /// See [`Needle::chance`].
    pub chance: f64,
    /// How many bases a letter stands for, as a geometric mean.
    pub spread: f64,
    /// The length of the piece that the kernels would look for at first.
    pub rows: usize,
    /// What that would cost for a letter of text and one needle.
    kernel_cost: f64,
    /// Indices of needles.
    pub members: Vec<usize>,
}

impl Cohort {
    /// `ks` has each needle's threshold.
    pub(super) fn all(level: Level, needles: &[Needle], ks: &[usize]) -> Vec<Self> {
        let (mut cohorts, mut known) = (Vec::<Self>::new(), FxHashMap::default());
        for (index, (needle, &k)) in needles.iter().zip(ks).enumerate() {
            let (m, is_literal, chance, bits) = (needle.len(), needle.is_literal(), needle.chance(), ambiguity(needle));
            let cohort = *known.entry((m, k, is_literal, chance.to_bits(), bits)).or_insert_with(|| {
                let rows = Piece::new(needle, k, &mut Vec::new()).rows(k);
                let kernel_cost = sliced::cost(level, needle.metric, rows, k, GENOME) / GENOME as f64;
                let spread = (bits as f64 / m as f64).exp2();
                cohorts.push(Self { m, k, is_literal, chance, spread, rows, kernel_cost, members: Vec::new() });
                cohorts.len() - 1
            });
            cohorts[cohort].members.push(index);
        }
        cohorts
    }

    /// What the kernels would cost for a letter of text and all the members.
    pub(super) fn kernel_cost(&self) -> f64 {
        self.kernel_cost * self.members.len() as f64
    }

    /// Moves the members that pass a test, if there are any, to a new cohort.
    pub(super) fn split_off(&mut self, mut leaves: impl FnMut(usize) -> bool) -> Option<Self> {
        let members = Vec::from_iter(self.members.extract_if(.., |&mut member| leaves(member)));
        (!members.is_empty()).then_some(Self { members, ..*self })
    }
}

/// The logarithm of the number of strings of bases that a needle stands for, rounded up.
fn ambiguity(needle: &Needle) -> usize {
    let choices = |letter| spaced::accepted(needle.relation, letter).count_ones();
    let ambiguous = || needle.letters().iter().map(choices).filter(|&choices| choices > 1);
    if needle.is_literal() {
        0
    } else {
        ambiguous().map(|choices| f64::from(choices).log2()).sum::<f64>().ceil() as usize
    }
}

/// What seeds of some design would do for some cohorts. Costs are for a letter of text.
pub(super) struct Offer<D> {
    pub design: D,
    /// Indices of cohorts.
    pub cohorts: Vec<usize>,
    /// What the kernels would cost for them.
    pub saved: f64,
    pub cost: f64,
}

impl<D> Offer<D> {
    pub(super) fn new(design: D, cost: f64) -> Self {
        Self { design, cohorts: Vec::new(), saved: 0.0, cost }
    }

    pub(super) fn take(&mut self, index: usize, cohort: &Cohort, cost: f64) {
        self.cohorts.push(index);
        self.saved += cohort.kernel_cost();
        self.cost += cost;
    }

    /// Takes its cohorts out of those for which it was made.
    pub(super) fn remove_from(&self, cohorts: &mut Vec<Cohort>) -> Vec<Cohort> {
        let mut is_taken = vec![false; cohorts.len()];
        self.cohorts.iter().for_each(|&index| is_taken[index] = true);
        let mut is_taken = is_taken.into_iter();
        cohorts.extract_if(.., |_| is_taken.next() == Some(true)).collect()
    }

    /// Whether it pays, and saves more for what it costs than the other offer. Going by the difference would instead
    /// let a few short needles drag all the others down to their own poor seeds.
    pub(super) fn beats<E>(&self, other: &Option<Offer<E>>) -> bool {
        self.saved / self.cost > other.as_ref().map_or(1.0, |other| other.saved / other.cost)
    }
}
