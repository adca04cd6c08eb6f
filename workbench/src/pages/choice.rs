//! The terms `pattern=NAME` and `text=LETTERS` of a filter, which choosing a row of a page writes.

use proxima_engine::input::Pattern;

use super::spelling::Spelling;
use crate::findings::{Entry, Findings};
use crate::job::Outcome;

const KEYS: [&str; 2] = ["pattern=", "text="];

/// One pattern's hits, those with one text, or both. The default is every hit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choice {
    /// A name, or `#` and a place in the list.
    pub(super) pattern: Option<String>,
    /// A [`Spelling::label`].
    pub(super) text: Option<String>,
}

impl Choice {
    /// One of these patterns, by its name unless another has the same.
    pub(super) fn of_pattern(patterns: &[Pattern], index: usize) -> Self {
        let name = &patterns[index].name;
        let is_shared = patterns.iter().filter(|other| other.name == *name).nth(1).is_some();
        let name = if is_shared { format!("#{}", index + 1) } else { name.clone() };
        Self { pattern: (patterns.len() > 1).then_some(name), text: None }
    }

    /// The choice in a filter, and the filter's other terms. A value in quotes is read as a JSON string.
    pub(crate) fn take_from(filter: &str) -> Outcome<(Self, Vec<&str>)> {
        let (mut values, mut others, mut rest) = ([None, None], Vec::new(), filter.trim_start());
        while let Some(word) = rest.split_whitespace().next() {
            let mut length = word.len();
            match KEYS.iter().zip(&mut values).find(|(key, _)| word.starts_with(**key)) {
                Some((key, value)) if word[key.len()..].starts_with('"') => {
                    let mut strings = serde_json::Deserializer::from_str(&rest[key.len()..]).into_iter::<String>();
                    let read = strings.next().and_then(Result::ok);
                    *value =
                        Some(read.ok_or_else(|| format!(r#"write {key}"two words", with \" for " and \\ for \"#))?);
                    length = key.len() + strings.byte_offset();
                }
                Some((key, value)) => *value = Some(word[key.len()..].to_owned()),
                None => others.push(word),
            }
            rest = rest[length..].trim_start();
        }
        let [pattern, text] = values;
        Ok((Self { pattern, text }, others))
    }

    /// A filter with this choice in place of its own.
    pub(super) fn put_in(&self, filter: &str) -> Outcome<String> {
        let term = |(key, value): (&str, &Option<String>)| {
            let value = value.as_deref()?;
            let is_bare = !value.is_empty() && !value.contains(|it: char| it.is_whitespace() || it == '"');
            Some(if is_bare { format!("{key}{value}") } else { format!("{key}{}", serde_json::Value::from(value)) })
        };
        let others = Self::take_from(filter)?.1.into_iter().map(str::to_owned);
        let own = KEYS.into_iter().zip([&self.pattern, &self.text]).filter_map(term);
        Ok(Vec::from_iter(others.chain(own)).join(" "))
    }

    /// Tells whether a hit is among the chosen.
    pub(crate) fn test<'a>(&'a self, findings: &'a Findings) -> impl Fn(&Entry) -> bool + 'a {
        let patterns = &findings.searcher.query().patterns;
        let is_chosen = |(number, pattern): (usize, &Pattern)| {
            self.pattern.as_ref().is_none_or(|name| *name == pattern.name || *name == format!("#{number}"))
        };
        let chosen: Vec<bool> = (1..).zip(patterns).map(is_chosen).collect();
        move |entry| {
            let is_spelt = |text: &String| Spelling::new(findings, *entry).is_some_and(|it| it.label() == *text);
            chosen[entry.pattern as usize] && self.text.as_ref().is_none_or(is_spelt)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_value_reads_back_and_the_other_terms_stay() {
        for value in ["v4_F", "two  words", "", "\"", "a\\b", "a\\ b\t\n", "text=\"x\"", "d<3", "größe\u{a0}"] {
            let choice = Choice { pattern: Some(value.to_owned()), text: Some(value.to_owned()) };
            let filter = choice.put_in("d<2 text=\"old one\" + pattern=old").unwrap();
            assert_eq!(Choice::take_from(&filter), Ok((choice, vec!["d<2", "+"])), "{filter}");
        }
        assert!(Choice::take_from("text=\"open").unwrap_err().contains("two words"));
    }
}
