/* Every export, with each pointer and length spoilt in turn: an error that names the argument, and no crash. */
#include "support/calls.h"

static void *strangers[COUNT(HANDLE_TYPES)];
static double not_a_handle[8] = {1, 2, 3, 4};
static call subject;

typedef struct { size_t position; const char *fault; vc_status status; char message[200]; } outcome;
static outcome outcomes[1024];
static size_t outcome_count;

static void spoil(size_t position, argument value, const char *fault) {
    const parameter *parameters = subject.export->parameters;
    const int stale_handles = parameters[position].role != OUT_HANDLE;
    argument arguments[MOST_PARAMETERS];
    outcome *result = &outcomes[outcome_count++];
    vc_error *e = NULL;
    memcpy(arguments, subject.arguments, sizeof arguments);
    arguments[position] = value;
    for (size_t i = 0; i < subject.count; i++)
        if (stale_handles && parameters[i].role == OUT_HANDLE) subject.outputs[i].first.p = not_a_handle;

    *result = (outcome){position, fault, subject.export->call(arguments, &e), ""};
    snprintf(result->message, sizeof result->message, "%s", vc_error_message(e));
    vc_error_free(e);
    for (size_t i = 0; i < subject.count; i++)
        if (parameters[i].role == OUT_HANDLE)
            record(!subject.outputs[i].first.p, "%s: %s is not null after a failure", subject.export->name,
                   parameters[i].name);
    free_outputs(&subject);
}

static argument pointer(const void *p, size_t offset) { return (argument){.p = (char *)p + offset}; }

static void spoil_parameter(size_t i) {
    static const char *const bad_texts[16] = {"\xff", "\xff", "\xff", "\xff"};
    const parameter *parameters = subject.export->parameters, *p = &parameters[i];
    const void *good = subject.arguments[i].p;
    const int is_bytes = p->role == TEXT || p->role == CALLBACK || !strcmp(p->type, "uint8_t");
    if (p->role == NUMBER || p->role == CONTEXT) return;
    if (p->role == LENGTH) {
        spoil(i, (argument){.n = (size_t)-1}, "a length of -1");
        spoil(i, (argument){.n = 0xfffffffdu}, "a 32-bit length of -3");
        return;
    }
    if (!p->optional) spoil(i, (argument){.p = NULL}, "null");
    if (good && !is_bytes) spoil(i, pointer(good, 1), "misaligned");
    if (p->role == TEXT) spoil(i, pointer("caf\xe9", 0), "Latin-1");
    if (p->role == ARRAY && !strcmp(p->type, "char")) spoil(i, pointer(bad_texts, 0), "not UTF-8");
    if (p->role == HANDLE || p->role == BUILDER) {
        spoil(i, pointer(not_a_handle, 0), "not a handle");
        for (size_t k = 0; k < COUNT(strangers); k++)
            if (strangers[k] && strcmp(HANDLE_TYPES[k].name, p->type))
                spoil(i, pointer(strangers[k], 0), HANDLE_TYPES[k].name);
    }
    for (size_t k = 0; p->role == OUT_ARRAY && k < i; k++)
        if ((parameters[k].role == ARRAY || parameters[k].role == OUT_ARRAY) && subject.arguments[k].p &&
            !strcmp(parameters[k].type, p->type))
            spoil(i, subject.arguments[k], "overlapping");
}

/* Whether the message has the name as a word, followed by a colon or an index. */
static int names(const char *message, const char *name) {
    for (const char *at = strstr(message, name); at; at = strstr(at + 1, name))
        if ((at == message || at[-1] == ' ') && (at[strlen(name)] == ':' || at[strlen(name)] == '[')) return 1;
    return 0;
}

static void sweep(const function *export) {
    begin_call(&subject, export);
    outcome_count = 0;
    for (size_t i = 0; i < subject.count; i++) spoil_parameter(i);

    /* The good call comes last, since it may change a builder. If it failed too, its error could hide the others. */
    const vc_status status = export->call(subject.arguments, &err);
    record(status == VC_OK, "%s needs good arguments in arguments.txt: %s", export->name, vc_error_message(err));
    vc_error_free(err);
    err = NULL;
    for (const outcome *o = outcomes; o < outcomes + outcome_count; o++) {
        const parameter *p = &export->parameters[o->position];
        const int named = p->role == LENGTH ? o->status == VC_ERROR_TOO_LARGE : names(o->message, p->name);
        record(o->status > VC_PARTIAL && o->status != VC_ERROR_INTERNAL && named,
               "%s with %s %s: status %d: %s", export->name, p->name, o->fault, o->status, o->message);
    }
    end_call(&subject);
}

int main(void) {
    for (size_t k = 0; k < COUNT(strangers); k++) strangers[k] = HANDLE_TYPES[k].make();
    /* Freeing the wrong type does nothing, so the strangers are still good below. */
    for (size_t i = 0; i < COUNT(strangers); i++) {
        HANDLE_TYPES[i].free(NULL);
        HANDLE_TYPES[i].free(not_a_handle);
        for (size_t k = 0; k < COUNT(strangers); k++)
            if (k != i) HANDLE_TYPES[i].free(strangers[k]);
    }
    for (size_t i = 0; i < COUNT(EXPORTS); i++) sweep(&EXPORTS[i]);
    for (size_t k = 0; k < COUNT(strangers); k++) HANDLE_TYPES[k].free(strangers[k]);
    return finish("bad_pointers");
}
