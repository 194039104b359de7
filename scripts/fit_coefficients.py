"""Writes src/math/coefficients.rs: the polynomial and rational approximations of the vector kernels.

Usage: python3 scripts/fit_coefficients.py > src/math/coefficients.rs && cargo fmt   (needs mpmath)
"""

from collections.abc import Callable
from typing import Any

from mpmath import mp

Number = Any
Samples = list[tuple[Number, Number]]
POINTS = 160


def chebyshev(low: float, high: float) -> list[Number]:
    angles = (mp.pi * (i + 0.5) / POINTS for i in range(POINTS))
    return [low + (mp.mpf(high) - low) * (1 - mp.cos(angle)) / 2 for angle in angles]


def evaluate(coefficients: list[Number], x: Number) -> Number:
    return mp.polyval(coefficients[::-1], x)


def fit(
    samples: Samples, top: int, bottom: int
) -> tuple[list[Number], list[Number], Number]:
    """P / Q with Q(0) = 1 and the least squared relative error, by reweighted linear fits; and its worst error."""
    q = (
        [mp.binomial(bottom, i) for i in range(bottom + 1)]
        if samples[-1][0] > 1
        else [1]
    )
    q = [c / mp.mpf(4) ** i for i, c in enumerate(q)]
    for _ in range(6 if bottom else 1):
        rows, sides = [], []
        for x, y in samples:
            weight = 1 / (y * evaluate(q, x))
            rows.append(
                [weight * x**i for i in range(top + 1)]
                + [-weight * y * x**i for i in range(1, bottom + 1)]
            )
            sides.append(weight * y)
        design = mp.matrix(rows)
        solution = list(mp.lu_solve(design.T * design, design.T * mp.matrix(sides)))
        p, q = solution[: top + 1], [mp.mpf(1), *solution[top + 1 :]]
    return p, q, max(abs(evaluate(p, x) / evaluate(q, x) / y - 1) for x, y in samples)


def sampled(f: Callable[[Number], Number], xs: list[Number]) -> Samples:
    return [(x, f(x)) for x in xs]


def mills_tail(u: Number) -> Number:
    return mp.npdf(u) / mp.ncdf(-u) - u


def bachelier_value(u: Number) -> Number:
    """The time value for a unit deviation and a strike `u` away."""
    return mp.npdf(u) - u * mp.ncdf(-u)


def bachelier_inverse(u: Number) -> tuple[Number, Number]:
    """The square of the log of the call over the put, and that log over `u`."""
    log = mp.log1p(u / bachelier_value(u))
    return log**2, log / u


def bachelier_guess(u: Number) -> tuple[Number, Number]:
    """For a unit deviation and a strike `u` away: the root of eta, and the ratio that the guess must supply."""
    value = bachelier_value(u)
    straddle = u + 2 * value
    root = mp.sqrt(2 * u / (straddle * mp.log1p(u / value)))
    return root, 1 / (straddle * root)


def emit(name: str, meaning: str, samples: Samples, top: int, bottom: int = 0) -> None:
    p, q, error = fit(samples, top, bottom)
    print(f"\n/// {meaning} Relative error {mp.nstr(error, 2)} before rounding.")
    for suffix, part in (("_TOP", p), ("_BOTTOM", q)) if bottom else (("", p),):
        print(
            f"pub(crate) const {name}{suffix}: [f64; {len(part)}] = {[float(c) for c in part]};"
        )


def main() -> None:
    mp.dps = 120
    print(
        "//! Approximations, lowest power first. Written by `scripts/fit_coefficients.py`."
    )
    print("#![allow(clippy::approx_constant)]")
    exp_slope = sampled(lambda x: mp.expm1(x) / x, chebyshev(-0.347, 0.347))
    emit("EXP_SLOPE", "`(exp(x) - 1) / x` for `|x| <= ln(2) / 2`.", exp_slope, 10)
    atanh = sampled(
        lambda x: 2 * mp.atanh(mp.sqrt(x)) / mp.sqrt(x), chebyshev(0, 0.0401)
    )
    emit(
        "ATANH_SLOPE",
        "`2 atanh(s) / s` in powers of `s^2`, for `|s| <= 0.2`.",
        atanh,
        7,
    )
    tail = sampled(mills_tail, [5 * x / (1 - x) - 0.5 for x in chebyshev(0, 1)])
    emit("MILLS_TAIL", "`pdf(u) / cdf(-u) - u` for `u >= -0.5`.", tail, 10, 11)
    reach = chebyshev(0, float(mp.log1p(8.5**2 / 4)))
    emit(
        "BACHELIER_INVERSE",
        "`l / u` in powers of `l^2`, for `u <= 8.5`: see `models::option::implied`.",
        [bachelier_inverse(2 * mp.sqrt(mp.expm1(x))) for x in reach],
        13,
        13,
    )
    guess = [bachelier_guess(2 * (1 - x) / x) for x in chebyshev(0, 1)]
    emit(
        "BACHELIER_GUESS",
        "Deviation over `straddle * x`, in powers of `x`: see `models::option::implied`.",
        guess,
        7,
        7,
    )


if __name__ == "__main__":
    main()
