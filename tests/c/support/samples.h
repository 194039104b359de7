/* A new handle of each type, for the caller to free. The tests that call every export look for sample_TYPE here. */
#ifndef SAMPLES_H
#define SAMPLES_H

#include "harness.h"

static const vc_sabr SABR = {0.03, 0.5, -0.2, 0.4, 0.03};

static inline vc_error *sample_vc_error(void) {
    vc_error *e;
    CHECK(vc_settings_new(NULL, &e) == VC_ERROR_INVALID);
    return e;
}

static inline vc_settings *sample_vc_settings(void) {
    vc_settings *s;
    OK(vc_settings_new(&s, &err));
    return s;
}

static inline vc_conventions *sample_vc_conventions(void) {
    vc_conventions *c;
    OK(vc_conventions_new("EUR-EURIBOR-6M", &c, &err));
    return c;
}

static inline vc_market *empty_market_on(int32_t date) {
    vc_conventions *c = sample_vc_conventions();
    vc_market *m;
    OK(vc_market_new(date, c, &m, &err));
    vc_conventions_free(c);
    return m;
}

static inline vc_market *empty_market(void) { return empty_market_on(JANUARY_16_2020); }

/* A flat 2% curve, three caps at four strikes, and 1Y and 5Y into 2Y and 5Y swaptions with a smile at 1Yx2Y. */
static inline vc_market *sample_market_on(int32_t date) {
    const char *pillar[] = {"1Y", "30Y"};
    const double zero[] = {0.02, 0.02}, strike[] = {0.01, 0.02, 0.03, 0.04};
    const double expiry[] = {1, 1, 5, 5, 1, 1, 1, 1}, tenor[] = {2, 5, 2, 5, 2, 2, 2, 2};
    const double offset[] = {0, 0, 0, 0, -0.01, -0.005, 0.005, 0.01};
    const double vol[] = {0.0060, 0.0058, 0.0064, 0.0061, 0.00605, 0.00596, 0.00623, 0.00655};
    vc_market *m = empty_market_on(date);
    OK(vc_market_add_curve_quotes(m, "forward", "zero", 2, pillar, zero, NULL, &err));
    for (int i = 0; i < 3; i++) {
        const double years = 2 + 4 * i, maturity[] = {years, years, years, years}, rise = 0.0002 * i;
        const double flat[] = {0.0063 + rise, 0.0062 + rise, 0.0066 + rise, 0.0072 + rise};
        OK(vc_market_add_cap_vols(m, NULL, VC_VOL_NORMAL, 0, VC_CAP_STRIKE_FIXED, 4, maturity, strike, flat, NULL,
                                  &err));
    }
    OK(vc_market_add_swaption_vols(m, VC_VOL_NORMAL, 0, COUNT(vol), expiry, tenor, offset, vol, NULL, &err));
    return m;
}

static inline vc_market *sample_vc_market(void) { return sample_market_on(JANUARY_16_2020); }

/* Builds a market, and frees it. */
static inline vc_cube *cube_of(vc_market *m) {
    vc_cube *c;
    OK(vc_cube_build(m, NULL, &c, &err));
    vc_market_free(m);
    return c;
}

static inline vc_cube *sample_vc_cube(void) { return cube_of(sample_vc_market()); }

static inline vc_cube *eur_cube(void) {
    vc_market *m;
    OK(vc_market_load(EUR_MARKET, &m, &err));
    return cube_of(m);
}

/* So small that its snapshots fit the room that calls.h has for an output. */
static inline vc_market *curve_market(void) {
    const char *pillar = "5Y";
    const double zero = 0.02;
    vc_market *m = empty_market();
    OK(vc_market_add_curve_quotes(m, "forward", "zero", 1, &pillar, &zero, NULL, &err));
    return m;
}

typedef struct { size_t n; uint8_t bytes[2048]; } snapshot;

static inline const snapshot *market_snapshot(void) {
    static snapshot kept;
    vc_market *m = curve_market();
    OK(vc_market_byte_count(m, &kept.n, &err));
    if (CHECK(kept.n <= sizeof kept.bytes)) OK(vc_market_to_bytes(m, kept.n, kept.bytes, &err));
    vc_market_free(m);
    return &kept;
}

