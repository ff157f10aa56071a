/* Ordered sets of tuples. Ranges and products are never written out. */
#ifndef OPTGEN_SET_H
#define OPTGEN_SET_H

#include "support/hash.h"

enum { MOST_INDICES = 20 };

/* A number or a string, such that equal ones have equal bits. Strings hide among the NaNs. */
typedef uint64_t Atom;
Atom atom_of_number(double number);
double atom_number(Atom atom);
static inline Atom atom_of_string(int string) { return 0x7FFC000000000000U | (uint32_t)string; }
static inline bool atom_is_string(Atom atom) { return atom >> 48 == 0x7FFC; }
static inline int atom_string(Atom atom) { return (int)(uint32_t)atom; }

typedef enum { SET_LISTED, SET_RANGE, SET_PRODUCT } SetKind;

typedef struct Set {
    SetKind kind;
    int dimension;
    double size; /* a range or product may be too large to count in an int, yet serve as a domain */
    double from, step;
    LIST(struct Set *) factors;
    LIST(Atom) atoms;
    HashIndex index;
    struct Slices *slices;
    bool is_extended, borrows; /* see set_extension() */
} Set;

Set *set_new(Context *ctx, int dimension);
Set set_range(double from, double to, double step);
/* The product of no sets, whose one member is the empty tuple; set_multiply() adds factors. */
Set *set_unit(Context *ctx);
void set_multiply(Context *ctx, Set *product, Set *factor);
/* Append to a listed set. False if the tuple was there. */
bool set_add(Context *ctx, Set *set, const Atom *tuple);
/* A new set with the members of `base`, to add to. It goes on in the memory of `base`, so that a set
 * built by union after union takes linear time. NULL unless `base` is listed and has no extension yet. */
Set *set_extension(Context *ctx, Set *base);
void set_clear(Context *ctx, Set *set);

/* The tuple's position, or -1. */
double set_find(const Set *set, const Atom *tuple);
static inline bool set_has(const Set *set, const Atom *tuple) { return set_find(set, tuple) >= 0; }
void set_member(const Set *set, int position, Atom *tuple);

/* The members that agree with `pattern` at the places in the bit mask `fixed`, in order:
 * the first for after = -1, then each next, then -1. */
int set_next_match(Context *ctx, Set *set, unsigned fixed, const Atom *pattern, int after);

#endif
