//! Where a report goes.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ArgMatches;
use floodfreq::analysis::private::Told;
use floodfreq::analysis::report::{Detail, Drawing, FlowAxis, FrequencyAxis, Report, Style};
use floodfreq::plot::Page;
use floodfreq::{Error, ErrorKind, Result, Warning};
use serde::Serialize;

use crate::arguments::help::choice;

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

    /// Also write a page to hand in: the answer, warnings, record, method, figures and settings
    #[arg(long, global = true, value_name = "FILE.html", help_heading = "Output")]
    report: Option<PathBuf>,

    /// Also draw the results
    #[arg(long, global = true, value_name = "FILE.svg", help_heading = "Output")]
    plot: Option<PathBuf>,

    /// Add the figures that check a fit to --plot: pp, qq, threshold aids, traces and the like
    #[arg(long, global = true, help_heading = "Output")]
    diagnostics: bool,

    /// The title of the figures and the report [default: the site]
    #[arg(long, global = true, value_name = "TEXT", help_heading = "Output")]
    title: Option<String>,

    /// The unit that they name; flows are not converted [default: the file's]
    #[arg(long, global = true, value_name = "TEXT", help_heading = "Output")]
    unit: Option<String>,

    /// Their scale of flows [default: linear; for b17c, log]
    #[arg(long, global = true, value_parser = choice::<FlowAxis>(), help_heading = "Output")]
    flow_axis: Option<FlowAxis>,

    /// Their scale of rarity [default: period; for b17c, percent]
    #[arg(long, global = true, value_parser = choice::<FrequencyAxis>(), help_heading = "Output")]
    frequency_axis: Option<FrequencyAxis>,
}

impl Output {
    /// Makes sure, before any work, that the figure and the page would replace no file that the command uses.
    pub fn check(&self, matches: &ArgMatches) -> Result<()> {
        require(
            self.plot.is_some() || !self.diagnostics,
            "--diagnostics needs --plot; a --report has them anyway",
        )?;
        require(
            self.sites_drawn() > 0 || self.style() == Style::new(),
            "--title, --unit, --flow-axis and --frequency-axis need --plot or --report",
        )?;
        if let Some(plot) = &self.plot {
            check_is_free("plot", plot, matches)?;
            let is_svg =
                plot.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg"));
            require(is_svg, "figures are SVG, so give --plot a name that ends in .svg")?;
        }
        if let Some(page) = &self.report {
            check_is_free("report", page, matches)?;
            let is_html = page.extension().is_some_and(|own| {
                own.eq_ignore_ascii_case("html") || own.eq_ignore_ascii_case("htm")
            });
            require(
                is_html,
                "give --report a name that ends in .html; a browser prints that to PDF",
            )?;
        }
        Ok(())
    }

    fn style(&self) -> Style {
        let mut style = Style::new();
        give!(style {
            with_title: &self.title,
            with_unit: &self.unit,
            with_flow_axis: self.flow_axis,
            with_frequency_axis: self.frequency_axis,
        });
        style
    }

    /// The same, in this format unless the user chose another.
    pub fn usually(&self, format: Format) -> Self {
        Self { format: self.format.or(Some(format)), ..self.clone() }
    }

    /// The number of sites whose curves the report must hold.
    pub fn sites_drawn(&self) -> usize {
        if self.plot.is_some() || self.report.is_some() { Drawing::MOST_SITES } else { 0 }
    }

    /// The results come first, so that a figure that cannot be saved does not lose them.
    pub fn write<S: Serialize, T: Serialize + Sync>(&self, report: Report<S, T>) -> Result<ExitCode>
    where
        Report<S, T>: Told<T>,
    {
        let report = report.with_style(self.style());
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
        let page = self.report.as_ref().map_or(Ok(()), |path| report.save_html(path));
        if let Some(path) = &self.plot {
            save(
                report.figures(if self.diagnostics { Detail::Diagnostics } else { Detail::Main }),
                path,
            )?;
        }
        page?;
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

fn check_is_free(option: &str, output: &Path, matches: &ArgMatches) -> Result<()> {
    let real = output.canonicalize().ok();
    let is_output =
        |path: &Path| path == output || path.canonicalize().is_ok_and(|own| Some(own) == real);
    require(
        !is_output(Path::new("/dev/stdin")) && !names_file(matches, option, &is_output),
        &format!("--{option} would overwrite an input; give it a file of its own"),
    )
}

/// Whether any argument but this one is a path that passes the test.
fn names_file(matches: &ArgMatches, but: &str, test: &impl Fn(&Path) -> bool) -> bool {
    let ids = matches.ids().filter(|id| *id != but);
    let mut paths =
        ids.filter_map(|id| matches.try_get_many::<PathBuf>(id.as_str()).ok().flatten()).flatten();
    paths.any(|path| test(path))
        || matches.subcommand().is_some_and(|(_, inner)| names_file(inner, but, test))
}
