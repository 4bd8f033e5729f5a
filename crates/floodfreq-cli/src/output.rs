//! Where a report goes.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ArgMatches;
use floodfreq::analysis::report::{Detail, Drawing, Report};
use floodfreq::plot::Page;
use floodfreq::{Error, ErrorKind, Result, Warning};
use serde::Serialize;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// Aligned text, rounded for reading
    Table,
    /// Everything, at full precision; a number that is not finite is null
    Json,
    /// One row for each site and return period, at full precision
    Csv,
}

#[derive(Clone, clap::Args)]
pub struct Output {
    /// How results are written [default: table; for extract, csv]
    #[arg(long, global = true, value_enum, help_heading = "Output")]
    format: Option<Format>,

    /// Also draw the results
    #[arg(long, global = true, value_name = "FILE.svg", help_heading = "Output")]
    plot: Option<PathBuf>,

    /// Add the figures that check a fit to --plot: pp, qq, threshold aids, traces and the like
    #[arg(long, global = true, help_heading = "Output")]
    diagnostics: bool,
}

impl Output {
    /// Makes sure, before any work, that the figure would replace no file that the command uses.
    pub fn check(&self, matches: &ArgMatches) -> Result<()> {
        let Some(plot) = &self.plot else {
            return require(!self.diagnostics, "--diagnostics needs --plot");
        };
        let real_plot = plot.canonicalize().ok();
        let is_plot = |path: &Path| {
            path == plot || path.canonicalize().is_ok_and(|own| Some(own) == real_plot)
        };
        require(
            !is_plot(Path::new("/dev/stdin")) && !names_file(matches, &is_plot),
            "--plot would overwrite an input; give it a file of its own",
        )?;
        let is_svg = plot.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg"));
        require(is_svg, "figures are SVG, so give --plot a name that ends in .svg")
    }

    /// The same, in this format unless the user chose another.
    pub fn usually(&self, format: Format) -> Self {
        Self { format: self.format.or(Some(format)), ..self.clone() }
    }

    /// The number of sites whose curves the report must hold.
    pub fn sites_drawn(&self) -> usize {
        if self.plot.is_some() { Drawing::MOST_SITES } else { 0 }
    }

    /// The results come first, so that a figure that cannot be saved does not lose them.
    pub fn write<S: Serialize, T: Serialize>(
        &self,
        report: Report<S, T>,
        draw: fn(&Report<S, T>, Detail) -> Drawing,
    ) -> Result<ExitCode> {
        let mut out = io::BufWriter::new(io::stdout().lock());
        let written = match self.format.unwrap_or(Format::Table) {
            Format::Table => out.write_all(report.table().as_bytes()),
            Format::Json => report.write_json(&mut out),
            Format::Csv => report.write_csv(&mut out),
        };
        if let Err(cause) = written.and_then(|()| out.flush())
            && cause.kind() != io::ErrorKind::BrokenPipe
        {
            return Err(Error::new(ErrorKind::Io, format!("cannot write the results: {cause}")));
        }
        warn(&report.all_warnings());
        for (site, error) in report.failures() {
            to_stderr(format_args!("error: {}: {error}", site.escape_debug()));
        }
        if let Some(path) = &self.plot {
            save(
                draw(&report, if self.diagnostics { Detail::Diagnostics } else { Detail::Main }),
                path,
            )?;
        }
        let has_failed = report.failures().next().is_some();
        Ok(ExitCode::from(u8::from(has_failed)))
    }
}

fn save(drawing: Drawing, path: &Path) -> Result<()> {
    warn(&drawing.warnings);
    if drawing.figures.is_empty() {
        to_stderr("warning: there is nothing to draw");
        return Ok(());
    }
    Page::new(drawing.figures).save(path)
}

fn warn(warnings: &[Warning]) {
    warnings.iter().for_each(|warning| to_stderr(format_args!("warning: {warning}")));
}

pub fn to_stderr(line: impl Display) {
    // There is nowhere left to report a failure to.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

fn require(condition: bool, message: &str) -> Result<()> {
    if condition { Ok(()) } else { Err(Error::new(ErrorKind::InvalidOptions, message)) }
}

/// Whether any argument but --plot is a path that passes the test.
fn names_file(matches: &ArgMatches, test: &impl Fn(&Path) -> bool) -> bool {
    let ids = matches.ids().filter(|id| *id != "plot");
    let mut paths =
        ids.filter_map(|id| matches.try_get_many::<PathBuf>(id.as_str()).ok().flatten()).flatten();
    paths.any(|path| test(path))
        || matches.subcommand().is_some_and(|(_, inner)| names_file(inner, test))
}
