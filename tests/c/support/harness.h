/* Checks for the C tests. Each tests/c/NAME.c is one program, run from the top of the repository:
 *
 *     int main(void) {
 *         OK(vc_settings_new(&s, &err));
 *         FAILS(VC_ERROR_INVALID, "did you mean", vc_settings_set(s, "sabr.bet", "1", &err));
 *         return finish("NAME");
 *     }
 *
 * A program whose name starts with linux_ is not built for Windows. */
#ifndef HARNESS_H
#define HARNESS_H

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "volcube.h"

/* MinGW's own macros narrow their argument in a branch that is not taken, which -Wconversion reports. */
#ifdef __MINGW32__
#undef isnan
#undef isfinite
#define isnan __builtin_isnan
#define isfinite __builtin_isfinite
#endif

#define EUR_MARKET "examples/markets/eur-2020-01-16"
#define JANUARY_16_2020 43846
#define COUNT(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition) record(condition, "%s:%d: %s", __FILE__, __LINE__, #condition)
#define CLOSE(value, expected, tolerance) check_close(value, expected, tolerance, __FILE__, __LINE__)
#define SAME_TEXT(text, expected) check_text(text, expected, __FILE__, __LINE__)
/* These two take a call whose last argument is &err. */
#define OK(call) check_status(call, VC_OK, "", __FILE__, __LINE__)
#define FAILS(status, part_of_message, call) check_status(call, status, part_of_message, __FILE__, __LINE__)

static vc_error *err __attribute__((unused));
static int passed, failed;

static inline int record(int good, const char *format, ...) {
    va_list arguments;
    if (good) return ++passed;
    failed++;
    va_start(arguments, format);
    printf("FAIL ");
    vprintf(format, arguments);
    printf("\n");
    va_end(arguments);
    fflush(stdout);
    return 0;
}

static inline void check_close(double value, double expected, double tolerance, const char *file, int line) {
    record(fabs(value - expected) <= tolerance, "%s:%d: %.17g is not %.17g", file, line, value, expected);
}

static inline void check_text(const char *text, const char *expected, const char *file, int line) {
    record(text && !strcmp(text, expected), "%s:%d: '%s' is not '%s'", file, line, text ? text : "null", expected);
}

#ifndef NOT_LINKED
static inline void check_status(vc_status status, vc_status expected, const char *part, const char *file, int line) {
    const char *message = vc_error_message(err);
    record(status == expected && vc_error_status(err) == status && strstr(message, part),
           "%s:%d: status %d, not %d with '%s': %s", file, line, status, expected, part, message);
    vc_error_free(err);
    err = NULL;
}

static inline size_t rows_of(const vc_table *t) {
    size_t rows;
    OK(vc_table_row_count(t, &rows, &err));
    return rows;
}

static inline size_t column_of(const vc_table *t, const char *name) {
    size_t column;
    OK(vc_table_column_index(t, name, &column, &err));
    return column;
}

static inline double number_at(const vc_table *t, size_t row, const char *column) {
    double number;
    OK(vc_table_cell_number(t, row, column_of(t, column), &number, &err));
    return number;
}

static inline const char *text_at(const vc_table *t, size_t row, const char *column) {
    const char *text;
    OK(vc_table_cell_text(t, row, column_of(t, column), &text, &err));
    return text ? text : "";
}

/* The first row that has this text in the column, or the number of rows. */
static inline size_t row_with(const vc_table *t, const char *column, const char *text) {
    size_t row = 0, rows = rows_of(t);
    while (row < rows && strcmp(text_at(t, row, column), text)) row++;
    return row;
}
#endif

static inline int finish(const char *name) {
    printf("%s: %d passed, %d failed\n", name, passed, failed);
    return failed || !passed;
}

#endif
