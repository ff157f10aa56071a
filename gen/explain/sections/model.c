/* The model in its author's order and words: declarations are typeset, comments become prose, and commands stay code. */
#include "explain/prose.h"
#include "explain/story.h"
#include "explain/typeset.h"
#include "report/answer_tables.h"
#include "support/plural.h"

#include <string.h>

enum {
    MOST_DECLARATIONS = 150,
    MOST_CODE_LINES = 12,
    MOST_BYTES = 150000,
    MOST_COMMENTS = 40000,
    LONGEST_LINE = 160
};

typedef struct {
    const Story *s;
    const Source *source;
    int next, shown;             /* among the entities */
    size_t bytes, comment_bytes; /* of declarations and of comments, so far */
    Text comment, code;
    int code_lines;
} Reading;

void add_declaration(const Story *s, Entity *entity, const char *remark) {
    const Declaration shown = typeset_declaration(s->model->scope, entity);
    const char *label = is_left_out(s->model->scope, entity) ? "%s %b (left out)" : "%s %b";
    add_labelled(s->d, shown.name ? phrase(s->d, label, shown.keyword, shown.name) : shown.keyword,
                 shown.formula, *remark ? phrase(s->d, "%s", remark) : NULL);
}

static void end_comment(Reading *r) {
    r->comment_bytes += r->comment.length;
    if (r->comment.length && r->comment_bytes < MOST_COMMENTS) {
        open_group(r->s->d, "div", "comment");
        SAY(r->s->d, "%s", r->comment.bytes);
        close_group(r->s->d, "div");
    }
    r->comment.length = 0;
}

static void end_code(Reading *r) {
    if (r->code_lines > MOST_CODE_LINES)
        text_printf(&r->code, "... %s",
                    counted(r->s->ctx, r->code_lines - MOST_CODE_LINES, "more line"));
    if (r->code_lines) add_code(r->s->d, "", r->code.bytes);
    r->code.length = 0;
    r->code_lines = 0;
}

/* Whether the last line is short, or ends like a statement. */
static bool ends_on_purpose(const Text *comment) {
    enum { SHORT_LINE = 46 };
    const char *end = comment->bytes + comment->length;
    return comment->length < SHORT_LINE || end[-1] == ';' ||
           memchr(end - SHORT_LINE, '\n', SHORT_LINE);
}

static void take_comment_line(Reading *r, const char *at, const char *end) {
    while (at < end && strchr("#* \t", *at)) at++;
    while (end > at && strchr(" \t\r", end[-1])) end--;
    end_code(r);
    if (at == end || at + strspn(at, "-=#*_") >= end) {
        end_comment(r);
        return;
    }
    if (r->comment.length) text_add(&r->comment, ends_on_purpose(&r->comment) ? "\n" : " ");
    text_add_bytes(&r->comment, at, (size_t)(end - at));
}

static const char *line_end(const char *at, const char *end) {
    const char *found = memchr(at, '\n', (size_t)(end - at));
    return found ? found : end;
}

static const char *take_long_comment(Reading *r, const char *at, const char *end) {
    const char *closing = strstr(at + 2, "*/");
    closing = closing && closing < end ? closing : end;
    for (at += 2; at < closing; at = line_end(at, closing) + 1)
        take_comment_line(r, at, line_end(at, closing));
    return closing + 2;
}

static void read_between(Reading *r, const char *at, const char *end) {
    while (at < end) {
        const char *first = at + strspn(at, " \t\r"), *last = line_end(at, end);
        if (first < last && strncmp(first, "/*", 2) == 0) {
            at = take_long_comment(r, first, end);
            continue;
        }
        if (first >= last) {
            end_comment(r);
        } else if (*first == '#') {
            take_comment_line(r, first, last);
        } else {
            end_comment(r);
            if (r->code_lines++ < MOST_CODE_LINES)
                text_printf(&r->code, "%.*s%s\n", min_int((int)(last - at), LONGEST_LINE), at,
                            last - at > LONGEST_LINE ? " ..." : "");
        }
        at = last + 1;
    }
    end_comment(r);
    end_code(r);
}

/* The `#` comments inside a statement and after it. Moves `*end` past the last. */
static const char *remark_of(Context *ctx, const char *at, const char **end) {
    Text remark = {.ctx = ctx};
    const char *after = *end + strspn(*end, " \t");
    if (*after == '#') *end = after + strcspn(after, "\r\n");
    for (char quote = 0; at < *end; at++) {
        if (*at == '#' && !quote) {
            at += strspn(at, "# \t");
            text_printf(&remark, "%s%.*s", remark.length ? "; " : "", (int)strcspn(at, "\r\n"), at);
            at += strcspn(at, "\r\n");
        } else if (!quote && strncmp(at, "/*", 2) == 0 && strstr(at + 2, "*/")) {
            at = strstr(at + 2, "*/") + 1;
        } else if (*at == quote) {
            quote = 0;
        } else if (!quote && (*at == '"' || *at == '\'')) {
            quote = *at;
        }
    }
    return text_string(&remark);
}

