//! The smile models against the expansion, a simulation and closed forms, and on a real cube.

use volcube::{Quoting, Sabr, SabrSimulation, Severity, Side, Smile, SmileModel, StrikeKind};

use crate::markets::eur;

const OFFSETS: [f64; 7] = [-0.02, -0.01, -0.005, 0.0, 0.005, 0.01, 0.02];

fn normal_vols(smile: &Smile, offsets: &[f64]) -> Vec<f64> {
    let mut vols = vec![0.0; offsets.len()];
    smile.vols(Quoting::Normal, StrikeKind::Offset, offsets, &mut vols).unwrap();
    vols
}

/// How far the model's prices are from the simulation's beyond three standard errors, over the ATM price.
fn misses(sabr: &Sabr, model: SmileModel, forward: f64, expiry: f64) -> [f64; 7] {
    let strikes = OFFSETS.map(|offset| forward + offset);
    let [mut simulated, mut error, mut price] = [[0.0; 7]; 3];
    let simulation = SabrSimulation::new(model, 20_000, 100, 7);
    simulation.prices(sabr, forward, expiry, Side::Call, &strikes, &mut simulated, &mut error).unwrap();
    let smile = Smile::from_model(sabr, model, forward, expiry).unwrap();
    smile.prices(Side::Call, StrikeKind::Absolute, &strikes, &mut price).unwrap();
    std::array::from_fn(|i| ((price[i] - simulated[i]).abs() - 3.0 * error[i]).max(0.0) / simulated[3])
}

#[test]
fn the_simulation_prices_normal_and_lognormal_rates() {
    // Without vol of vol the expansion at beta 0 is Bachelier's formula, and the equation at beta 1 is Black's.
    let normal = Sabr { alpha: 0.008, beta: 0.0, rho: 0.5, nu: 0.0, shift: 0.0 };
    assert!(misses(&normal, SmileModel::Expansion, -0.01, 4.0) == [0.0; 7]);
    let (lognormal, model) = (Sabr { alpha: 0.2, beta: 1.0, shift: 0.01, ..normal }, SmileModel::ArbitrageFree);
    assert!(misses(&lognormal, model, 0.03, 4.0) == [0.0; 7]);
    let (smile, mut vols) = (Smile::from_model(&lognormal, model, 0.03, 4.0).unwrap(), [0.0; 7]);
    smile.vols(Quoting::Lognormal { shift: 0.01 }, StrikeKind::Offset, &OFFSETS, &mut vols).unwrap();
    assert!(vols.iter().all(|vol| (vol - 0.2).abs() < 1e-4), "{vols:?}");
}

#[test]
fn an_absorbed_normal_rate_matches_the_method_of_images() {
    let sabr = Sabr { alpha: 0.008, beta: 0.0, rho: 0.0, nu: 0.0, shift: 0.03 };
    let calls = |model, forward: f64| {
        let (smile, mut prices) = (Smile::from_model(&sabr, model, forward, 10.0).unwrap(), [0.0; 7]);
        smile.prices(Side::Call, StrikeKind::Absolute, &OFFSETS, &mut prices).unwrap();
        prices
    };
    let (free, image) = (calls(SmileModel::Expansion, 0.0), calls(SmileModel::Expansion, -0.06));
    for (i, price) in calls(SmileModel::ArbitrageFree, 0.0).into_iter().enumerate() {
        assert!((price - (free[i] - image[i])).abs() < 1e-5, "{i}: {price} {}", free[i] - image[i]);
    }
}

#[test]
fn the_equation_matches_the_expansion_at_a_short_expiry() {
    let sabr = Sabr { alpha: 0.03, beta: 0.5, rho: -0.3, nu: 0.6, shift: 0.03 };
    let vols = |model| normal_vols(&Smile::from_model(&sabr, model, 0.02, 0.25).unwrap(), &OFFSETS[1..6]);
    for (solved, expanded) in vols(SmileModel::ArbitrageFree).into_iter().zip(vols(SmileModel::Expansion)) {
        assert!((solved - expanded).abs() < 0.3e-4, "{solved} {expanded}");
    }
}

#[test]
fn the_equation_matches_the_simulation_at_a_long_expiry_where_the_expansion_has_arbitrage() {
    let sabr = Sabr { alpha: 0.03, beta: 0.5, rho: -0.2, nu: 0.25, shift: 0.02 };
    assert_eq!(misses(&Sabr { nu: 0.1, ..sabr }, SmileModel::ArbitrageFree, 0.01, 15.0), [0.0; 7]);
    // Both approximations overprice low strikes as nu^2 T nears 1, and the equation less so.
    let [solved, expanded] = [SmileModel::ArbitrageFree, SmileModel::Expansion].map(|m| misses(&sabr, m, 0.01, 15.0));
    assert!(solved.iter().all(|miss| *miss < 0.04) && solved[0] < expanded[0], "{solved:?} {expanded:?}");
    let ranges = |model| Smile::from_model(&sabr, model, 0.01, 15.0).unwrap().negative_density().len();
    assert_eq!([SmileModel::Expansion, SmileModel::ArbitrageFree].map(ranges), [1, 0]);
}

#[test]
fn a_free_boundary_matches_the_simulation_on_both_sides_of_zero() {
    // The equation takes the vol to depend on the rate as it would without a boundary, which is least true at 0.
    for (forward, rho, allowed) in [(0.005, -0.3, 0.005), (0.0, 0.0, 0.025), (-0.003, 0.3, 0.025)] {
        let sabr = Sabr { alpha: 0.02, beta: 0.25, rho, nu: 0.3, shift: 0.0 };
        let found = misses(&sabr, SmileModel::FreeBoundary, forward, 3.0);
        assert!(found.iter().all(|miss| *miss < allowed), "{forward}: {found:?}");
    }
}

