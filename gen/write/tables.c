/* A set is written as a range or a product where it is one. Any other is declared once. */
#include "write/tables.h"

#include "write/wrap.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const char *joined(Context *ctx, const Subscripts *words, const char *separator) {
    const char *text = words->count ? words->word[0] : "";
    for (int p = 1; p < words->count; p++)
        text = format(ctx, "%s%s%s", text, separator, words->word[p]);
    return text;
}

const char *subscripted(Context *ctx, const char *name, const Subscripts *subscripts) {
    return subscripts->count ? format(ctx, "%s[%s]", name, joined(ctx, subscripts, ",")) : name;
}

const char *atom_literal(const Tables *t, Atom atom) {
    Context *ctx = t->model->ctx;
    if (!atom_is_string(atom)) return number_string(ctx, atom_number(atom));
    const char *symbol = t->model->strings.strings.items[atom_string(atom)];
    if (strchr(symbol, '\n'))
        fail(ctx, NOWHERE,
             "a member that begins with '%.*s' has a line break, which a model's text cannot hold",
             (int)strcspn(symbol, "\n"), symbol);
    Text text = {.ctx = ctx};
    for (const char *c = symbol; *c; c++)
        text_add_bytes(&text, *c == '\'' ? "''" : c, 1 + (*c == '\''));
    const char *literal = format(ctx, "'%s'", text_string(&text));
    release(ctx, text.bytes);
    return literal;
}

void project_tuple(const Atom *tuple, int dimension, unsigned places, Atom *kept) {
    for (int p = 0; p < dimension; p++)
        if (places >> p & 1) *kept++ = tuple[p];
}

Set *projection(Context *ctx, const Set *set, unsigned places) {
    Set *image = set_new(ctx, __builtin_popcount(places));
    for (int k = 0; k < set->size; k++) {
        Atom tuple[MOST_INDICES], kept[MOST_INDICES];
        set_member(set, k, tuple);
        project_tuple(tuple, set->dimension, places, kept);
        set_add(ctx, image, kept);
    }
    return image;
}

static Subscripts literals_of(const Tables *t, const Set *set, int k) {
    Atom tuple[MOST_INDICES];
    Subscripts words = {.count = set->dimension};
    set_member(set, k, tuple);
    for (int p = 0; p < set->dimension; p++) words.word[p] = atom_literal(t, tuple[p]);
    return words;
}

static bool have_same_members(const Set *a, const Set *b) {
    if (a->dimension != b->dimension || a->size != b->size) return false;
    for (int k = 0; k < a->size; k++) {
        Atom tuple[MOST_INDICES];
        set_member(a, k, tuple);
        if (!set_has(b, tuple)) return false;
    }
    return true;
}

static const char *declared_set(Tables *t, Indexed set) {
    Context *ctx = t->model->ctx;
    EACH (Indexed, old, t->known)
        if (have_same_members(set.members, old->members)) return old->name;
    char *capitals = copy_string(ctx, set.name, strlen(set.name));
    for (char *c = capitals; *c; c++) *c = (char)toupper((unsigned char)*c);
    set.name = fresh_name(&t->names, capitals);
    PUSH(ctx, t->known, set);
    const int dimension = set.members->dimension;
    text_printf(&t->sets, dimension > 1 ? "set %s dimen %d;\n" : "set %s;\n", set.name, dimension);
    text_printf(&t->data, "set %s :=", set.name);
    for (int k = 0; k < set.members->size; k++) {
        const Subscripts words = literals_of(t, set.members, k);
        add_wrapped(&t->data, format(ctx, dimension > 1 ? "(%s)" : "%s", joined(ctx, &words, ",")));
    }
    text_add(&t->data, ";\n");
    return set.name;
}

bool is_small_integer(Atom atom) {
    return fabs(atom_number(atom)) < 1e9 && atom_number(atom) == rint(atom_number(atom));
}

