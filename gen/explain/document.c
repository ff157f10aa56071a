/* Each element, in both formats. */
#include "explain/document.h"

#include <ctype.h>
#include <string.h>

static void add_escaped(const Document *d, Text *out, const char *text) {
    if (!d->is_markdown) {
        add_html(out, text);
        return;
    }
    for (; *text; text++) {
        if (*text == '<') text_add(out, "&lt;");
        else if (iscntrl((unsigned char)*text)) text_add(out, " ");
        else text_printf(out, "%s%c", strchr("\\`*_[]#|$&~>", *text) ? "\\" : "", *text);
    }
}

static const char *fence_around(Context *ctx, const char *code, size_t shortest) {
    for (const char *at = code; (at = strchr(at, '`')); at += strspn(at, "`"))
        if (strspn(at, "`") >= shortest) shortest = strspn(at, "`") + 1;
    char *fence = arena_take(ctx, shortest + 1);
    return memset(fence, '`', shortest);
}

static void add_enclosed(const Document *d, Text *out, const char *tag, const char *text) {
    const bool is_code = strcmp(tag, "code") == 0;
    if (d->is_markdown && is_code && !strpbrk(text, "`\n\r")) {
        text_printf(out, "`%s`", text);
        return;
    }
    const char *stars = strcmp(tag, "strong") == 0 ? "**" : "";
    if (d->is_markdown) text_add(out, stars);
    else text_printf(out, "<%s>", tag);
    add_escaped(d, out, text);
    if (d->is_markdown) text_add(out, stars);
    else text_printf(out, "</%s>", tag);
}

static void add_mathematics(const Document *d, Text *out, const Box *box, bool is_displayed) {
    if (!d->is_markdown) {
        write_mathml(out, box, is_displayed);
        return;
    }
    text_add(out, is_displayed ? "$$\n" : "$");
    write_latex(out, box);
    while (out->bytes[out->length - 1] == ' ') out->length--;
    text_add(out, is_displayed ? "\n$$" : "$");
}

static void add_argument(const Document *d, Text *out, char letter, va_list *arguments) {
    if (letter == 'm') add_mathematics(d, out, va_arg(*arguments, Box *), false);
    else if (letter == 'd') text_printf(out, "%d", va_arg(*arguments, int));
    else if (letter == 'g') text_printf(out, "%.7g", va_arg(*arguments, double) + 0.0);
    else if (letter == 'r') text_add(out, va_arg(*arguments, const char *));
    else if (letter == 's') add_escaped(d, out, va_arg(*arguments, const char *));
    else
        add_enclosed(d, out,
                     letter == 'b'   ? "strong"
                     : letter == 'f' ? "small"
                                     : "code",
                     va_arg(*arguments, const char *));
}

const char *phrase(Document *d, const char *pattern, ...) {
    Text out = {.ctx = d->ctx};
    va_list arguments;
    va_start(arguments, pattern);
    for (const char *at = pattern; *at; at++) {
        if (*at == '%') {
            add_argument(d, &out, *++at, &arguments);
        } else if (*at == '$') {
            const size_t length = strcspn(++at, "$");
            add_mathematics(d, &out, read_tex(d->ctx, copy_string(d->ctx, at, length), NULL),
                            false);
            at += length;
        } else {
            text_add_bytes(&out, at, 1);
        }
    }
    va_end(arguments);
    return text_string(&out);
}

void add_paragraph(Document *d, const char *markup) {
    text_printf(&d->out, d->is_markdown ? "\n%s\n" : "<p>%s</p>\n", markup);
}

void add_section(Document *d, const char *key, const char *title) {
    if (d->is_markdown) text_printf(&d->out, "\n## %s\n", title);
    else text_printf(&d->out, "<h2 id=\"%s\">%s</h2>\n", key, title);
    text_printf(&d->contents, "<a href=\"#%s\">%s</a> ", key, title);
}

void add_heading(Document *d, const char *markup) {
    text_printf(&d->out, d->is_markdown ? "\n### %s\n" : "<h3>%s</h3>\n", markup);
}

void add_formula(Document *d, const Box *formula) {
    text_add(&d->out, d->is_markdown ? "\n" : "<div class=\"formula\">");
    add_mathematics(d, &d->out, formula, true);
    text_add(&d->out, d->is_markdown ? "\n" : "</div>\n");
}

void add_labelled(Document *d, const char *label, const Box *formula, const char *remark) {
    if (d->is_markdown && (label || remark))
        add_paragraph(d,
                      phrase(d, label && remark ? "%r: %r" : "%r", label ? label : remark, remark));
    if (!d->is_markdown)
        text_printf(&d->out, "<div class=\"labelled\"><div class=\"label\">%s</div><div>",
                    label ? label : "");
    add_formula(d, formula);
    if (d->is_markdown) return;
    if (remark) text_printf(&d->out, "<div class=\"remark\">%s</div>", remark);
    text_add(&d->out, "</div></div>\n");
}

void add_item(Document *d, const char *markup) {
    static const char end[] = "</ul>\n";
    const bool continues =
        d->out.length >= strlen(end) && !strcmp(d->out.bytes + d->out.length - strlen(end), end);
    if (d->is_markdown) {
        text_printf(&d->out, "\n- %s\n", markup);
        return;
    }
    d->out.length -= continues ? strlen(end) : 0;
    text_printf(&d->out, "%s<li>%s</li>\n%s", continues ? "" : "<ul>", markup, end);
}

