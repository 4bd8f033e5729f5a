//! Where a report goes.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ArgMatches;
use floodfreq::plot::Page;

use crate::failure::{Failure, require};
use crate::notes::Detail;
use crate::report::{Format, Report, to_stderr};

#[derive(clap::Args)]
pub struct Output {
    /// How results are written
    #[arg(long, global = true, value_enum, default_value_t, help_heading = "Output")]
    format: Format,

    /// Also draw the results
    #[arg(long, global = true, value_name = "FILE.svg", help_heading = "Output")]
    plot: Option<PathBuf>,

    /// Add the figures that check a fit to --plot: pp, qq, threshold aids, traces and the like
    #[arg(long, global = true, help_heading = "Output")]
    diagnostics: bool,
}

impl Output {
    /// What to draw, once it is sure that the figure would replace no file that the command uses.
    pub fn checked(&self, matches: &ArgMatches) -> Result<Detail, Failure> {
        let Some(plot) = &self.plot else {
            return require(!self.diagnostics, "--diagnostics needs --plot")
                .map(|()| Detail::Nothing);
        };
        let same = |path: &Path| {
            path == plot
                || path
                    .canonicalize()
                    .is_ok_and(|own| plot.canonicalize().is_ok_and(|plot| plot == own))
        };
        require(
            !same(Path::new("/dev/stdin")) && !names_file(matches, &same),
            "--plot would overwrite an input; give it a file of its own",
        )?;
        let extension =
            plot.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg"));
        require(extension, "figures are SVG, so give --plot a name that ends in .svg")?;
        Ok(if self.diagnostics { Detail::Diagnostics } else { Detail::Main })
    }

    /// The results come first, so that a figure that cannot be saved does not lose them.
    pub fn write(&self, report: Report) -> Result<ExitCode, Failure> {
        let status = report.print(self.format)?;
        match &self.plot {
            Some(_) if report.figures.is_empty() => to_stderr("warning: there is nothing to draw"),
            Some(path) => Page::new(report.figures).save(path)?,
            None => {}
        }
        Ok(status)
    }
}

/// Whether any argument but --plot is a path that passes the test.
fn names_file(matches: &ArgMatches, test: &impl Fn(&Path) -> bool) -> bool {
    let ids = matches.ids().filter(|id| *id != "plot");
    let mut paths =
        ids.filter_map(|id| matches.try_get_many::<PathBuf>(id.as_str()).ok().flatten()).flatten();
    paths.any(|path| test(path))
        || matches.subcommand().is_some_and(|(_, inner)| names_file(inner, test))
}
