/* A model as a file for other solvers. */
#ifndef OPTGEN_EXPORT_H
#define OPTGEN_EXPORT_H

#include "model/flat.h"
#include "write/names.h"

/* What a written file says first, after the sign that begins a comment. */
#define WRITTEN_MARK " Written by optgen "

typedef struct {
    const char *refusal; /* for flatten_model() */
    const char *mark;    /* how its files begin */
    Spelling spell;
    /* Whether it can state this range on a row, so that both ends read back exactly. */
    bool (*holds_range)(double lower, double upper);
    /* The model has legal names, no constant, and no ranges but those. */
    void (*write)(Text *out, const Flat *flat, const char *title);
} FileFormat;

extern const FileFormat mps_format, lp_format;

/* By the path's ending; NULL if that is not .mps, .qps or .lp. */
const FileFormat *format_for_path(const char *path);
/* With the inputs' current values. `origin` is the name of the model's file. */
Text export_model(const Model *model, const FileFormat *file, const char *origin, bool relaxes);

/* Such a row constrains nothing, and is not written. */
bool is_free_line(const FlatLine *line);

#endif
