//! From the command line to an open window, or to a message that says why there is none.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::bail;
use proxima_workbench::Workbench;
use proxima_workbench::options::{QueryArgs, parse_arguments};

use crate::{App, bars, theme};

/// The desktop workbench for approximate string search in genomes and logs
#[derive(clap::Parser)]
#[command(name = "proxima-gui", version)]
struct Cli {
    /// The files or folders to search; with no arguments, the last work or a demo opens
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Genes and other features to show with the hits, from GFF3, GTF, BED or GenBank; repeat it for more files
    #[arg(long, value_name = "FILE")]
    features: Vec<PathBuf>,
    #[command(flatten)]
    query: QueryArgs,
}

const NO_DISPLAY: &str = "no X11 or Wayland display can be reached, or a library for it is missing (on Debian: \
    libx11-xcb1, libxcursor1, libxi6 and libxkbcommon-x11-0, or libwayland-client0)";
const NO_GL: &str = "OpenGL 2.0 is not available (on Debian: libgl1, libegl1 and libgl1-mesa-dri)";

static WINDOW_OPENED: AtomicBool = AtomicBool::new(false);

/// Runs the program.
pub fn run() -> ExitCode {
    open(parse_arguments()).map_or_else(
        |error| {
            eprintln!("proxima-gui: {error:#}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn open(Cli { files, features, query }: Cli) -> anyhow::Result<()> {
    query.start_threads()?;
    let context = egui::Context::default();
    theme::install(&context);
    let woken = context.clone();
    let mut bench = Workbench::from_args(files, &query, bars::locate, move || woken.request_repaint())?;
    bench.start_with_features(features);
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("proxima")
        .with_icon(theme::icon())
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([860.0, 560.0]);
    // Dithering would put noise into the flat colours of a saved picture.
    let options = eframe::NativeOptions { viewport, dithering: false, ..Default::default() };
    let create = Box::new(|_: &eframe::CreationContext| {
        WINDOW_OPENED.store(true, Relaxed);
        Ok(Box::new(App::new(bench.with_users_memory())) as Box<dyn eframe::App>)
    });

    // The windowing libraries panic when a system library is missing, and that is no bug to report.
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if WINDOW_OPENED.load(Relaxed) {
            report(info);
        }
    }));
    let run = AssertUnwindSafe(|| eframe::run_native_ext("Proxima", options, Some(context), create));
    let (missing, detail) = match panic::catch_unwind(run) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) if WINDOW_OPENED.load(Relaxed) => bail!("the window was lost: {error}"),
        Err(panic) if WINDOW_OPENED.load(Relaxed) => panic::resume_unwind(panic),
        Ok(Err(error @ (eframe::Error::Winit(_) | eframe::Error::WinitEventLoop(_)))) => {
            (NO_DISPLAY, error.to_string())
        }
        Ok(Err(eframe::Error::NoGlutinConfigs(_, cause))) => (NO_GL, cause.to_string()),
        Ok(Err(error)) => (NO_GL, error.to_string()),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            ("a system library for windows, the keyboard or OpenGL is missing", text.unwrap_or("no details").to_owned())
        }
    };
    // winit starts its reasons with a place in its own source.
    let detail = detail.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(&*detail, |it| it.1);
    bail!("cannot open a window: {missing}\n  cause: {detail}\n  `proxima` is the same workbench in a terminal")
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}
