// A small risk system: quotes from memory, desks priced from their own threads on one cube, and bucketed vega.
#include <array>
#include <cmath>
#include <cstdio>
#include <future>
#include <numeric>
#include <vector>

#include <volcube.hpp>

using namespace volcube;

namespace {

constexpr size_t SIDE = 3;
constexpr std::array<double, SIDE> EXPIRIES = {1, 5, 10}, TENORS = {2, 5, 10};
using Matrix = std::array<std::array<double, SIDE>, SIDE>;

// Made-up quotes, as a feed might deliver them.
constexpr Matrix ATM_VOLS = {{{0.0118, 0.0109, 0.0100}, {0.0102, 0.0097, 0.0090}, {0.0087, 0.0083, 0.0077}}};
constexpr double BASIS_POINT = 1e-4;

Market curve_and_caps() {
    Market market(date_parse("2024-03-19"), Conventions("USD-SOFR"));
    market.add_curve_quotes("forward", "ois", {"1Y", "2Y", "5Y", "10Y", "20Y", "30Y"},
                            {0.0505, 0.0458, 0.0408, 0.0392, 0.0385, 0.0362});
    const std::vector<double> strikes = {0.02, 0.03, 0.04, 0.05, 0.06};
    for (const double maturity : {2.0, 5.0, 10.0, 20.0}) {
        std::vector<double> vols;
        for (const double skew : {1.04, 1.0, 1.0, 1.05, 1.13}) vols.push_back(skew * (0.0118 - 0.0001 * maturity));
        market.add_cap_vols({}, VolType::normal, 0, CapStrike::fixed, std::vector(strikes.size(), maturity), strikes,
                            vols);
    }
    return market;
}

Cube build(const Market &base, const Matrix &atm) {
    Market market = base.clone();
    for (size_t i = 0; i < SIDE; i++)
        market.add_swaption_vols(VolType::normal, 0, std::vector(SIDE, EXPIRIES[i]), TENORS, {}, atm[i]);
    return Cube::build(market);
}

Book desk(int number) {
    Book book;
    for (int i = 0; i < 50; i++) {
        const double expiry = 1 + (i + number) % 10, tenor = 2 + i % 9, strike = 0.03 + 0.0004 * i;
        book.add_trades(i % 2 ? "payer" : "receiver", StrikeKind::absolute, {}, {expiry}, {tenor}, {strike},
                        {i % 5 ? 1e6 : -2e6}, {}, {});
    }
    return book;
}

// A cube is immutable, so the threads share it with no lock.
double value(const Cube &cube, const std::vector<Book> &desks) {
    std::vector<std::future<std::vector<double>>> jobs;
    for (const Book &book : desks)
        jobs.push_back(std::async(std::launch::async, [&cube, &book] { return cube.values(book); }));
    double total = 0;
    for (auto &job : jobs) {
        const auto values = job.get();
        total = std::accumulate(values.begin(), values.end(), total);
    }
    return total;
}

// The change in value for a basis point on each ATM quote, in the order in which they were added.
std::vector<double> vegas(const Cube &cube, const std::vector<Book> &desks) {
    std::vector<double> buckets(SIDE * SIDE);
    for (const Book &book : desks) {
        const Table risk = cube.risk(book);
        const size_t kind = risk.column_index("kind"), sensitivity = risk.column_index("sensitivity");
        for (size_t row = 0, bucket = 0; row < risk.row_count(); row++)
            if (risk.cell_text(row, kind) == "swaption")
                buckets[bucket++] += risk.cell_number(row, sensitivity) * BASIS_POINT;
    }
    return buckets;
}

Matrix shifted(Matrix vols, double step) {
    for (auto &row : vols)
        for (double &vol : row) vol += step;
    return vols;
}

} // namespace

int main() try {
    const Market base = curve_and_caps();
    const Cube cube = build(base, ATM_VOLS);
    std::vector<Book> desks;
    for (int number = 0; number < 4; number++) desks.push_back(desk(number));
    std::printf("Value of %zu desks: USD %.2f\n\nVega, USD per bp\n      ", desks.size(), value(cube, desks));

    const std::vector<double> buckets = vegas(cube, desks);
    for (const double tenor : TENORS) std::printf("%9.0fY", tenor);
    for (size_t i = 0; i < buckets.size(); i++) {
        if (i % SIDE == 0) std::printf("\n%5.0fY", EXPIRIES[i / SIDE]);
        std::printf("%10.0f", buckets[i]);
    }
    const auto moved = [&](double step) { return value(build(base, shifted(ATM_VOLS, step)), desks); };
    const double sum = std::accumulate(buckets.begin(), buckets.end(), 0.0);
    const double parallel = moved(BASIS_POINT / 2) - moved(-BASIS_POINT / 2);
    std::printf("\nThe buckets sum to %.0f; moving all quotes and building again gives %.0f.\n", sum, parallel);
    return std::abs(sum / parallel - 1) < 1e-4 ? 0 : 1;
} catch (const Error &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
