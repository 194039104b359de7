"""The package as its users call it. Run from the repository's root."""

import copy
import datetime
import math
import pickle
import threading
import unittest
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import volcube as vc
from numpy.testing import assert_allclose, assert_array_equal

EUR = Path("examples/markets/eur-2020-01-16")
MARKET = vc.Market.load(EUR)
CUBE = vc.Cube.build(MARKET)
TODAY = datetime.date(2020, 1, 16)
NORMAL, OFFSET = vc.VolType.NORMAL, vc.StrikeKind.OFFSET
QUOTED_5Y10Y = 49.3e-4
TO_5Y = 1827 / 365


def payer(**fields: Any) -> vc.Book:
    fields = {"start": "5Y", "tenor": "10Y", "strike": "ATM"} | fields
    return vc.Book().add_trade(type="payer", notional=1234.567, **fields)


class Results(unittest.TestCase):
    def test_an_atm_swaption_is_worth_its_bachelier_price(self) -> None:
        deviation = QUOTED_5Y10Y * math.sqrt(TO_5Y)
        expected = (
            1234.567 * CUBE.annuities(TO_5Y, 10) * deviation / math.sqrt(2 * math.pi)
        )
        assert_allclose(CUBE.values(payer()), [expected], rtol=1e-12)

    def test_arrays_broadcast_whatever_their_layout(self) -> None:
        tenors = np.arange(30, 0, -1, dtype=np.float32)[::10]
        grid = CUBE.vols(NORMAL, 0, OFFSET, [[1.0], [TO_5Y]], tenors, 0)
        each = [
            [CUBE.vols(NORMAL, 0, OFFSET, e, t, 0) for t in tenors] for e in (1, TO_5Y)
        ]
        assert_array_equal(grid, each, strict=True)
        self.assertAlmostEqual(grid[1, 2], QUOTED_5Y10Y, 12)
        self.assertEqual(CUBE.forwards([], []).shape, (0,))

    def test_a_matrix_of_quotes_comes_back_from_the_cube(self) -> None:
        expiries, tenors = [[1], [5]], [2, 5, 10]
        quotes = np.array([[118, 109, 100], [102, 97, 90]]) * 1e-4
        market = vc.Market("2024-03-19", vc.Conventions("USD-SOFR"))
        market.add_curve_quotes("forward", "zero", ["1Y", "30Y"], 0.04)
        market.add_swaption_vols(NORMAL, 0, expiries, tenors, quotes)
        cube = vc.Cube.build(market, vc.Settings().set("lift.method", "flat"))
        times = np.array([[365], [1826]]) / 365
        assert_allclose(cube.vols(NORMAL, 0, OFFSET, times, tenors, 0), quotes)

    def test_every_form_of_date_is_the_same_day(self) -> None:
        conventions = MARKET.conventions()
        late = datetime.datetime.combine(TODAY, datetime.time(23))
        forms: list[Any] = [TODAY, late, "2020-01-16", np.datetime64(late), 43846]
        for date in forms:
            self.assertEqual(conventions.spot_date(date), datetime.date(2020, 1, 20))
            for holidays in ([date], np.array([date]), forms):
                closed = conventions.with_holidays(holidays)
                self.assertIs(closed.is_business_day(TODAY), False)
        self.assertEqual(CUBE.date(), TODAY)
        self.assertEqual(vc.date_to_ymd(TODAY), (2020, 1, 16))

    def test_a_fit_returns_its_parameters(self) -> None:
        given = vc.Sabr(alpha=0.03, beta=0.25, rho=-0.3, nu=0.4, shift=0.03)
        strikes = np.linspace(0.01, 0.03, 5)
        vols = vc.sabr_vols(given, vc.Formula.OBLOJ, NORMAL, 0.02, 5, strikes)
        settings = vc.Settings().set("sabr.beta", 0.25).set("strict", True)
        fitted, rmse = vc.sabr_fit(NORMAL, 0, 0.02, 5, strikes, vols, settings, strikes)
        assert_allclose(fitted, given, rtol=1e-6)
        self.assertLess(rmse, 1e-10)

    def test_a_table_is_a_mapping_of_columns(self) -> None:
        book = payer(id="Zürich", strike=1 / 300, start=datetime.date(2025, 1, 16))
        prices = dict(CUBE.price(book))
        self.assertEqual(list(prices["id"]), ["Zürich"])
        assert_array_equal(prices["strike"], [1 / 300], strict=True)
        periods = MARKET.conventions().schedule(TODAY, "1Y", "6M")
        self.assertEqual(periods["end"][0], datetime.date(2020, 7, 16))
        self.assertIn("start", periods)

    def test_a_long_id_keeps_its_digits(self) -> None:
        self.assertEqual(CUBE.price(payer(id=2**53 + 1))["id"][0], "9007199254740993")

    def test_a_sheet_is_read_from_bytes(self) -> None:
        sheet = vc.Sheet.from_bytes("curve.csv", (EUR / "forward.csv").read_bytes())
        market = vc.Market(TODAY, MARKET.conventions())
        curves = vc.Cube.build(
            market.read_curve("forward", sheet, vc.ReadOptions(unit="%"))
        )
        self.assertEqual(curves.zero_rates("forward", 7), CUBE.zero_rates("forward", 7))


