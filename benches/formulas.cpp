// The option formulas and SABR beside QuantLib's, in batches and one element at a time.
#include <ql/math/interpolations/sabrinterpolation.hpp>
#include <ql/pricingengines/blackformula.hpp>
#include <ql/termstructures/volatility/sabr.hpp>

#include "harness.hpp"

namespace ql = QuantLib;
using namespace bench;

constexpr size_t N = 1200;

// Rows for one batch call, `ours(first, count)`, against a loop over `theirs(i)`.
template <class Theirs, class Ours>
void batch_and_single(const std::string &work, const char *target, Theirs theirs, Ours ours) {
    const auto loop = [&] {
        for (size_t i = 0; i < N; ++i) keep(theirs(i));
    };
    row((work + ", batch").c_str(), N, target, loop, [&] { check(ours(0, N)); }, 0.5);
    const auto singly = [&] {
        for (size_t i = 0; i < N; ++i) check(ours(i, 1));
    };
    row((work + ", one a call").c_str(), N, "1x", loop, singly, 0.5);
}

void sabr_fit() {
    const double forward = 0.0055, expiry = 5, shift = 0.03;
    std::vector<double> strikes{-0.02, -0.01, -0.005, -0.0025, 0, 0.0025, 0.005, 0.01, 0.02};
    const std::vector<double> vols{0.2010, 0.1558, 0.1432, 0.1389, 0.1358, 0.1343, 0.1336, 0.1345, 0.1411};
    for (double &strike : strikes) strike += forward;
    vc_settings *settings = nullptr;
    check(vc_settings_new(&settings, &error));
    check(vc_settings_set(settings, "sabr.atm", "free", &error));
    const auto theirs = [&] {
        const ql::Real guess = ql::Null<ql::Real>();
        for (int i = 0; i < 20; ++i) {
            ql::SABRInterpolation fit(strikes.begin(), strikes.end(), vols.begin(), expiry, forward, guess, 0.5, guess,
                                      guess, false, true, false, false, false, {}, {}, 1.0, false, 1, shift);
            fit.update();
            keep(fit.rmsError());
        }
    };
    const auto ours = [&] {
        vc_sabr fitted;
        for (int i = 0; i < 20; ++i) {
            check(vc_sabr_fit(settings, VC_VOL_LOGNORMAL, shift, forward, expiry, strikes.size(), strikes.data(),
                              vols.data(), nullptr, &fitted, nullptr, &error));
        }
    };
    row("SABR fit, 9 strikes, cold start", 20, "10x", theirs, ours);
    vc_settings_free(settings);
}

void sabr_vols(const char *work, int32_t formula, const vc_sabr p) {
    const auto strike = uniform(N, 0.005, 0.08);
    std::vector<double> out(N);
    batch_and_single(
        work, "10x",
        [&](size_t i) { return ql::sabrVolatility(strike[i], 0.03, 5, p.alpha, p.beta, p.nu, p.rho); },
        [&](size_t i, size_t n) {
            return vc_sabr_vols(&p, formula, VC_VOL_LOGNORMAL, 0.03, 5, n, &strike[i], &out[i], &error);
        });
}

void options(bool normal) {
    const auto forward = uniform(N, 0.01, 0.05), expiry = uniform(N, 0.1, 20), away = uniform(N, -2.5, 2.5);
    const auto vol = normal ? uniform(N, 0.003, 0.012) : uniform(N, 0.1, 0.4);
    const int32_t type = normal ? VC_VOL_NORMAL : VC_VOL_LOGNORMAL;
    const std::vector<int32_t> side(N, VC_CALL);
    std::vector<double> strike(N), price(N), out(N);
    for (size_t i = 0; i < N; ++i) {
        const double move = away[i] * vol[i] * std::sqrt(expiry[i]);
        strike[i] = normal ? forward[i] + move : forward[i] * std::exp(move);
    }
    const std::string name = normal ? "Bachelier" : "Black";
    batch_and_single(
        name + " price", "6x",
        [&](size_t i) {
            const double deviation = vol[i] * std::sqrt(expiry[i]);
            return normal ? ql::bachelierBlackFormula(ql::Option::Call, strike[i], forward[i], deviation)
                          : ql::blackFormula(ql::Option::Call, strike[i], forward[i], deviation);
        },
        [&](size_t i, size_t n) {
            return vc_option_prices(type, 0, n, &side[i], &forward[i], &strike[i], &expiry[i], &vol[i], &price[i],
                                    &error);
        });
    batch_and_single(
        name + " implied vol", normal ? "3x" : "8x",
        [&](size_t i) {
            return normal ? ql::bachelierBlackFormulaImpliedVol(ql::Option::Call, strike[i], forward[i], expiry[i],
                                                                price[i])
                          : ql::blackFormulaImpliedStdDev(ql::Option::Call, strike[i], forward[i], price[i], 1, 0,
                                                          ql::Null<ql::Real>(), 1e-12);
        },
        [&](size_t i, size_t n) {
            return vc_implied_vols(type, 0, n, &side[i], &forward[i], &strike[i], &expiry[i], &price[i], &out[i],
                                   &error);
        });
}

int main() {
    sabr_fit();
    sabr_vols("SABR vol at beta 0.6", VC_SABR_HAGAN, {0.04, 0.6, -0.3, 0.4, 0});
    // Far from 1, the power of the strike takes the longer way through exp.
    sabr_vols("SABR vol at beta 0.1", VC_SABR_HAGAN, {0.007, 0.1, -0.3, 0.4, 0});
    // QuantLib has only Hagan's formula, which is a little less work.
    sabr_vols("The same by Obloj's formula", VC_SABR_OBLOJ, {0.007, 0.1, -0.3, 0.4, 0});
    options(false);
    options(true);
}
