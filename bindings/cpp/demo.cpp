// Strips the caps, fits SABR and builds the cube for the EUR market of 2020-01-16, then prices two trades on it.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

#include <volcube.hpp>

using namespace volcube;

namespace {

const std::string FOLDER = "examples/markets/eur-2020-01-16/";
const std::vector<double> OFFSETS = {-0.02, -0.01, -0.005, -0.0025, 0, 0.0025, 0.005, 0.01, 0.02};

// The market as a desk without swaption smiles has it: only the caps can give them a shape.
Market without_smiles(const Market &full) {
    const ReadOptions vols({"unit", "vol_type"}, {"bp", "normal"});
    Market market(full.date(), full.conventions());
    market.read_curve("forward", Sheet::load(FOLDER + "forward.csv"), ReadOptions({"unit"}, {"%"}));
    market.read_caps(Sheet::load(FOLDER + "caps.csv"), vols);
    market.read_swaptions(Sheet::load(FOLDER + "atm.csv"), vols);
    return market;
}

void print_row(const char *label, const std::vector<double> &values) {
    std::printf("  %-26s", label);
    for (const double value : values) std::printf("%7.1f", value * 1e4);
    std::printf("\n");
}

void print_smile(const char *label, const Smile &smile) {
    print_row(label, smile.vols(VolType::normal, 0, StrikeKind::offset, OFFSETS));
}

void print_fit(const char *label, const Table &fit, const char *column) {
    const auto quoted = fit.column_numbers(fit.column_index("quoted_vol"));
    const auto fitted = fit.column_numbers(fit.column_index(column));
    double squares = 0, worst = 0;
    int used = 0;
    for (size_t row = 0; row < quoted.size(); row++) {
        if (fit.cell_text(row, fit.column_index("status")) != "ok") continue;
        const double miss = std::abs(fitted[row] - quoted[row]) * 1e4;
        squares += miss * miss;
        worst = std::max(worst, miss);
        used++;
    }
    std::printf("  %-26s RMSE %.2f, worst %5.2f, over %d of %zu quotes\n", label, std::sqrt(squares / used), worst,
                used, quoted.size());
}

} // namespace

int main() try {
    const Market market = Market::load(FOLDER);
    const Cube cube = Cube::build(market);
    const Smile smile = cube.smile(5, 10);
    const Sabr sabr = smile.sabr();

    std::printf("volcube %s: EUR, 2020-01-16\n\n5Yx10Y smile, normal vols in bp (forward %.4f%%)\n", version(),
                smile.forward() * 100);
    print_row("strike less forward", OFFSETS);
    print_smile("fitted to the quoted smile", smile);
    print_smile("lifted from the caps", Cube::build(without_smiles(market)).smile(5, 10));
    std::printf("  SABR fit: alpha %.4f, beta %.2f, rho %.3f, nu %.3f, shift %.2f\n", sabr.alpha, sabr.beta, sabr.rho,
                sabr.nu, sabr.shift);

    Book book;
    book.add_trades("payer", StrikeKind::absolute, {}, {5}, {10}, {0.01}, {1e7}, {}, {});
    book.add_trades("cap", StrikeKind::absolute, {}, {0}, {10}, {0.01}, {1e7}, {}, {});
    const auto values = cube.values(book);
    std::printf("\nPrices in EUR, struck at 1%%, on a notional of 10 million\n");
    std::printf("  %-26s %.2f\n  %-26s %.2f\n", "5Yx10Y payer swaption", values[0], "10Y cap", values[1]);

    std::printf("\nFit errors in bp of normal vol\n");
    print_fit("caps, stripped", cube.table("cap_fit"), "stripped_vol");
    print_fit("caps, SABR", cube.table("cap_fit"), "model_vol");
    print_fit("swaptions, SABR", cube.table("swaption_fit"), "model_vol");
    std::printf("\nThe table `diagnostics` has %zu rows.\n", cube.table("diagnostics").row_count());
} catch (const Error &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
