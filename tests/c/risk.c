/* Risk to quotes, scenarios and history, and beta from a history. */
#include "support/samples.h"

static void add_move(vc_scenarios *s, const char *name, const char *kind, const char *shift) {
    const char *key[] = {"scenario", "kind", "shift"}, *value[] = {name, kind, shift};
    OK(vc_scenarios_add_move(s, 3, key, value, &err));
}

static int32_t count_calls(size_t done, size_t total, void *context) {
    *(size_t *)context = done * 100 + total;
    return 0;
}

static int32_t cancel(size_t done, size_t total, void *context) {
    (void)total, (void)context;
    return done > 0;
}

/* The risks of a kind add up to the effect of shifting all its quotes. */
static void risk_and_scenarios(const vc_cube *c, const vc_book *b) {
    const char *kinds[] = {"curve", "cap", "swaption"}, *ups[] = {"a+", "b+", "c+"}, *downs[] = {"a-", "b-", "c-"};
    vc_scenarios *s;
    vc_table *risk, *values, *none;
    size_t size, progress = 0;
    OK(vc_scenarios_new(&s, &err));
    for (int i = 0; i < 3; i++) {
        add_move(s, ups[i], kinds[i], "0.001bp");
        add_move(s, downs[i], kinds[i], "-0.001bp");
    }
    OK(vc_scenarios_size(s, &size, &err));
    OK(vc_cube_risk(c, b, &risk, &err));
    OK(vc_cube_run_scenarios(c, b, s, count_calls, &progress, &values, &err));
    CHECK(size == 6 && progress == 606);
    for (size_t i = 0; i < 3; i++) {
        double sum = 0;
        for (size_t row = 0; row < rows_of(risk); row++) {
            if (strcmp(text_at(risk, row, "kind"), kinds[i]) == 0) sum += number_at(risk, row, "sensitivity");
        }
        CLOSE((number_at(values, 2 * i, "value") - number_at(values, 2 * i + 1, "value")) / 2e-7 / sum, 1, 1e-6);
    }
    CHECK(number_at(values, 0, "quotes_moved") > 0 && number_at(values, 0, "quotes_set_aside") == 0);
    FAILS(VC_ERROR_CANCELLED, "cancelled", vc_cube_run_scenarios(c, b, s, cancel, NULL, &none, &err));
    CHECK(none == NULL);
    vc_table_free(risk);
    vc_table_free(values);
    vc_scenarios_free(s);
}

static void one_scenario(const vc_cube *c, const vc_book *b) {
    vc_scenarios *s;
    vc_cube *moved;
    vc_sheet *sheet = sheet_of("scenario;kind;expiry;strike;replace (bp)\nmine;swaption;5Y;ATM;50,5\n");
    const double five = 5, zero = 0;
    double vol, each[32], total = 0;
    size_t trades;
    vc_table *values;
    OK(vc_scenarios_load("examples/scenarios.csv", &s, &err));
    OK(vc_scenarios_add_sheet(s, sheet, NULL, &err));
    OK(vc_cube_apply_scenario(c, s, "mine", &moved, &err));
    OK(vc_cube_vols(moved, VC_VOL_NORMAL, 0, VC_STRIKE_OFFSET, 1, &five, &five, &zero, &vol, &err));
    CLOSE(vol, 0.00505, 1e-5);
    OK(vc_book_size(b, &trades, &err));
    OK(vc_cube_scenario_values(c, b, s, "rates up 50 SABR", trades, each, &err));
    OK(vc_cube_run_scenarios(c, b, s, NULL, NULL, &values, &err));
    for (size_t i = 0; i < trades; i++) total += each[i];
    CLOSE(total / number_at(values, row_with(values, "scenario", "rates up 50 SABR"), "value"), 1, 1e-12);
    vc_cube_free(moved);
    FAILS(VC_ERROR_INVALID, "dynamics", vc_cube_apply_scenario(c, s, "rates up 50 SABR", &moved, &err));
    FAILS(VC_ERROR_MISSING, "other", vc_cube_apply_scenario(c, s, "other", &moved, &err));
    vc_table_free(values);
    vc_sheet_free(sheet);
    vc_scenarios_free(s);
}

static void history(const vc_cube *c) {
    vc_history *h;
    vc_table *days, *none;
    size_t progress = 0;
    OK(vc_history_new(NULL, &h, &err));
    OK(vc_history_read(h, "examples/markets", count_calls, &progress, &days, &err));
    SAME_TEXT(text_at(days, 0, "market"), "low-rate-caps");
    SAME_TEXT(text_at(days, 1, "date"), "2020-01-16");
    CHECK(progress == 202 && rows_of(days) == 102);
    FAILS(VC_ERROR_INVALID, "is not after", vc_history_add(h, c, &none, &err));
    vc_table_free(days);
    vc_history_free(h);
}

static void beta(void) {
    const double forward[] = {0.03571, 0.04597, 0.03947}, vol[] = {0.2040, 0.1611, 0.1770};
    vc_table *t;
    OK(vc_sabr_regress_beta(VC_VOL_LOGNORMAL, 0, 3, forward, vol, &t, &err));
    CHECK(fabs(number_at(t, 0, "slope") + 0.9087) < 5e-5 && fabs(number_at(t, 0, "standard_error") - 0.2181) < 5e-5);
    vc_table_free(t);
}

int main(void) {
    const char *key[] = {"type", "start", "tenor", "strike", "notional"};
    const char *swaption[] = {"payer", "6Y", "8Y", "1%", "1m"}, *cap[] = {"cap", "0D", "8Y", "0.5%", "1m"};
    vc_cube *c = eur_cube();
    vc_book *b;
    OK(vc_book_new(&b, &err));
    OK(vc_book_add_trade(b, 5, key, swaption, &err));
    OK(vc_book_add_trade(b, 5, key, cap, &err));
    risk_and_scenarios(c, b);
    one_scenario(c, b);
    history(c);
    beta();
    vc_book_free(b);
    vc_cube_free(c);
    return finish("risk");
}
