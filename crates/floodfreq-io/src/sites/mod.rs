//! From rows of values to sites.

mod arrays;
mod builder;
mod data;
mod description;
mod finish;
mod quantity;
mod regulated;
mod years;

pub(crate) use self::builder::{Entry, Remark, Sites};
pub use self::data::{Bound, SiteData, SpecialPeak};
pub(crate) use self::description::Description;
pub(crate) use self::quantity::{Label, Quantity};
pub(crate) use self::regulated::ALTERED;
