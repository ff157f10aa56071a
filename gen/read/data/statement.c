/* Data statements. How their items group into records depends on the declared dimensions, which
 * no grammar knows, so they are read by hand from the data tokens. */
#include "read/data/data.h"

#include "parser.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

typedef struct {
    Scope *scope;
    Context *ctx;
    Scanner scanner;
    Token token;

    Entity *entity;
    Set *members; /* being filled, in a set statement */
    int dimension;
    Atom tuple[MOST_INDICES]; /* the slice's fixed parts, and the record being read */
    int free[MOST_INDICES];   /* the positions that records fill */
    int free_count;
    bool transposed;
} Data;

static Token advance(Data *d) {
    const Token token = d->token;
    d->token = scan_data(&d->scanner);
    return token;
}

static bool accept_token(Data *d, int kind) {
    if (d->token.kind != kind) return false;
    advance(d);
    return true;
}

static bool at_word(const Data *d, const char *word) {
    return d->token.kind == TOKEN_NAME && d->token.place.length == strlen(word) &&
           memcmp(source_code(d->ctx, d->token.place), word, strlen(word)) == 0;
}

static bool at_item(const Data *d) {
    const int kind = d->token.kind;
    return kind == TOKEN_NUMBER || kind == TOKEN_NAME || kind == TOKEN_STRING;
}

static void require(Data *d, int kind, const char *what) {
    if (!accept_token(d, kind)) fail(d->ctx, d->token.place, "expected %s in this data", what);
}

static const char *text_at(const Data *d, Place place) {
    return (const char *)d->scanner.text + (place.start - d->scanner.base);
}

/* read/tidy.c leaves a no-break space only where it may stand between thousands. */
static double number_in(const Data *d, Place place) {
    const char *after = text_at(d, place) + place.length;
    if (after[0] == '\xC2' && after[1] == '\xA0')
        warn(d->ctx, place,
             "the no-break space after this parts two numbers; thousands have no separator");
    return number_at(d->ctx, place);
}

static Value take_item(Data *d) {
    if (d->token.kind == TOKEN_SEMICOLON)
        fail(d->ctx, d->token.place, "the data ends in the middle of a record; an item is missing");
    if (!at_item(d)) fail(d->ctx, d->token.place, "expected a number or a name in this data");
    const bool up = at_word(d, "Infinity") || at_word(d, "+Infinity"),
               down = at_word(d, "-Infinity");
    const Token token = advance(d);
    if (up || down) return number_value(up ? HUGE_VAL : -HUGE_VAL);
    if (token.kind == TOKEN_NUMBER) return number_value(number_in(d, token.place));
    if (token.kind == TOKEN_STRING) return string_value(d->scope, string_at(d->ctx, token.place));
    return string_value(d->scope, source_excerpt(d->ctx, token.place, token.place.length));
}

static Atom take_atom(Data *d) {
    const Place place = d->token.place;
    return to_atom(d->scope, take_item(d), place);
}

static Entity *take_entity(Data *d, bool is_set) {
    const Place place = d->token.place;
    require(d, TOKEN_NAME, "a name");
    Entity *entity = find_declared(d->scope, source_excerpt(d->ctx, place, place.length), place);
    if (is_set ? entity->kind != ENTITY_SET
               : entity->kind != ENTITY_PARAMETER && entity->kind != ENTITY_VARIABLE)
        fail_at_entity(d->scope, place, entity,
                       format(d->ctx, "'%s' is %s, so it cannot take this data", entity->name,
                              entity_kind_phrase(entity)));
    begin_giving(d->scope, entity, place);
    return entity;
}

/* A comma parts items, so `1 2,5` is three of them. Whoever means that uses commas throughout, or a
 * blank after each. */
static void doubt_comma(const Data *d, Place place) {
    const char *value = text_at(d, place), *after = value + place.length;
    if (*after != ',' || !isspace((unsigned char)value[-1])) return;
    const size_t digits = strspn(after + 1, "0123456789");
    if (digits && after[1 + digits] != ',' && !memchr(value, '.', place.length))
        warn(d->ctx, (Place){place.start, place.length + 1 + (uint32_t)digits},
             "this is two items; a number has a decimal point, and no thousands separators");
}

