//! Against 60-digit arithmetic (scripts/formula_fixtures.py) and published tables.

use volcube::{BetaRegression, Formula, OptionBatch, Quoting, Sabr, SabrFit, SmileQuotes, VolType};

use crate::markets::settings;

const SHIFT: f64 = 0.02;

fn rows<const N: usize>(text: &str) -> impl Iterator<Item = [f64; N]> {
    text.lines().skip(1).map(|line| line.split(',').map(|x| x.parse().unwrap()).collect::<Vec<_>>().try_into().unwrap())
}

#[test]
fn prices_and_implied_vols_are_exact_out_to_8_deviations() {
    for row @ [lognormal, side, forward, strike, expiry, vol, price] in
        rows(include_str!("../fixtures/option-prices.csv"))
    {
        let quoting = if lognormal == 1.0 { Quoting::Lognormal { shift: SHIFT } } else { Quoting::Normal };
        let (side, forward, strike, expiry) = ([side as i32], [forward], [strike], [expiry]);
        let options = OptionBatch::new(quoting, &side, &forward, &strike, &expiry).unwrap();
        let (mut priced, mut implied) = ([0.0], [0.0]);
        options.prices(&[vol], &mut priced).unwrap();
        options.implied_vols(&[price], &mut implied).unwrap();
        assert!((priced[0] / price - 1.0).abs() < 5e-14 && (implied[0] / vol - 1.0).abs() < 3e-15, "{row:?}");
    }
}

#[test]
fn sabr_vols_are_exact_in_every_corner() {
    for row @ [obloj, lognormal, alpha, beta, rho, nu, forward, expiry, strike, vol] in
        rows(include_str!("../fixtures/sabr-vols.csv"))
    {
        let formula = if obloj == 1.0 { Formula::Obloj } else { Formula::Hagan };
        let vol_type = if lognormal == 1.0 { VolType::Lognormal } else { VolType::Normal };
        let mut out = [0.0];
        Sabr { alpha, beta, rho, nu, shift: SHIFT }
            .vols(formula, vol_type, forward, expiry, &[strike], &mut out)
            .unwrap();
        assert!((out[0] / vol - 1.0).abs() < 1e-14, "{row:?}");
    }
}

fn fit(quoting: Quoting, forward: f64, expiry: f64, strikes: &[f64], vols: &[f64], keys: &[(&str, &str)]) -> SabrFit {
    SmileQuotes::new(quoting, forward, expiry, strikes, vols).fit(&settings(keys)).unwrap()
}

const EUR_2010_FORWARD: f64 = 0.03571;
const EUR_2010_VOLS: [f64; 7] = [0.3215, 0.2480, 0.2222, 0.2040, 0.1923, 0.1867, 0.1887];

fn eur_2010_strikes() -> [f64; 7] {
    [-0.02, -0.01, -0.005, 0.0, 0.005, 0.01, 0.02].map(|offset| EUR_2010_FORWARD + offset)
}

/// The EUR 10Y10Y smile of 1 December 2010, with the fits printed in a thesis on SABR and CMS (tables 5.1 to 5.5).
#[test]
fn published_fits_are_reproduced() {
    for (beta, atm, expected, squared_error) in [
        ("1", "free", [0.20226, -0.47301, 0.46442], 8.45e-7),
        ("0.75", "free", [0.08415, -0.37657, 0.40719], 1.64e-6),
        ("0.5", "free", [0.03574, -0.24862, 0.35950], 1.22e-5),
        ("0.25", "free", [0.01543, -0.08500, 0.32063], 3.38e-5),
        ("0.5", "exact", [0.03564, -0.24699, 0.36139], 1.25e-5),
        ("1", "exact", [0.20238, -0.47340, 0.46418], 8.55e-7),
    ] {
        let keys = [("sabr.formula", "hagan"), ("sabr.beta", beta), ("sabr.atm", atm)];
        let SabrFit { sabr, rmse, .. } =
            fit(Quoting::BLACK, EUR_2010_FORWARD, 10.0, &eur_2010_strikes(), &EUR_2010_VOLS, &keys);
        let worst =
            [sabr.alpha, sabr.rho, sabr.nu].iter().zip(expected).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert!(worst < if atm == "free" { 1e-5 } else { 1e-4 }, "{beta} {atm}: {sabr:?}");
        assert!((7.0 * rmse * rmse / squared_error - 1.0).abs() < 0.01, "{beta} {atm}: {rmse}");
    }
}

