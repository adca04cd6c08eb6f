//! The files that are searched, made from one genome and one seed.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use proxima_engine::input::{Document, Format};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::log;
use crate::process::Search;

const COPIES: usize = 20;
const READ_LENGTH: usize = 50;

pub struct Inputs {
    directory: PathBuf,
    bases: Vec<u8>,
    /// The genome alone.
    pub genome: PathBuf,
    /// Twenty records: the genome, and copies with 2% of their bases substituted.
    pub copies: PathBuf,
    /// The same bases as one record.
    pub joined: PathBuf,
    /// The same bases cut into short records.
    pub reads: PathBuf,
    pub log: PathBuf,
}

/// The letters of all the records of a file.
pub fn bases(path: &Path) -> Result<Vec<u8>> {
    Ok(Document::open(path, Format::Auto)?
        .records()
        .flat_map(|record| record.letters().to_string().into_bytes())
        .collect())
}

fn write_fasta<'a>(path: PathBuf, width: usize, records: impl IntoIterator<Item = &'a [u8]>) -> Result<PathBuf> {
    // Small writes would leave the file in small pages of the cache, which every tool reads at half the speed.
    let mut file = BufWriter::with_capacity(8 << 20, File::create(&path)?);
    for (index, record) in records.into_iter().enumerate() {
        writeln!(file, ">r{index}")?;
        record.chunks(width).try_for_each(|line| file.write_all(line).and_then(|()| file.write_all(b"\n")))?;
    }
    // Otherwise the system writes the file out while searches are being timed.
    file.into_inner()?.sync_all()?;
    Ok(path)
}

impl Inputs {
    pub fn make(genome: &Path, directory: PathBuf) -> Result<Self> {
        let mut bases = bases(genome)?;
        bases.retain(|base| b"ACGT".contains(base));
        ensure!(bases.len() >= 1_000_000, "{} has fewer than a million bases", genome.display());
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut all = bases.repeat(COPIES);
        for _ in 0..(all.len() - bases.len()) / 50 {
            let at = rng.random_range(bases.len()..all.len());
            let old = b"ACGT".partition_point(|&base| base < bases[at % bases.len()]);
            all[at] = b"ACGT"[(old + rng.random_range(1..4)) % 4];
        }
        let log = directory.join("service.log");
        fs::write(&log, log::generate(&mut rng, 100_000_000))?;
        File::open(&log)?.sync_all()?;
        Ok(Self {
            genome: write_fasta(directory.join("genome.fa"), 80, [&bases[..]])?,
            copies: write_fasta(directory.join("copies.fa"), 80, all.chunks(bases.len()))?,
            joined: write_fasta(directory.join("joined.fa"), 80, [&all[..]])?,
            reads: write_fasta(directory.join("reads.fa"), READ_LENGTH, all.chunks(READ_LENGTH))?,
            log,
            directory,
            bases,
        })
    }

    /// The bases of [`genome`](Self::genome).
    pub fn bases(&self) -> &[u8] {
        &self.bases
    }

    pub fn file(&self, name: &str, content: &[u8]) -> Result<PathBuf> {
        let path = self.directory.join(name);
        fs::write(&path, content)?;
        File::open(&path)?.sync_all()?;
        Ok(path)
    }

    pub fn fasta(&self, name: &str, record: &[u8]) -> Result<PathBuf> {
        write_fasta(self.directory.join(name), 80, [record])
    }

    /// A folder with a file for each record, named `0.fa`, `1.fa` and so on.
    pub fn folder<'a>(&self, name: &str, records: impl Iterator<Item = &'a [u8]>) -> Result<PathBuf> {
        let folder = self.directory.join(name);
        fs::create_dir_all(&folder)?;
        for (index, record) in records.enumerate() {
            fs::write(folder.join(format!("{index}.fa")), [b">r\n", record, b"\n"].concat())?;
        }
        Ok(folder)
    }

    /// Ten of `file` end to end. A file of one long record stays one record.
    pub fn tenfold(&self, file: &Path) -> Result<PathBuf> {
        let (bytes, path) = (fs::read(file)?, self.directory.join("tenfold"));
        let header = if file == self.joined { bytes.iter().take_while(|&&byte| byte != b'\n').count() + 1 } else { 0 };
        let mut out = File::create(&path)?;
        out.write_all(&bytes[..header])?;
        (0..10).try_for_each(|_| out.write_all(&bytes[header..]))?;
        out.sync_all()?;
        Ok(path)
    }

    /// A search for `count` patterns of `m` bases, cut from the genome.
    pub fn cut(&self, metric: &'static str, count: usize, (m, k): (usize, usize), text: &Path) -> Result<Search> {
        let step = (self.bases.len() - m) / (count + 1);
        let patterns: Vec<_> = (1..=count).map(|i| &self.bases[i * step..][..m]).collect();
        self.search(metric, &patterns, k, text)
    }

    pub fn search(&self, metric: &'static str, patterns: &[&[u8]], k: usize, text: &Path) -> Result<Search> {
        let (count, m) = (patterns.len(), patterns[0].len());
        let kind = if text == self.log { "log, " } else { "" };
        let pattern_file =
            self.directory.join(format!("{}-{count}x{m}.fa", text.file_stem().unwrap_or_default().display()));
        let many = if count > 1 { format!("{count} patterns, ") } else { String::new() };
        Ok(Search {
            name: format!("{kind}{many}{} ({m}, {k})", if metric == "edit" { "edits" } else { "mismatches" }),
            pattern: String::from_utf8_lossy(patterns[0]).into(),
            pattern_file: write_fasta(pattern_file, m, patterns.iter().copied())?,
            k,
            metric,
            text: text.into(),
        })
    }
}
