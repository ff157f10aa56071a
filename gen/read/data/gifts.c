/* What all readers of data share. */
#include "read/data/data.h"

#include "model/entity.h"
#include "model/resolve.h"
#include "parser.h"

#include <string.h>

/* A model's own data is only a sample if a data file gives any of it again: glpsol ignores it then.
 * Otherwise the two add up, as in AMPL. */
static void note_origin(Scope *scope, Entity *entity, Place place) {
    if (source_of(scope->ctx, place) == source_of(scope->ctx, entity->declaration->place)) {
        entity->has_sample_data = true;
        return;
    }
    if (!entity->has_sample_data) return;
    EACH (Entity *, each, scope->entities) {
        if (!(*each)->has_sample_data) continue;
        table_clear(scope->ctx, &(*each)->given);
        (*each)->data_default = (Cell){0};
        (*each)->has_sample_data = false;
    }
}

void begin_giving(Scope *scope, Entity *entity, Place place) {
    if (entity->kind > ENTITY_VARIABLE)
        fail_at_entity(scope, place, entity,
                       format(scope->ctx, "'%s' is %s, so it cannot take this data", entity->name,
                              entity_kind_phrase(entity)));
    require_assignable(scope, entity, place);
    note_origin(scope, entity, place);
}

void give(Scope *scope, Entity *entity, const Atom *tuple, Value value, Place place) {
    const Cell *old = table_find(&entity->given, tuple);
    if (old)
        fail_with_note(scope->ctx, place,
                       format(scope->ctx, "%s is given twice", tuple_name(scope, entity, tuple)),
                       old->place, "it was first given here");
    *table_cell(scope->ctx, &entity->given, tuple) = (Cell){value, place, false};
}

Set *give_set(Scope *scope, Entity *entity, const Atom *tuple, Place place) {
    Set *members = set_new(scope->ctx, entity->dimension);
    give(scope, entity, tuple, set_value(members), place);
    return members;
}

void give_member(Gifts *gifts, Entity *entity, const Atom *tuple, Cell cell) {
    Context *ctx = gifts->scope->ctx;
    PUSH(ctx, gifts->mentions, (Mention){entity, cell.place});
    for (int k = 0; k < entity->arity; k++) PUSH(ctx, gifts->subscripts, tuple[k]);
    if (cell.value.kind != VALUE_NONE) give(gifts->scope, entity, tuple, cell.value, cell.place);
}

static bool lacks_data(const Entity *entity) {
    return entity && !entity->arity && !entity->definition && !entity->pinned_whole &&
           !entity->given.cells.count;
}

static const Syntax *set_in(const Syntax *item) { return is_binding(item) ? item->b : item; }

bool add_from_table(Scope *scope, Set *set, const Atom *tuple, int dimension, Labels *labels,
                    Place place) {
    if (!set_add(scope->ctx, set, tuple)) return false;
    if (dimension == 1 && atom_is_string(*tuple))
        doubt_label(labels, ITEM(scope->model->strings.strings, atom_string(*tuple)), place);
    return true;
}

/* The sets that take their members from subscripts. */
typedef struct {
    StringSet names;
    LIST(Labels) labels;
} MadeSets;

/* A set with a default keeps it, since a table may give only some of its members' values. */
static void add_to_sets(Scope *scope, const Mention *mention, const Atom *tuple, MadeSets *made) {
    const Syntax *domain = mention->entity->declaration->a;
    if (!domain || domain->is_literal) return;
    int first = 0;
    EACH (Syntax *, item, domain->items) {
        const Syntax *set = set_in(*item);
        if (set->kind == SYN_NAME && lacks_data(set->entity) && !set->entity->fallback) {
            give_set(scope, set->entity, &(Atom){0}, mention->place);
            string_add(scope->ctx, &made->names, set->text);
            PUSH(scope->ctx, made->labels, (Labels){scope->ctx, "member"});
        }
        const int k =
            set->kind == SYN_NAME ? string_find(&made->names, set->text, strlen(set->text)) : -1;
        if (k >= 0 && first + set->dimension <= mention->entity->arity)
            add_from_table(scope, ITEM(set->entity->given.cells, 0).value.set, tuple + first,
                           set->dimension, &ITEM(made->labels, k), mention->place);
        first += max_int(set->dimension, 1);
    }
}

