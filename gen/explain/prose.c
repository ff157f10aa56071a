/* Markdown would take a formula's stars and backslashes for its own, so formulas are lifted out before it is
 * parsed. The tree is then made safe, and given the formulas and the model as ready markup. */
#include "explain/prose.h"

#include "read/file.h"

#include <cmark-gfm-core-extensions.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define STAND_IN "\uE000" /* before and after a formula's number */
enum { LONGEST_FORMULA = 4000 };

typedef LIST(cmark_node *) Nodes;

typedef struct {
    const char *typed, *markup;
} Formula;

typedef struct {
    Document *d;
    Context *ctx;
    LIST(Formula) formulas;
} Prose;

static void free_parser(void *parser) { cmark_parser_free(parser); }
static void free_tree(void *root) { cmark_node_free(root); }

static Nodes nodes_under(Context *ctx, cmark_node *root) {
    Nodes nodes = {0};
    cmark_iter *walk = cmark_iter_new(root);
    for (cmark_event_type event; (event = cmark_iter_next(walk)) != CMARK_EVENT_DONE;)
        if (event == CMARK_EVENT_ENTER) PUSH(ctx, nodes, cmark_iter_get_node(walk));
    cmark_iter_free(walk);
    return nodes;
}

static Nodes parse(Context *ctx, const char *text, cmark_llist **extensions) {
    cmark_gfm_core_extensions_ensure_registered();
    cmark_parser *parser = cmark_parser_new(CMARK_OPT_VALIDATE_UTF8);
    context_defer(ctx, free_parser, parser);
    cmark_parser_attach_syntax_extension(parser, cmark_find_syntax_extension("table"));
    cmark_parser_feed(parser, text, strlen(text));
    cmark_node *root = cmark_parser_finish(parser);
    context_defer(ctx, free_tree, root);
    *extensions = cmark_parser_get_syntax_extensions(parser);
    return nodes_under(ctx, root);
}

static const char *formula_markup(const Prose *p, const char *tex, bool is_displayed) {
    Document alone = {p->ctx, p->d->is_markdown, .out = {.ctx = p->ctx}};
    if (p->d->is_markdown) {
        for (const char *at = tex; *at; at++) {
            if (*at == '<' || *at == '>') text_add(&alone.out, *at == '<' ? "\\lt " : "\\gt ");
            else if (*at == ']' && at[1] == '(') text_add(&alone.out, "] ");
            else text_add_bytes(&alone.out, at, 1);
        }
        return format(p->ctx, is_displayed ? "$$%s$$" : "$%s$", text_string(&alone.out));
    }
    const Box *box = read_tex(p->ctx, tex, NULL);
    if (!box) return phrase(&alone, "%c", tex);
    if (!is_displayed) return phrase(&alone, "%m", box);
    write_mathml(&alone.out, box, true);
    return format(p->ctx, "<span class=\"formula display\">%s</span>", alone.out.bytes);
}

/* As in Pandoc, a single dollar must touch its formula, so that "$5 or $6" is none. NULL if it opens none. */
static const char *closing_dollar(const char *inside, bool is_double) {
    if (!is_double && isspace((unsigned char)*inside)) return NULL;
    for (const char *at = inside; *at && *at != '`' && at - inside < LONGEST_FORMULA; at++) {
        if (*at == '\n' && at[1 + strspn(at + 1, " \t\r")] == '\n') return NULL;
        if (*at == '\\' && at[1]) at++;
        else if (*at == '$' && is_double) return at[1] == '$' ? at : NULL;
        else if (*at == '$')
            return isspace((unsigned char)at[-1]) || isdigit((unsigned char)at[1]) ? NULL : at;
    }
    return NULL;
}

static size_t code_span_length(const char *at) {
    const size_t ticks = strspn(at, "`");
    for (const char *end = at + ticks;
         *end && end - at < LONGEST_FORMULA && strncmp(end, "\n\n", 2) != 0;) {
        const size_t closing = strspn(end, "`");
        if (closing == ticks) return (size_t)(end + closing - at);
        end += closing ? closing : 1;
    }
    return ticks;
}

static void stand_in_for(Prose *p, Text *out, Formula formula) {
    text_printf(out, STAND_IN "%d" STAND_IN, p->formulas.count);
    PUSH(p->ctx, p->formulas, formula);
}

/* On the last line of the text. */
static int depth_of_quotes(const Text *text) {
    size_t at = text->length;
    int depth = 0;
    while (at && text->bytes[at - 1] != '\n') at--;
    for (; at < text->length && strchr("> \t-*+.0123456789", text->bytes[at]); at++)
        depth += text->bytes[at] == '>';
    return depth;
}

/* On one line, without comments and without the marks of the quotes around it. */
static const char *bare_formula(Context *ctx, const char *at, const char *end, int quotes) {
    Text tex = {.ctx = ctx};
    while (at < end) {
        const char *line_end = at + strcspn(at, "\n");
        if (*at == '%' && line_end < end) at = line_end;
        const size_t length = *at == '\\' && at[1] != '\n' && at[1] != '\r' ? 2 : 1;
        text_add_bytes(&tex, *at == '\n' || *at == '\r' ? " " : at, length);
        const bool ends_line = *at == '\n';
        at += length;
        for (int k = 0; ends_line && k < quotes && at[strspn(at, " \t")] == '>'; k++)
            at += strspn(at, " \t") + 1;
    }
    return text_string(&tex);
}

