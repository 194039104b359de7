//! The implied tree, Dupire's local vol, and Hagan and Woodward's approximation.

use volcube::{
    ImpliedTree, LocalVolCurve, Quoting, Sabr, Side, Smile, SmileModel, StrikeKind, TreeInputs, TreeNode, TreePrices,
};

use crate::markets::eur;

fn assert_close(found: impl IntoIterator<Item = f64>, expected: &[f64], tolerance: f64) {
    let found: Vec<f64> = found.into_iter().collect();
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance), "{found:?} {expected:?}");
}

fn payoff(nodes: &[TreeNode], sign: f64, strike: f64) -> f64 {
    nodes.iter().map(|node| node.arrow_debreu * (sign * (node.value - strike)).max(0.0)).sum()
}

#[test]
fn the_tree_reproduces_derman_and_kanis_example() {
    let inputs = TreeInputs::new(Quoting::BLACK, 100.0, 2.0, &[50.0, 150.0], &[0.125, 0.075]);
    let tree = ImpliedTree::from_vols(&inputs.with_interest(libm::log(1.03)), 2, TreePrices::Binomial).unwrap();
    let nodes = || tree.steps().flat_map(|(_, nodes)| nodes);
    assert_close(nodes().map(|node| node.value), &[100.0, 90.48, 110.52, 79.31, 100.0, 120.30], 0.005);
    assert_close(nodes().filter_map(|node| node.up_probability), &[0.625, 0.671, 0.682], 0.0005);
    // The published 9.69% comes from the rounded nodes; unrounded ones give 9.684%.
    assert_close(nodes().filter_map(|node| node.local_vol), &[0.09684, 0.1089, 0.0861], 0.00005);
}

#[test]
fn a_flat_smile_gives_the_constant_vol_tree() {
    let inputs = TreeInputs::new(Quoting::Normal, -0.004, 4.0, &[0.0], &[0.006]);
    let tree = ImpliedTree::from_vols(&inputs, 16, TreePrices::Binomial).unwrap();
    assert_close(tree.steps().flat_map(|(_, nodes)| nodes).filter_map(|node| node.local_vol), &[0.006; 136], 1e-10);
}

#[test]
fn fifty_steps_reprice_the_input_options_and_the_smile() {
    let sabr = Sabr { alpha: 0.03, beta: 0.5, rho: -0.2, nu: 0.4, shift: 0.03 };
    let smile = Smile::from_model(&sabr, SmileModel::ArbitrageFree, -0.002, 2.0).unwrap();
    for prices in [TreePrices::Formula, TreePrices::Binomial] {
        let tree = ImpliedTree::from_smile(&smile, 50, prices).unwrap();
        let steps: Vec<&[TreeNode]> = tree.steps().map(|(_, nodes)| nodes).collect();
        for pair in steps.windows(2) {
            assert_close([payoff(pair[1], 1.0, -1.0), payoff(pair[1], 1.0, -2.0)], &[0.998, 1.998], 1e-13);
            for (i, node) in
                pair[0].iter().enumerate().filter(|(i, _)| !pair[1][*i].overridden && !pair[1][i + 1].overridden)
            {
                let sign = if i < pair[0].len() / 2 { -1.0 } else { 1.0 };
                assert_close([payoff(pair[1], sign, node.value)], &[node.option_price.unwrap()], 1e-15);
            }
        }
        let (strikes, mut calls) = ([-0.02, -0.01, -0.005, 0.0, 0.005, 0.01, 0.02], [0.0; 7]);
        smile.prices(Side::Call, StrikeKind::Absolute, &strikes, &mut calls).unwrap();
        assert_close(strikes.map(|strike| payoff(steps[50], 1.0, strike)), &calls, 4e-5);
    }
    assert!(ImpliedTree::from_smile(&smile, 0, TreePrices::Formula).unwrap_err().to_string().starts_with("steps"));
}

#[test]
fn local_vols_are_dupires_ratio_of_price_differences() {
    let cube = eur(&[]);
    let call = |expiry: f64, offset: f64| {
        let mut price = [0.0];
        cube.smile(expiry, 5.0).unwrap().prices(Side::Call, StrikeKind::Offset, &[offset], &mut price).unwrap();
        price[0]
    };
    let (offsets, mut local, h) = ([-0.01, 0.0, 0.005, 0.015], [0.0; 4], 1e-5);
    cube.local_vols(3.5, 5.0, StrikeKind::Offset, &offsets, &mut local).unwrap();
    let by_differences = offsets.map(|x| {
        let density = (call(3.5, x + h) - 2.0 * call(3.5, x) + call(3.5, x - h)) / (h * h);
        ((call(3.501, x) - call(3.499, x)) / 0.001 / density).sqrt()
    });
    assert_close(local, &by_differences, 1e-8);
    assert!(cube.local_vols(3.5, 5.0, StrikeKind::Offset, &[f64::NAN], &mut [0.0]).is_err());
    assert_eq!(cube.table("local_vol").unwrap().rows().len(), 9 * cube.table("nodes").unwrap().rows().len());
}

