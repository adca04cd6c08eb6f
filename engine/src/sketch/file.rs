//! The stored format: a header, a body and a checksum. `docs/sketch.md` specifies it, and a change needs a new version.

use std::io::Read;

use rustc_hash::FxHashMap;

use super::bytes::{Decoder, Encoder, Result, require};
use super::content::{Content, MAX_LENGTH};
use super::{Error, OrientedPattern, Sketch, StoredFile, StoredRecord, StoredSearch, StoredWindow};
use crate::Metric;
use crate::input::Kind;
use crate::search::Strand;

/// The first byte is not text, and the last two show a transfer that has changed line ends.
const MAGIC: &[u8; 12] = b"\x89PROXIMASK\r\n";
pub(super) const VERSION: u32 = 1;
/// The magic, the version and the length of the body.
pub(super) const HEADER: usize = MAGIC.len() + 4 + 8;
pub(super) const CHECKSUM: usize = 4;

fn checksum(bytes: &[u8]) -> [u8; CHECKSUM] {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum().to_le_bytes()
}

/// A whole file around `body`.
pub(super) fn seal(body: &[u8]) -> Vec<u8> {
    let mut bytes = [&MAGIC[..], &VERSION.to_le_bytes(), &(body.len() as u64).to_le_bytes(), body].concat();
    bytes.extend(checksum(&bytes));
    bytes
}

impl Sketch {
    /// The content of a sketch file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (mut out, StoredSearch { metric, circular, all, best, seed, letters, queries, modelled }) =
            (Encoder::default(), self.search);
        let flags = [metric == Metric::Edit, circular, all, best, queries.is_some(), modelled];
        out.number(flags.into_iter().enumerate().map(|(bit, flag)| usize::from(flag) << bit).sum());
        [seed, letters].into_iter().chain(queries).for_each(|number| out.wide(number));
        out.list(&self.patterns, |out, name| out.bytes(name.as_bytes()));
        out.list(&self.files, |out, file| {
            out.bytes(file.name.as_bytes());
            out.number(usize::from(file.kind == Kind::Text));
            out.list(&file.records, encode_record);
        });
        seal(&out.0)
    }

    /// Reads a sketch file, and checks all of it. The memory that this takes is in proportion to the bytes read.
    pub fn read(mut input: impl Read) -> Result<Self> {
        let mut bytes = Vec::new();
        let mut fill =
            |bytes: &mut Vec<u8>, more: u64| input.by_ref().take(more).read_to_end(bytes).map_err(Error::Input);
        fill(&mut bytes, HEADER as u64)?;
        if bytes.is_empty() || bytes.iter().zip(MAGIC).any(|(byte, magic)| byte != magic) {
            return Err(Error::NotASketch);
        }
        let field = |range: std::ops::Range<usize>| {
            let field = bytes.get(range).ok_or(Error::Truncated(bytes.len()))?;
            Ok::<_, Error>(field.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)))
        };
        match field(MAGIC.len()..MAGIC.len() + 4)? as u32 {
            VERSION => {}
            0 => return Err(Error::Damaged("its version is 0")),
            newer => return Err(Error::Newer(newer)),
        }
        let rest = field(MAGIC.len() + 4..HEADER)?.saturating_add(CHECKSUM as u64);
        let read = fill(&mut bytes, rest.saturating_add(1))? as u64;
        if read < rest {
            return Err(Error::Truncated(bytes.len()));
        }
        require(read == rest, "it has bytes after its end")?;
        let (sealed, sum) = bytes.split_at(bytes.len() - CHECKSUM);
        require(checksum(sealed) == sum, "its checksum does not match")?;
        decode(Decoder(&sealed[HEADER..]))
    }
}

fn encode_record(out: &mut Encoder, record: &StoredRecord) {
    out.bytes(record.id.as_bytes());
    out.number(record.length);
    let mut last = 0;
    out.list(
        &record.windows,
        |out, StoredWindow { oriented: OrientedPattern { pattern, strand }, starts, content }| {
            out.number(2 * pattern + usize::from(*strand == Strand::Reverse));
            out.number(starts.start - std::mem::replace(&mut last, starts.start));
            out.number(starts.len());
            out.bytes(content);
        },
    );
}

fn decode(mut input: Decoder<'_>) -> Result<Sketch> {
    let flags = input.number(0b11_1111)?;
    let [edit, circular, all, best, quantum, modelled] = std::array::from_fn(|bit| flags >> bit & 1 == 1);
    let metric = if edit { Metric::Edit } else { Metric::Mismatch };
    let (seed, letters, queries) = (input.wide()?, input.wide()?, quantum.then(|| input.wide()).transpose()?);
    let search = StoredSearch { metric, circular, all, best, seed, letters, queries, modelled };
    let patterns = input.list(Decoder::name)?;
    let files = input.list(|input| {
        let (name, kind) = (input.name()?, [Kind::Sequence, Kind::Text][input.number(1)?]);
        Ok(StoredFile { name, kind, records: input.list(|input| decode_record(input, &search, patterns.len()))? })
    })?;
    input.end()?;
    Ok(Sketch { search, patterns, files })
}

fn decode_record(input: &mut Decoder<'_>, search: &StoredSearch, patterns: usize) -> Result<StoredRecord> {
    let (id, length) = (input.name()?, input.number(MAX_LENGTH)?);
    let wraps = search.circular && length > 0;
    let (mut start, end, mut last_ends) = (0, length + usize::from(!wraps), FxHashMap::default());
    let windows = input.list(|input| {
        let code = input.number(usize::MAX)?;
        let oriented = OrientedPattern { pattern: code / 2, strand: [Strand::Forward, Strand::Reverse][code % 2] };
        require(oriented.pattern < patterns, "a window belongs to no pattern")?;
        start += input.number(end - start)?;
        let starts = start..start + input.number(end - start)?;
        require(last_ends.insert(oriented, starts.end).is_none_or(|last| last <= start), "two windows overlap")?;
        let content = input.bytes()?;
        let n = Content::decode(content, search.metric)?.evidence.n;
        require((1..=n + 1).contains(&starts.len()), "a window's starts lie outside its text")?;
        require(wraps || start + n <= length, "a window runs past the end of its record")?;
        Ok(StoredWindow { oriented, starts, content: content.into() })
    })?;
    Ok(StoredRecord { id, length, windows })
}
