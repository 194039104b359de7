use super::arbitrage::QuoteArbitrage;
use super::*;
use crate::math::Real;
use crate::math::random::Random;
use crate::math::tape::Tape;
use crate::models::sabr::fit::SmileQuote;
use crate::models::sabr::{Backbone, Expansion, Form};
use crate::models::{Formula, Quoting};

pub(super) const OFFSETS: [f64; 9] = [-0.02, -0.01, -0.005, -0.0025, 0.0, 0.0025, 0.005, 0.01, 0.02];

/// Shifted by 3%, from forward, normal ATM vol, beta, rho and nu.
pub(super) fn expansion<R: Real>(normal: bool, expiry: f64, [forward, vol, beta, rho, nu]: [R; 5]) -> Expansion<R> {
    let form = Form { formula: Formula::Obloj, normal };
    let backbone = Backbone { form, forward, expiry: expiry.into(), beta, shift: 0.03.into() };
    backbone.through_atm(if normal { vol } else { vol / (forward + 0.03) }, rho, nu)
}

pub(super) fn random_expansion(random: &mut Random) -> Expansion<f64> {
    let expiry = random.between(-2.5, 3.4).exp();
    let (forward, vol) = (random.between(-0.005, 0.05), random.between(0.002, 0.007));
    let (beta, rho) = (random.between(0.0, 0.9), random.between(-0.7, 0.7));
    let nu = random.between(0.2, 0.8) / expiry.powf(0.35);
    expansion(random.uniform() < 0.5, expiry, [forward, vol, beta, rho, nu])
}

/// The smile's own vols, each moved by a share that `noise` gives.
pub(super) fn quotes_of<R: Real>(smile: &Expansion<R>, mut noise: impl FnMut(usize) -> R) -> Vec<SmileQuote<R>> {
    let quote = |(i, offset): (usize, f64)| {
        let strike = smile.backbone.forward + offset;
        let vol = smile.vol(strike) * if offset == 0.0 { 1.0.into() } else { noise(i) + 1.0 };
        SmileQuote { strike, vol, quoting: smile.quoting(), weight: 1.0 }
    };
    OFFSETS.into_iter().enumerate().map(quote).collect()
}

fn corrected(smile: Expansion<f64>, noise: impl FnMut(usize) -> f64) -> SmileNode<f64> {
    SmileNode::plain(smile).corrected(Correction::through(&smile, &quotes_of(&smile, noise)))
}

#[test]
fn density_and_distribution_are_the_derivatives_of_the_price() {
    let mut random = Random::new(1);
    for case in 0..200 {
        let smile = random_expansion(&mut random);
        let node = if case % 2 == 0 { SmileNode::plain(smile) } else { corrected(smile, |i| 0.01 * (i as f64).sin()) };
        let view = node.view();
        let width = view.time_value(view.forward()) * 2.5;
        let strike = (view.forward() + width * random.between(-3.0, 3.0)).max(-0.02);
        let h = 1e-4 * width;
        let [down, at, up] = [-h, 0.0, h].map(|step| view.price(-1.0, strike + step));
        assert!((view.digital(-1.0, strike) - (up - down) / (2.0 * h)).abs() < 1e-6, "{smile:?}");
        assert!((view.digital(-1.0, strike) + view.digital(1.0, strike) - 1.0).abs() < 1e-14);
        assert!((view.density(strike) - (up + down - 2.0 * at) / (h * h)).abs() * width < 1e-4, "{smile:?}");
    }
}

#[test]
fn the_tails_keep_their_precision() {
    let node = SmileNode::plain(expansion(true, 0.1, [0.02, 0.005, 0.5, 0.2, 0.4]));
    let (view, h) = (node.view(), 1e-7);
    for (sign, strike) in [(1.0, 0.06), (-1.0, -0.01)] {
        let [down, at, up] = [-h, 0.0, h].map(|step| view.time_value(strike + step));
        assert!(at < 1e-30);
        assert!((view.digital(sign, strike) * 2.0 * h / (down - up) - sign).abs() < 1e-6);
        assert!((view.density(strike) * h * h / (up + down - 2.0 * at) - 1.0).abs() < 1e-5);
    }
}

#[test]
fn a_digital_moves_as_its_bumps_do() {
    fn digital<R: Real>(inputs: [R; 5], strike: f64) -> R {
        SmileNode::plain(expansion(true, 5.0, inputs)).view().digital(1.0, strike.into())
    }
    let inputs = [0.02, 0.006, 0.5, -0.3, 0.4];
    for strike in [0.0, 0.02, 0.0201, 0.05] {
        let tape = Tape::default();
        let tracked = inputs.map(|x| tape.input(x));
        let gradient = tape.gradient(digital(tracked, strike));
        for i in 0..5 {
            let moved = |by: f64| digital(std::array::from_fn(|j| inputs[j] * if i == j { by } else { 1.0 }), strike);
            let bump = (moved(1.0 + 1e-6) - moved(1.0 - 1e-6)) / 2e-6;
            assert!((gradient.of(tracked[i]) * inputs[i] - bump).abs() < 1e-8, "{strike} {i}");
        }
    }
}

#[test]
fn negative_density_is_found_where_a_fine_scan_finds_it() {
    let (mut random, mut found) = (Random::new(2), 0);
    for case in 0..400 {
        let smile = random_expansion(&mut random);
        let node = if case % 4 > 0 { SmileNode::plain(smile) } else { corrected(smile, |i| 0.03 * (i % 2) as f64) };
        let (view, ranges) = (node.view(), node.view().negative_density());
        found += ranges.len();
        let width = view.time_value(view.forward()) * 2.5;
        for strike in (-200..200).map(|i| view.forward() + width * f64::from(i) / 40.0).filter(|k| *k > -0.029) {
            if ranges.iter().any(|range| (range.low - strike).abs().min((range.high - strike).abs()) < 0.02 * width) {
                continue;
            }
            let inside = ranges.iter().any(|range| (range.low..=range.high).contains(&strike));
            let density = view.density(strike) * width;
            assert!(density.is_nan() || if inside { density < 2e-3 } else { density > -2e-3 }, "{strike} {smile:?}");
        }
    }
    assert!(found > 30);
}

#[test]
fn arbitrage_among_quotes_is_located_in_any_order() {
    let smile = expansion(true, 2.0, [0.02, 0.006, 0.5, 0.1, 0.4]);
    assert_eq!(quote_arbitrage(0.02, 2.0, &quotes_of(&smile, |_| 0.0)), []);
    let mut quotes = quotes_of(&smile, |i| if i == 5 { 0.15 } else { 0.0 });
    let expected = [QuoteArbitrage::Butterfly([4, 5, 6].map(|i| quotes[i].strike))];
    assert_eq!(quote_arbitrage(0.02, 2.0, &quotes), expected);
    quotes.reverse();
    assert_eq!(quote_arbitrage(0.02, 2.0, &quotes), expected);
    quotes[3].weight = 0.0;
    assert_eq!(quote_arbitrage(0.02, 2.0, &quotes), []);
    quotes[0] = SmileQuote { vol: 0.9, quoting: Quoting::BLACK, ..quotes[0] };
    assert_eq!(quote_arbitrage(0.02, 2.0, &quotes), [QuoteArbitrage::Spread([1, 0].map(|i| quotes[i].strike))]);
}
