/* Rows split into terms, and terms grouped into elements. Internal to building a program. */
#ifndef OPTGEN_TERMS_H
#define OPTGEN_TERMS_H

#include "plan/program.h"

typedef struct {
    double coefficient;
    Expr node; /* ONE for a constant */
    int row;
    int group; /* union-find, towards the element's first term; -1 for a term in a linear table */
} Term;

typedef struct {
    uint8_t size, width; /* its nodes and its summands, counted up to 255 */
    uint8_t parents, users;
    bool is_cut;    /* terms read it from memory instead of computing it */
    bool is_costly; /* a named expression that is not worth computing twice */
    bool is_open;   /* for the moment, the root of a term */
    bool is_listed; /* among the shared or derived values */
    int slot;       /* its place among those */
    int mark;       /* scratch for one pass */
} NodeInfo;

/* How much one term may hold before its parts become shared values. */
typedef struct {
    int widest_sum, largest_operand;
} Grain;

typedef struct {
    Context *ctx;
    Model *model;
    Graph *g;
    int active;
    Grain grain;
    LIST(NodeInfo) info;
    Rows rows;       /* the given ones, then those of shared values */
    Ints first_term; /* of each row, and the end */
    LIST(Term) terms;
    Ints shared, derived;
    int levels;
} Split;

void split_rows(Split *split, const Rows *rows, int first_free);
void split_free(Split *split);

static inline bool is_active(const Split *split, Expr e) {
    return node_of(split->g, e)->depends & split->active;
}
/* Whether a term reads the node from an array. */
bool is_read(const Split *split, Expr e);
void join_groups(Split *split, int a, int b);

/* The terms of each element, with elements in the order of their first terms. */
Sparse list_elements(Split *split);
static inline int element_level(const Split *split, const Sparse *elements, int e) {
    return split->rows.items[split->terms.items[elements->column[elements->start[e]]].row].level;
}
/* Put the nodes of an element's terms in `order`, arguments first, stopping at those that are
 * read. Until close_terms(), is_read() answers for this element. */
void open_terms(Split *split, const int *terms, int count, Ints *order);
void close_terms(Split *split, const int *terms, int count);

/* Make all terms one element, if that has at most so many nodes and terms. */
bool group_as_one(Split *split, int most_nodes);
/* Merge groups where that saves work without making the code much longer. */
void group_terms(Split *split);
/* The number of nodes in all distinct shapes. */
int code_size(Split *split);
void build_kernels(Split *split, Program *program);

#endif