/* Copy the next piece of text, and return its length. */
static size_t lift_piece(Prose *p, Text *out, const char *at) {
    const size_t dollars = *at != '$' ? 0 : at[1] == '$' ? 2 : 1;
    const char *end = dollars ? closing_dollar(at + dollars, dollars == 2) : NULL;
    if (p->d->is_markdown && at[0] == '\\' && at[1] == '$') { /* cmark would drop the backslash */
        stand_in_for(p, out, (Formula){"$", "\\$"});
        return 2;
    }
    if (end) {
        const char *tex = bare_formula(p->ctx, at + dollars, end, depth_of_quotes(out));
        const size_t length = (size_t)(end - at) + dollars;
        stand_in_for(
            p, out,
            (Formula){copy_string(p->ctx, at, length), formula_markup(p, tex, dollars == 2)});
        return length;
    }
    const size_t length = *at == '`'                               ? code_span_length(at)
                          : (*at == '\\' && at[1]) || dollars == 2 ? 2
                                                                   : 1;
    text_add_bytes(out, at, length);
    return length;
}

static const char *without_formulas(Prose *p, const char *text, const Nodes *nodes) {
    Text out = {.ctx = p->ctx};
    int line = 1, next = 0;
    for (const char *at = text; *at;) {
        while (next < nodes->count &&
               (cmark_node_get_type(nodes->items[next]) != CMARK_NODE_CODE_BLOCK ||
                cmark_node_get_end_line(nodes->items[next]) < line))
            next++;
        const bool is_code =
            next < nodes->count && cmark_node_get_start_line(nodes->items[next]) <= line;
        if (is_code) text_add_bytes(&out, at, 1);
        for (const char *end = at + (is_code ? 1 : lift_piece(p, &out, at)); at < end; at++)
            line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    }
    return text_string(&out);
}

static cmark_node *insert_before(cmark_node *place, cmark_node_type type, const char *literal) {
    cmark_node *node = cmark_node_new(type);
    if (literal) cmark_node_set_literal(node, literal);
    if (cmark_node_insert_before(place, node)) return node;
    cmark_node_free(node);
    return NULL;
}

/* Moves `*rest` past the first stand-in, and gives the text before it. NULL if there is none. */
static const Formula *next_formula(const Prose *p, const char **rest, const char **before) {
    const char *mark = strstr(*rest, STAND_IN);
    if (!mark) return NULL;
    char *end;
    const long k = strtol(mark + strlen(STAND_IN), &end, 10);
    if (k < 0 || k >= p->formulas.count || strncmp(end, STAND_IN, strlen(STAND_IN)) != 0)
        return NULL;
    *before = copy_string(p->ctx, *rest, (size_t)(mark - *rest));
    *rest = end + strlen(STAND_IN);
    return &p->formulas.items[k];
}

static void restore_formulas(const Prose *p, cmark_node *text) {
    const char *rest = format(p->ctx, "%s", cmark_node_get_literal(text)), *before;
    for (const Formula *formula; (formula = next_formula(p, &rest, &before));) {
        insert_before(text, CMARK_NODE_TEXT, before);
        insert_before(text, CMARK_NODE_HTML_INLINE, formula->markup);
    }
    cmark_node_set_literal(text, rest);
}

/* For the places where a dollar opens no formula. */
static const char *as_typed(const Prose *p, const char *rest) {
    Text typed = {.ctx = p->ctx};
    const char *before;
    for (const Formula *formula; (formula = next_formula(p, &rest, &before));)
        text_printf(&typed, "%s%s", before, formula->typed);
    text_add(&typed, rest);
    return text_string(&typed);
}

/* The author's HTML is shown as it was typed, but for comments. */
static void disarm_html(const Prose *p, cmark_node *html, bool is_block) {
    const char *typed = as_typed(p, cmark_node_get_literal(html));
    const char *comment_end = strncmp(typed, "<!--", 4) == 0 ? strstr(typed, "-->") : NULL;
    if (comment_end) typed = comment_end + 3 + strspn(comment_end + 3, " \t\r\n");
    if (*typed) insert_before(html, is_block ? CMARK_NODE_CODE_BLOCK : CMARK_NODE_TEXT, typed);
    cmark_node_free(html);
}

static bool begins_with_any(const char *text, const char *const *beginnings) {
    for (; *beginnings; beginnings++)
        if (strncasecmp(text, *beginnings, strlen(*beginnings)) == 0) return true;
    return false;
}

/* cmark writes an address that is its own text into Markdown as it is, between < and >. */
static const char *encoded_address(Context *ctx, const char *address) {
    Text out = {.ctx = ctx};
    for (const unsigned char *c = (const unsigned char *)address; *c; c++)
        text_printf(&out, *c <= ' ' || strchr("<>\"`\\", *c) ? "%%%02X" : "%c", *c);
    return text_string(&out);
}