static inline const snapshot *cube_snapshot(void) {
    static snapshot kept;
    vc_cube *c = cube_of(curve_market());
    OK(vc_cube_byte_count(c, &kept.n, &err));
    if (CHECK(kept.n <= sizeof kept.bytes)) OK(vc_cube_to_bytes(c, kept.n, kept.bytes, &err));
    vc_cube_free(c);
    return &kept;
}

static inline vc_report *sample_vc_report(void) {
    vc_cube *c = sample_vc_cube();
    vc_report *r;
    OK(vc_cube_report(c, &r, &err));
    vc_cube_free(c);
    return r;
}

static inline vc_short_rate *sample_vc_short_rate(void) {
    vc_cube *c = sample_vc_cube();
    vc_short_rate *m;
    OK(vc_cube_vasicek(c, 0.1, 0.03, 0.01, 0.02, &m, &err));
    vc_cube_free(c);
    return m;
}

static inline vc_lmm *sample_vc_lmm(void) {
    vc_cube *c = sample_vc_cube();
    vc_settings *s = sample_vc_settings();
    vc_lmm *m;
    OK(vc_settings_set(s, "lmm.shape", "0.5,1,1,1", &err));
    OK(vc_cube_fit_lmm(c, s, &m, &err));
    vc_settings_free(s);
    vc_cube_free(c);
    return m;
}

static inline vc_smile *sample_vc_smile(void) {
    vc_smile *s;
    OK(vc_smile_from_sabr(&SABR, VC_SABR_OBLOJ, VC_VOL_NORMAL, 0.02, 5, &s, &err));
    return s;
}

/* Three yearly periods, in the columns start and end. */
static inline vc_table *sample_vc_table(void) {
    vc_conventions *c = sample_vc_conventions();
    vc_table *t;
    OK(vc_conventions_schedule(c, JANUARY_16_2020, "3Y", "1Y", &t, &err));
    vc_conventions_free(c);
    return t;
}

static inline vc_read_options *sample_vc_read_options(void) {
    const char *key[] = {"unit", "vol_type"}, *value[] = {"bp", "normal"};
    vc_read_options *o;
    OK(vc_read_options_new(2, key, value, &o, &err));
    return o;
}

static inline vc_sheet *sheet_of(const char *csv) {
    vc_sheet *sheet;
    OK(vc_sheet_from_bytes("sample", strlen(csv), (const uint8_t *)csv, NULL, &sheet, &err));
    return sheet;
}

static inline vc_sheet *sample_vc_sheet(void) { return sheet_of("Expiry,10Y,20Y\n7Y,60,58\n10Y,59,57\n"); }

/* Three payer swaptions. */
static inline vc_book *sample_vc_book(void) {
    const double expiry[] = {1, 2, 5}, tenor[] = {2, 3, 5}, strike[] = {0.02, 0.025, 0.015}, notional[] = {1, 2, -1};
    vc_book *b;
    OK(vc_book_new(&b, &err));
    OK(vc_book_add_trades(b, "payer", VC_STRIKE_ABSOLUTE, 3, NULL, expiry, tenor, strike, notional, 0, NULL, NULL, &err));
    return b;
}

static inline vc_scenarios *sample_vc_scenarios(void) {
    const char *key[] = {"scenario", "kind", "shift"}, *value[] = {"sample", "swaption", "1bp"};
    vc_scenarios *s;
    OK(vc_scenarios_new(&s, &err));
    OK(vc_scenarios_add_move(s, 3, key, value, &err));
    return s;
}

static inline vc_history *sample_vc_history(void) {
    vc_history *h;
    OK(vc_history_new(NULL, &h, &err));
    return h;
}

/* The rows of the sample cube's day. */
static inline vc_table *history_table(void) {
    vc_history *h = sample_vc_history();
    vc_cube *c = sample_vc_cube();
    vc_table *t;
    OK(vc_history_add(h, c, &t, &err));
    vc_cube_free(c);
    vc_history_free(h);
    return t;
}

#endif
