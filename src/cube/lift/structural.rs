//! The swap rate as a sum of its forwards with frozen weights, and one correlation between them.

use super::shape::{bounding_shift, sample_strikes};
use super::strips::{Slice, TermSmiles};
use crate::cube::layout::Site;
use crate::market::Curves;
use crate::math::Real;
use crate::models::Quoting;
use crate::models::sabr::Expansion;
use crate::models::smile::SmileView;
use crate::time::Tenor;

/// A caplet is read no lower than this share of its shifted forward; a swap's strike may lie below its whole range.
const LOWEST_STRIKE: f64 = 0.1;

/// The caplets under one swaption.
pub(in crate::cube) struct Basket<'a, R> {
    site: &'a Site<R>,
    /// The swap rate's derivative by each forward, and that forward's smile.
    parts: Vec<(R, SmileView<'a, R>)>,
    same_strike: bool,
}

impl<'a, R: Real> Basket<'a, R> {
    pub(in crate::cube) fn new(
        site: &'a Site<R>,
        slices: &[Slice<R>],
        (curves, index, smiles): (&Curves<R>, Tenor, &'a TermSmiles<R>),
        same_strike: bool,
    ) -> Option<Self> {
        let part = |slice: &Slice<R>| {
            let forward = curves.period_forward(&slice.period, Some(index)).ok()?;
            Some((slice.weight / site.rate.annuity, smiles.at(slice.time, Some(forward))))
        };
        Some(Self { site, parts: slices.iter().map(part).collect::<Option<_>>()?, same_strike })
    }

    /// The swap rate's variance at a strike is `own + correlation * cross`.
    fn variance_terms(&self, strike: R) -> (R, R) {
        let (mut own, mut sum) = (R::from(0.0), R::from(0.0));
        for (weight, smile) in &self.parts {
            let shift = bounding_shift(&smile.expansion.backbone);
            let wanted = if self.same_strike { strike } else { smile.forward() + strike - self.site.rate.forward };
            let term =
                *weight * smile.vol(Quoting::Normal, wanted.floored((smile.forward() + shift) * LOWEST_STRIKE - shift));
            own += term * term;
            sum += term;
        }
        (own, sum * sum - own)
    }

    /// The correlation that gives this ATM vol, which is in the site's quoting. It may exceed 1.
    /// None for a swap of one period.
    pub(in crate::cube) fn correlation(&self, atm_vol: R) -> Option<R> {
        let (own, cross) = self.variance_terms(self.site.rate.forward);
        Some((self.normal(atm_vol).squared() - own) / cross).filter(|x| self.parts.len() > 1 && x.value().is_finite())
    }

    fn normal(&self, atm_vol: R) -> R {
        self.site.convert(self.site.quoting(), Quoting::Normal, self.site.rate.forward, atm_vol)
    }

    pub(super) fn lift(&self) -> Option<Expansion<R>> {
        let site = self.site;
        let correlation = self.correlation(site.atm_vol?)?;
        let point = |strike: R| {
            let (own, cross) = self.variance_terms(strike);
            let vol = site.convert(Quoting::Normal, site.quoting(), strike, (own + correlation * cross).sqrt());
            (strike, vol)
        };
        site.with_vols(site.quoting(), sample_strikes(site.rate.forward, site.bounding_shift()).map(point))
    }
}
