//! Which patterns are partners.

use std::collections::BTreeMap;

use super::Error;
use crate::input::Pattern;

/// The endings of names, each before any shorter one that it ends with.
const ENDINGS: [(&str, Role); 12] = [
    ("forward", Role::Forward),
    ("reverse", Role::Reverse),
    ("left", Role::Forward),
    ("right", Role::Reverse),
    ("fwd", Role::Forward),
    ("for", Role::Forward),
    ("rev", Role::Reverse),
    ("fw", Role::Forward),
    ("rv", Role::Reverse),
    ("f", Role::Forward),
    ("l", Role::Forward),
    ("r", Role::Reverse),
];

const SEPARATORS: [char; 5] = ['_', '-', '.', ' ', '/'];

/// Two primers that amplify what lies between them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// The name of their row, or what their names have in common, or else both names.
    pub name: String,
    /// The forward primer's index among the patterns.
    pub forward: usize,
    /// The reverse primer's.
    pub reverse: usize,
}

impl Pair {
    /// The pairs among some patterns, in the order of their first primers. Every pattern must be in one.
    pub(super) fn all(patterns: &[Pattern]) -> Result<Vec<Self>, Error> {
        let mut pairs = in_rows(patterns);
        pairs.extend(by_name(patterns, &unpaired(patterns, &pairs)));
        if pairs.is_empty() && patterns.len() == 2 {
            pairs.push(Self::adjacent(patterns, 0, None));
        }
        let names = Vec::from_iter(unpaired(patterns, &pairs).into_iter().map(|index| patterns[index].name.clone()));
        if !names.is_empty() {
            return Err(Error::Unpaired(names));
        }
        pairs.sort_by_key(|pair| pair.forward.min(pair.reverse));
        Ok(pairs)
    }

    fn new(patterns: &[Pattern], forward: usize, reverse: usize, name: Option<String>) -> Self {
        let both = || format!("{}+{}", patterns[forward].name, patterns[reverse].name);
        Self { name: name.filter(|name| !name.is_empty()).unwrap_or_else(both), forward, reverse }
    }

    /// A pattern and the next. The first is the forward primer, unless both headings or both names say otherwise.
    fn adjacent(patterns: &[Pattern], first: usize, row_name: Option<String>) -> Self {
        let two = [first, first + 1].map(|index| &patterns[index]);
        let names = two.map(|pattern| PrimerName::read(&pattern.name));
        let roles = match two.map(Role::by_heading) {
            headed @ [Some(_), Some(_)] => headed,
            _ => names.each_ref().map(|name| Some(name.as_ref()?.role)),
        };
        let name = row_name.or(match names {
            [Some(one), Some(other)] if one.stem == other.stem && one.role != other.role => Some(one.stem),
            _ => None,
        });
        match roles {
            [Some(Role::Reverse), Some(Role::Forward)] => Self::new(patterns, first + 1, first, name),
            _ => Self::new(patterns, first, first + 1, name),
        }
    }
}

fn unpaired(patterns: &[Pattern], pairs: &[Pair]) -> Vec<usize> {
    let mut is_paired = vec![false; patterns.len()];
    for pair in pairs {
        is_paired[pair.forward] = true;
        is_paired[pair.reverse] = true;
    }
    (0..patterns.len()).filter(|&index| !is_paired[index]).collect()
}

fn in_rows(patterns: &[Pattern]) -> Vec<Pair> {
    let pair = |(first, two): (usize, &[Pattern])| {
        let (row, next) = (two[0].shared_row()?, two[1].shared_row()?);
        let is_whole_row = row.count == 2 && row.line == next.line && row.index < next.index;
        is_whole_row.then(|| Pair::adjacent(patterns, first, row.name.clone()))
    };
    patterns.windows(2).enumerate().filter_map(pair).collect()
}

fn by_name(patterns: &[Pattern], indices: &[usize]) -> Vec<Pair> {
    let mut amplicons: BTreeMap<String, [Vec<usize>; 2]> = BTreeMap::new();
    for &index in indices {
        if let Some(PrimerName { stem, role }) = PrimerName::read(&patterns[index].name) {
            amplicons.entry(stem).or_default()[role as usize].push(index);
        }
    }
    let mut pairs = Vec::new();
    for (stem, [forwards, reverses]) in amplicons {
        let name = (forwards.len() == 1 && reverses.len() == 1).then_some(stem);
        for &forward in &forwards {
            pairs.extend(reverses.iter().map(|&reverse| Pair::new(patterns, forward, reverse, name.clone())));
        }
    }
    pairs
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Forward,
    Reverse,
}

