//! The sample genome and log that the apps open with.

mod log;

pub use log::generated_log;

/// The genome of phage lambda as FASTA: NCBI RefSeq NC_001416.1, 48,502 bases, by way of Bowtie 2's examples.
pub const LAMBDA: &str = include_str!("../lambda.fa");

#[cfg(test)]
mod tests {
    #[test]
    fn lambda_is_the_whole_genome() {
        let bases: String = super::LAMBDA.lines().skip(1).collect();
        assert_eq!(bases.len(), 48_502);
        assert!(bases.bytes().all(|base| b"ACGT".contains(&base)));
    }
}
