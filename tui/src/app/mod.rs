//! The terminal workbench.

/// Runs the workbench until the user quits.
pub fn run(_: Vec<std::path::PathBuf>, _: proxima_engine::options::QueryArgs) -> anyhow::Result<()> {
    anyhow::bail!("the workbench is not part of this build; to print hits, use `proxima search`")
}
