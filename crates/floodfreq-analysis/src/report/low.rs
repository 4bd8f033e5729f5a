//! What became of dry years and low floods.

use serde::Serialize;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Low {
    Ordinary,
    /// Low outliers were sought, and there are none.
    NoneFound,
    /// This many zeros have a mass of their own.
    Dry(usize),
    Censored {
        count: usize,
        threshold: f64,
    },
}

/// Low annual maxima, of which a fit knows only that they lay below a flow.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Censored {
    /// How many.
    pub count: usize,
    /// That flow, unless none were found.
    pub threshold: Option<f64>,
}

impl Low {
    /// How many are set apart.
    pub(crate) fn count(self) -> usize {
        match self {
            Self::Ordinary | Self::NoneFound => 0,
            Self::Dry(count) | Self::Censored { count, .. } => count,
        }
    }

    /// The flow below which years are censored.
    pub(crate) fn threshold(self) -> Option<f64> {
        if let Self::Censored { threshold, .. } = self { Some(threshold) } else { None }
    }

    pub(crate) fn dry_years(self) -> Option<usize> {
        if let Self::Dry(count) = self { Some(count) } else { None }
    }

    pub(crate) fn censored(self) -> Option<Censored> {
        let is_sought = matches!(self, Self::NoneFound | Self::Censored { .. });
        is_sought.then(|| Censored { count: self.count(), threshold: self.threshold() })
    }
}
