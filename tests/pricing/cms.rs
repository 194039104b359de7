//! CMS on smiles: the tail, past fixings, and beta fitted to spreads.

use volcube::*;

use crate::markets::*;

/// Black smiles at 2Y and 10Y expiries on 2Y and 10Y swaps.
fn smiling_market() -> Market {
    let mut market = curves("EUR-EURIBOR-6M", 0.03, 0.0);
    for (expiry, swap) in [("2Y", "2Y"), ("2Y", "10Y"), ("10Y", "2Y"), ("10Y", "10Y")] {
        for (offset, vol) in [(-0.02, 0.31), (-0.01, 0.246), (0.0, 0.204), (0.01, 0.187), (0.02, 0.189)] {
            market
                .add_swaption_quote(SwaptionQuote::new(tenor(expiry), tenor(swap), offset, Quoting::BLACK, vol))
                .unwrap();
        }
    }
    market
}

#[test]
fn a_flat_normal_smile_has_the_closed_form_convexity() {
    let cube = flat_cube("normal", &[]);
    let flows = cube.cash_flow_table(&book("cms_swap 10Y 1Y 0 index=1Y frequency=1Y"));
    // Paid when its one period ends, a one-period rate has no convexity.
    assert_close("natural lag", numbers(&flows, "rate")[0], numbers(&flows, "forward")[0], 2e-7);
    let convexity = |cube: &Cube| {
        let flows = cube.cash_flow_table(&book("cms_swap 10Y 6M 0 index=10Y"));
        numbers(&flows, "rate")[0] - numbers(&flows, "forward")[0]
    };
    let halved = build(&with_flat_vol(curves("EUR-EURIBOR-6M", -0.004, 0.0), Quoting::Normal, 0.003), &[]);
    assert_close("in proportion to the variance", convexity(&cube), 4.0 * convexity(&halved), 1e-9);
}

#[test]
fn a_heavier_tail_is_worth_more_and_its_share_is_reported() {
    let market = smiling_market();
    let [heavy, usual, light] = ["1.5", "3", "10"].map(|power| {
        price(&build(&market, &[("sabr.beta", "1"), ("cms.tail_power", power)]), "cms_cap 10Y 1Y 5% index=10Y").unwrap()
    });
    assert!(heavy.value > usual.value && usual.value > light.value);
    assert!(heavy.tail_share > usual.tail_share && usual.tail_share > light.tail_share && light.tail_share > Some(0.0));
    assert!(price(&EUR, "cms_swap 0D 1Y 0 index=2Y").unwrap().tail_share.unwrap() < 1e-3);
}

#[test]
fn wild_parameters_give_finite_values() {
    for (beta, rho, nu) in [("0.5", "-0.95", "1.2"), ("1", "0.5", "1.2"), ("0", "-0.5", "1.2"), ("1", "-0.95", "0.3")] {
        for market in [smiling_market(), EUR.market().clone()] {
            for map in ["linear", "hagan"] {
                let cube = build(&market, &[("sabr.beta", beta), ("sabr.rho", rho), ("sabr.nu", nu), ("cms.map", map)]);
                for product in ["cms_swap", "cms_cap", "cms_floor"] {
                    let valuation = price(&cube, &format!("{product} 30Y 1Y 2% index=30Y")).unwrap();
                    assert!(valuation.value.abs() < 10.0, "{beta} {rho} {nu} {product}: {valuation:?}");
                }
            }
        }
    }
}

#[test]
fn a_past_swap_rate_comes_from_the_fixings() {
    let mut market = smiling_market();
    market.add_fixing(Some(tenor("10Y")), Date::from_ymd(2021, 1, 13).unwrap(), 0.041).unwrap();
    let flows = build(&market, &[]).cash_flow_table(&book("cms_cap 2020-07-15 2Y 4% index=10Y"));
    assert_close("known", numbers(&flows, "rate")[0], 0.001, 1e-17);
    assert_eq!(flows.rows().len(), 3);
}

#[test]
fn a_one_year_swap_rate_is_not_taken_for_the_overnight_rate() {
    let mut market = flat_cube("sofr", &[]).market().clone();
    market.add_fixing(Some(tenor("1Y")), Date::from_ymd(2021, 1, 13).unwrap(), 0.041).unwrap();
    let flows = build(&market, &[]).cash_flow_table(&book("cms_cap 2021-01-15 1Y 4% index=1Y"));
    assert_close("known", numbers(&flows, "rate")[0], 0.001, 1e-17);
}

