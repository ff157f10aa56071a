/* The outermost object has one key on each line. */
#include "report/json.h"

#include "support/output.h"
#include "support/printable.h"
#include "support/unicode.h"

#include <math.h>
#include <string.h>

enum { BUFFER_BYTES = 1 << 16 };

void add_json_string(Text *out, const char *string) {
    text_add_bytes(out, "\"", 1);
    for (const char *c = string; *c;) {
        size_t plain = 0;
        while (c[plain] > '"' && c[plain] < 0x7F && c[plain] != '\\') plain++;
        for (size_t length;
             (length = printable_length(c + plain)) && c[plain] != '"' && c[plain] != '\\';)
            plain += length;
        text_add_bytes(out, c, plain);
        c += plain;
        if (!*c) break;
        text_printf(out, "\\u%04x",
                    (unsigned)(character_length(c) ? code_point(c) : (unsigned char)*c));
        c += character_length(c) ? character_length(c) : 1;
    }
    text_add_bytes(out, "\"", 1);
}

static void begin_value(Json *json, const char *key) {
    if (json->out.length > BUFFER_BYTES) flush_data(&json->out);
    if (json->needs_comma) text_add_bytes(&json->out, ", ", json->depth == 1 ? 1 : 2);
    if (json->depth == 1) text_add(&json->out, "\n  ");
    json->needs_comma = true;
    if (!key) return;
    add_json_string(&json->out, key);
    text_add_bytes(&json->out, ": ", 2);
}

Json json_begin(Context *ctx) {
    Json json = {.out = {.ctx = ctx}, .name = {.ctx = ctx}};
    json_open(&json, NULL, '{');
    return json;
}

void json_end(Json *json) {
    text_add(&json->out, "\n}\n");
    flush_data(&json->out);
}

void json_open(Json *json, const char *key, char bracket) {
    begin_value(json, key);
    text_add_bytes(&json->out, &bracket, 1);
    json->depth++;
    json->needs_comma = false;
}

void json_close(Json *json, char bracket) {
    text_add_bytes(&json->out, &bracket, 1);
    json->depth--;
    json->needs_comma = true;
}

void json_number(Json *json, const char *key, double value) {
    begin_value(json, key);
    if (isfinite(value)) text_add_number(&json->out, value);
    else text_add(&json->out, "null");
}

void json_digits(Json *json, const char *key, const char *digits) {
    begin_value(json, key);
    text_add(&json->out, digits);
}

void json_text(Json *json, const char *key, const char *value) {
    begin_value(json, key);
    add_json_string(&json->out, value);
}

void json_bool(Json *json, const char *key, bool value) {
    begin_value(json, key);
    text_add(&json->out, value ? "true" : "false");
}

/* Subscripts are rounded, so 0.1 + 0.2 and 0.3 read the same, as do 1e20 and the word '1e+20'. */
static bool may_be_shared(const char *subscripts) {
    return strchr(subscripts, '.') || strstr(subscripts, "e+") || strstr(subscripts, "e-");
}

/* The first member to ask keeps the name, and others get `_2`, `_3` and so on. */
static void set_apart(Json *json, const Families *families, int index) {
    Context *ctx = json->out.ctx;
    const size_t length = json->name.length;
    Text key = {.ctx = ctx};
    for (int number = 2;; number++, key.length = 0) {
        text_printf(&key, "%p %s", (const void *)families, json->name.bytes);
        const int known = string_intern(ctx, &json->doubtful, key.bytes, key.length);
        if (known == json->owners.count) PUSH(ctx, json->owners, index);
        if (ITEM(json->owners, known) == index) break;
        json->name.length = length;
        text_printf(&json->name, "_%d", number);
    }
    release(ctx, key.bytes);
}

const char *json_member(Json *json, const Model *model, const Families *families, int index) {
    const Family *family = family_of(families, index);
    json->name.length = 0;
    add_member_name(&json->name, model, family, index - family->first);
    if (may_be_shared(json->name.bytes + strlen(family->name))) set_apart(json, families, index);
    return json->name.bytes;
}

void json_by_member(Json *json, const char *key, const Model *model, const Families *families,
                    const double *values) {
    const int count = member_total(families);
    json_open(json, key, '{');
    for (int i = 0; i < count; i++)
        json_number(json, json_member(json, model, families, i), values[i]);
    json_close(json, '}');
}