/* Inside a quote or a list, cmark puts the margin only after a newline. */
static const char *with_plain_line_ends(Context *ctx, const char *code, size_t length) {
    char *plain = arena_take(ctx, length + 1), *end = plain;
    for (size_t k = 0; k < length; k++)
        if (code[k] != '\r' || code[k + 1] != '\n')
            *end++ = (char)(code[k] == '\r' ? '\n' : code[k]);
    return plain;
}

void add_code(Document *d, const char *language, const char *code) {
    code += strspn(code, "\r\n");
    size_t length = strlen(code);
    while (length && isspace((unsigned char)code[length - 1])) length--;
    if (!length) return;
    code = with_plain_line_ends(d->ctx, code, length);
    const char *fence = fence_around(d->ctx, code, 3);
    if (d->is_markdown) text_printf(&d->out, "\n%s%s\n%s\n%s\n", fence, language, code, fence);
    else text_printf(&d->out, "<pre>%s</pre>\n", phrase(d, "%c", code));
}

static void add_table_row(Document *d, const Grid *grid, int row) {
    const char *tag = row ? "td" : "th";
    text_add(&d->out, d->is_markdown ? "|" : "<tr>");
    for (int column = 0; column < grid->columns; column++) {
        if (column && !grid_uses_column(grid, column)) continue;
        const char *cell = row < 0
                               ? column ? "--:" : ":--"
                               : phrase(d, "%s", grid->cells.items[row * grid->columns + column]);
        if (d->is_markdown) text_printf(&d->out, " %s |", cell);
        else text_printf(&d->out, "<%s>%s</%s>", tag, cell, tag);
    }
    text_add(&d->out, d->is_markdown ? "\n" : "</tr>\n");
}

void add_table(Document *d, const Grid *grid) {
    if (grid->cells.count <= grid->columns) return;
    text_add(&d->out, d->is_markdown ? "\n" : "<div class=\"wide\"><table class=\"numbers\">\n");
    for (int row = 0; row < grid->cells.count / grid->columns; row++) {
        add_table_row(d, grid, row);
        if (!row && d->is_markdown) add_table_row(d, grid, -1);
    }
    if (!d->is_markdown) text_add(&d->out, "</table></div>\n");
}

static void add_lines(Text *out, const char *const *lines) {
    for (; *lines; lines++) text_printf(out, "%s\n", *lines);
}

/* Whatever is not plain in a folder's name is given by its code. */
static const char *address_of(const Document *d, const char *name) {
    Text address = {.ctx = d->ctx};
    for (const unsigned char *at = (const unsigned char *)d->folder; *at; at++)
        text_printf(&address, isalnum(*at) || strchr("-._", *at) ? "%c" : "%%%02X", *at);
    return format(d->ctx, "%s/%s", text_string(&address), name);
}

void add_figure(Document *d, const char *key, const Text *svg, int width, int height,
                const char *caption) {
    const char *name = format(d->ctx, "%d-%s", d->pictures.count + 1, key);
    PUSH(d->ctx, d->pictures, (Attachment){format(d->ctx, "%s.svg", name), {.ctx = d->ctx}});
    if (!d->is_markdown) {
        text_printf(&d->out,
                    "<figure class=\"%s\"><svg role=\"img\" aria-labelledby=\"figure-%s\" "
                    "viewBox=\"0 0 %d %d\">%s</svg>\n"
                    "<figcaption id=\"figure-%s\">%s</figcaption></figure>\n",
                    key, name, width, height, text_string(svg), name, caption);
        return;
    }
    Text *file = &LAST(d->pictures).svg;
    text_printf(
        file,
        MARKDOWN_MARK
        "\n<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" viewBox=\"0 0 %d %d\"><style>\n",
        width * 5 / 4, width, height);
    add_lines(file, picture_style);
    text_printf(file, "</style><rect class=\"paper\" width=\"%d\" height=\"%d\"/>%s</svg>\n", width,
                height, text_string(svg));
    text_printf(&d->out, "\n![%s](%s)\n\n%s\n", key, address_of(d, LAST(d->pictures).name),
                caption);
}

void open_group(Document *d, const char *tag, const char *class) {
    if (!d->is_markdown) text_printf(&d->out, "<%s class=\"%s\">\n", tag, class);
}

void close_group(Document *d, const char *tag) {
    if (!d->is_markdown) text_printf(&d->out, "</%s>\n", tag);
}

Text finished_document(Document *d, const char *lead) {
    Text file = {.ctx = d->ctx};
    const char *title = phrase(d, "%s", d->title);
    if (d->is_markdown) {
        text_printf(&file, MARKDOWN_MARK "\n# %s\n\n%s\n%s", title, lead, text_string(&d->out));
        return file;
    }
    text_printf(&file,
                HTML_MARK
                "\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                "style-src 'unsafe-inline'; img-src data:\">\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                "<title>%s</title>\n<style>\n",
                title);
    add_lines(&file, picture_style);
    add_lines(&file, page_style);
    text_printf(&file,
                "</style></head>\n<body><header><h1>%s</h1>\n<p "
                "class=\"lead\">%s</p>\n<nav>%s</nav></header>\n"
                "<main>\n%s</main></body></html>\n",
                title, lead, text_string(&d->contents), text_string(&d->out));
    return file;
}
