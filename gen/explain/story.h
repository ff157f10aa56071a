/* All that a page tells about a model, and the sections that tell it. */
#ifndef OPTGEN_STORY_H
#define OPTGEN_STORY_H

#include "explain/document.h"
#include "explain/indexed/lagrangian.h"
#include "explain/pivoting.h"
#include "report/analysis.h"
#include "report/outcome.h"

typedef struct {
    Document *d;
    Context *ctx;
    Model *model;
    const Outcome *outcome;
    const Findings *findings;
    const Point *point; /* the answer, as `check` judges it; or NULL */
    Pivoting pivoting;
    const Lagrangian *lagrangian; /* NULL unless the model was written in the language */
} Story;

/* The whole page. */
Text tell_story(Story *s);
/* Whether the outcome has a point with finite coordinates. */
bool has_shown_point(const Story *s);
/* NULL unless the model was written in the language. */
Entity *entity_of(const Story *s, const Family *family);

/* Each is in the file of its name, in sections/. */
void tell_model(const Story *s);
void tell_solution(const Story *s);
void tell_prices(const Story *s);
void tell_analysis(const Story *s);
void tell_derivation(const Story *s);
void tell_method(const Story *s);
void tell_kernels(const Story *s);

const char *verdict_markup(const Story *s);                               /* solution.c */
void add_declaration(const Story *s, Entity *entity, const char *remark); /* model.c */
/* derivatives.c: of the first or the second order. Returns how many formulas there were. */
int add_derivatives(const Story *s, const Statement *statement, int order);

#endif
