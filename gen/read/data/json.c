/* JSON as data: an object by names, in which objects give subscripts, and arrays follow the order of the sets. */
#include "read/data/data.h"

#include "read/decode.h"
#include "support/decimal.h"
#include "support/doubts.h"
#include "support/rational.h"

#include <jansson.h>
#include <string.h>

typedef struct {
    Gifts *gifts;
    Scope *scope;
    Context *ctx;
    Entity *entity;
    Place place; /* of its name, since Jansson keeps no others */
    Atom tuple[MOST_INDICES];
} Reader;

static _Noreturn void refuse(const Reader *r, const char *wanted) {
    fail_at_entity(r->scope, r->place, r->entity,
                   format(r->ctx, "'%s' needs %s here", r->entity->name, wanted));
}

/* Escapes have hidden its characters from the file's decoding. */
static Value text_value(const Reader *r, const char *text) {
    return string_value(r->scope, decoded_string(r->ctx, text));
}

/* The parser gives doubles, and the shortest digits of one are as a rule those that were written. */
static Value item_of(const Reader *r, const json_t *item) {
    if (json_is_string(item)) return text_value(r, json_string_value(item));
    if (json_is_boolean(item)) return number_value(json_is_true(item));
    if (!json_is_number(item)) refuse(r, "a number or a string");
    char digits[DECIMAL_ROOM];
    const size_t length =
        is_exact_mode(r->ctx) ? (size_t)write_decimal(digits, json_number_value(item)) : 0;
    return number_value(as_read(r->ctx, json_number_value(item), digits, length, r->place));
}

static Value value_of(const Reader *r, const json_t *item) {
    if (json_is_null(item)) return (Value){VALUE_NONE};
    if (!json_is_string(item) || r->entity->is_symbolic) return item_of(r, item);
    const char *word = json_string_value(item);
    if (strcmp(word + (*word == '-'), "Infinity") != 0)
        refuse(r, format(r->ctx, "a number, not \"%.40s\",", word));
    return number_value(*word == '-' ? -HUGE_VAL : HUGE_VAL);
}

static Atom atom_of_key(const Reader *r, const char *key) {
    double number;
    if (read_decimal(key, strlen(key), &number))
        return atom_of_number(as_read(r->ctx, number, key, strlen(key), r->place));
    return to_atom(r->scope, text_value(r, key), r->place);
}

/* A key is always a string, so a member that spells a number is that number everywhere. */
static Atom atom_of(const Reader *r, const json_t *item) {
    return json_is_string(item) ? atom_of_key(r, json_string_value(item))
                                : to_atom(r->scope, item_of(r, item), r->place);
}

static void read_members(const Reader *r, const json_t *list) {
    const int dimension = r->entity->dimension;
    if (!json_is_array(list)) refuse(r, "an array of members");
    Set *members = give_set(r->scope, r->entity, r->tuple, r->place);
    for (size_t k = 0; k < json_array_size(list); k++) {
        const json_t *member = json_array_get(list, k);
        Atom tuple[MOST_INDICES];
        if (dimension > 1 && json_array_size(member) != (size_t)dimension)
            refuse(r, format(r->ctx, "members of %d components", dimension));
        for (int i = 0; i < dimension; i++)
            tuple[i] = atom_of(r, dimension > 1 ? json_array_get(member, (size_t)i) : member);
        if (!set_add(r->ctx, members, tuple))
            fail(r->ctx, r->place, "member %zu of '%s' is listed twice", k + 1, r->entity->name);
    }
}

static void flatten(const Reader *r, DataArray *array, const json_t *item, int axis) {
    if (axis == array->shape.count) {
        PUSH(r->ctx, array->cells, (Cell){value_of(r, item), r->place});
        return;
    }
    if (!json_is_array(item) || json_array_size(item) != (size_t)array->shape.items[axis])
        refuse(r, "rows of equal length");
    for (size_t k = 0; k < json_array_size(item); k++)
        flatten(r, array, json_array_get(item, k), axis + 1);
}

