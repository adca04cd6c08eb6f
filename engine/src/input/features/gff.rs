//! GFF3 and GTF: 1-based with both ends. They differ in the ninth cell, which has `key=value;` or `key "value";`.

use std::collections::HashMap;
use std::sync::Arc;

use noodles_gff::feature::record::Strand;

use super::{Direction, Fault, Feature, FeatureFile, is_position, text};

/// The keys that name a feature's gene, and those that name the feature itself, each in order of preference.
const GENE_KEYS: [&str; 2] = ["gene", "gene_name"];
const NAME_KEYS: [&str; 4] = ["Name", "locus_tag", "gene_id", "name"];
const PRODUCT_KEYS: [&str; 2] = ["product", "description"];

/// The search for a feature's gene ends here, even if parents form a loop.
const MOST_ANCESTORS: usize = 8;

pub(super) fn is_shown_by(line: &str) -> bool {
    match line.splitn(9, '\t').collect::<Vec<_>>()[..] {
        _ if line.starts_with('#') => line.starts_with("##gff-version"),
        [_, _, _, start, end, _, "+" | "-" | "." | "?", _, ..] => is_position(start) && is_position(end),
        _ => false,
    }
}

/// The ninth cell, decoded.
#[derive(Default)]
struct Attributes(Vec<(String, String)>);

impl Attributes {
    fn of_gff(record: &noodles_gff::Record) -> Self {
        let attributes = record.attributes();
        let pairs = attributes.iter().map_while(Result::ok).map(|(key, value)| {
            let value = noodles_gff::feature::record::attributes::field::Value::from(value);
            let items: Vec<_> =
                value.iter().flatten().map(|item| String::from_utf8_lossy(&item).into_owned()).collect();
            (text(&key), items.join(",").trim().to_owned())
        });
        Self(pairs.collect())
    }

    fn of_gtf(line: &str) -> Option<Self> {
        let mut parsed = noodles_gtf::Line::default();
        noodles_gtf::io::Reader::new(line.as_bytes()).read_line(&mut parsed).ok()?;
        let record = parsed.as_record()?.ok()?;
        let attributes = record.attributes().ok()?;
        let pairs =
            attributes.iter().flatten().filter_map(|(key, value)| Some((text(key), text(value.iter().next()?))));
        Some(Self(pairs.collect()))
    }

    /// The value of the first of these keys that has one.
    fn get(&self, keys: &[&str]) -> Option<String> {
        let pair = keys.iter().find_map(|key| self.0.iter().find(|(it, value)| it == key && !value.is_empty()));
        pair.map(|(_, value)| value.clone())
    }
}

/// A feature whose name may yet come from a parent further down the file.
struct Draft {
    record: usize,
    feature: Feature,
    gene: Option<String>,
    name: Option<String>,
    id: Option<String>,
    parent: Option<String>,
}

#[derive(Default)]
pub(super) struct Parser {
    drafts: Vec<Draft>,
    /// The latest draft with each id, by record.
    by_id: HashMap<(usize, String), usize>,
}

impl Parser {
    pub(super) fn take(&mut self, line: &str, file: &mut FeatureFile) -> Result<(), Fault> {
        const FEW_CELLS: Fault = "it does not have nine cells with tabs between them";
        const NO_POSITIONS: Fault = "its start and end are not numbers from 1 up";
        // The ninth cell is often left out when it is empty.
        let line = if line.matches('\t').count() == 7 { &format!("{line}\t.") } else { line };
        let mut parsed = noodles_gff::Line::default();
        noodles_gff::io::Reader::new(line.as_bytes()).read_line(&mut parsed).map_err(|_| FEW_CELLS)?;
        let record = parsed.as_record().and_then(Result::ok).ok_or(FEW_CELLS)?;
        let (start, end) = record.start().ok().zip(record.end().ok()).ok_or(NO_POSITIONS)?;
        if end < start {
            return Err("it ends before it starts");
        }
        let direction = match record.strand().map_err(|_| "its strand is not +, -, . or ?")? {
            Strand::Forward => Direction::Forward,
            Strand::Reverse => Direction::Reverse,
            _ => Direction::Unstranded,
        };
        let (kind, part) = (text(&record.ty()), start.get() - 1..end.get());
        let ninth = line.splitn(9, '\t').nth(8).unwrap_or_default().trim_start();
        let (attributes, id) = if ninth.chars().find(|letter| "= ".contains(*letter)) == Some(' ') {
            let attributes = Attributes::of_gtf(line).ok_or("its attributes are not of the form key \"value\";")?;
            let transcript = attributes.get(&["transcript_id"]).map(|id| format!("{kind} {id}"));
            (attributes, transcript.filter(|_| kind == "CDS" || kind == "exon"))
        } else {
            let attributes = Attributes::of_gff(&record);
            let id = attributes.get(&["ID"]);
            (attributes, id)
        };
        let record = file.record(&text(&record.reference_sequence_name()));
        file.records[record].is_circular |= attributes.get(&["Is_circular"]).is_some_and(|value| value == "true");
        if let Some(id) = id {
            // Lines with one id are the parts of one feature.
            let at = self.by_id.entry((record, id)).or_insert(self.drafts.len());
            match self.drafts.get_mut(*at).map(|draft| &mut draft.feature) {
                Some(feature) if feature.kind == kind && feature.direction == direction => {
                    feature.parts.push(part);
                    return Ok(());
                }
                _ => *at = self.drafts.len(),
            }
        }
        let product = attributes.get(&PRODUCT_KEYS).unwrap_or_default();
        self.drafts.push(Draft {
            record,
            feature: Feature { kind, name: String::new(), product, direction, parts: vec![part] },
            gene: attributes.get(&GENE_KEYS),
            // In the first version of GFF, the cell is one word that names the feature.
            name: attributes.get(&NAME_KEYS).or((attributes.0.is_empty() && ninth != ".").then(|| ninth.to_owned())),
            id: attributes.get(&["ID", "transcript_id"]),
            parent: attributes.get(&["Parent"]).and_then(|parents| parents.split(',').next().map(str::to_owned)),
        });
        Ok(())
    }

    fn name_of(&self, draft: &Draft) -> String {
        let parent = |child: &&Draft| Some(&self.drafts[*self.by_id.get(&(child.record, child.parent.clone()?))?]);
        let line: Vec<&Draft> = std::iter::successors(Some(draft), parent).take(MOST_ANCESTORS).collect();
        let of_gene = line.iter().find_map(|it| match it.feature.is_gene() {
            true => it.gene.as_ref().or(it.name.as_ref()).or(it.id.as_ref()),
            false => it.gene.as_ref(),
        });
        let name = of_gene.or_else(|| line.iter().find_map(|it| it.name.as_ref()));
        name.or_else(|| line.iter().find_map(|it| it.id.as_ref()))
            .or(draft.parent.as_ref())
            .cloned()
            .unwrap_or_default()
    }

    pub(super) fn finish(self, file: &mut FeatureFile) {
        let names: Vec<String> = self.drafts.iter().map(|draft| self.name_of(draft)).collect();
        for (Draft { record, mut feature, .. }, name) in self.drafts.into_iter().zip(names) {
            feature.parts.sort_by_key(|part| part.start);
            file.records[record].features.push(Arc::new(Feature { name, ..feature }));
        }
    }
}
