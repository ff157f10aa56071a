/* The scanners and the parser, as the reader of models drives them. */
#ifndef OPTGEN_PARSER_H
#define OPTGEN_PARSER_H

#include "model_grammar.h" /* the TOKEN_ numbers, from Lemon */
#include "syntax.h"

enum { TOKEN_END = 0 };

typedef struct {
    int kind;
    Place place;
} Token;

typedef struct {
    Context *ctx;
    const unsigned char *text, *cursor; /* the text ends with its only zero byte */
    uint32_t base;                      /* the place of text[0] */
} Scanner;

Scanner scanner_at(Context *ctx, Place place);
/* The next token of a model. Words that begin statements come as names: they are not reserved. */
Token scan_model(Scanner *s);
/* The next token of a data statement, where `San-Diego` is a name and `-1` a number. */
Token scan_data(Scanner *s);
/* Move past the next semicolon, whatever comes before it. False if there is none. */
bool skip_statement(Scanner *s);

typedef struct {
    Context *ctx;
    Syntax *result;
    bool rejected;
    void *engine;
} Parser;

void parser_start(Parser *parser, Context *ctx);
/* False if the token cannot come next. After TOKEN_END the tree is in parser->result. */
bool parser_take(Parser *parser, Token token);

/* tokens.re: move to the end, or to a character beyond ASCII that is in no comment and no string. */
void skip_to_foreign(Scanner *s);

#endif
