//! The settings of the tables `sabr_monte_carlo` and `implied_tree`.

use super::{SettingKey, parse};
use crate::error::{Error, Result};
use crate::models::implied_tree::MOST_STEPS;
use crate::time::Tenor;

const FIVE_INTO_FIVE: (Tenor, Tenor) = (Tenor::of_months(60), Tenor::of_months(60));
const MOST_SIMULATED: usize = 100;

/// A swaption is an expiry and a tenor.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SmileTableOptions {
    pub simulated: Vec<(Tenor, Tenor)>,
    pub paths: usize,
    pub steps: usize,
    pub seed: u64,
    pub tree_swaption: (Tenor, Tenor),
    pub tree_steps: usize,
}

impl Default for SmileTableOptions {
    fn default() -> Self {
        Self {
            simulated: vec![FIVE_INTO_FIVE],
            paths: 20_000,
            steps: 50,
            seed: 1,
            tree_swaption: FIVE_INTO_FIVE,
            tree_steps: 20,
        }
    }
}

fn swaptions(text: &str) -> Result<Vec<(Tenor, Tenor)>> {
    if text.split(',').count() > MOST_SIMULATED {
        return Err(Error::too_large("value", format_args!("lists more than {MOST_SIMULATED} swaptions")));
    }
    text.split(',').map(parse::swaption).collect()
}

pub(super) const KEYS: &[SettingKey] = &[
    SettingKey {
        name: "sabr_monte_carlo.swaptions",
        default: "5Yx5Y",
        meaning: "the smiles that the table of this name simulates: up to 100, such as 1Yx10Y,20Yx10Y",
        apply: |choices, text| swaptions(text).map(|value| choices.smile_tables.simulated = value),
    },
    SettingKey {
        name: "sabr_monte_carlo.paths",
        default: "20000",
        meaning: "for each smile, from 100 to 10000000",
        apply: |choices, text| parse::count(text, 100..=10_000_000).map(|value| choices.smile_tables.paths = value),
    },
    SettingKey {
        name: "sabr_monte_carlo.steps",
        default: "50",
        meaning: "for each path, from 1 to 10000",
        apply: |choices, text| parse::count(text, 1..=10_000).map(|value| choices.smile_tables.steps = value),
    },
    SettingKey {
        name: "sabr_monte_carlo.seed",
        default: "1",
        meaning: "from 0 to 2147483647",
        apply: |choices, text| parse::seed(text).map(|value| choices.smile_tables.seed = value),
    },
    SettingKey {
        name: "implied_tree.swaption",
        default: "5Yx5Y",
        meaning: "the expiry and tenor of the swap rate in the table of this name",
        apply: |choices, text| parse::swaption(text).map(|value| choices.smile_tables.tree_swaption = value),
    },
    SettingKey {
        name: "implied_tree.steps",
        default: "20",
        meaning: "from 1 to 500",
        apply: |choices, text| parse::count(text, 1..=MOST_STEPS).map(|value| choices.smile_tables.tree_steps = value),
    },
];
