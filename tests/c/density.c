/* Smile models, densities, the simulation, implied trees and local vols. */
#include "support/samples.h"

static void models(void) {
    const vc_sabr p = {0.03, 0.5, -0.2, 0.25, 0.02}, unshifted = {0.02, 0.25, 0, 0.3, 0};
    const double strike[] = {-0.03, 0.00999, 0.01, 0.01001};
    double put[4], density[4], below[4], simulated[4], error[4];
    size_t rows;
    vc_smile *s;
    vc_table *t;
    OK(vc_smile_from_model(&p, VC_SMILE_ARBITRAGE_FREE, 0.01, 15, &s, &err));
    OK(vc_smile_prices(s, VC_PUT, VC_STRIKE_ABSOLUTE, 4, strike, put, &err));
    OK(vc_smile_density(s, VC_STRIKE_ABSOLUTE, 4, strike, density, &err));
    OK(vc_smile_distribution(s, VC_STRIKE_ABSOLUTE, 4, strike, below, &err));
    CHECK(put[0] == 0 && density[0] == 0 && below[0] == 0);
    CLOSE(below[2], (put[3] - put[1]) / 2e-5, 1e-6);
    CLOSE(density[2], (below[3] - below[1]) / 2e-5, 0.01);
    OK(vc_sabr_simulate(&p, VC_SMILE_ARBITRAGE_FREE, 0.01, 15, 4000, 50, 1, VC_PUT, 4, strike, simulated, error, &err));
    CLOSE(put[2], simulated[2], 3 * error[2]);
    OK(vc_smile_implied_tree(s, 3, VC_TREE_FORMULA, &t, &err));
    CLOSE(number_at(t, 0, "option_price"), (number_at(t, 2, "value") - 0.01) / 2, 1e-15);
    vc_table_free(t);
    vc_smile_free(s);

    OK(vc_smile_from_model(&p, VC_SMILE_EXPANSION, 0.01, 15, &s, &err));
    OK(vc_smile_negative_density(s, &t, &err));
    OK(vc_table_row_count(t, &rows, &err));
    CHECK(rows == 1 && number_at(t, 0, "high") < 0 && number_at(t, 0, "mass") > 0);
    vc_table_free(t);
    vc_smile_free(s);

    OK(vc_smile_from_model(&unshifted, VC_SMILE_FREE_BOUNDARY, 0, 2, &s, &err));
    OK(vc_smile_distribution(s, VC_STRIKE_OFFSET, 1, &unshifted.shift, below, &err));
    CLOSE(below[0], 0.5, 1e-12);
    vc_smile_free(s);
    FAILS(VC_ERROR_INVALID, "beta", vc_smile_from_model(&p, VC_SMILE_FREE_BOUNDARY, 0, 2, &s, &err));
}

static void local_vols(void) {
    const double strike[] = {50, 150}, vol[] = {0.125, 0.075}, rate[] = {-0.1, 0.1}, flat[] = {0.006, 0.006}, atm = 0;
    double found;
    vc_table *t;
    vc_cube *c = eur_cube();
    OK(vc_implied_tree(VC_VOL_LOGNORMAL, 0, 100, log(1.03), 2, 2, VC_TREE_BINOMIAL, 2, strike, vol, &t, &err));
    CLOSE(number_at(t, 5, "value"), 120.30, 0.005);
    vc_table_free(t);
    OK(vc_hagan_woodward_vols(2, rate, flat, VC_VOL_NORMAL, 0, 0.01, 5, 1, &atm, &found, &err));
    CLOSE(found, 0.006, 1e-15);
    OK(vc_cube_local_vols(c, 3.5, 5, VC_STRIKE_OFFSET, 1, &atm, &found, &err));
    CHECK(found > 0.003 && found < 0.007);
    FAILS(VC_ERROR_INVALID, "expiry", vc_cube_local_vols(c, 0, 5, VC_STRIKE_OFFSET, 1, &atm, &found, &err));
    vc_cube_free(c);
}

static void simulated_cube(void) {
    vc_cube *c = eur_cube();
    vc_table *t;
    OK(vc_cube_table(c, "sabr_monte_carlo", &t, &err));
    CLOSE(number_at(t, 4, "simulated_vol"), 0.00471, 3 * number_at(t, 4, "standard_error"));
    vc_table_free(t);
    vc_cube_free(c);
}

int main(void) {
    models();
    local_vols();
    simulated_cube();
    return finish("density");
}
