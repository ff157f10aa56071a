/* Strict JSON, streamed to standard output: an answer may have millions of members. */
#ifndef OPTGEN_JSON_H
#define OPTGEN_JSON_H

#include "model/model.h"

typedef struct {
    Text out, name;
    int depth;
    bool needs_comma;
    StringSet doubtful; /* names that two members might share, each with its families */
    Ints owners;        /* the member that has each */
} Json;

/* With its quotes. */
void add_json_string(Text *out, const char *string);

Json json_begin(Context *ctx);
void json_end(Json *json);
/* A key is NULL inside an array. `bracket` is one of {}[]. */
void json_open(Json *json, const char *key, char bracket);
void json_close(Json *json, char bracket);
void json_number(Json *json, const char *key, double value);
/* A number that is written out already. */
void json_digits(Json *json, const char *key, const char *digits);
void json_text(Json *json, const char *key, const char *value);
void json_bool(Json *json, const char *key, bool value);
/* A member's name as a key that no other has; valid until the next call. */
const char *json_member(Json *json, const Model *model, const Families *families, int index);
/* An object with a number for each member of the families. */
void json_by_member(Json *json, const char *key, const Model *model, const Families *families,
                    const double *values);

#endif
