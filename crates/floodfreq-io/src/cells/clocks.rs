//! Times of day.

/// In seconds.
pub(super) struct Clock {
    /// From midnight.
    pub(super) local: i64,
    /// Ahead of UTC.
    pub(super) offset: i64,
}

/// The seconds from midnight in UTC of a time of day, with any AM, PM or offset.
#[inline]
pub(crate) fn clock(text: &[u8]) -> Option<i64> {
    with_offset(text).map(|clock| clock.local - clock.offset)
}

#[inline]
pub(super) fn with_offset(mut rest: &[u8]) -> Option<Clock> {
    const HOUR: i64 = 3600;
    let seconds = duration(&mut rest)?;
    let (local, offset) = match rest.trim_ascii_start() {
        b"" | b"Z" | b"UTC" | b"GMT" => (seconds, 0),
        b"AM" | b"am" if seconds < 13 * HOUR => (seconds % (12 * HOUR), 0),
        b"PM" | b"pm" if seconds < 13 * HOUR => (seconds % (12 * HOUR) + 12 * HOUR, 0),
        [sign @ (b'+' | b'-'), text @ ..] => {
            let mut text = text;
            let offset = duration(&mut text).filter(|_| text.is_empty())?;
            (seconds, if *sign == b'+' { offset } else { -offset })
        }
        _ => return None,
    };
    Some(Clock { local, offset })
}

/// The seconds in `Thh:mm` or `Thh:mm:ss`, as most long records write them.
#[inline(always)]
pub(super) fn plain_clock(text: &[u8]) -> Option<i64> {
    let pair = |tens: u8, units: u8, limit| {
        let [tens, units] = [tens, units].map(|digit| i64::from(digit.wrapping_sub(b'0')));
        Some(10 * tens + units).filter(|&number| units < 10 && number < limit)
    };
    let (&[b'T' | b' ', a, b, b':', c, d], rest) = text.split_first_chunk()? else { return None };
    let seconds = match *rest {
        [] => 0,
        [b':', e, f] | [b':', e, f, b'Z'] => pair(e, f, 60)?,
        _ => return None,
    };
    Some(3600 * pair(a, b, 24)? + 60 * pair(c, d, 60)? + seconds)
}

/// The seconds in hh, hhmm, hhmmss, hh:mm or hh:mm:ss, with any fraction rounded.
#[inline]
fn duration(rest: &mut &[u8]) -> Option<i64> {
    let (first, length) = digits(rest)?;
    let mut next = || if skip(rest, b":") { digits(rest).map(|(count, _)| count) } else { Some(0) };
    let (hours, minutes, seconds) = match length {
        ..=2 => (first, next()?, next()?),
        6 => (first / 10_000, first / 100 % 100, first % 100),
        _ => (first / 100, first % 100, next()?),
    };
    let mut total = 3600 * hours + 60 * minutes + seconds;
    if skip(rest, b".") {
        total += i64::from(rest.first()? >= &b'5');
        digits(rest)?;
    }
    (minutes < 60 && seconds < 60 && total <= 86_400).then_some(total)
}

/// A number of up to nine digits, and its length.
#[inline]
pub(super) fn digits(rest: &mut &[u8]) -> Option<(i64, usize)> {
    let mut number = 0;
    let mut length = 0;
    while let (Some(digit @ b'0'..=b'9'), ..9) = (rest.get(length), length) {
        number = 10 * number + i64::from(digit - b'0');
        length += 1;
    }
    *rest = &rest[length..];
    (length > 0).then_some((number, length))
}

#[inline]
pub(super) fn skip(rest: &mut &[u8], any: &[u8]) -> bool {
    rest.first().is_some_and(|byte| any.contains(byte)) && rest.split_off_first().is_some()
}