/* A picture that would have to be fetched becomes a link to it. */
static void disarm_address(const Prose *p, cmark_node *node) {
    static const char *const schemes[] = {"http:", "https:", "mailto:", NULL};
    static const char *const pictures[] = {"data:image/png;", "data:image/jpeg;", "data:image/gif;",
                                           NULL};
    const char *address = as_typed(p, cmark_node_get_url(node)),
               *title = as_typed(p, cmark_node_get_title(node));
    const bool stays =
        cmark_node_get_type(node) == CMARK_NODE_IMAGE && begins_with_any(address, pictures);
    /* In Markdown an & stays as it is, and the next reader would take `&colon;` for the colon. */
    const char mark = address[strcspn(address, p->d->is_markdown ? ":/#?&" : ":/#?")];
    const bool may_have_scheme = mark == ':' || (mark == '&' && strpbrk(address, ":;"));
    if (!stays && may_have_scheme && !begins_with_any(address, schemes)) address = "";
    if (!stays) cmark_node_set_type(node, CMARK_NODE_LINK); /* which clears the address */
    cmark_node_set_url(node, encoded_address(p->ctx, address));
    cmark_node_set_title(node, title);
}

/* cmark writes a fence's words as they are, even a line break, and a backtick among them makes it
 * choose a fence that the code could close. Only the language matters. */
static void disarm_fence(const Prose *p, cmark_node *code) {
    const char *words = cmark_node_get_fence_info(code);
    size_t length = 0;
    while (isalnum((unsigned char)words[length]) ||
           (words[length] && strchr("+-#._", words[length])))
        length++;
    cmark_node_set_fence_info(code, copy_string(p->ctx, words, length));
}

static void take_title(const Prose *p, cmark_node *heading) {
    char *words = cmark_render_plaintext(heading, CMARK_OPT_NOBREAKS, 0);
    const bool is_plain = !strstr(words, STAND_IN) && words[strspn(words, " \n")];
    if (is_plain) p->d->title = copy_string(p->ctx, words, strcspn(words, "\n"));
    free(words);
    if (is_plain) cmark_node_free(heading);
}

static void set_model_block(const Prose *p, cmark_node *code, const int *lines, ModelBlock *block,
                            void *user) {
    const Text page = p->d->out;
    p->d->out = (Text){.ctx = p->ctx};
    block(user, lines[0], lines[1]);
    if (insert_before(code, CMARK_NODE_HTML_BLOCK, text_string(&p->d->out))) cmark_node_free(code);
    p->d->out = page;
}

static void rework(const Prose *p, cmark_node *node) {
    const cmark_node_type type = cmark_node_get_type(node);
    if (type == CMARK_NODE_TEXT) restore_formulas(p, node);
    else if (type == CMARK_NODE_LINK || type == CMARK_NODE_IMAGE) disarm_address(p, node);
    else if (type == CMARK_NODE_HTML_BLOCK || type == CMARK_NODE_HTML_INLINE)
        disarm_html(p, node, type == CMARK_NODE_HTML_BLOCK);
    else if (type == CMARK_NODE_CODE_BLOCK) disarm_fence(p, node);
    else if (type == CMARK_NODE_HEADING)
        cmark_node_set_heading_level(
            node, min_int(max_int(cmark_node_get_heading_level(node), 2) + 1, 6));
}

void add_prose(Document *d, const char *markdown, ModelBlock *block, void *user) {
    Prose p = {d, d->ctx};
    cmark_llist *extensions;
    Nodes nodes = parse(p.ctx, markdown, &extensions);
    Ints lines = {0};
    EACH (cmark_node *, node, nodes) {
        if (!is_model_block(*node)) continue;
        PUSH(p.ctx, lines, cmark_node_get_start_line(*node) + 1);
        PUSH(p.ctx, lines, cmark_node_get_end_line(*node));
    }
    nodes = parse(p.ctx, without_formulas(&p, markdown, &nodes), &extensions);
    cmark_node *root = ITEM(nodes, 0), *first = cmark_node_first_child(root);
    if (block && cmark_node_get_heading_level(first) == 1) take_title(&p, first);
    nodes = nodes_under(p.ctx, root);
    for (int k = 0, blocks = 0; k < nodes.count; k++) {
        if (block && is_model_block(nodes.items[k]) && 2 * blocks < lines.count)
            set_model_block(&p, nodes.items[k], lines.items + 2 * (size_t)blocks++, block, user);
        else rework(&p, nodes.items[k]);
    }
    char *markup = d->is_markdown ? cmark_render_commonmark(root, CMARK_OPT_DEFAULT, 0)
                                  : cmark_render_html(root, CMARK_OPT_UNSAFE, extensions);
    context_defer(p.ctx, free, markup);
    open_group(d, "div", "prose");
    text_printf(&d->out, "\n%s", markup);
    close_group(d, "div");
}