impl Role {
    /// From a word of the column's heading, as in `Reverse primer`.
    fn by_heading(pattern: &Pattern) -> Option<Self> {
        let mut words = pattern.shared_row()?.heading.as_deref()?.split(|letter: char| !letter.is_alphabetic());
        words.find_map(|word| Some(ENDINGS.into_iter().find(|(ending, _)| word.eq_ignore_ascii_case(ending))?.1))
    }
}

/// A name that says which of its pair a primer is.
struct PrimerName {
    /// What it has in common with its partner's.
    stem: String,
    role: Role,
}

impl PrimerName {
    fn read(name: &str) -> Option<Self> {
        let (name, number) = split_number(without_alt(name));
        let (rest, ending, role) =
            ENDINGS.into_iter().find_map(|(ending, role)| Some((strip_ending(name, ending)?, ending, role)))?;
        let stem = rest.trim_end_matches(SEPARATORS);
        // Tiling schemes number the alternatives for one side, but `gene_F2` goes with `gene_R2` alone.
        let is_alternative = matches!(ending, "left" | "right") && number.starts_with('_');
        let stem = match number.trim_start_matches(SEPARATORS) {
            digits if digits.is_empty() || is_alternative => stem.to_owned(),
            digits if stem.is_empty() => digits.to_owned(),
            digits => format!("{stem}_{digits}"),
        };
        Some(Self { stem, role })
    }
}

/// The name without an ending such as `_alt` or `_alt2`.
fn without_alt(name: &str) -> &str {
    strip_ending(split_number(name).0, "_alt").unwrap_or(name)
}

/// Splits off the digits at the end, with the separator before them.
fn split_number(name: &str) -> (&str, &str) {
    let rest = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    if rest == name { (name, "") } else { name.split_at(rest.trim_end_matches(SEPARATORS).len()) }
}

fn strip_ending<'a>(name: &'a str, ending: &str) -> Option<&'a str> {
    let (rest, end) = name.split_at_checked(name.len().checked_sub(ending.len())?)?;
    end.eq_ignore_ascii_case(ending).then_some(rest)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::parse_patterns;

    fn described(patterns: &[Pattern]) -> Result<String, Error> {
        let describe = |Pair { name, forward, reverse }| format!("{name}:{forward}{reverse}");
        Ok(Vec::from_iter(Pair::all(patterns)?.into_iter().map(describe)).join(" "))
    }

    fn named(names: &str) -> Result<String, Error> {
        described(&Vec::from_iter(names.split(' ').map(|name| Pattern::new(name, "ACGT"))))
    }

    #[test]
    fn names_pair_by_their_endings() {
        for (names, pairs) in [
            ("b_R a_F a_R b_F", "b:30 a:12"),
            ("a-fwd a-rev größeF größeR c.For c.Rev", "a:01 größe:23 c:45"),
            ("s_1_LEFT s_1_RIGHT s_2_LEFT_0 s_2_RIGHT_1", "s_1:01 s_2:23"),
            ("g_F1 g_F2 g_R2 g_R1", "g_1:03 g_2:12"),
            ("7_LEFT 7_LEFT_alt1 7_RIGHT", "7_LEFT+7_RIGHT:02 7_LEFT_alt1+7_RIGHT:12"),
            ("one other", "one+other:01"),
            ("primer primer", "primer+primer:01"),
            ("806R 515F", "515F+806R:10"),
            ("R F", "F+R:10"),
        ] {
            assert_eq!(named(names).as_deref(), Ok(pairs));
        }
    }

    #[test]
    fn a_row_of_two_is_a_pair_whatever_the_names() {
        let table = "name,forward,reverse\nx_F,GATTACAGG,TTGCCATGC\nx_R,GGATTACAG,CTTGCCATG\n";
        assert_eq!(described(&parse_patterns("table", table).unwrap()).as_deref(), Ok("x_F:01 x_R:23"));
    }

    #[test]
    fn headings_say_which_primer_of_a_row_is_the_forward_one() {
        for (headings, pair) in
            [("reverse,forward", "x:10"), ("Rev primer,Fwd primer", "x:10"), ("primer 1,primer 2", "x:01")]
        {
            let table = format!("name,{headings}\nx,GATTACAGG,TTGCCATGC\n");
            assert_eq!(described(&parse_patterns("table", &table).unwrap()).as_deref(), Ok(pair), "{headings}");
        }
    }

    #[test]
    fn every_primer_without_a_partner_is_named() {
        let unpaired = |names: &[&str]| Err(Error::Unpaired(names.iter().map(|&name| name.into()).collect()));
        assert_eq!(named("a_F"), unpaired(&["a_F"]));
        assert_eq!(named("a_F a_R b_F c_R probe"), unpaired(&["b_F", "c_R", "probe"]));
    }
}