#[test]
fn a_flat_smile_is_its_own_local_vol_even_where_its_density_underflows() {
    let (cube, mut local) = (eur(&[("sabr.beta", "0"), ("sabr.nu", "0")]), [0.0; 3]);
    cube.local_vols(0.01, 1.0, StrikeKind::Offset, &[-0.02, 0.0, 0.05], &mut local).unwrap();
    assert_close(local, &[0.00108; 3], 1e-12);
}

#[test]
fn the_table_says_why_a_strike_has_no_local_vol() {
    for (model, expected) in [("expansion", ["negative_density", "no_vol"]), ("arbitrage_free", ["unreachable"; 2])] {
        let table = eur(&[("sabr.shift", "1.5%"), ("smile.model", model)]).table("local_vol").unwrap();
        let statuses: Vec<String> = table.column("status").unwrap().map(ToString::to_string).collect();
        assert!(expected.iter().all(|&name| statuses.iter().any(|status| status == name)), "{model}");
        let vols = table.column("local_vol").unwrap().map(|cell| cell.number());
        assert!(statuses.iter().zip(vols).all(|(status, vol)| (status == "ok") == vol.is_some()));
    }
}

#[test]
fn the_cubes_tree_is_of_the_swaption_that_is_set() {
    let cube = eur(&[("implied_tree.swaption", "1Yx10Y"), ("implied_tree.steps", "3")]);
    let expected = ImpliedTree::from_smile(&cube.smile(368.0 / 365.0, 10.0).unwrap(), 3, TreePrices::Formula).unwrap();
    assert_eq!(cube.table("implied_tree").unwrap(), expected.table());
}

fn curve(local_vol: impl Fn(f64) -> f64) -> LocalVolCurve {
    let rates: Vec<f64> = (1..100).map(|i| f64::from(i) * 1e-3).collect();
    LocalVolCurve::new(&rates, &rates.iter().map(|&rate| local_vol(rate)).collect::<Vec<_>>()).unwrap()
}

#[test]
fn hagan_and_woodward_match_the_equation_for_a_square_root_rate() {
    let sabr = Sabr { alpha: 0.04, beta: 0.5, rho: 0.0, nu: 0.0, shift: 0.0 };
    let smile = Smile::from_model(&sabr, SmileModel::ArbitrageFree, 0.04, 2.0).unwrap();
    for quoting in [Quoting::Normal, Quoting::BLACK] {
        let (strikes, [mut found, mut expected]) = ([0.03, 0.04, 0.05], [[0.0; 3]; 2]);
        curve(|rate| 0.04 * rate.sqrt()).implied_vols(quoting, 0.04, 2.0, &strikes, &mut found).unwrap();
        smile.vols(quoting, StrikeKind::Absolute, &strikes, &mut expected).unwrap();
        assert_close(found, &expected, 5e-4 * expected[1]);
    }
}

#[test]
fn a_local_vol_smile_moves_against_the_forward_and_sabrs_with_it() {
    let sabr = Sabr { alpha: 0.008, beta: 0.0, rho: 0.0, nu: 0.4, shift: 0.0 };
    // The local vol that gives this SABR smile at short expiries, when the forward is 4%.
    let local = curve(|rate| libm::hypot(sabr.alpha, sabr.nu * (rate - 0.04)));
    let strikes: Vec<f64> = (200..=600).map(|i| f64::from(i) * 1e-4).collect();
    let lowest = |vols: &[f64]| strikes[(0..vols.len()).min_by(|&a, &b| vols[a].total_cmp(&vols[b])).unwrap()];
    let bottoms = |forward: f64| {
        let [mut by_local, mut by_sabr] = [[0.0; 401]; 2];
        local.implied_vols(Quoting::Normal, forward, 0.1, &strikes, &mut by_local).unwrap();
        let smile = Smile::from_model(&sabr, SmileModel::Expansion, forward, 0.1).unwrap();
        smile.vols(Quoting::Normal, StrikeKind::Absolute, &strikes, &mut by_sabr).unwrap();
        [lowest(&by_local), lowest(&by_sabr)]
    };
    assert_close(bottoms(0.04), &[0.04, 0.04], 1e-12);
    assert_close(bottoms(0.044), &[0.038, 0.044], 2e-4);
}
