//! Finding a record by its id without looking through all the ids.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use proxima_engine::input::{Document, Kind, Record};

/// The low bits of a key hold a record's index, and the others a hash of its id.
const INDEX_MASK: u64 = (1 << 36) - 1;

/// Eight bytes for each sequence of a document. Lines need none, since their ids are their numbers.
pub(crate) struct Ids {
    /// Sorted, so that records with one id stand together and in the file's order.
    keys: Vec<u64>,
}

fn hash(id: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(id) & !INDEX_MASK
}

impl Ids {
    pub(crate) fn new(document: &Document) -> Self {
        let mut keys = Vec::new();
        if document.kind() == Kind::Sequence {
            keys.reserve_exact(document.len());
            keys.extend(document.records().map(|record| hash(&record.id()) | record.index() as u64));
            keys.sort_unstable();
        }
        Self { keys }
    }

    /// The first record with this id, in the document that the index was made of.
    pub(crate) fn find<'a>(&self, document: &'a Document, id: &str) -> Option<Record<'a>> {
        if document.kind() != Kind::Sequence {
            return document.find(id);
        }
        let hash = hash(id);
        let from_first = &self.keys[self.keys.partition_point(|&key| key < hash)..];
        let alike = from_first.iter().take_while(|&key| key & !INDEX_MASK == hash);
        alike.filter_map(|key| document.record((key & INDEX_MASK) as usize)).find(|record| record.id() == id)
    }
}

#[cfg(test)]
mod tests {
    use proxima_engine::input::Format;

    use super::*;

    #[test]
    fn the_index_finds_what_a_scan_finds() {
        let fasta: String = (0..900).map(|record| format!(">read{} x\nACGT\n", record * 7 % 400)).collect();
        let document = Document::from_bytes("reads", fasta + ">\nAC\n", Format::Fasta).unwrap();
        let ids = Ids::new(&document);
        for id in (0..420).map(|number| format!("read{number}")).chain(["901".into(), String::new()]) {
            assert_eq!(ids.find(&document, &id).map(|it| it.index()), document.find(&id).map(|it| it.index()), "{id}");
        }
    }
}