#[test]
fn a_free_boundary_from_zero_matches_its_bessel_process() {
    // Without vol of vol, |F|^(3/4) is a Bessel process of dimension 2/3.
    let (sabr, model) = (Sabr { alpha: 0.02, beta: 0.25, rho: 0.0, nu: 0.0, shift: 0.0 }, SmileModel::FreeBoundary);
    let exact = 0.5 * libm::pow(2.0 * 0.015 * 0.015 * 3.0, 2.0 / 3.0) / libm::tgamma(1.0 / 3.0);
    let (smile, mut price) = (Smile::from_model(&sabr, model, 0.0, 3.0).unwrap(), [0.0]);
    smile.prices(Side::Call, StrikeKind::Absolute, &[0.0], &mut price).unwrap();
    assert!((price[0] / exact - 1.0).abs() < 0.01, "{price:?} {exact}");
    assert_eq!(misses(&sabr, model, 0.0, 3.0), [0.0; 7]);
}

#[test]
fn bad_inputs_are_refused_by_name() {
    let sabr = Sabr { alpha: 0.02, beta: 0.25, rho: 0.0, nu: 0.3, shift: 0.0 };
    let refusal =
        |sabr, model, forward, expiry| Smile::from_model(&sabr, model, forward, expiry).unwrap_err().to_string();
    assert!(refusal(Sabr { beta: 0.5, ..sabr }, SmileModel::FreeBoundary, 0.01, 1.0).starts_with("beta"));
    assert!(refusal(Sabr { shift: 0.03, ..sabr }, SmileModel::FreeBoundary, 0.01, 1.0).starts_with("shift"));
    assert!(refusal(sabr, SmileModel::ArbitrageFree, -0.01, 1.0).starts_with("forward"));
    assert!(refusal(sabr, SmileModel::ArbitrageFree, 0.01, 0.0).starts_with("expiry"));
    assert!(refusal(Sabr { nu: 1e3, ..sabr }, SmileModel::FreeBoundary, 0.01, 1.0).contains("nu 1000"));
    for (paths, steps, name) in [(1, 10, "paths"), (10, 0, "steps"), (usize::MAX, 10, "paths")] {
        let simulation = SabrSimulation::new(SmileModel::FreeBoundary, paths, steps, 1);
        let refused = simulation.prices(&sabr, 0.01, 1.0, Side::Put, &[0.0], &mut [0.0], &mut [0.0]);
        assert!(refused.unwrap_err().to_string().starts_with(name));
    }
}

#[test]
fn a_real_cube_keeps_its_atm_vols_and_has_no_negative_butterfly() {
    let plain = eur(&[]);
    for (model, quotes) in [("arbitrage_free", "fitted"), ("arbitrage_free", "exact"), ("free_boundary", "fitted")] {
        let cube = eur(&[("smile.model", model), ("smile.quotes", quotes)]);
        let found = cube.diagnostics();
        assert!(found.iter().all(|d| d.severity < Severity::Error && d.code != "negative_density"), "{found:?}");
        let is_flagged = |code: &str, subject: &str| found.iter().any(|d| d.code == code && d.subject == subject);
        for finding in found.iter().filter(|d| d.subject.starts_with("swaption") && quotes == "exact") {
            let [missed, arbitrage] =
                ["quotes_not_exact", "quote_arbitrage"].map(|code| is_flagged(code, &finding.subject));
            assert_eq!(missed, arbitrage, "{finding}");
        }
        let strikes: Vec<f64> = (-100..200).map(|i| f64::from(i) * 5e-4).collect();
        for (expiry, tenor) in [(0.02, 1.0), (0.25, 2.0), (1.4, 7.5), (10.0, 10.0), (27.0, 3.0), (45.0, 30.0)] {
            let (smile, mut puts) = (cube.smile(expiry, tenor).unwrap(), vec![0.0; strikes.len()]);
            let expected = normal_vols(&plain.smile(expiry, tenor).unwrap(), &[0.0])[0];
            assert!((normal_vols(&smile, &[0.0])[0] / expected - 1.0).abs() < 1e-12);
            smile.prices(Side::Put, StrikeKind::Absolute, &strikes, &mut puts).unwrap();
            assert!(puts.windows(3).all(|p| p[0] - 2.0 * p[1] + p[2] > -1e-16 && p[0] <= p[1]), "{expiry} {tenor}");
        }
    }
}

#[test]
fn the_cubes_simulation_agrees_with_the_expansion_at_one_year_and_not_at_thirty() {
    let table = eur(&[("sabr_monte_carlo.swaptions", "1Yx10Y, 30Yx10Y")]).table("sabr_monte_carlo").unwrap();
    let column = |name| table.column(name).unwrap().map(|cell| cell.number().unwrap()).collect::<Vec<_>>();
    let (formula, error, noise) = (column("formula_vol"), column("error"), column("standard_error"));
    assert!((formula[4] - 0.00419).abs() < 1e-15 && (formula[13] - 0.00452).abs() < 1e-15);
    assert!((1..8).all(|i| error[i].abs() < 3.0 * noise[i]) && error[13] > 5.0 * noise[13], "{error:?} {noise:?}");
    // A normal variable's positive part has a standard deviation of sqrt(pi - 1) times its mean.
    assert!((noise[4] / formula[4] / ((std::f64::consts::PI - 1.0) / 20_000.0).sqrt() - 1.0).abs() < 0.2);
}
