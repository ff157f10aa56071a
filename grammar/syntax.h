/* The syntax tree of a model: one node type for expressions, attributes and statements. */
#ifndef OPTGEN_SYNTAX_H
#define OPTGEN_SYNTAX_H

#include "support/source.h"

typedef enum {
    /* Expressions. Numbers, sets and conditions share one grammar; their types are checked later. */
    SYN_NUMBER,
    SYN_STRING,
    SYN_NAME,     /* text [items] */
    SYN_SUFFIX,   /* a.text */
    SYN_CALL,     /* text(items) */
    SYN_TUPLE,    /* (items) */
    SYN_VECTOR,   /* [items] */
    SYN_BRACES,   /* {items: a}, a set literal or an indexing */
    SYN_SUM,      /* items, some of them subtracted */
    SYN_UNARY,    /* token a */
    SYN_BINARY,   /* a token b */
    SYN_RANGE,    /* a .. b by c */
    SYN_IF,       /* if a then b else c, as an expression or a statement */
    SYN_ITERATED, /* text a b, as in `sum {a} b` */
    /* Statements. */
    SYN_ATTRIBUTE,   /* token a */
    SYN_DECLARATION, /* token text {a} items: b */
    SYN_COMMAND,     /* token {a} b := c */
    SYN_BLOCK,       /* items */
    SYN_DATA,        /* a whole data statement, which is read once the declarations are known */
} SyntaxKind;

typedef struct Syntax {
    SyntaxKind kind;
    int token;
    Place place;
    Place name_place;
    const char *text;
    double number;
    struct Syntax *a, *b, *c;
    LIST(struct Syntax *) items;
    int depth;
    bool subtracted; /* a term of a sum */
    bool chained;    /* a comparison that continues the one in `a`: x <= y <= z */

    /* What the names mean. The model fills these in. */
    struct Entity *entity;
    int slot;       /* of a dummy index, or the first that braces introduce; else -1 */
    int dimension;  /* of a set's members; 0 if this is not a set */
    bool binds;     /* a name that introduces its dummy index */
    bool is_closed; /* it uses no dummy index from outside */
    bool is_literal;
    bool draws, has_unknowns; /* it may reach a random function; a variable. See mark_draws() */
    int cache_epoch;
    struct Value *remembered; /* of a closed set or sum, if that is the present epoch */
    struct Lookup *lookup;    /* for the condition of braces */
} Syntax;

Syntax *syntax_node(Context *ctx, SyntaxKind kind, int token, Place place, Syntax *a, Syntax *b,
                    Syntax *c);
/* A node that takes its text, or its number, from the token at `place`. */
Syntax *syntax_word(Context *ctx, SyntaxKind kind, Place place);
Syntax *syntax_append(Context *ctx, Syntax *list, Syntax *item);
/* Turn a bare list into a node of `kind` that spans `place`. */
Syntax *syntax_close(Syntax *list, SyntaxKind kind, Place place);
Syntax *syntax_named(Context *ctx, Syntax *node, Place name);
Syntax *syntax_binary(Context *ctx, int token, Syntax *a, Syntax *b);
Syntax *syntax_term(Context *ctx, Syntax *sum, Syntax *term, bool subtracted);
Syntax *syntax_step(Context *ctx, Syntax *range, Syntax *step);
/* The value of a number token, which may write its exponent with D. */
double number_at(Context *ctx, Place place);
/* The content of a quoted string token. */
const char *string_at(Context *ctx, Place place);

#endif