/* A set gets the members 1 to `size`, and the end of a range such as 0..n what makes it so long.
 * False if the size is known already. */
static bool make_size(Scope *scope, const Syntax *set, int size, Place place) {
    if (set->kind == SYN_NAME && set->entity && set->entity->definition && !set->entity->arity)
        return set->entity->definition->kind == SYN_RANGE &&
               make_size(scope, set->entity->definition, size, place);
    if (set->kind == SYN_NAME && lacks_data(set->entity) && !set->entity->fallback &&
        set->dimension == 1) {
        Set *members = give_set(scope, set->entity, &(Atom){0}, place);
        for (int k = 1; k <= size; k++) set_add(scope->ctx, members, &(Atom){atom_of_number(k)});
        return true;
    }
    if (set->kind != SYN_RANGE || set->c || set->a->kind != SYN_NUMBER ||
        set->b->kind != SYN_NAME || !lacks_data(set->b->entity) ||
        set->b->entity->kind != ENTITY_PARAMETER)
        return false;
    give(scope, set->b->entity, &(Atom){0}, number_value(set->a->number + size - 1), place);
    return true;
}

void warn_of_numeric_heading(Context *ctx, const Entity *entity, Place place) {
    warn(ctx, place, "this is taken as a value, not as a heading; head the column '%s' to be sure",
         entity->name);
}

/* Where the model knows the size, a heading among the values cannot go unnoticed. */
static void make_sizes(Scope *scope, const DataArray *array) {
    const Syntax *domain = array->entity->declaration->a;
    if (!domain || domain->is_literal || domain->items.count != array->shape.count) return;
    for (int axis = 0; axis < array->shape.count; axis++)
        if (make_size(scope, set_in(domain->items.items[axis]), array->shape.items[axis],
                      array->place) &&
            array->may_begin_with_heading)
            warn_of_numeric_heading(scope->ctx, array->entity, array->place);
}

static void place_array(Scope *scope, const DataArray *array) {
    Entity *entity = array->entity;
    const Set *domain = domain_of(scope, entity);
    const bool has_axes = array->shape.count > 1 && domain->kind == SET_PRODUCT &&
                          domain->factors.count == array->shape.count;
    if (array->shape.count > 1 && !has_axes)
        fail_at_entity(
            scope, array->place, entity,
            format(scope->ctx,
                   "'%s' is not declared over %d whole sets, so its values need their subscripts",
                   entity->name, array->shape.count));
    for (int axis = 0; axis < array->shape.count; axis++) {
        const double size = has_axes ? domain->factors.items[axis]->size : domain->size;
        if (size != array->shape.items[axis])
            fail_at_entity(scope, array->place, entity,
                           format(scope->ctx, "'%s' has %.0f members%s, but this gives %d",
                                  entity->name, size,
                                  has_axes ? format(scope->ctx, " along index %d", axis + 1) : "",
                                  array->shape.items[axis]));
    }
    for (int k = 0; k < array->cells.count; k++) {
        Atom tuple[MOST_INDICES];
        const Cell *cell = &array->cells.items[k];
        set_member(domain, k, tuple);
        if (cell->value.kind != VALUE_NONE) give(scope, entity, tuple, cell->value, cell->place);
    }
}

void settle_gifts(Gifts *gifts) {
    Scope *scope = gifts->scope;
    MadeSets made = {0};
    int first = 0;
    EACH (Mention, mention, gifts->mentions) {
        if (mention->entity->arity)
            add_to_sets(scope, mention, gifts->subscripts.items + first, &made);
        first += mention->entity->arity;
    }
    EACH (DataArray, array, gifts->arrays) make_sizes(scope, array);
    EACH (DataArray, array, gifts->arrays) place_array(scope, array);
}
