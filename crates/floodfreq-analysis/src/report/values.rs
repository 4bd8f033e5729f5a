use std::borrow::Cow;

use floodfreq_distributions::Continuous;
use serde::{Serialize, Serializer};

/// Values that have names, such as a law's parameters, in a fixed order.
#[derive(Clone, Debug, PartialEq)]
pub struct Values<T = f64>(Vec<(Cow<'static, str>, T)>);

impl<T: Copy> Values<T> {
    /// The value of this name.
    pub fn get(&self, name: &str) -> Option<T> {
        self.iter().find(|&(own, _)| own == name).map(|(_, value)| value)
    }

    /// Each name and its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, T)> {
        self.0.iter().map(|(name, value)| (name.as_ref(), *value))
    }

    pub(crate) fn set(&mut self, name: String, value: T) {
        self.0.retain(|(own, _)| *own != name);
        self.0.push((name.into(), value));
    }
}

impl Values {
    pub(crate) fn of_law(law: &impl Continuous) -> Self {
        law.parameters().into_iter().collect()
    }
}

impl<T> Default for Values<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<N: Into<Cow<'static, str>>, T> FromIterator<(N, T)> for Values<T> {
    fn from_iter<I: IntoIterator<Item = (N, T)>>(values: I) -> Self {
        Self(values.into_iter().map(|(name, value)| (name.into(), value)).collect())
    }
}

impl<T: Serialize> Serialize for Values<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
