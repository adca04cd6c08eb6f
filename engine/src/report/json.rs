//! JSON lines. They are put together by hand, because a search can print millions.

use std::fmt::Write;

use super::table::push_cigar;
use super::text::{is_plain, is_unsafe, push_number};
use super::writer::Label;
use crate::alignment::Alignment;
use crate::search::{Hit, Query, Summary};

/// A JSON string. Beyond what JSON asks for, it escapes everything that a terminal would act on.
pub(super) fn string(out: &mut String, text: &str) {
    out.push('"');
    if is_plain(text, b"\"\\") {
        out.push_str(text);
    } else {
        text.chars().for_each(|letter| escaped(out, letter));
    }
    out.push('"');
}

fn escaped(out: &mut String, letter: char) {
    match letter {
        '"' | '\\' => out.extend(['\\', letter]),
        _ if is_unsafe(letter) => _ = write!(out, "\\u{:04x}", u32::from(letter)),
        _ => out.push(letter),
    }
}

/// JSON from a library, with the further escapes that [`string`] makes. Its line ends are outside its strings.
pub(crate) fn escape_json(json: &str) -> String {
    let mut out = String::with_capacity(json.len());
    for letter in json.chars() {
        if is_unsafe(letter) && letter != '\n' { escaped(&mut out, letter) } else { out.push(letter) }
    }
    out
}

#[inline]
fn letter(out: &mut String, key: &str, letter: Option<char>) {
    out.push_str(key);
    let Some(letter) = letter else { return out.push_str("null") };
    out.push('"');
    if letter.is_ascii_alphabetic() {
        out.push(letter)
    } else {
        escaped(out, letter)
    }
    out.push('"');
}

#[inline]
pub(super) fn number(out: &mut String, key: &str, number: usize) {
    out.push_str(key);
    push_number(out, number);
}

/// Starts the object of a hit or a product, as far as its end. The label's name goes under `name_key`.
pub(super) fn open(out: &mut String, kind: &str, name_key: &str, label: &Label<'_>) {
    open_record(out, (kind, name_key), label.file, &label.record);
    name_and_span(out, label.name, label.hit);
}

fn open_record(out: &mut String, (kind, name_key): (&str, &str), file: &str, id: &str) {
    out.extend([r#"{"type":""#, kind, r#"","file":"#]);
    string(out, file);
    out.push_str(r#","record":"#);
    string(out, id);
    out.extend([",\"", name_key, "\":"]);
}

fn name_and_span(out: &mut String, name: &str, hit: Hit) {
    string(out, name);
    letter(out, r#","strand":"#, Some(hit.strand.symbol()));
    number(out, r#","start":"#, hit.start);
    number(out, r#","end":"#, hit.end);
}

/// The distance and the CIGAR.
pub(super) fn score(out: &mut String, distance: usize, alignment: &Alignment) {
    number(out, r#","distance":"#, distance);
    out.push_str(r#","cigar":""#);
    push_cigar(out, alignment);
    out.push('"');
}

pub(super) fn hit(out: &mut String, label: &Label<'_>, alignment: &Alignment) {
    head(out, label.file, &label.record);
    rest(out, label.name, label.hit, alignment);
}

/// What the objects of one record's hits all start with.
pub(super) fn head(out: &mut String, file: &str, id: &str) {
    open_record(out, ("hit", "pattern"), file, id);
}

/// The rest of a hit's object.
pub(super) fn rest(out: &mut String, name: &str, hit: Hit, alignment: &Alignment) {
    name_and_span(out, name, hit);
    score(out, hit.distance, alignment);
    out.push_str(r#","edits":["#);
    for (i, edit) in alignment.edits().iter().enumerate() {
        if i > 0 {
            out.push(',');
        }
        number(out, r#"{"pattern_pos":"#, edit.pattern_pos);
        letter(out, r#","pattern_char":"#, edit.pattern_char);
        number(out, r#","text_pos":"#, edit.text_pos);
        letter(out, r#","text_char":"#, edit.text_char);
        out.push('}');
    }
    out.push_str("]}");
}

pub(super) fn summary(out: &mut String, summary: &Summary, query: &Query) {
    let _ = write!(out, r#"{{"type":"summary","found":{},"#, summary.found);
    end_summary(out, summary, query);
}

/// The fields that are about the search itself.
pub(super) fn end_summary(out: &mut String, summary: &Summary, query: &Query) {
    let Summary { hits, letters, queries, complete, .. } = summary;
    let queries = queries.map_or("null".into(), |queries| queries.to_string());
    let modelled = if summary.modelled { r#""modelled":true,"# } else { "" };
    let (engine, seed) = (query.engine, query.seed);
    let _ = write!(out, r#""hits":{hits},"engine":"{engine}","letters":{letters},"#);
    let _ = writeln!(out, r#""queries":{queries},{modelled}"seed":{seed},"complete":{complete}}}"#);
}
