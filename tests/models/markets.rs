//! Markets to test on, and ways to read a table.

use volcube::{
    CapMeasure, CapQuote, CapStrike, Conventions, Cube, CurveKind, CurveQuote, Market, Quoting, Settings,
    SwaptionQuote, Table, Tenor,
};

pub fn tenor(label: &str) -> Tenor {
    label.parse().unwrap()
}

pub fn years(count: f64) -> Tenor {
    Tenor::from_years(count).unwrap()
}

pub fn settings(keys: &[(&str, &str)]) -> Settings {
    let mut settings = Settings::default();
    for (key, value) in keys {
        settings.set(key, value).unwrap();
    }
    settings
}

pub fn build(market: &Market) -> Cube {
    Cube::build(market, &Settings::default()).unwrap()
}

fn load(name: &str) -> Market {
    Market::load(format!("{}/examples/markets/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn example(name: &str) -> Cube {
    build(&load(name))
}

pub fn eur(keys: &[(&str, &str)]) -> Cube {
    Cube::build(&load("eur-2020-01-16"), &settings(keys)).unwrap()
}

/// `weeks` names conventions whose dates never roll.
pub fn empty(name: &str) -> Market {
    let mut conventions = Conventions::named(if name == "weeks" { "EUR-EURIBOR-6M" } else { name }).unwrap();
    if name == "weeks" {
        let fields = [("calendar", "weekends"), ("fixed_tenor", "52W"), ("float_tenor", "26W"), ("cap_tenor", "26W")];
        for (field, value) in fields {
            conventions.set(field, value).unwrap();
        }
    }
    Market::new("2021-03-10".parse().unwrap(), conventions).unwrap()
}

/// The curves of scripts/quantlib_short_rates.py.
pub fn curves(conventions: &str, two: bool) -> Market {
    let mut market = empty(conventions);
    let zeros = [("forward", [0.02, 0.025, 0.029, 0.03]), ("discount", [0.015, 0.021, 0.026, 0.028])];
    for (curve, rates) in &zeros[..=usize::from(two)] {
        for (pillar, &rate) in ["1Y", "5Y", "15Y", "40Y"].into_iter().zip(rates) {
            market.add_curve_quote(curve, CurveQuote::new(CurveKind::Zero, tenor(pillar), rate)).unwrap();
        }
    }
    market
}

/// Adds ATM caps to 10Y, with the quote that `value` gives each maturity.
pub fn with_caps(mut market: Market, measure: CapMeasure, value: impl Fn(Tenor) -> f64) -> Market {
    for maturity in [1.0, 2.0, 3.0, 5.0, 7.0, 10.0].map(years) {
        market.add_cap_quote(CapQuote::new(maturity, CapStrike::Atm, measure, value(maturity))).unwrap();
    }
    market
}

pub fn with_flat_caps(market: Market) -> Market {
    with_caps(market, CapMeasure::Vol(Quoting::Normal), |_| 0.008)
}

/// Adds the ATM swaptions of whole years that end by 10Y, with the normal vol that `vol` gives each.
pub fn with_swaptions(mut market: Market, vol: impl Fn(Tenor, Tenor) -> f64) -> Market {
    for (expiry, length) in (1..10).flat_map(|expiry| (1..=10 - expiry).map(move |length| (expiry, length))) {
        let (expiry, length) = (years(expiry.into()), years(length.into()));
        let quote = SwaptionQuote::new(expiry, length, 0.0, Quoting::Normal, vol(expiry, length));
        market.add_swaption_quote(quote).unwrap();
    }
    market
}

pub fn numbers(table: &Table, column: &str) -> Vec<f64> {
    table.column(column).unwrap().map(|cell| cell.number().unwrap()).collect()
}

pub fn texts(table: &Table, column: &str) -> Vec<String> {
    table.column(column).unwrap().map(ToString::to_string).collect()
}

/// The values with this name in a table of parameters.
pub fn parameter(table: &Table, name: &str) -> Vec<f64> {
    let rows = texts(table, "name").into_iter().zip(numbers(table, "value"));
    rows.filter(|(other, _)| other == name).map(|(_, value)| value).collect()
}

/// The largest error in a table that has rows.
pub fn worst(fit: &Table) -> f64 {
    numbers(fit, "error").into_iter().map(f64::abs).reduce(f64::max).unwrap()
}

#[track_caller]
pub fn assert_close(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} is not {expected}");
}

#[track_caller]
pub fn assert_refused<T>(outcome: volcube::Result<T>, part: &str) {
    let message = outcome.err().expect("an error").to_string();
    assert!(message.contains(part), "{message}");
}