static bool is_full(const Reading *r) {
    return r->shown >= MOST_DECLARATIONS || r->bytes > MOST_BYTES;
}

static void read_stretch(Reading *r, uint32_t from, uint32_t to) {
    Scope *scope = r->s->model->scope;
    const char *code = r->source->code, *at = code + from;
    for (; r->next < scope->entities.count; r->next++) {
        Entity *entity = scope->entities.items[r->next];
        const Place place = entity->declaration->place;
        if (place.start - r->source->base >= to) break;
        if (is_full(r)) return;
        const char *start = code + (place.start - r->source->base);
        read_between(r, at, start);
        at = start + place.length;
        const size_t before = r->s->d->out.length;
        add_declaration(r->s, entity, remark_of(r->s->ctx, start, &at));
        const Box *data = typeset_data(scope, entity);
        if (data) add_labelled(r->s->d, "here", data, NULL);
        r->shown++;
        r->bytes += r->s->d->out.length - before;
    }
    read_between(r, at, code + to);
}

static void read_block(void *user, int first_line, int last_line) {
    Reading *r = user;
    const Ints *starts = &r->source->line_starts;
    if (first_line > starts->count) return;
    read_stretch(r, (uint32_t)starts->items[first_line - 1],
                 last_line < starts->count ? (uint32_t)starts->items[last_line]
                                           : r->source->length);
}

static void tell_written_model(const Story *s) {
    const Scope *scope = s->model->scope;
    Reading r = {s, source_position(s->ctx, s->model->beginning).source, .comment = {.ctx = s->ctx},
                 .code = {.ctx = s->ctx}};
    for (;;) {
        if (r.source->code == r.source->text) read_stretch(&r, 0, r.source->length);
        else add_prose(s->d, r.source->text, read_block, &r);
        if (r.next == scope->entities.count || is_full(&r)) break;
        const Source *next =
            source_position(s->ctx, scope->entities.items[r.next]->declaration->place).source;
        if (next == r.source) break;
        r.source = next;
    }
    if (r.next < scope->entities.count)
        SAY(s->d, "The page leaves out %s.",
            counted(s->ctx, scope->entities.count - r.next, "more declaration"));
}

static Box *between(Context *ctx, double lower, Box *body, double upper) {
    Box *least = box_number(ctx, lower, 12), *most = box_number(ctx, upper, 12);
    if (lower == upper) return TEX(ctx, "#=#", body, most);
    if (isinf(lower)) return TEX(ctx, isinf(upper) ? "#\\text{ is free}" : "#\\le#", body, most);
    return isinf(upper) ? TEX(ctx, "#\\ge#", body, least)
                        : TEX(ctx, "#\\le#\\le#", least, body, most);
}

static void list_flat_members(const Story *s, const Families *families, int count) {
    const Model *model = s->model;
    const bool are_rows = families == &model->constraint_families;
    for (int k = 0, next; k < count; k = next) {
        const Line line = line_of(s->outcome, families, k);
        Box *body = are_rows ? typeset(model, syntax_of(model, &model->graph,
                                                        model->constraints.items[k].body, NULL))
                             : typeset_member(model, families, k);
        body = between(s->ctx, line.lower, body, line.upper);
        EACH (Pair, pair, model->pairs)
            if (are_rows && pair->constraint == k)
                body = TEX(s->ctx, "#\\perp#", body,
                           typeset(model, syntax_of(model, &model->graph, pair->partner, NULL)));
        add_labelled(s->d,
                     are_rows ? phrase(s->d, "subject to %b", row_name(model, k))
                     : k      ? NULL
                              : "choose",
                     !are_rows && model->variables.items[k].is_integer
                         ? TEX(s->ctx, "#,\\text{ whole}", body)
                         : body,
                     NULL);
        next = next_shown(k, count, are_rows ? MOST_ROWS : MOST_COLUMNS);
        if (next > k + 1)
            add_labelled(
                s->d, NULL,
                TEX(s->ctx, "\\dots\\;#\\text{ more}", box_number(s->ctx, next - k - 1, 12)), NULL);
    }
}

void tell_model(const Story *s) {
    const Model *model = s->model;
    add_section(s->d, "model", "The model");
    if (model->scope) {
        tell_written_model(s);
        return;
    }
    list_flat_members(s, &model->variable_families, model->variables.count);
    if (model->has_objective)
        add_labelled(
            s->d,
            phrase(s->d, "%s %b", model->maximizes ? "maximise" : "minimise", row_name(model, -1)),
            typeset(model, syntax_of(model, &model->graph, model->objective, NULL)), NULL);
    list_flat_members(s, &model->constraint_families, model->constraints.count);
}