static void read_array(const Reader *r, const json_t *whole) {
    DataArray array = {r->entity, r->place};
    for (const json_t *item = whole; json_is_array(item); item = json_array_get(item, 0))
        PUSH(r->ctx, array.shape, (int)json_array_size(item));
    if (array.shape.count > r->entity->arity)
        refuse(r, format(r->ctx, "at most %d levels of arrays", r->entity->arity));
    flatten(r, &array, whole, 0);
    PUSH(r->ctx, r->gifts->arrays, array);
}

static void read_value(Reader *r, json_t *item, int known) {
    if (known == r->entity->arity && r->entity->kind == ENTITY_SET) {
        read_members(r, item);
    } else if (known == r->entity->arity) {
        give_member(r->gifts, r->entity, r->tuple, (Cell){value_of(r, item), r->place});
    } else if (json_is_array(item) && !known && r->entity->kind != ENTITY_SET) {
        read_array(r, item);
    } else if (json_is_object(item)) {
        for (void *at = json_object_iter(item); at; at = json_object_iter_next(item, at)) {
            r->tuple[known] = atom_of_key(r, json_object_iter_key(at));
            read_value(r, json_object_iter_value(at), known + 1);
        }
    } else {
        refuse(r, known ? "an object by its next subscript"
                        : "an object by its subscripts, or an array,");
    }
}

/* The next key of the outermost object, after the place `*at`, which is at that depth. */
static Place next_key(const Source *source, const char **at) {
    const char *c = *at, *key = NULL;
    size_t length = 0;
    for (int depth = 0; *c && !(depth == 0 && *c == ':'); c++) {
        depth += (*c == '{' || *c == '[') - (*c == '}' || *c == ']');
        if (*c != '"') continue;
        for (key = c++; *c != '"'; c++) c += *c == '\\';
        length = (size_t)(c + 1 - key);
    }
    *at = c + (*c != '\0');
    return (Place){source->base + (key ? (uint32_t)(key - source->text) : 0), (uint32_t)length};
}

/* The position is that of the byte after the fault. */
static _Noreturn void refuse_text(Context *ctx, const Source *source, const json_error_t *error) {
    uint32_t at = (uint32_t)max_int(error->position - 1, 0);
    while (at && !character_length(source->text + at)) at--;
    const char *text = source->text + at;
    const char *advice = strstr(error->text, "near 'NaN'")
                             ? "for a value that is missing, write null"
                         : strstr(error->text, "near 'Inf") || strstr(error->text, "near '-'")
                             ? "for no limit, write the string \"Infinity\" or \"-Infinity\""
                         : *text == '/' || *text == '#' ? "JSON has no comments"
                         : *text == '\'' || code_point(text) == U'“'
                             ? "JSON's strings stand between straight double quotes"
                             : NULL;
    fail_with_note(ctx,
                   (Place){source->base + at, (uint32_t)max_int((int)character_length(text), 1)},
                   format(ctx, "this is not JSON: %s", error->text), NOWHERE, advice);
}

static void free_json(void *root) { json_decref(root); }

void read_json(Gifts *gifts, const Source *source) {
    Reader r = {gifts, gifts->scope, gifts->scope->ctx};
    json_error_t error;
    json_t *root = json_loadb(source->text, source->length,
                              JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error);
    doubt_code_page(r.ctx, (Place){source->base, source->length});
    if (!root) refuse_text(r.ctx, source, &error);
    context_defer(r.ctx, free_json, root);
    if (!json_is_object(root))
        fail(r.ctx, (Place){source->base, 1},
             "data in JSON is an object, by the names of sets and parameters");
    const char *text = strchr(source->text, '{') + 1;
    for (void *at = json_object_iter(root); at; at = json_object_iter_next(root, at)) {
        const char *key = decoded_string(r.ctx, json_object_iter_key(at));
        int known;
        r.place = next_key(source, &text);
        r.entity = find_member(&gifts->headings, key, r.tuple, &known);
        if (!r.entity) r.entity = find_declared(r.scope, key, r.place);
        if (known > r.entity->arity)
            refuse(&r, format(r.ctx, "at most %d subscripts", r.entity->arity));
        begin_giving(r.scope, r.entity, r.place);
        read_value(&r, json_object_iter_value(at), known);
    }
}
