/* What to tell the user when a token cannot come next. */
#ifndef OPTGEN_SYNTAX_ERROR_H
#define OPTGEN_SYNTAX_ERROR_H

#include "parser.h"

/* What the parser had seen before. */
typedef struct {
    Token first, previous; /* of the statement */
    int count;             /* tokens of the statement so far */
    LIST(Token) open;      /* brackets not yet closed */
} Surroundings;

void note_token(Context *ctx, Surroundings *seen, Token token, bool starts_statement);
_Noreturn void explain_syntax_error(Context *ctx, const Surroundings *seen, Token token);

#endif