class Failures(unittest.TestCase):
    def test_an_error_has_its_status_and_message(self) -> None:
        with self.assertRaisesRegex(vc.Error, "東京") as caught:
            vc.Market.load("東京")
        self.assertIs(caught.exception.status, vc.Status.ERROR_FILE)
        self.assertIs(copy.deepcopy(caught.exception).status, vc.Status.ERROR_FILE)
        self.assertRaisesRegex(
            vc.Error, "sabr.beta", vc.Settings().set, "sabr.betta", 1
        )
        self.assertRaises(vc.Error, vc.panic_test)

    def test_a_partial_batch_keeps_its_good_elements(self) -> None:
        strikes: Any = np.ma.MaskedArray([0.0, 0.01], mask=[False, True])
        with self.assertRaisesRegex(vc.PartialError, "strike") as caught:
            CUBE.vols(NORMAL, 0, OFFSET, TO_5Y, 10, strikes)
        assert_allclose(caught.exception.result, [QUOTED_5Y10Y, np.nan])

    def test_bad_arguments_are_named(self) -> None:
        cube: Any = CUBE
        market: Any = MARKET.clone()
        cases: list[tuple[str, Any, tuple[Any, ...]]] = [
            ("tenor", cube.forwards, ([1, 2], [1, 2, 3])),
            ("expiry", cube.forwards, ("5Y", 10)),
            ("expiry", cube.forwards, (np.datetime64("2025-01-16"), 10)),
            ("tenor", cube.forwards, (5, None)),
            ("expiry", cube.smile, ([1, 2], 10)),
            ("vol_type", cube.vols, (2**32 + 1, 0, OFFSET, 5, 10, 0)),
            ("vol_type", cube.vols, (1.5, 0, OFFSET, 5, 10, 0)),
            ("name", cube.table, ("nodes\0",)),
            ("row", cube.table("nodes").cell_text, (-1, 0)),
            ("book", cube.price, (MARKET,)),
            ("date", market.conventions().adjust, (np.datetime64("NaT"),)),
            ("value", market.add_curve_quotes, ("3M", "zero", ["1Y", "2Y"], [0.01])),
            ("constructor", vc.Cube, ()),
            ("pickled or copied", copy.copy, (cube.table("nodes"),)),
        ]
        for words, function, arguments in cases:
            with self.subTest(words):
                kinds = (TypeError, ValueError)
                self.assertRaisesRegex(kinds, words, function, *arguments)


class Callbacks(unittest.TestCase):
    def run_with(self, callback: Callable[[int, int], bool | None]) -> vc.Table:
        moves = vc.Scenarios().add_move(scenario="up", kind="swaption", shift=1e-4)
        return CUBE.run_scenarios(payer(), moves, callback)

    def test_progress_is_reported(self) -> None:
        seen: list[tuple[int, int]] = []
        table = self.run_with(lambda done, total: seen.append((done, total)))
        self.assertEqual(seen[-1], (1, 1))
        self.assertGreater(table["change"][0], 0)

    def test_true_cancels(self) -> None:
        with self.assertRaises(vc.Error) as caught:
            self.run_with(lambda done, total: True)
        self.assertIs(caught.exception.status, vc.Status.ERROR_CANCELLED)

    def test_an_exception_comes_through(self) -> None:
        self.assertRaises(ZeroDivisionError, self.run_with, lambda done, _: done / 0)


class Lifetimes(unittest.TestCase):
    def test_markets_and_cubes_pickle_to_the_same_bits(self) -> None:
        market, cube = pickle.loads(pickle.dumps((MARKET, CUBE)))
        for again in (cube, vc.Cube.build(market), copy.deepcopy(CUBE)):
            self.assertEqual(again.table("nodes").csv(), CUBE.table("nodes").csv())
            assert_array_equal(again.values(payer()), CUBE.values(payer()))
        self.assertRaises(vc.Error, vc.Cube.from_bytes, CUBE.to_bytes()[:-1])

    def test_a_handle_is_freed_with_its_last_reference(self) -> None:
        smile = CUBE.smile(5, 10)
        smile.sabr()
        watched = weakref.ref(smile)
        del smile
        self.assertIsNone(watched())

    def test_a_builder_is_not_changed_while_it_is_read(self) -> None:
        market, refusals = MARKET.clone(), list[str]()

        class Rate:
            """Is converted in the middle of a call that changes the market."""

            def __float__(self) -> float:
                other = threading.Thread(target=read)
                other.start()
                other.join()
                return 0.01

        def read() -> None:
            try:
                market.date()
            except RuntimeError as error:
                refusals.append(str(error))

        rates: Any = [Rate()]
        market.add_fixings([TODAY], rates)
        self.assertEqual(refusals, ["a Market cannot be changed while it is in use"])
        self.assertEqual(market.date(), TODAY)
