/* Literate models. cmark-gfm decides what is a fenced block, as a Markdown viewer would. */
#include "read/file.h"

#include <cmark-gfm.h>
#include <string.h>
#include <strings.h>

/* In any letter case. */
static bool begins_with_opt(const char *info) {
    return strncasecmp(info, "opt", 3) == 0 && (!info[3] || strchr(" \t\n", info[3]));
}

bool is_model_block(cmark_node *node) {
    if (cmark_node_get_type(node) != CMARK_NODE_CODE_BLOCK) return false;
    const char *info = cmark_node_get_fence_info(node);
    return strncmp(info, "opt", 3) == 0 && begins_with_opt(info);
}

/* A block's line is the end of the file's line: before it may stand a list's indent or a `>`. */
static void restore_block(const Source *source, cmark_node *block, char *code) {
    const char *content = cmark_node_get_literal(block);
    for (int line = cmark_node_get_start_line(block); *content && line < source->line_starts.count;
         line++) {
        content += strspn(content, " \t");
        const size_t start = (size_t)source->line_starts.items[line];
        const size_t width = strcspn(source->text + start, "\r\n"), own = strcspn(content, "\n");
        const size_t kept = own < width ? own : width;
        memcpy(code + start + width - kept, source->text + start + width - kept, kept);
        content += own + (content[own] != '\0');
    }
}

/* The line of `text`, from 0, that opens a fence with the word `opt`; or -1. */
static int line_of_fence(const char *text) {
    for (int line = 0; *text; line++, text += *text != 0) {
        text += strspn(text, " \t");
        const size_t marks = strspn(text, *text == '~' ? "~" : "`");
        if (marks >= 3 && begins_with_opt(text + marks + strspn(text + marks, " \t"))) return line;
        text += strcspn(text, "\n");
    }
    return -1;
}

/* What Markdown does not take for a block of the model, though its writer may. */
static void warn_of_lost_block(Context *ctx, const Source *source, cmark_node *node) {
    const bool is_html = cmark_node_get_type(node) == CMARK_NODE_HTML_BLOCK;
    if (!is_html && cmark_node_get_type(node) != CMARK_NODE_CODE_BLOCK) return;
    const char *text = cmark_node_get_literal(node), *cause;
    int line = 0;
    if (!is_html && cmark_node_get_fenced(node, &(int){0}, &(int){0}, &(char){0})) {
        if (!begins_with_opt(cmark_node_get_fence_info(node))) return;
        cause = "write 'opt' in small letters";
    } else {
        line = strncmp(text + strspn(text, " "), "<!--", 4) == 0 ? -1 : line_of_fence(text);
        cause = is_html ? "leave a blank line after the HTML above it"
                        : "indent its fence by less than four spaces";
    }
    if (line < 0) return;
    line = min_int(line + cmark_node_get_start_line(node), source->line_starts.count);
    warn(ctx, (Place){source->base + (uint32_t)source->line_starts.items[line - 1], 1},
         "this block is no part of the model; if it should be, %s", cause);
}

void keep_model_blocks(Context *ctx, Source *source) {
    char *code = allocate(ctx, (size_t)source->length + 1, 1);
    for (uint32_t i = 0; i < source->length; i++)
        code[i] = source->text[i] == '\n' || source->text[i] == '\r' ? '\n' : ' ';
    cmark_node *document = cmark_parse_document(source->text, source->length, CMARK_OPT_DEFAULT);
    cmark_iter *walk = cmark_iter_new(document);
    int blocks = 0;
    while (cmark_iter_next(walk) != CMARK_EVENT_DONE) {
        cmark_node *node = cmark_iter_get_node(walk);
        blocks += is_model_block(node);
        if (is_model_block(node)) restore_block(source, node, code);
        else warn_of_lost_block(ctx, source, node);
    }
    cmark_iter_free(walk);
    cmark_node_free(document);
    source->code = code;
    if (!blocks)
        fail(ctx, (Place){source->base, 1},
             "this page has no model; put one in fenced blocks that begin with ```opt");
}
