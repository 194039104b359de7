//! The cube between and beyond its nodes.

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use volcube::{Cube, Error, Formula, OptionBatch, Quoting, Side, SmileSource, StrikeKind, VolType};

use crate::markets::*;

const NORMAL: Quoting = Quoting::Normal;
const SHIFTED: Quoting = Quoting::Lognormal { shift: 0.04 };

fn cubes() -> Vec<Cube> {
    let few = eur_with_smiles(&["1Yx2Y", "5Yx5Y"]);
    vec![
        build(&eur(), &[]),
        build(&few, &[("smile.quotes", "exact")]),
        build(&few, &[("sabr.shift", "1Y:3%, 10Y:2.5%")]),
    ]
}

fn for_all<S: Strategy>(strategy: S, test: impl Fn(S::Value)) {
    let config =
        ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(400) };
    TestRunner::new(config)
        .run(&strategy, |value| {
            test(value);
            Ok(())
        })
        .unwrap();
}

#[test]
fn a_batch_a_single_call_and_a_smile_agree_in_every_quoting() {
    for cube in cubes() {
        for_all((0.0..45.0, 0.1..45.0, -0.015..0.05), |(expiry, tenor, offset): (f64, f64, f64)| {
            let (smile, mut forward) = (cube.smile(expiry, tenor).unwrap(), [0.0]);
            cube.forwards(&[expiry], &[tenor], &mut forward).unwrap();
            assert_eq!(forward[0], smile.forward());
            let (strike, mut price) = (forward[0] + offset, [0.0]);
            smile.prices(Side::Call, StrikeKind::Offset, &[offset], &mut price).unwrap();
            for quoting in [NORMAL, SHIFTED] {
                let (mut batch, mut own, mut priced) = ([0.0; 17], [0.0], [0.0]);
                cube.vols(quoting, StrikeKind::Absolute, &[expiry; 17], &[tenor; 17], &[strike; 17], &mut batch)
                    .unwrap();
                assert_eq!(batch, [vol(&cube, quoting, (expiry, tenor), offset); 17]);
                smile.vols(quoting, StrikeKind::Offset, &[offset], &mut own).unwrap();
                assert!((own[0] / batch[0] - 1.0).abs() < 1e-12);
                OptionBatch::new(quoting, &[Side::Call], &forward, &[strike], &[expiry])
                    .unwrap()
                    .prices(&own, &mut priced)
                    .unwrap();
                assert!((priced[0] - price[0]).abs() < 1e-15);
            }
        });
    }
}

#[test]
fn a_smiles_parameters_give_its_vols() {
    let cube = build(&eur(), &[]);
    for_all((0.0..60.0, 0.1..45.0, -0.01..0.05), |(expiry, tenor, offset): (f64, f64, f64)| {
        let (smile, mut out) = (cube.smile(expiry, tenor).unwrap(), [0.0]);
        smile
            .sabr()
            .vols(Formula::Obloj, VolType::Normal, smile.forward(), expiry, &[smile.forward() + offset], &mut out)
            .unwrap();
        assert!((out[0] / vol(&cube, NORMAL, (expiry, tenor), offset) - 1.0).abs() < 1e-12);
    });
}

#[test]
fn vols_are_continuous_across_nodes_and_the_edges_of_the_grid() {
    for cube in cubes() {
        for (expiry, tenor) in rows(&cube, "nodes").iter().map(Row::point) {
            for (offset, down, across) in [(-0.01, 1e-9, 0.0), (0.0, 0.0, 1e-9), (0.02, 1e-9, 1e-9)] {
                let side = |sign: f64| vol(&cube, NORMAL, (expiry + sign * down, tenor + sign * across), offset);
                assert!((side(1.0) - side(-1.0)).abs() < 1e-10, "{expiry} {tenor} {offset}");
            }
        }
    }
}

#[test]
fn the_atm_vol_is_linear_between_quotes_and_flat_beyond() {
    let cube = build(&eur(), &[]);
    let time = |name| node(&cube, name).number("time");
    let at = |expiry, tenor| vol(&cube, NORMAL, (expiry, tenor), 0.0) * 1e4;
    assert!((at((time("1Yx1Y") + time("2Yx1Y")) / 2.0, 1.5) - (15.9 + 20.4 + 24.5 + 28.4) / 4.0).abs() < 1e-11);
    assert!((at(0.0, 0.01) - 10.8).abs() < 1e-11 && (at(500.0, 500.0) - 37.9).abs() < 1e-11);
    // 5Yx7Y is not quoted.
    assert!((at(time("5Yx7Y"), 7.0) - (0.6 * 47.1 + 0.4 * 49.3)).abs() < 1e-11);
}

