//! Past values of the floating index.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use super::{Conventions, plausible};
use crate::error::{Error, Result};
use crate::time::{Date, Tenor};

const MOST_FIXINGS: usize = 1_000_000;

/// The value that an index took on one day. It shows as its subject: `fixing 6M 2020-01-14`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fixing {
    /// The IBOR tenor, or a CMS rate's swap tenor; None for the overnight rate.
    pub index: Option<Tenor>,
    /// The day on which it was fixed.
    pub date: Date,
    /// The rate, as a decimal.
    pub rate: f64,
}

impl Display for Fixing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.index {
            Some(index) => write!(f, "fixing {index} {}", self.date),
            None => write!(f, "fixing {}", self.date),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Fixings {
    pub(super) list: Vec<Fixing>,
    rates: BTreeMap<(Option<Tenor>, Date), f64>,
}

impl Fixing {
    /// Names the index in one way only: under overnight conventions every period compounds the same rate.
    /// A tenor of a year or more is a swap rate's, for CMS.
    pub(super) fn new(conventions: &Conventions, index: Option<Tenor>, date: Date, rate: f64) -> Self {
        let index = if conventions.overnight {
            index.filter(|tenor| tenor.years() >= 1.0)
        } else {
            index.or(Some(conventions.float_tenor))
        };
        Self { index, date, rate }
    }
}

impl Fixings {
    pub(super) fn add(&mut self, fixing: Fixing) -> Result<()> {
        plausible::rate("rate", fixing.rate).map_err(|error| error.within(fixing))?;
        match self.rates.get(&(fixing.index, fixing.date)) {
            Some(&rate) if rate == fixing.rate => return Ok(()),
            Some(rate) => {
                return Err(Error::invalid(fixing, format_args!("is a duplicate: {rate}, then {}", fixing.rate)));
            }
            None if self.list.len() == MOST_FIXINGS => {
                return Err(Error::too_large(fixing, format_args!("the limit is {MOST_FIXINGS} fixings")));
            }
            None => {}
        }
        self.rates.insert((fixing.index, fixing.date), fixing.rate);
        self.list.push(fixing);
        Ok(())
    }

    pub(super) fn find(&self, index: Option<Tenor>, date: Date) -> Option<f64> {
        self.rates.get(&(index, date)).copied()
    }

    pub(super) fn rate(&self, conventions: &Conventions, index: Option<Tenor>, date: Date) -> Result<f64> {
        let wanted = Fixing::new(conventions, index, date, f64::NAN);
        let found = self.find(wanted.index, date);
        found.ok_or_else(|| Error::missing(wanted, "is in the past, and the market does not have it"))
    }
}
