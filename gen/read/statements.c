/* Feeds the parser. Words such as `set`, `input` and `sum` are keywords only where they act as
 * such, so that models may use them as names; this file decides where that is. */
#include "read/statements.h"

#include "read/file.h"
#include "read/respell.h"
#include "read/syntax_error.h"

#include <string.h>

/* What a statement's first word means, beyond the parser's own tokens. */
enum { STOP = -1, ENTER_DATA = -2, ENTER_MODEL = -3, REFUSED = -4, OPTION = -5, SUBJECT = -6 };

typedef struct {
    const char *word;
    int kind;
} Keyword;

static const Keyword statement_words[] = {
    {"param", TOKEN_PARAM},
    {"var", TOKEN_VAR},
    {"subject", SUBJECT},
    {"subj", SUBJECT},
    {"set", TOKEN_SET},
    {"input", TOKEN_INPUT},
    {"random", TOKEN_RANDOM},
    {"minimize", TOKEN_MINIMIZE},
    {"maximize", TOKEN_MAXIMIZE},
    {"let", TOKEN_LET},
    {"fix", TOKEN_FIX},
    {"unfix", TOKEN_UNFIX},
    {"drop", TOKEN_DROP},
    {"restore", TOKEN_RESTORE},
    {"objective", TOKEN_OBJECTIVE},
    {"check", TOKEN_CHECK},
    {"for", TOKEN_FOR},
    {"solve", TOKEN_SOLVE},
    {"display", TOKEN_OUTPUT},
    {"printf", TOKEN_OUTPUT},
    {"print", TOKEN_OUTPUT},
    {"show", TOKEN_OUTPUT},
    {"expand", TOKEN_OUTPUT},
    {"write", TOKEN_OUTPUT},
    {"close", TOKEN_OUTPUT},
    {"option", OPTION},
    {"options", OPTION},
    {"data", ENTER_DATA},
    {"model", ENTER_MODEL},
    {"end", STOP},
    {"quit", STOP},
    {"exit", STOP},
    {"table", REFUSED},
    {"include", REFUSED},
    {"commands", REFUSED},
    {"read", REFUSED},
    {"repeat", REFUSED},
    {"break", REFUSED},
    {"continue", REFUSED},
    {"function", REFUSED},
    {"problem", REFUSED},
    {"redeclare", REFUSED},
    {"delete", REFUSED},
    {"purge", REFUSED},
    {"reset", REFUSED},
    {"update", REFUSED},
    {"suffix", REFUSED},
    {"shell", REFUSED},
    {"node", REFUSED},
    {"arc", REFUSED},
};

/* These are keywords before a `{`. */
static const Keyword iterated_words[] = {
    {"sum", TOKEN_REDUCTION}, {"prod", TOKEN_REDUCTION},    {"min", TOKEN_REDUCTION},
    {"max", TOKEN_REDUCTION}, {"forall", TOKEN_QUANTIFIER}, {"exists", TOKEN_QUANTIFIER},
    {"setof", TOKEN_SETOF},
};

typedef struct {
    Context *ctx;
    Scanner scanner;
    Parser parser;
    Surroundings seen;
    bool in_data;
    bool at_start;   /* a statement may begin here */
    bool in_control; /* inside the head of a `for` or `if`, after which one may begin */
} Reader;

static bool spelled(const Reader *r, Token token, const char *word) {
    return strlen(word) == token.place.length &&
           memcmp(source_code(r->ctx, token.place), word, token.place.length) == 0;
}

static int look_up(const Reader *r, Token token, const Keyword *words, int count) {
    for (int i = 0; i < count; i++)
        if (spelled(r, token, words[i].word)) return words[i].kind;
    return TOKEN_NAME;
}

static Token peek(const Reader *r) {
    Scanner ahead = r->scanner;
    return scan_model(&ahead);
}

/* The rest of the statement as one token, unparsed. */
static Token whole_statement(Reader *r, Token first, int kind) {
    if (!skip_statement(&r->scanner))
        fail(r->ctx, first.place, "this statement has no ';' at its end");
    const uint32_t end = r->scanner.base + (uint32_t)(r->scanner.cursor - r->scanner.text);
    return (Token){kind, {first.place.start, end - first.place.start}};
}

