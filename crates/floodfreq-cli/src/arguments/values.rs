//! Arguments whose value has several parts.

use std::ops::RangeInclusive;
use std::str::FromStr;

use floodfreq::prelude::*;

fn number<T: FromStr>(text: &str) -> Result<T, String> {
    text.trim().parse().map_err(|_| format!("{text:?} is not a number of the kind that is needed"))
}

/// `MEAN,SD`.
pub fn mean_and_sd(text: &str) -> Result<(f64, f64), String> {
    let (mean, sd) =
        text.split_once(',').ok_or("give a mean and a standard deviation, such as 0.1,0.2")?;
    Ok((number(mean)?, number(sd)?))
}

/// The same, as a normal prior.
pub fn shape_prior(text: &str) -> Result<ShapePrior, String> {
    let (mean, sd) = mean_and_sd(text)?;
    ShapePrior::normal(mean, sd).map_err(|error| error.to_string())
}

/// `VALUE` or `VALUE,SD`.
pub fn uncertain(text: &str) -> Result<(f64, Option<f64>), String> {
    match text.split_once(',') {
        Some((value, sd)) => Ok((number(value)?, Some(number(sd)?))),
        None => Ok((number(text)?, None)),
    }
}

/// `VALUE` or `LOW..HIGH`.
pub fn range<T: FromStr>(text: &str) -> Result<RangeInclusive<T>, String> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    Ok(number(low)?..=number(high)?)
}

/// `1977` or `1990..1995`.
pub fn years(text: &str) -> Result<RangeInclusive<i32>, String> {
    range(text).map_err(|_| "give a year, or a span such as 1990..1995".to_owned())
}

/// `11..3`, or one month.
pub fn months(text: &str) -> Result<(u8, u8), String> {
    let span = range(text).map_err(|_| "give the first and the last month, such as 11..3")?;
    Ok(span.into_inner())
}

/// `NAME=VALUE`.
pub fn covariate(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("give a name and a value, such as year=2050")?;
    Ok((name.to_owned(), number(value)?))
}

/// `I/N`.
pub fn shard(text: &str) -> Result<(usize, usize), String> {
    let (part, count) =
        text.split_once('/').ok_or("give a part and the number of parts, such as 1/4")?;
    Ok((number(part)?, number(count)?))
}