/* For a set of one dimension. */
static const char *range_or_name(Tables *t, Indexed set) {
    double least = HUGE_VAL, most = -HUGE_VAL;
    EACH (Atom, atom, set.members->atoms) {
        if (!is_small_integer(*atom)) return declared_set(t, set);
        least = fmin(least, atom_number(*atom));
        most = fmax(most, atom_number(*atom));
    }
    return most - least + 1 == set.members->size
               ? format(t->model->ctx, "%d..%d", (int)least, (int)most)
               : declared_set(t, set);
}

/* Fills in the projections on each place, and returns the size of their product. */
static double find_factors(Context *ctx, const Set *set, const Set **factor) {
    double size = 1;
    for (int p = 0; p < set->dimension; p++) {
        factor[p] = projection(ctx, set, 1U << p);
        size *= factor[p]->size;
    }
    return size;
}

const char *membership(Tables *t, Indexed set, const Subscripts *indices) {
    Context *ctx = t->model->ctx;
    return format(ctx, "(%s) in %s", joined(ctx, indices, ","), declared_set(t, set));
}

const char *indexing_over(Tables *t, Indexed set, const Subscripts *indices) {
    Context *ctx = t->model->ctx;
    const Set *factor[MOST_INDICES];
    if (find_factors(ctx, set.members, factor) != set.members->size)
        return indices ? membership(t, set, indices) : declared_set(t, set);
    Subscripts parts = {.count = set.members->dimension};
    for (int p = 0; p < parts.count; p++) {
        const char *name = range_or_name(t, (Indexed){set.name, factor[p]});
        parts.word[p] = indices ? format(ctx, "%s in %s", indices->word[p], name) : name;
    }
    return joined(ctx, &parts, ", ");
}

static int count_within(const Set *whole, const Set *const *factor) {
    int count = 0;
    for (int k = 0; k < whole->size; k++) {
        Atom tuple[MOST_INDICES];
        set_member(whole, k, tuple);
        int p = 0;
        while (p < whole->dimension && set_has(factor[p], &tuple[p])) p++;
        count += p == whole->dimension;
    }
    return count;
}

const char *condition_for(Tables *t, Indexed part, const Set *whole, const Subscripts *indices) {
    Context *ctx = t->model->ctx;
    const Set *factor[MOST_INDICES], *whole_factor[MOST_INDICES];
    find_factors(ctx, part.members, factor);
    find_factors(ctx, whole, whole_factor);
    if (count_within(whole, factor) != part.members->size) return membership(t, part, indices);
    Subscripts tests = {0};
    for (int p = 0; p < whole->dimension; p++) {
        if (factor[p]->size == whole_factor[p]->size) continue;
        tests.word[tests.count++] =
            factor[p]->size == 1
                ? format(ctx, "%s = %s", indices->word[p], literals_of(t, factor[p], 0).word[0])
                : format(ctx, "%s in %s", indices->word[p],
                         range_or_name(t, (Indexed){part.name, factor[p]}));
    }
    return joined(ctx, &tests, " and ");
}

const char *declare_table(Tables *t, Indexed keys, const double *values) {
    Context *ctx = t->model->ctx;
    const char *name = fresh_name(&t->names, keys.name), *domain = indexing_over(t, keys, NULL);
    bool has_zeros = false;
    text_printf(&t->data, "param %s :=", name);
    for (int k = 0; k < keys.members->size; k++) {
        has_zeros |= values[k] == 0;
        if (values[k] == 0) continue;
        const Subscripts words = literals_of(t, keys.members, k);
        add_wrapped(&t->data, format(ctx, "[%s] %s", joined(ctx, &words, ","),
                                     number_string(ctx, values[k])));
    }
    text_add(&t->data, ";\n");
    text_printf(&t->parameters, "param %s {%s}%s;\n", name, domain, has_zeros ? " default 0" : "");
    return name;
}