/// Skantzos and Garston's 1Y into 1Y smile, which has no quote at the money.
#[test]
fn a_smile_with_no_atm_quote_is_fitted_freely() {
    let strikes = [-1.0, -0.5, 0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0].map(|x| x / 1e2);
    let vols = [26.58, 20.90, 25.78, 35.92, 45.91, 55.48, 64.68, 73.59, 82.26, 90.73, 99.03, 115.18].map(|x| x / 1e4);
    let found = fit(Quoting::Normal, -0.0027, 1.0, &strikes, &vols, &[]);
    assert!(found.sabr.shift == 0.03 && (found.rmse - 0.11e-4).abs() < 0.005e-4, "{found:?}");
}

#[test]
fn fit_options_do_what_they_say() {
    let strikes = eur_2010_strikes();
    let with = |keys: &[(&str, &str)]| fit(Quoting::BLACK, EUR_2010_FORWARD, 10.0, &strikes, &EUR_2010_VOLS, keys);
    let quotes = SmileQuotes::new(Quoting::BLACK, EUR_2010_FORWARD, 10.0, &strikes, &EUR_2010_VOLS);
    let weighted = quotes.with_weights(&[0.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0]);
    let inner = fit(Quoting::BLACK, EUR_2010_FORWARD, 10.0, &strikes[1..6], &EUR_2010_VOLS[1..6], &[]);
    assert_eq!(with(&[("sabr.min_offset", "-100bp"), ("sabr.max_strike", "5%")]), inner);
    assert_eq!(weighted.fit(&settings(&[])).unwrap(), inner);
    assert_eq!(weighted.fit(&settings(&[("sabr.weights", "equal")])).unwrap(), with(&[]));
    assert_eq!(with(&[("sabr.rho", "-0.1")]).sabr.rho, -0.1);
    assert_eq!(with(&[("sabr.beta", "5Yx*:0.25, 15Yx*:0.75")]), with(&[]));
    assert!((with(&[("sabr.alpha", "0.04")]).sabr.alpha - 0.04).abs() < 1e-16);
    let best = with(&[("sabr.beta", "fit")]);
    assert!((0..=20).all(|i| best.rmse <= with(&[("sabr.beta", &(f64::from(i) / 20.0).to_string())]).rmse));
    // Another shift changes the model, and the error is still in the quotes' units.
    let shifted = with(&[("sabr.shift", "0.001")]);
    assert!(shifted.sabr.shift == 0.001 && (shifted.rmse / with(&[]).rmse - 1.0).abs() < 0.5, "{shifted:?}");
}

#[test]
fn beta_is_regressed_on_a_history() {
    let found =
        BetaRegression::new(VolType::Lognormal, 0.0, &[0.03571, 0.04597, 0.03947], &[0.2040, 0.1611, 0.1770]).unwrap();
    assert!((found.slope + 0.9087).abs() < 5e-5 && (found.beta - 0.0913).abs() < 5e-5, "{found:?}");
    assert!((found.standard_error - 0.2181).abs() < 5e-5 && (found.p_value - 0.15).abs() < 5e-3, "{found:?}");
    let forwards = [-0.01, 0.0, 0.01, 0.03];
    let exact =
        BetaRegression::new(VolType::Normal, 0.02, &forwards, &forwards.map(|f| 0.03 * (f + 0.02).powf(0.4))).unwrap();
    assert!((exact.beta - 0.4).abs() < 1e-13 && exact.p_value < 1e-20, "{exact:?}");
    let refusal = |forwards: &[f64]| {
        BetaRegression::new(VolType::Normal, 0.0, forwards, &vec![0.01; forwards.len()]).unwrap_err().to_string()
    };
    assert!(
        refusal(&forwards).starts_with("forward[0]")
            && refusal(&[0.01; 3]).contains("same")
            && refusal(&[0.01]).contains('3')
    );
}