static Value take_value_for(Data *d, const Entity *entity) {
    const Place place = d->token.place;
    if (d->token.kind == TOKEN_NUMBER) doubt_comma(d, place);
    const Value value = take_item(d);
    if (value.kind == VALUE_STRING && !entity->is_symbolic)
        fail_with_note(d->ctx, place, format(d->ctx, "'%s' needs a number here", entity->name),
                       NOWHERE, "an item or a ';' may be missing before this");
    return value;
}

/* A value for the current tuple; a dot leaves it to the default. */
static void take_value(Data *d, Entity *entity) {
    const Place place = d->token.place;
    if (at_word(d, ".")) advance(d);
    else give(d->scope, entity, d->tuple, take_value_for(d, entity), place);
}

static void add_member(Data *d, Place place) {
    if (!set_add(d->ctx, d->members, d->tuple))
        fail(d->ctx, place, "this member of '%s' is listed twice", d->entity->name);
}

static void begin_records(Data *d, int dimension) {
    d->dimension = d->free_count = dimension;
    for (int i = 0; i < dimension; i++) d->free[i] = i;
}

/* `[a,*,*]` for a parameter or `(a,*,*)` for a set; the opening bracket has been read. */
static void take_slice(Data *d, Place opening, int closer) {
    int count = 0;
    d->free_count = 0;
    d->transposed = false;
    for (; count < d->dimension && d->token.kind != closer; count++) {
        if (accept_token(d, TOKEN_TIMES)) d->free[d->free_count++] = count;
        else d->tuple[count] = take_atom(d);
    }
    if (count != d->dimension || !accept_token(d, closer))
        fail(d->ctx, opening, "'%s' has %d %s%s", d->entity->name, d->dimension,
             d->dimension == 1 ? "index" : "indices",
             d->members ? "; declare another number with 'dimen'" : "");
}

static void take_cell(Data *d) {
    const Place place = d->token.place;
    if (!d->members) {
        take_value(d, d->entity);
        return;
    }
    if (at_word(d, "+")) add_member(d, place);
    else if (!at_word(d, "-")) fail(d->ctx, place, "a set's table holds '+' and '-'");
    advance(d);
}

/* `: columns := rows`. A row's label may fill several indices, and so may several lines of
 * column labels. */
static void take_table(Data *d) {
    const Place opening = d->token.place;
    LIST(Atom) labels = {0};
    int lines = 0;
    for (; accept_token(d, TOKEN_COLON) || !lines; lines++)
        while (at_item(d)) PUSH(d->ctx, labels, take_atom(d));
    require(d, TOKEN_ASSIGN, "':=' after the column labels");
    const int columns = labels.count / lines, row_indices = d->free_count - lines;
    if (row_indices < 1 || !columns || labels.count % lines)
        fail(d->ctx, opening, "this table does not fit the indices of '%s'", d->entity->name);
    const int *row_slots = d->free + (d->transposed ? lines : 0);
    const int *column_slots = d->free + (d->transposed ? 0 : row_indices);
    while (at_item(d)) {
        for (int i = 0; i < row_indices; i++) d->tuple[row_slots[i]] = take_atom(d);
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < lines; i++)
                d->tuple[column_slots[i]] = labels.items[i * columns + j];
            take_cell(d);
        }
    }
    release(d->ctx, labels.items);
}

static void take_bracket(Data *d) {
    const Token opening = advance(d);
    if (opening.kind == TOKEN_LPAREN && at_word(d, "tr") && d->free_count >= 2) {
        advance(d);
        require(d, TOKEN_RPAREN, "')' after '(tr'");
        d->transposed = true;
        take_table(d);
        return;
    }
    take_slice(d, opening.place, opening.kind == TOKEN_LPAREN ? TOKEN_RPAREN : TOKEN_RBRACKET);
    if (!d->members || d->free_count) return;
    add_member(d, opening.place);
    begin_records(d, d->dimension);
}