/* Options steer other solvers or their printing, except the one that changes the model. */
static Token option_statement(Reader *r, Token first) {
    const Token statement = whole_statement(r, first, TOKEN_SEMICOLON);
    const char *text = source_excerpt(r->ctx, statement.place, 400);
    if (strstr(text, "relax_integrality") && !strstr(text, "relax_integrality 0"))
        fail(r->ctx, statement.place, "option relax_integrality is not supported; use --relax");
    return statement;
}

static Token switch_mode(Reader *r, Token first, bool to_data) {
    if (peek(r).kind != TOKEN_SEMICOLON)
        fail(r->ctx, first.place, "a model cannot read other files; name them on the command line");
    r->in_data = to_data;
    return scan_model(&r->scanner);
}

/* The kind of the next token, after an indexing if there is one. */
static int kind_after_braces(const Reader *r) {
    Scanner ahead = r->scanner;
    Token token = scan_model(&ahead);
    for (int depth = 0; token.kind != TOKEN_END && (depth || token.kind == TOKEN_LBRACE);
         token = scan_model(&ahead))
        depth += (token.kind == TOKEN_LBRACE) - (token.kind == TOKEN_RBRACE);
    return token.kind;
}

static bool names_constraint(const Reader *r) { return kind_after_braces(r) == TOKEN_COLON; }

/* Many models have a parameter `prob`. */
static bool begins_probability(const Reader *r) {
    return peek(r).kind == TOKEN_LBRACE && kind_after_braces(r) == TOKEN_LPAREN;
}

static Token first_word(Reader *r, Token token) {
    const int kind = look_up(r, token, statement_words, COUNT_OF(statement_words));
    if (r->in_data &&
        (kind == TOKEN_PARAM || kind == TOKEN_SET || kind == TOKEN_VAR || kind == TOKEN_INPUT))
        return whole_statement(r, token, TOKEN_DATA);
    const bool takes_colon = kind == TOKEN_CHECK || kind == TOKEN_FOR || kind == TOKEN_MINIMIZE ||
                             kind == TOKEN_MAXIMIZE || kind == TOKEN_PARAM ||
                             spelled(r, token, "printf") || spelled(r, token, "display") ||
                             spelled(r, token, "print");
    if (kind == TOKEN_NAME || (!takes_colon && names_constraint(r))) return token;
    switch (kind) {
    case STOP: return (Token){TOKEN_END, token.place};
    case OPTION: return option_statement(r, token);
    case ENTER_DATA:
    case ENTER_MODEL: return switch_mode(r, token, kind == ENTER_DATA);
    case TOKEN_SOLVE:
    case TOKEN_OUTPUT: return whole_statement(r, token, kind);
    case TOKEN_CHECK:
        return (Token){peek(r).kind == TOKEN_LBRACE ? TOKEN_CHECK_EACH : kind, token.place};
    case SUBJECT:
        if (!spelled(r, peek(r), "to")) fail(r->ctx, token.place, "expected 'subject to'");
        return (Token){TOKEN_CONSTRAINT, place_join(token.place, scan_model(&r->scanner).place)};
    case REFUSED:
        fail(r->ctx, token.place, "the '%s' statement is not supported",
             source_excerpt(r->ctx, token.place, 20));
    default: return (Token){kind, token.place};
    }
}

static Token next_token(Reader *r) {
    Token token = scan_model(&r->scanner);
    if (token.kind == TOKEN_NAME && r->at_start) token = first_word(r, token);
    if (token.kind != TOKEN_NAME) return token;
    const int kind = look_up(r, token, iterated_words, COUNT_OF(iterated_words));
    if (kind != TOKEN_NAME && peek(r).kind == TOKEN_LBRACE) token.kind = kind;
    if (spelled(r, token, "prob") && begins_probability(r)) token.kind = TOKEN_PROB;
    return token;
}

