//! Trades and scenarios. In these sheets a `|` ends a line.

use volcube::{Book, Cube, Scenarios, Settings};

use super::*;

fn sheet(text: &str) -> Sheet {
    Sheet::from_bytes("q.csv", text.replace('|', "\n").as_bytes(), &options("")).unwrap()
}

/// Each trade's value on a flat curve, or else its error.
fn values(text: &str, settings: &str) -> Vec<String> {
    let market = read("forward", "Kind,Pillar,Quote\nzero,30Y,3%", "").unwrap();
    let (cube, mut book) = (Cube::build(&market, &Settings::default()).unwrap(), Book::new());
    let table = cube.price_table(book.add_sheet(&sheet(text), &options(settings)).unwrap());
    table.column("value").unwrap().zip(table.column("error").unwrap()).map(|(x, error)| format!("{x}{error}")).collect()
}

fn swap_of(notional: &str) -> Vec<String> {
    values(&format!("type,start,tenor,strike,notional|swap,1Y,5Y,1%,{notional}"), "")
}

fn scenarios(text: &str, settings: &str) -> Result<Scenarios> {
    Scenarios::default().add_sheet(&sheet(text), &options(settings)).cloned()
}

#[test]
fn a_trader_called_max_is_not_taken_for_a_total() {
    let text = "Trader,type,start,tenor,strike,notional|Max,swap,1Y,5Y,1%,1m|#Ann,swap,1Y,5Y,1%,2m|Total,,,,,1m";
    assert_eq!(values(text, ""), swap_of("1m"));
}

#[test]
fn a_blotters_side_is_read_or_refused() {
    let with =
        |heading, side| values(&format!("type,start,tenor,strike,notional,{heading}|swap,1Y,5Y,1%,1m,{side}"), "");
    assert_eq!([with("B/S", "S"), with("Bought/Sold", "Sold")], [swap_of("-1m"), swap_of("-1m")]);
    assert_eq!(with("L/S", "L"), swap_of("1m"));
    assert!(with("P/R", "R")[0].contains("F2: side: 'R' is not buy or sell"));
    assert!(with("Buy/Sell,Pay/Rec", "Buy,Rec")[0].contains("G2: side: this column and that of cell F2"));
}

#[test]
fn two_columns_for_one_field_must_agree() {
    let found = values(
        "type,Expiry,Start,tenor,strike,notional|swap,,1Y,5Y,1%,1m|swap,1Y,1Y,5Y,1%,1m|payer,6M,1Y,5Y,1%,1m",
        "",
    );
    assert_eq!(found[..2], [swap_of("1m"), swap_of("1m")].concat());
    assert!(found[2].contains("B4: start: this column and that of cell C4"), "{found:?}");
    let error = scenarios("scenario,kind,Expiry,Pillar,shift|up,curve,,5Y,1bp", "").unwrap_err();
    assert!(error.to_string().contains("D2: expiry"), "{error}");
}

#[test]
fn semicolons_do_not_settle_the_thousands_of_a_notional() {
    let with =
        |cells: &str, settings| values(&format!("type;start;tenor;strike;notional|swap;1Y;5Y;{cells}"), settings);
    for cells in ["1%;500.000", "1%;500,000"] {
        assert!(with(cells, "")[0].contains("set `decimal`"), "{cells}");
    }
    for (cells, settings) in [("1,0%;500.000", ""), ("1.0%;500,000", ""), ("1%;500.000", "decimal=comma")] {
        assert_eq!(with(cells, settings), swap_of("500k"), "{cells}");
    }
}

#[test]
fn a_scenarios_numbers_take_the_stated_units() {
    let clean = scenarios("scenario,kind,strike,shift,scale|a,swaption,25bp,2bp,|a,cap,,,1.1", "").unwrap();
    let bare = "scenario,kind,strike,shift,scale|a,swaption,ATM+0.25,2,|a,cap,,,1.1";
    assert_eq!(scenarios(bare, "unit=bp strike_unit=%").unwrap(), clean);
    for (row, words) in [("a,curve,,0.5", "reads as 50.0%"), ("a,cap,ATM+1%,1bp", "only swaption quotes")] {
        let error = scenarios(&format!("scenario,kind,strike,shift|{row}"), "").unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    let twice = [("scenario", "a"), ("kind", "curve"), ("expiry", "2Y"), ("pillar", "5Y"), ("shift", "1bp")];
    assert!(Scenarios::default().add_fields(twice).unwrap_err().to_string().contains("expiry: is given twice"));
}
