/* Boxes as LaTeX, without the characters that mean something to Markdown or to HTML. */
#include "explain/math/box.h"

#include <ctype.h>
#include <string.h>

/* Text mode has no escapes that all renderers share, so special characters are set between texts. */
static void write_words(Text *out, const char *command, const char *text) {
    static const char specials[] = "\\{}$&#%_^~<>|`*[]";
    static const char *const spellings[] = {
        "\\backslash ", "\\lbrace ", "\\rbrace ", "\\$",       "\\&",      "\\#",
        "\\%",          "\\_",       "\\hat{}",   "\\sim ",    "\\lt ",    "\\gt ",
        "\\vert ",      "'",         "\\ast ",    "\\lbrack ", "\\rbrack "};
    text_add(out, "{");
    while (*text) {
        const size_t plain = strcspn(text, specials);
        if (plain) text_printf(out, "\\%s{", command);
        for (size_t k = 0; k < plain; k++)
            text_add_bytes(out, iscntrl((unsigned char)text[k]) ? " " : text + k, 1);
        if (plain) text_add(out, "}");
        text += plain;
        if (*text) text_add(out, spellings[strchr(specials, *text++) - specials]);
    }
    text_add(out, "}");
}

static void write_glyph(Text *out, const char *glyph) {
    const Symbol *symbol = symbol_shown_as(glyph);
    if (symbol) text_printf(out, "\\%s ", symbol->command);
    else if (strcmp(glyph, "−") == 0) text_add(out, "-");
    else if (strpbrk(glyph, "\\$&#%_^~`*")) write_words(out, "text", glyph);
    else text_add(out, glyph);
}

static void write_group(Text *out, const char *before, const Box *box) {
    text_printf(out, "%s{", before);
    write_latex(out, box);
    text_add(out, "}");
}

static void write_table(Text *out, const Box *box) {
    text_add(out, "\\begin{array}{");
    for (int k = 0; k < box->count; k++) text_add(out, box->text);
    text_add(out, "}");
    for (int k = 0; k < box->items.count; k++) {
        text_add(out, !k ? "" : k % box->count ? " & " : " \\cr ");
        write_latex(out, box->items.items[k]);
    }
    text_add(out, "\\end{array}");
}

static void write_scripts(Text *out, const Box *box) {
    const Box *base = box->a;
    if (base->kind == BOX_ROW || base->kind == BOX_SCRIPTS) write_group(out, "", base);
    else write_latex(out, base);
    if (box->b && box->b->kind == BOX_TABLE && box->b->count == 1) {
        text_add(out, "_{\\substack{");
        for (int k = 0; k < box->b->items.count; k++)
            write_group(out, k ? " \\cr " : "", box->b->items.items[k]);
        text_add(out, "}}");
    } else if (box->b) {
        write_group(out, "_", box->b);
    }
    if (box->c) write_group(out, "^", box->c);
}

static void write_word(Text *out, const Box *box) {
    const Symbol *symbol = symbol_shown_as(box->text);
    const bool is_letter = strlen(box->text) == character_length(box->text);
    if ((symbol && symbol->kind == box->kind) || (is_letter && box->kind == BOX_NAME))
        write_glyph(out, box->text);
    else if (box->kind == BOX_NAME) write_words(out, "mathit", box->text);
    else if (box->kind == BOX_UPRIGHT) write_words(out, "mathrm", box->text);
    else {
        text_add(out, "\\mathop");
        write_words(out, "mathrm", box->text);
    }
}

void write_latex(Text *out, const Box *box) {
    switch (box->kind) {
    case BOX_NAME:
    case BOX_UPRIGHT:
    case BOX_FUNCTION:
    case BOX_LARGE: write_word(out, box); break;
    case BOX_NUMBER:
    case BOX_MARK:
    case BOX_INFIX: write_glyph(out, box->text); break;
    case BOX_TEXT: write_words(out, "text", box->text); break;
    case BOX_SPACE:
        text_add(out, box->count >= 18 ? "\\quad "
                      : box->count > 3 ? "~"
                      : box->count     ? "\\thinspace "
                                       : "");
        break;
    case BOX_ROW:
        EACH (Box *, item, box->items) write_latex(out, *item);
        break;
    case BOX_FRACTION:
        write_group(out, "\\frac", box->a);
        write_group(out, "", box->b);
        break;
    case BOX_ROOT: write_group(out, "\\sqrt", box->a); break;
    case BOX_ACCENT:
        write_glyph(out, box->text);
        write_group(out, "", box->a);
        break;
    case BOX_SCRIPTS: write_scripts(out, box); break;
    case BOX_FENCE:
        text_add(out, "\\left");
        write_glyph(out, *box->text ? box->text : ".");
        write_latex(out, box->a);
        text_add(out, "\\right");
        write_glyph(out, *box->closing ? box->closing : ".");
        break;
    case BOX_TABLE: write_table(out, box); break;
    }
}
