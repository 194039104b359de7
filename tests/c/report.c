/* A report as text and as a file. */
#include "support/samples.h"

#define PATH "target/c-report.html"

static int file_holds(const char *text) {
    const size_t length = strlen(text);
    char *bytes = malloc(length + 1);
    FILE *file = fopen(PATH, "rb");
    const int same = bytes && file && fread(bytes, 1, length + 1, file) == length && !memcmp(bytes, text, length);
    if (file) fclose(file);
    free(bytes);
    return same;
}

int main(void) {
    /* Its cube is freed already. */
    vc_report *r = sample_vc_report(), *refused;
    vc_table *t = sample_vc_table();
    const char *html;
    OK(vc_report_html(r, &html, &err));
    CHECK(!strncmp(html, "<!DOCTYPE html>", 15) && strstr(html, "</html>"));
    CHECK(strstr(html, "2020-01-16") && strstr(html, "1 quoted, 3 lifted"));

    OK(vc_report_save(r, PATH, &err));
    OK(vc_report_save(r, PATH, &err));
    CHECK(file_holds(html));
    CHECK(!remove(PATH));
    FAILS(VC_ERROR_FILE, "cannot be written", vc_report_save(r, "target/no-such-folder/report.html", &err));

    FAILS(VC_ERROR_INVALID, "not a history", vc_table_history_report(t, &refused, &err));
    CHECK(!refused);
    vc_table_free(t);
    vc_report_free(r);

    t = history_table();
    OK(vc_table_history_report(t, &r, &err));
    vc_table_free(t);
    OK(vc_report_html(r, &html, &err));
    CHECK(strstr(html, "2020-01-16 to 2020-01-16") && strstr(html, "1 day built"));
    vc_report_free(r);
    return finish("report");
}
