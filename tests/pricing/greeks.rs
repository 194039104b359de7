//! Greeks against closed forms, and against bumping and building again.

use volcube::*;

use crate::markets::*;

fn greeks(cube: &Cube, text: &str) -> Greeks {
    cube.greeks(&book(text)).remove(0).unwrap()
}

#[track_caller]
fn assert_near(what: &str, value: f64, expected: f64, relative: f64) {
    assert_close(what, value, expected, relative * expected.abs());
}

#[test]
fn a_swaption_has_bacheliers_greeks_from_one_day_to_thirty_years() {
    let cube = flat_cube("normal", &[]);
    for (expiry, strike) in [("1D", "ATM+2bp"), ("1Y", "ATM"), ("5Y", "ATM-200bp"), ("30Y", "ATM+100bp")] {
        let text = format!("payer {expiry} 10Y {strike}");
        let (found, Valuation { forward, annuity, strike, .. }) = (greeks(&cube, &text), price(&cube, &text).unwrap());
        let root = cube
            .date()
            .years_until(cube.market().conventions().expiry_date(cube.date(), tenor(expiry)).unwrap())
            .sqrt();
        let d = (forward.unwrap() - strike) / (0.006 * root);
        let density = annuity * libm::exp(-0.5 * d * d) / std::f64::consts::TAU.sqrt();
        assert_near("delta", found.delta, annuity * 0.5 * libm::erfc(-d / 2f64.sqrt()), 1e-9);
        assert_near("gamma", found.gamma, density / (0.006 * root), 1e-8);
        assert_near("vega", found.vega, density * root, 1e-8);
        assert_near("theta", found.theta, -0.5 * density * 0.006 / root, 1e-8);
    }
}

#[test]
fn dv01_and_vega_of_every_product_match_a_rebuild() {
    let cube = |rise, vol| build(&with_flat_vol(curves("EUR-EURIBOR-6M", 0.01, rise), Quoting::Normal, vol), &[]);
    let [base, up, down, richer, cheaper] =
        [(0.0, 0.006), (1e-6, 0.006), (-1e-6, 0.006), (0.0, 0.006001), (0.0, 0.005999)]
            .map(|(rise, vol)| cube(rise, vol));
    for text in [
        "receiver 5Y 10Y 1% settlement=par_yield",
        "straddle 1Y 2Y 1.5%",
        "digital_payer 2Y 5Y 2% payout=1%",
        "collar 2020-11-17 6Y 2% strike2=0.5% amortisation=linear",
        "digital_floor 1Y 3Y 0.5% payout=1%",
        "fra 3M 6M 1%",
        "swap 2020-11-17 6Y 2%",
        "cms_floor 2Y 2Y 1% index=10Y",
        "cms_float_swap 0D 3Y 0.4% index=10Y",
    ] {
        let found = greeks(&base, text);
        assert_near(text, found.dv01, (value(&up, text) - value(&down, text)) * 50.0, 1e-6);
        assert_near(text, found.vega, (value(&richer, text) - value(&cheaper, text)) / 2e-6, 1e-6);
    }
}

#[test]
fn todays_rate_has_a_delta_until_the_market_has_its_fixing() {
    let (mut market, text) = (curves("EUR-EURIBOR-6M", 0.01, 0.0), "swap 0D 6M 1%");
    let cube = build(&market, &[]);
    let flows = cube.cash_flow_table(&book(text));
    assert_near(
        "forecast",
        greeks(&cube, text).delta,
        numbers(&flows, "accrual")[0] * numbers(&flows, "discount")[0],
        1e-14,
    );
    market.add_fixing(None, market.date(), 0.01).unwrap();
    assert_eq!(greeks(&build(&market, &[]), text).delta, 0.0);
}

/// The EUR 10Y10Y smile of 1 December 2010, on a curve that gives about its forward of 3.571%.
fn ten_by_ten(beta: &str) -> Cube {
    let mut market = curves("EUR-EURIBOR-6M", 0.0245, 0.0);
    let vols = [0.3215, 0.2480, 0.2222, 0.2040, 0.1923, 0.1867, 0.1887];
    for (offset, vol) in [-0.02, -0.01, -0.005, 0.0, 0.005, 0.01, 0.02].into_iter().zip(vols) {
        market.add_swaption_quote(SwaptionQuote::new(tenor("10Y"), tenor("10Y"), offset, Quoting::BLACK, vol)).unwrap();
    }
    build(&market, &[("sabr.beta", beta), ("sabr.formula", "hagan")])
}

#[test]
fn bartletts_delta_hardly_depends_on_beta_and_hagans_does() {
    let cubes = ["0.25", "0.5", "0.75", "1"].map(ten_by_ten);
    for strike in ["ATM-100bp", "ATM", "ATM+100bp"] {
        let text = format!("payer 10Y 10Y {strike}");
        let atm = price(&cubes[0], &text).unwrap();
        assert_close("forward", atm.forward.unwrap(), 0.03571, 2e-4);
        let range = |delta: fn(Greeks) -> f64| {
            let deltas = cubes.each_ref().map(|cube| delta(greeks(cube, &text)) / atm.annuity);
            deltas.into_iter().fold(f64::MIN, f64::max) - deltas.into_iter().fold(f64::MAX, f64::min)
        };
        let (hagan, bartlett) = (range(|greeks| greeks.hagan_delta), range(|greeks| greeks.bartlett_delta));
        assert!(
            hagan > 0.1 && bartlett < hagan * if strike == "ATM" { 0.1 } else { 0.3 },
            "{strike}: {hagan} {bartlett}"
        );
    }
}

#[test]
fn sabr_greeks_match_bumps_of_the_formula() {
    let (cube, text) = (ten_by_ten("0.5"), "payer 10Y 10Y 4.5%");
    let (found, valuation, time) =
        (greeks(&cube, text), price(&cube, text).unwrap(), numbers(&cube.table("nodes").unwrap(), "time")[0]);
    let (sabr, forward) = (cube.smile(time, 10.0).unwrap().sabr(), valuation.forward.unwrap());
    let slope = |[rise, alpha, rho, nu]: [f64; 4]| {
        let bumped = |h: f64| {
            let sabr = Sabr { alpha: sabr.alpha + alpha * h, rho: sabr.rho + rho * h, nu: sabr.nu + nu * h, ..sabr };
            let smile = Smile::from_sabr(&sabr, Formula::Hagan, VolType::Lognormal, forward + rise * h, time).unwrap();
            let mut price = [0.0];
            smile.prices(Side::Call, StrikeKind::Absolute, &[0.045], &mut price).unwrap();
            price[0] * valuation.annuity
        };
        (bumped(1e-6) - bumped(-1e-6)) / 2e-6
    };
    assert_near("delta", found.hagan_delta, slope([1.0, 0.0, 0.0, 0.0]), 1e-7);
    assert_near("vega", found.hagan_vega, slope([0.0, 1.0, 0.0, 0.0]), 1e-7);
    assert_near("rho", found.sabr_rho, slope([0.0, 0.0, 1.0, 0.0]), 1e-7);
    assert_near("nu", found.sabr_nu, slope([0.0, 0.0, 0.0, 1.0]), 1e-7);
    assert_near(
        "Bartlett's delta",
        found.bartlett_delta,
        slope([1.0, sabr.rho * sabr.nu / forward.sqrt(), 0.0, 0.0]),
        1e-7,
    );
    assert_near(
        "Bartlett's vega",
        found.bartlett_vega,
        slope([sabr.rho * forward.sqrt() / sabr.nu, 1.0, 0.0, 0.0]),
        1e-7,
    );
}