static void take_records(Data *d) {
    while (d->token.kind != TOKEN_SEMICOLON) {
        const Token token = d->token;
        if (token.kind == TOKEN_ASSIGN) {
            advance(d);
        } else if (token.kind == TOKEN_COLON) {
            take_table(d);
        } else if (token.kind == TOKEN_LPAREN || token.kind == TOKEN_LBRACKET) {
            take_bracket(d);
        } else {
            for (int i = 0; i < d->free_count; i++) d->tuple[d->free[i]] = take_atom(d);
            if (d->members) add_member(d, token.place);
            else take_value(d, d->entity);
        }
    }
}

static void begin_set(Data *d) {
    const Place place = d->token.place;
    d->entity = take_entity(d, true);
    Atom subscripts[MOST_INDICES] = {0};
    if (d->entity->arity) require(d, TOKEN_LBRACKET, "the set's subscripts");
    for (int i = 0; i < d->entity->arity; i++) subscripts[i] = take_atom(d);
    if (d->entity->arity) require(d, TOKEN_RBRACKET, "']'");
    d->members = give_set(d->scope, d->entity, subscripts, place);
    begin_records(d, d->entity->dimension);
}

static void give_default(Data *d, Entity *entity, Value value, Place place) {
    if (value.kind == VALUE_STRING && !entity->is_symbolic)
        fail(d->ctx, place, "the default of '%s' must be a number", entity->name);
    entity->data_default = (Cell){value, place, false};
}

/* `param [default v] : [set :] p q := rows`, one row for each tuple. */
static void take_block(Data *d, Value fallback, Place fallback_place) {
    Scanner ahead = d->scanner;
    if (scan_data(&ahead).kind == TOKEN_COLON) {
        begin_set(d);
        advance(d);
    }
    LIST(Entity *) columns = {0};
    while (d->token.kind == TOKEN_NAME) {
        const Place place = d->token.place;
        Entity *entity = take_entity(d, false);
        if (!d->entity) begin_records(d, (d->entity = entity)->arity);
        if (entity->arity != d->dimension)
            fail(d->ctx, place, "'%s' and '%s' do not have the same number of indices",
                 entity->name, d->entity->name);
        if (fallback.kind != VALUE_NONE) give_default(d, entity, fallback, fallback_place);
        PUSH(d->ctx, columns, entity);
    }
    if (!d->entity || (!columns.count && !d->members))
        fail(d->ctx, d->token.place, "expected the parameters' names");
    require(d, TOKEN_ASSIGN, "':=' after the parameters' names");
    while (d->token.kind != TOKEN_SEMICOLON) {
        const Place place = d->token.place;
        if (accept_token(d, TOKEN_LBRACKET)) take_slice(d, place, TOKEN_RBRACKET);
        for (int i = 0; i < d->free_count; i++) d->tuple[d->free[i]] = take_atom(d);
        if (d->members) add_member(d, place);
        EACH (Entity *, entity, columns) take_value(d, *entity);
    }
}

static Value take_default(Data *d, Place *place) {
    if (!at_word(d, "default")) return (Value){0};
    advance(d);
    *place = d->token.place;
    return take_item(d);
}

void read_data(Scope *scope, Place statement) {
    Data d = {scope, scope->ctx, .scanner = scanner_at(scope->ctx, statement)};
    advance(&d);
    const bool is_set = at_word(&d, "set");
    advance(&d);
    if (is_set) {
        begin_set(&d);
        take_records(&d);
        return;
    }
    Place place = NOWHERE;
    Value fallback = take_default(&d, &place);
    if (accept_token(&d, TOKEN_COLON)) {
        take_block(&d, fallback, place);
        return;
    }
    d.entity = take_entity(&d, false);
    if (fallback.kind == VALUE_NONE) fallback = take_default(&d, &place);
    if (fallback.kind != VALUE_NONE) give_default(&d, d.entity, fallback, place);
    begin_records(&d, d.entity->arity);
    take_records(&d);
}
