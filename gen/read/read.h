/* From files and settings to a model. */
#ifndef OPTGEN_READ_H
#define OPTGEN_READ_H

#include "model/model.h"

typedef LIST(const char *) Words;

typedef struct {
    Words files;           /* the model, then its data */
    const char *format;    /* the model's, or NULL to go by its extension */
    const char *code_page; /* of the files that are not Unicode, or NULL to guess */
    Words settings;        /* name=value, for an input, a parameter or a start value */
    Words points;          /* name=value, for variables only */
    Words inputs;          /* parameters that become inputs */
    bool is_exact;         /* numbers are to be known as rationals */

    /* For a graph. */
    const char *source, *target; /* nodes, or NULL */
    bool is_undirected;
    int graph_kind;         /* the NetworkKind of the method that was asked for, or -1 */
    bool wants_path_solver; /* to be generated, with the source as an input */
} ReadRequest;

Model *read_model(Context *ctx, const ReadRequest *request);

#endif