static void follow_statements(Reader *r, int kind) {
    const bool ends = kind == TOKEN_SEMICOLON || kind == TOKEN_DATA || kind == TOKEN_OUTPUT ||
                      kind == TOKEN_SOLVE;
    const bool block = r->at_start && (kind == TOKEN_LBRACE || kind == TOKEN_RBRACE ||
                                       kind == TOKEN_ELSE || kind == TOKEN_COLON);
    if (r->at_start) r->in_control = kind == TOKEN_FOR || kind == TOKEN_IF;
    const int first = r->seen.first.kind;
    const bool closed =
        !r->seen.open.count || LAST(r->seen.open).place.start < r->seen.first.place.start;
    const bool head_ends =
        r->in_control && closed && kind == (first == TOKEN_FOR ? TOKEN_RBRACE : TOKEN_THEN);
    r->at_start = ends || block || head_ends;
}

static void feed(Reader *r, Token token) {
    if (!parser_take(&r->parser, token)) {
        if (!r->parser.engine) fail(r->ctx, token.place, "this is nested too deeply");
        if (r->at_start) r->seen.count = r->seen.first.kind = 0;
        explain_syntax_error(r->ctx, &r->seen, token);
    }
    note_token(r->ctx, &r->seen, token, r->at_start);
    follow_statements(r, token.kind);
}

static Syntax *parse(Context *ctx, Source *source, bool is_data) {
    const Place start = {source->base, 0};
    assert(source == ctx->sources);
    respell_statements(ctx);
    Reader r = {ctx, scanner_at(ctx, start), .in_data = is_data, .at_start = true};
    parser_start(&r.parser, ctx);
    if (source->is_argument) feed(&r, (Token){TOKEN_SETTING, start});
    Token token;
    do {
        token = next_token(&r);
        feed(&r, token);
    } while (token.kind != TOKEN_END);
    release(ctx, r.parser.engine);
    return r.parser.result;
}

static void feed_output(Context *ctx, void *reader) {
    Reader *r = reader;
    Token token = scan_model(&r->scanner);
    if (!spelled(r, token, "printf") && !spelled(r, token, "display")) return;
    token.kind = peek(r).kind == TOKEN_LBRACE ? TOKEN_SHOW_EACH : TOKEN_SHOW;
    parser_start(&r->parser, ctx);
    while (parser_take(&r->parser, token) && token.kind != TOKEN_END) {
        if (token.kind == TOKEN_GT && peek(r).kind == TOKEN_GT) next_token(r); /* >> file */
        token = token.kind == TOKEN_SEMICOLON ? (Token){TOKEN_END, token.place} : next_token(r);
    }
}

static void parse_output(Context *ctx, Syntax *command) {
    Reader r = {.ctx = ctx, .scanner = scanner_at(ctx, command->place)};
    if (context_run(ctx, feed_output, &r) && r.parser.result && !r.parser.rejected)
        *command = *r.parser.result;
    release(ctx, r.parser.engine);
}

/* What is printed matters only in that it may be the first to use random data, and so draws it.
 * AMPL prints much that this grammar lacks; such a statement stays unparsed. */
static void parse_outputs(Context *ctx, Syntax *command) {
    if (!command || command->kind == SYN_DECLARATION) return;
    if (command->kind == SYN_COMMAND && command->token == TOKEN_OUTPUT) {
        parse_output(ctx, command);
    } else if (command->kind != SYN_COMMAND || command->token == TOKEN_FOR) {
        parse_outputs(ctx, command->b);
        parse_outputs(ctx, command->c);
        EACH (Syntax *, inner, command->items) parse_outputs(ctx, *inner);
    }
}

Syntax *parse_model(Context *ctx, Source *source) {
    Syntax *script = parse(ctx, source, false);
    if (strstr(source->code, "Uniform") || strstr(source->code, "Normal") ||
        strstr(source->code, "Irand224"))
        parse_outputs(ctx, script);
    return script;
}

Syntax *parse_markdown(Context *ctx, Source *source) {
    keep_model_blocks(ctx, source);
    return parse_model(ctx, source);
}

Syntax *parse_data(Context *ctx, Source *source) { return parse(ctx, source, true); }

Syntax *parse_setting(Context *ctx, const char *option, const char *text) {
    text = decoded_string(ctx, text);
    Source *source = source_add(ctx, option, text, strlen(text));
    source->is_argument = true;
    return parse(ctx, source, false);
}