#[test]
fn hagans_map_refuses_a_swap_with_a_short_period() {
    let message = price(&flat_cube("normal", &[("cms.map", "hagan")]), "cms_swap 5Y 1Y 0 index=18M").unwrap_err();
    assert!(message.to_string().starts_with("index: 18M is not a whole number of 1Y periods"), "{message}");
}

#[test]
fn the_fit_finds_the_betas_that_made_the_spreads() {
    let (market, terms) = (smiling_market(), [("5Y", "2Y"), ("10Y", "2Y"), ("5Y", "10Y"), ("10Y", "10Y")]);
    for (beta, how) in [("2Y:0.3, 10Y:0.8", "tenor"), ("2Y:0, 10Y:1", "tenor"), ("0.65", "single")] {
        let cube = build(&market, &[("sabr.beta", beta)]);
        let quotes = terms.map(|(maturity, index)| {
            let par = price(&cube, &format!("cms_float_swap 0D {maturity} ATM index={index} frequency=6M")).unwrap();
            assert_close("par", par.value, 0.0, 1e-15);
            CmsSpread::new(tenor(maturity), tenor(index), par.strike - 2e-4, par.strike + 2e-4)
                .with_frequency(tenor("6M"))
        });
        let fit = market.fit_cms(&settings(&[("cms.fit", how)]), &quotes).unwrap();
        assert_eq!(fit.beta, beta);
        assert!(numbers(&fit.table(), "error_before").iter().all(|error| error.abs() > 1e-7));
        assert!(numbers(&fit.table(), "error_after").iter().all(|error| error.abs() < 1e-12));
    }
}

#[test]
fn spreads_are_read_with_their_unit() {
    let read = |csv: &str| {
        let options = ReadOptions::default();
        CmsSpread::read(&Sheet::from_bytes("cms.csv", csv.as_bytes(), &options)?, &options)
    };
    let quote = |bid, ask| Ok(vec![CmsSpread::new(tenor("5Y"), tenor("10Y"), bid, ask)]);
    assert_eq!(read("Maturity,Index,Bid (bp),Ask (bp)\n5Y,10Y,50.1,56.1"), quote(0.00501, 0.00561));
    assert_eq!(read("Maturity,Index,Mid\n5Y,10Y,0.5%"), quote(0.005, 0.005));
    for (row, part) in [("50,56", "shows no unit"), ("56bp,50bp", "above the ask"), ("50%,56%", "unit is likely wrong")]
    {
        let message = read(&format!("Maturity,Index,Bid,Ask\n5Y,10Y,{row}")).unwrap_err().to_string();
        assert!(message.contains(part) && message.contains("cms.csv"), "{message}");
    }
}

#[test]
fn on_arbitrage_free_smiles_replication_gives_the_mean_over_the_density() {
    for model in ["arbitrage_free", "free_boundary"] {
        let market = EUR.market();
        let cube = build(market, &[("smile.model", model), ("cms.cutoff", "1")]);
        let flat = build(&with_flat_vol(market_without_vols(market), Quoting::Normal, 0.005), &[]);
        let [flows, flat] = [&cube, &flat].map(|cube| cube.cash_flow_table(&book("cms_swap 10Y 6M 0 index=10Y")));
        let convexity = |flows: &Table| numbers(flows, "rate")[0] - numbers(flows, "forward")[0];
        let time = (numbers(&flows, "fixing")[0] - f64::from(cube.date().serial())) / 365.0;
        let smile = cube.smile(time, 10.0).unwrap();
        // The linear map's convexity is its slope times the variance, and a flat smile shows the slope.
        let offsets: Vec<f64> = (-10_000..10_000).map(|i| (f64::from(i) + 0.5) * 1e-4).collect();
        let mut below = vec![0.0; offsets.len()];
        smile.distribution(StrikeKind::Offset, &offsets, &mut below).unwrap();
        let part = |(offset, below): (&f64, &f64)| 2e-4 * offset * if *offset > 0.0 { 1.0 - below } else { -below };
        let variance: f64 = offsets.iter().zip(&below).map(part).sum();
        assert_close(model, convexity(&flows) / convexity(&flat), variance / (0.005 * 0.005 * time), 1e-3);
        let greeks = cube.greeks(&Book::load("examples/book.csv").unwrap());
        assert!(greeks.into_iter().all(|greeks| greeks.unwrap().bartlett_vega.is_finite()), "{model}");
    }
}

fn market_without_vols(market: &Market) -> Market {
    let mut bare = Market::new(market.date(), market.conventions().clone()).unwrap();
    for curve in market.curves() {
        for quote in curve.quotes() {
            bare.add_curve_quote(&curve.name(), *quote).unwrap();
        }
    }
    bare
}
