/* Calls any export by its description, which scripts/abi/calls.py generates from the header. So a test that is
 * written on this file covers each export as soon as it is declared. Good arguments come from arguments.txt. */
#ifndef CALLS_H
#define CALLS_H

#include "samples.h"

enum { MOST_PARAMETERS = 24, BUFFER_DOUBLES = 256 };

typedef enum {
    NUMBER, LENGTH, TEXT, STRUCT, HANDLE, BUILDER, ARRAY, CALLBACK, CONTEXT,
    OUT_VALUE, OUT_ARRAY, OUT_TEXT, OUT_HANDLE
} role;

typedef union { void *p; double d; int32_t i; size_t n; } argument;
typedef struct { const char *name, *type; role role; int optional; } parameter;
typedef struct { const char *name; void *(*make)(void); void (*free)(void *); } handle_type;
typedef struct {
    const char *name;
    const parameter *parameters; /* Ends with a null name, and leaves out err. */
    void (*prepare)(argument *);
    vc_status (*call)(const argument *, vc_error **);
} function;

#define KEPT(type, ...) (__extension__({ static type kept[] = {__VA_ARGS__}; kept; }))
#include "exports.h"

/* One export with good arguments, and room for its outputs. */
typedef struct {
    const function *export;
    size_t count;
    argument arguments[MOST_PARAMETERS];
    union { double numbers[BUFFER_DOUBLES]; argument first; } outputs[MOST_PARAMETERS];
} call;

static inline const handle_type *type_named(const char *name) {
    for (size_t i = 0; i < COUNT(HANDLE_TYPES); i++)
        if (!strcmp(HANDLE_TYPES[i].name, name)) return &HANDLE_TYPES[i];
    return NULL;
}

static inline void begin_call(call *c, const function *export) {
    memset(c, 0, sizeof *c);
    c->export = export;
    export->prepare(c->arguments);
    for (; export->parameters[c->count].name; c->count++)
        if (export->parameters[c->count].role >= OUT_VALUE) c->arguments[c->count].p = &c->outputs[c->count];
}

static inline void free_outputs(call *c) {
    for (size_t i = 0; i < c->count; i++) {
        const parameter *p = &c->export->parameters[i];
        if (p->role == OUT_HANDLE) type_named(p->type)->free(c->outputs[i].first.p);
    }
    memset(c->outputs, 0, sizeof c->outputs);
}

static inline void end_call(call *c) {
    free_outputs(c);
    for (size_t i = 0; i < c->count; i++) {
        const parameter *p = &c->export->parameters[i];
        if (p->role == HANDLE || p->role == BUILDER) type_named(p->type)->free(c->arguments[i].p);
    }
}

/* The text in an output that is a string or a table; otherwise null. */
static inline const char *output_text(const call *c, size_t i) {
    const parameter *p = &c->export->parameters[i];
    const char *text = p->role == OUT_TEXT ? c->outputs[i].first.p : NULL;
    if (p->role == OUT_HANDLE && !strcmp(p->type, "vc_table")) vc_table_csv(c->outputs[i].first.p, &text, NULL);
    return text;
}

#endif
