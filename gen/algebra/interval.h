/* Interval arithmetic for proofs. Sums and products are rounded outwards only where they are inexact, so
 * that 6 x - 6 is not negative for x from 1. What has no variables is the number that the model computes. */
#ifndef OPTGEN_INTERVAL_H
#define OPTGEN_INTERVAL_H

#include "algebra/graph.h"
#include "templates/classical/common/enclosure.h"

typedef iv_range Interval;

#define WHOLE_LINE ((Interval){-HUGE_VAL, HUGE_VAL})
#define FROM_ZERO ((Interval){0, HUGE_VAL})

static inline Interval at_point(double x) { return (Interval){x, x}; }
static inline bool is_point(Interval u) { return u.low == u.high; }
static inline bool is_void(Interval u) { return !(u.low <= u.high); }
static inline bool is_bounded(Interval u) { return u.low > -HUGE_VAL && u.high < HUGE_VAL; }
static inline bool holds_value(Interval u, double x) { return u.low <= x && x <= u.high; }
static inline bool lies_within(Interval u, Interval v) {
    return u.low >= v.low && u.high <= v.high;
}
static inline Interval meet(Interval u, Interval v) {
    return (Interval){og_max(u.low, v.low), og_min(u.high, v.high)};
}
static inline Interval opposite(Interval u) { return (Interval){-u.high, -u.low}; }
/* Either may be void. */
Interval join(Interval u, Interval v);
/* A point inside, which for an unbounded interval is near its end, or is 0. */
double centre_of(Interval u);

Interval interval_add(Interval u, Interval v);
static inline Interval interval_sub(Interval u, Interval v) { return interval_add(u, opposite(v)); }
Interval interval_mul(Interval u, Interval v);
Interval interval_div(Interval u, Interval v);
Interval interval_power(Interval u, double exponent);
/* The results for those arguments at which the operator is defined; void if there are none. */
Interval interval_apply(Op op, const Interval *arguments);
static inline Interval interval_unary(Op op, Interval u) {
    return interval_apply(op, (Interval[3]){u});
}

/* What an operation may do for arguments from these intervals. */
enum {
    MAY_BE_STEEP = 1, /* continuous at the edge of its domain, without a second derivative there */
    MAY_KINK = 2,
    MAY_JUMP = 4,
    MAY_HAVE_POLE = 8,
    MAY_LEAVE_DOMAIN = 16,
    MAY_FAIL = MAY_HAVE_POLE | MAY_LEAVE_DOMAIN
};
/* The closure of the first argument's. */
Interval domain_of_operation(Op op, Interval second);
int flaws_of(Op op, const Interval *arguments);
/* The same for a node, given each node's range. One without variables has none. */
int flaws_of_node(const Node *node, const Interval *range);
void intervals_of(const Node *node, const Interval *range, Interval *arguments);

/* A range for each variable, and each input's value. Either may be NULL, for any. */
typedef struct {
    const Interval *box;
    const double *inputs;
} Leaves;

/* Set the range of each node in `order`, where arguments come first. Returns all their flaws. */
int enclose(const Graph *g, const Ints *order, Leaves leaves, Interval *range);
Interval *enclose_graph(const Graph *g, Leaves leaves);
/* Cut the box in two across its widest side. False if no side can be cut. */
bool halve_box(Interval *box, Interval *other_half, int count);

#endif
