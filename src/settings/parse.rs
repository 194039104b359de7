//! The spellings of a setting's value.

use std::ops::RangeInclusive;

use crate::error::{Error, Result, choose};
use crate::time::Tenor;

pub(crate) const FLAGS: &[(&str, bool)] = &[("true", true), ("false", false), ("1", true), ("0", false)];

/// A finite number, which may end in `%` or `bp`.
pub(super) fn number(text: &str) -> Result<f64> {
    let text = text.trim();
    let with_unit = [("%", 1e2), ("bp", 1e4)].into_iter().find_map(|(unit, per)| Some((text.strip_suffix(unit)?, per)));
    let (digits, per) = with_unit.unwrap_or((text, 1.0));
    let parsed = digits.trim().parse::<f64>().ok().filter(|x| x.is_finite());
    parsed.map(|x| x / per).ok_or_else(|| Error::invalid("value", format_args!("'{text:.60}' is not a number")))
}

/// A number within a range.
pub(super) fn within(text: &str, range: RangeInclusive<f64>) -> Result<f64> {
    let value = number(text)?;
    if !range.contains(&value) {
        return Err(Error::invalid("value", format_args!("{value} must be from {} to {}", range.start(), range.end())));
    }
    Ok(value)
}

/// A whole number within a range.
pub(super) fn count(text: &str, range: RangeInclusive<usize>) -> Result<usize> {
    text.parse().ok().filter(|value| range.contains(value)).ok_or_else(|| {
        Error::invalid(
            "value",
            format_args!("'{text:.60}' is not a whole number from {} to {}", range.start(), range.end()),
        )
    })
}

/// A seed that a C host could pass too.
pub(super) fn seed(text: &str) -> Result<u64> {
    count(text, 0..=i32::MAX as usize).map(|seed| seed as u64)
}

/// A tenor above zero.
pub(super) fn tenor(text: &str) -> Result<Tenor> {
    text.trim().parse::<Tenor>()?.positive("value")
}

/// An expiry and a tenor.
pub(super) fn swaption(text: &str) -> Result<(Tenor, Tenor)> {
    let refusal = || Error::invalid("value", format_args!("'{text:.60}' is not a swaption such as 1Yx9Y"));
    let (expiry, length) = text.split_once(['x', 'X']).ok_or_else(refusal)?;
    Ok((tenor(expiry)?, tenor(length)?))
}

pub(super) fn flag(text: &str) -> Result<bool> {
    choose("value", text, FLAGS)
}

/// None for `word`, and otherwise what `parse` makes of the text.
pub(super) fn unless<T>(word: &str, text: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
    if text.eq_ignore_ascii_case(word) { Ok(None) } else { parse(text).map(Some) }
}
