//! Cap markets to test on, and ways to read their cubes.

use volcube::{
    CapMeasure, CapQuote, CapStrike, Conventions, Cube, CurveKind, CurveQuote, Market, OptionBatch, Quoting, Settings,
    Severity, Side, StrikeKind, Tenor,
};

pub const METHODS: [&str; 5] = ["auto", "constant", "linear", "smooth", "sabr"];
pub const MATURITIES: [&str; 6] = ["1Y", "2Y", "3Y", "5Y", "7Y", "10Y"];
pub const STRIKES: [f64; 6] = [0.01, 0.015, 0.02, 0.03, 0.04, 0.05];
pub const NORMAL: CapMeasure = CapMeasure::Vol(Quoting::Normal);

pub fn tenor(label: &str) -> Tenor {
    label.parse().unwrap()
}

pub fn try_build(market: &Market, keys: &[(&str, &str)]) -> volcube::Result<Cube> {
    let mut settings = Settings::default();
    keys.iter().try_for_each(|(key, value)| settings.set(key, value).map(drop))?;
    Cube::build(market, &settings)
}

pub fn build(market: &Market, keys: &[(&str, &str)]) -> Cube {
    try_build(market, keys).unwrap()
}

/// An example market's curves and caps, with each cap as `change` leaves it.
pub fn example(name: &str, change: impl FnMut(CapQuote) -> Option<CapQuote>) -> Market {
    let given = Market::load(format!("{}/examples/markets/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut market = Market::new(given.date(), given.conventions().clone()).unwrap();
    for &quote in given.curves()[0].quotes() {
        market.add_curve_quote("forward", quote).unwrap();
    }
    with_caps(market, given.cap_quotes().iter().copied().filter_map(change))
}

pub fn eur(change: impl FnMut(CapQuote) -> Option<CapQuote>) -> Market {
    example("eur-2020-01-16", change)
}

/// Zero rates from `short` at 1Y to `long` at 12Y.
pub fn curve(conventions: &str, short: f64, long: f64) -> Market {
    let mut market = Market::new("2021-03-10".parse().unwrap(), Conventions::named(conventions).unwrap()).unwrap();
    for (pillar, rate) in [("1Y", short), ("12Y", long)] {
        market.add_curve_quote("forward", CurveQuote::new(CurveKind::Zero, tenor(pillar), rate)).unwrap();
    }
    market
}

pub fn with_caps(mut market: Market, quotes: impl IntoIterator<Item = CapQuote>) -> Market {
    for quote in quotes {
        market.add_cap_quote(quote).unwrap();
    }
    market
}

/// A quote at each maturity and strike, with the number that `value` gives for the two.
pub fn grid(measure: CapMeasure, value: impl Fn(Tenor, f64) -> f64) -> Vec<CapQuote> {
    let quote = |maturity, strike| CapQuote::new(maturity, CapStrike::Fixed(strike), measure, value(maturity, strike));
    MATURITIES.iter().flat_map(|&maturity| STRIKES.map(|strike| quote(tenor(maturity), strike))).collect()
}

pub fn scaled(mut quote: CapQuote, subject: &str, factor: f64) -> Option<CapQuote> {
    quote.value *= if quote.to_string() == subject { factor } else { 1.0 };
    Some(quote)
}

/// A column, with NaN for an empty cell.
pub fn numbers(cube: &Cube, table: &str, column: &str) -> Vec<f64> {
    cube.table(table).unwrap().column(column).unwrap().map(|cell| cell.number().unwrap_or(f64::NAN)).collect()
}

pub fn texts(cube: &Cube, table: &str, column: &str) -> Vec<String> {
    cube.table(table).unwrap().column(column).unwrap().map(ToString::to_string).collect()
}

/// The largest size; infinite if there is a NaN.
pub fn worst(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors.into_iter().map(|x| if x.is_nan() { f64::INFINITY } else { x.abs() }).reduce(f64::max).unwrap()
}

/// The code and subject of each diagnostic above info.
pub fn warnings(cube: &Cube) -> Vec<String> {
    let serious = cube.diagnostics().into_iter().filter(|found| found.severity > Severity::Info);
    serious.map(|found| format!("{} {}", found.code, found.subject)).collect()
}

pub fn reports(cube: &Cube, code: &str) -> bool {
    cube.diagnostics().iter().any(|found| found.code == code)
}

pub fn set_aside(cube: &Cube) -> usize {
    texts(cube, "cap_fit", "status").iter().filter(|status| *status != "ok").count()
}

pub fn caplet_vol(cube: &Cube, index: &str, time: f64, offset: f64) -> f64 {
    let mut out = [0.0];
    cube.caplet_vols(Some(tenor(index)), Quoting::Normal, StrikeKind::Offset, &[time], &[offset], &mut out).unwrap();
    out[0]
}

/// The time, forward and weight of each caplet of a 10Y cap.
pub fn caplets(curves: &Market) -> Vec<[f64; 3]> {
    let quote = CapQuote::new(tenor("10Y"), CapStrike::Atm, NORMAL, 0.01);
    let cube = build(&with_caps(curves.clone(), [quote]), &[]);
    let [time, forward, weight] = ["time", "forward", "weight"].map(|column| numbers(&cube, "caplet_smiles", column));
    (0..time.len()).map(|i| [time[i], forward[i], weight[i]]).collect()
}

/// The premium of the caplets up to `maturity`, with a vol that is a function of time and forward.
pub fn premium(
    caplets: &[[f64; 3]],
    quoting: Quoting,
    side: Side,
    maturity: Tenor,
    strike: f64,
    vol: impl Fn(f64, f64) -> f64,
) -> f64 {
    let price = |&[time, forward, weight]: &[f64; 3]| {
        let mut out = [0.0];
        OptionBatch::new(quoting, &[side], &[forward], &[strike], &[time])
            .unwrap()
            .prices(&[vol(time, forward)], &mut out)
            .unwrap();
        weight * out[0]
    };
    caplets.iter().filter(|caplet| caplet[0] < maturity.years() - 0.1).map(price).sum()
}
