/* Prints what every export gives, and every table of the EUR cube, for comparing one system with another. */
#include "calls.h"

static void print_outputs(const call *c) {
    for (size_t i = 0; i < c->count; i++) {
        const parameter *p = &c->export->parameters[i];
        if (output_text(c, i)) printf("%s\n", output_text(c, i));
        if (p->role != OUT_VALUE && p->role != OUT_ARRAY) continue;
        if (!strcmp(p->type, "int32_t") || !strcmp(p->type, "size_t")) printf("%d\n", c->outputs[i].first.i);
        else if (!strcmp(p->type, "uint8_t"))
            for (size_t k = 0; k < sizeof c->outputs[i]; k++) printf("%d\n", ((const uint8_t *)&c->outputs[i])[k]);
        else for (int k = 0; k < 16; k++) printf("%.17g\n", c->outputs[i].numbers[k]);
    }
}

int main(void) {
    static call c;
    vc_cube *cube = eur_cube();
    vc_table *names, *table;
    for (size_t i = 0; i < COUNT(EXPORTS); i++) {
        begin_call(&c, &EXPORTS[i]);
        printf("%s %d\n", EXPORTS[i].name, EXPORTS[i].call(c.arguments, NULL));
        print_outputs(&c);
        end_call(&c);
    }
    OK(vc_cube_table_names(&names, &err));
    for (size_t row = 0; row < rows_of(names); row++) {
        const char *name = text_at(names, row, "name"), *csv;
        const vc_status status = vc_cube_table(cube, name, &table, NULL);
        printf("%s %d\n%s", name, status, vc_table_csv(table, &csv, NULL) == VC_OK ? csv : "");
        vc_table_free(table);
    }
    vc_table_free(names);
    vc_cube_free(cube);
    return finish("figures");
}