#[test]
fn a_smile_has_a_nodes_source_only_within_days_of_it() {
    let cube = build(&eur(), &[]);
    let source = |(expiry, tenor): &(f64, f64)| cube.smile(*expiry, *tenor).unwrap().source();
    for (points, expected) in [
        ([(5.0, 5.0), (0.25, 1.0), (30.0, 30.0)], SmileSource::Quoted),
        ([(5.0, 7.0), (6.0, 5.0), (20.25, 20.0)], SmileSource::Interpolated),
        ([(31.0, 6.0), (5.0, 0.5), (0.2, 5.0)], SmileSource::Extrapolated),
    ] {
        assert_eq!(points.each_ref().map(source), [expected; 3]);
    }
}

#[test]
fn forwards_are_exact_at_nodes_and_close_to_dated_swaps_elsewhere() {
    for conventions in ["EUR-EURIBOR-6M", "USD-SOFR", "GBP-LIBOR-6M"] {
        let (mut sparse, mut dense) = (curve_only(conventions), curve_only(conventions));
        for name in ["1Yx2Y", "10Yx10Y"] {
            add_swaption(&mut sparse, name, 0.0, NORMAL, 0.007);
        }
        for name in ["1Mx1Y", "1Yx2Y", "3Yx5Y", "10Yx10Y", "25Yx30Y", "60Yx40Y"] {
            add_swaption(&mut dense, name, 0.0, NORMAL, 0.007);
        }
        let (sparse, dense, bare) = (build(&sparse, &[]), build(&dense, &[]), build(&curve_only(conventions), &[]));
        for row in rows(&dense, "nodes") {
            for (cube, limits) in [(&dense, [1e-16, 1e-14]), (&sparse, [1e-4, 8e-3]), (&bare, [1e-4, 8e-3])] {
                let ((expiry, tenor), mut forward, mut annuity) = (row.point(), [0.0], [0.0]);
                cube.forwards(&[expiry], &[tenor], &mut forward).unwrap();
                cube.annuities(&[expiry], &[tenor], &mut annuity).unwrap();
                assert!(
                    (forward[0] - row.number("forward")).abs() < limits[0],
                    "{conventions} {} {forward:?}",
                    row.node()
                );
                assert!((annuity[0] / row.number("annuity") - 1.0).abs() < limits[1], "{conventions} {}", row.node());
            }
        }
    }
}

#[test]
fn bad_points_are_named_and_the_rest_answered() {
    for cube in cubes() {
        for (expiry, tenor, strike, name) in [
            (f64::NAN, 5.0, 0.01, "expiry"),
            (-1.0, 5.0, 0.01, "expiry"),
            (43_850.0, 5.0, 0.01, "expiry"),
            (1.0, 0.0, 0.01, "tenor"),
            (1.0, f64::INFINITY, 0.01, "tenor"),
            (1.0, 5.0, f64::NAN, "strike"),
            (1.0, 5.0, -0.031, "strike: -0.031 plus the shift"),
        ] {
            let mut out = [0.0; 2];
            let error = cube
                .vols(NORMAL, StrikeKind::Absolute, &[1.0, expiry], &[5.0, tenor], &[0.01, strike], &mut out)
                .unwrap_err();
            assert!(matches!(error, Error::Partial { index: 1, .. }) && error.to_string().contains(name), "{error}");
            assert!(out[0] > 0.0 && out[1].is_nan());
        }
        let error = cube.vols(Quoting::BLACK, StrikeKind::Offset, &[0.25], &[1.0], &[0.0], &mut [0.0]).unwrap_err();
        assert!(error.to_string().contains("forward"), "{error}");
    }
}

#[test]
fn curves_are_read_by_name() {
    let (cube, mut out) = (build(&curve_only("EUR-EURIBOR-6M"), &[]), [0.0]);
    cube.discount_factors("discount", &[1.0], &mut out).unwrap();
    assert!((out[0] - (-0.02f64).exp()).abs() < 1e-16);
    cube.zero_rates("forward", &[1.0], &mut out).unwrap();
    assert!((out[0] - 0.02).abs() < 1e-16);
    assert!(
        cube.discount_factors("forward", &[-1.0], &mut out).is_err()
            && cube.zero_rates("euribor", &[1.0], &mut out).is_err()
    );
    assert!(rows(&cube, "curves").iter().all(|row| (row.number("repriced") - row.number("quote")).abs() < 1e-15));
}
