// The grammar of models, for Lemon. Actions only build nodes.
//
// `value` holds numbers and sets, and `logic` adds comparisons on top. They are apart so that in
// `var x >= 0 <= 1` a bound ends where the next begins.

%include {
#include "parser.h"

#define CTX (parser->ctx)
#define SPAN(first, last) place_join(first, last)
#define NODE(kind, token, place, a, b, c) syntax_node(CTX, SYN_##kind, token, place, a, b, c)
#define BINARY(token, a, b) syntax_binary(CTX, token, a, b)
#define PREFIX(token, first, a) NODE(UNARY, token, SPAN(first, (a)->place), a, NULL, NULL)
#define NEGATED(a) negated(CTX, a)
#define ITERATED(word, a, b) \
    syntax_named(CTX, NODE(ITERATED, 0, SPAN(word, (b)->place), a, b, NULL), word)
#define APPEND(list, item) syntax_append(CTX, list, item)

static Syntax *declaration(Syntax *head, Token keyword, Syntax *attributes, Syntax *body,
                           Place end) {
    head->token = keyword.kind;
    head->place = SPAN(keyword.place, end);
    head->b = body;
    if (attributes) head->items = attributes->items;
    return head;
}

static Syntax *negated(Context *ctx, Syntax *condition) {
    return syntax_node(ctx, SYN_UNARY, TOKEN_NOT, condition->place, condition, NULL, NULL);
}

static Syntax *chained(Syntax *comparison) {
    comparison->chained = true;
    return comparison;
}
}

%code {
void parser_start(Parser *parser, Context *ctx) {
    *parser = (Parser){.ctx = ctx, .engine = reallocate(ctx, NULL, sizeof(yyParser))};
    ModelParseInit(parser->engine);
}

bool parser_take(Parser *parser, Token token) {
    ModelParse(parser->engine, token.kind, token.place, parser);
    return !parser->rejected;
}
}

%name ModelParse
%token_prefix TOKEN_
%token_type {Place}
%default_type {Syntax *}
%extra_argument {Parser *parser}
%syntax_error { parser->rejected = true; }
%stack_size 32000 // five entries and more for each level of the deepest nesting that can be allowed
%stack_overflow { parser->rejected = true; parser->engine = NULL; }

%fallback NAME INTEGER BINARY SYMBOLIC DEFAULT DIMEN ORDERED CIRCULAR BY DIV MOD LESS DIFF SYMDIFF
    CROSS WITHIN REDUCTION SETOF QUANTIFIER COMPLEMENTS.

// From the loosest binding to the tightest.
%left IFF.
%right IMPLIES IMPLIED_BY.
%left OR.
%right QUANTIFIER.
%left AND.
%right NOT.
%right THEN ELSE.
%left UNION DIFF SYMDIFF.
%left INTER.
%left CROSS.
%left BY.
%left DOTS.
%right SETOF.
%left CONCAT.
%left PLUS MINUS LESS.
%right REDUCTION.
%left TIMES OVER DIV MOD.
%right SIGN.
%right POWER.

input ::= statements(S). { parser->result = S; }
input ::= SETTING reference(R) EQ|ASSIGN value(V). {
    parser->result = NODE(COMMAND, TOKEN_SETTING, SPAN(R->place, V->place), NULL, R, V);
}
// A `display` or `printf` on its own, for what it evaluates.
input ::= SHOW(K) colon list(L) SEMICOLON. { parser->result = NODE(COMMAND, TOKEN_OUTPUT, K, NULL, NULL, L); }
input ::= SHOW_EACH(K) braces(I) colon list(L) SEMICOLON. { parser->result = NODE(COMMAND, TOKEN_OUTPUT, K, I, NULL, L); }

statements(L) ::= . { L = APPEND(NULL, NULL); }
statements(L) ::= statements(K) declaration(S). { L = APPEND(K, S); }
statements(L) ::= statements(K) command(S). { L = APPEND(K, S); }

// Declarations

declaration(D) ::= SET|PARAM|INPUT|VAR(K) head(H) attributes(A) SEMICOLON(E). {
    D = declaration(H, (Token){@K, K}, A, NULL, E);
}
declaration(D) ::= RANDOM(K) head(H) TILDE value(V) SEMICOLON(E). {
    D = declaration(H, (Token){TOKEN_RANDOM, K}, NULL, V, E);
}
declaration(D) ::= MINIMIZE|MAXIMIZE(K) head(H) COLON value(V) SEMICOLON(E). {
    D = declaration(H, (Token){@K, K}, NULL, V, E);
}
declaration(D) ::= CONSTRAINT(K) head(H) COLON requirement(R) SEMICOLON(E). {
    D = declaration(H, (Token){TOKEN_CONSTRAINT, K}, NULL, R, E);
}
// AMPL's guess at a constraint's dual. It is no part of the model, and the methods make their own.
declaration(D) ::= CONSTRAINT(K) head(H) ASSIGN|DEFAULT value COLON requirement(R) SEMICOLON(E). {
    D = declaration(H, (Token){TOKEN_CONSTRAINT, K}, NULL, R, E);
}
declaration(D) ::= head(H) COLON requirement(R) SEMICOLON(E). {
    D = declaration(H, (Token){TOKEN_CONSTRAINT, H->place}, NULL, R, E);
}
declaration(D) ::= DATA(P). { D = NODE(DATA, 0, P, NULL, NULL, NULL); }

head(H) ::= NAME(N) alias domain(I). { H = syntax_named(CTX, NODE(DECLARATION, 0, N, I, NULL, NULL), N); }
alias ::= .
alias ::= STRING.
domain(I) ::= . { I = NULL; }
domain(I) ::= braces(B). { I = B; }

attributes(L) ::= . { L = NULL; }
attributes(L) ::= attributes(K) attribute(A). { L = APPEND(K, A); }
attributes(L) ::= attributes(K) COMMA attribute(A). { L = APPEND(K, A); }
attribute(A) ::= INTEGER|BINARY|SYMBOLIC|ORDERED|CIRCULAR(K). { A = NODE(ATTRIBUTE, @K, K, NULL, NULL, NULL); }
attribute(A) ::= LT|LE|EQ|NE|GE|GT|ASSIGN|DEFAULT|IN|WITHIN|DIMEN(K) value(V). {
    A = NODE(ATTRIBUTE, @K, SPAN(K, V->place), V, NULL, NULL);
}

requirement(R) ::= relation(A). { R = A; }
requirement(R) ::= relation(A) COMPLEMENTS relation(B). { R = BINARY(TOKEN_COMPLEMENTS, A, B); }

// MathProg allows a comma before each relation of a constraint.
relation(R) ::= logic(L). { R = L; }
relation(R) ::= relation(A) COMMA LE|EQ|GE(O) value(B). {
    R = BINARY(@O, A, B);
    R->chained = A->kind == SYN_BINARY && A->token == @O;
}

// Commands

command(C) ::= SEMICOLON. { C = NULL; }
command(C) ::= SOLVE|OUTPUT(K). { C = NODE(COMMAND, @K, K, NULL, NULL, NULL); }
command(C) ::= LET|FIX|UNFIX|DROP|RESTORE|OBJECTIVE(K) domain(I) reference(R) assigned(V) SEMICOLON(E). {
    C = NODE(COMMAND, @K, SPAN(K, E), I, R, V);
}
command(C) ::= CHECK(K) colon logic(L) SEMICOLON(E). { C = NODE(COMMAND, TOKEN_CHECK, SPAN(K, E), NULL, NULL, L); }
command(C) ::= CHECK_EACH(K) braces(I) colon logic(L) SEMICOLON(E). {
    C = NODE(COMMAND, TOKEN_CHECK, SPAN(K, E), I, NULL, L);
}
command(C) ::= FOR(K) braces(I) colon command(B). { C = NODE(COMMAND, TOKEN_FOR, K, I, NULL, B); }
command(C) ::= IF(K) logic(L) THEN command(T). { C = NODE(IF, 0, K, L, T, NULL); }
command(C) ::= IF(K) logic(L) THEN command(T) ELSE command(F). { C = NODE(IF, 0, K, L, T, F); }
command(C) ::= LBRACE commands(L) RBRACE. { C = L; }
commands(L) ::= . { L = APPEND(NULL, NULL); }
commands(L) ::= commands(K) command(C). { L = APPEND(K, C); }
assigned(V) ::= . { V = NULL; }
assigned(V) ::= ASSIGN value(W). { V = W; }
colon ::= .
colon ::= COLON.

// Conditions

logic(X) ::= value(V). { X = V; }
logic(X) ::= comparison(C). { X = C; }
logic(X) ::= value(A) IN|WITHIN(O) value(B). { X = BINARY(@O, A, B); }
logic(X) ::= value(A) NOT IN|WITHIN(O) value(B). { X = PREFIX(TOKEN_NOT, A->place, BINARY(@O, A, B)); }
logic(X) ::= NOT(O) logic(A). { X = PREFIX(TOKEN_NOT, O, A); }
logic(X) ::= logic(A) AND logic(B). { X = BINARY(TOKEN_AND, A, B); }
logic(X) ::= logic(A) OR logic(B). { X = BINARY(TOKEN_OR, A, B); }
logic(X) ::= logic(A) IMPLIES logic(B). { X = BINARY(TOKEN_OR, NEGATED(A), B); }
logic(X) ::= logic(A) IMPLIED_BY logic(B). { X = BINARY(TOKEN_OR, A, NEGATED(B)); }
// `not` makes conditions of these operands, and marks the whole as logic.
logic(X) ::= logic(A) IMPLIES logic(B) ELSE logic(C). {
    X = NEGATED(NODE(IF, 0, SPAN(A->place, C->place), A, NEGATED(B), NEGATED(C)));
}
logic(X) ::= logic(A) IFF logic(B). { X = NEGATED(BINARY(TOKEN_NE, NEGATED(A), NEGATED(B))); }
logic(X) ::= QUANTIFIER(W) braces(I) logic(B). { X = ITERATED(W, I, B); }
comparison(X) ::= value(A) LT|LE|EQ|NE|GE|GT(O) value(B). { X = BINARY(@O, A, B); }
comparison(X) ::= comparison(A) LT|LE|EQ|NE|GE|GT(O) value(B). { X = chained(BINARY(@O, A, B)); }

// Numbers, strings and sets

value(X) ::= NUMBER(T). { X = syntax_word(CTX, SYN_NUMBER, T); }
value(X) ::= STRING(T). { X = syntax_word(CTX, SYN_STRING, T); }
value(X) ::= reference(R). { X = R; }
value(X) ::= reference(R) SUFFIX(S). { X = syntax_named(CTX, NODE(SUFFIX, 0, SPAN(R->place, S), R, NULL, NULL), S); }
value(X) ::= NAME(N) LPAREN RPAREN(E). { X = syntax_named(CTX, NODE(CALL, 0, SPAN(N, E), NULL, NULL, NULL), N); }
value(X) ::= NAME(N) LPAREN list(L) RPAREN(E). { X = syntax_named(CTX, syntax_close(L, SYN_CALL, SPAN(N, E)), N); }
value(X) ::= LPAREN(S) logic(A) RPAREN(E). { X = A; X->place = SPAN(S, E); }
value(X) ::= LPAREN(S) list(L) COMMA logic(A) RPAREN(E). { X = syntax_close(APPEND(L, A), SYN_TUPLE, SPAN(S, E)); }
value(X) ::= LBRACKET(S) list(L) RBRACKET(E). { X = syntax_close(L, SYN_VECTOR, SPAN(S, E)); }
value(X) ::= braces(B). { X = B; }
value(X) ::= MINUS|PLUS(O) value(A). [SIGN] { X = PREFIX(@O, O, A); }
value(X) ::= value(A) PLUS|MINUS(O) value(B). { X = syntax_term(CTX, A, B, @O == TOKEN_MINUS); }
value(X) ::= value(A) LESS value(B). { X = BINARY(TOKEN_LESS, A, B); }
value(X) ::= value(A) TIMES|OVER|DIV|MOD(O) value(B). { X = BINARY(@O, A, B); }
value(X) ::= value(A) POWER value(B). { X = BINARY(TOKEN_POWER, A, B); }
value(X) ::= value(A) CONCAT value(B). { X = BINARY(TOKEN_CONCAT, A, B); }
value(X) ::= value(A) DOTS value(B). { X = NODE(RANGE, 0, SPAN(A->place, B->place), A, B, NULL); }
value(X) ::= value(A) BY value(B). { X = syntax_step(CTX, A, B); }
value(X) ::= value(A) CROSS value(B). { X = BINARY(TOKEN_CROSS, A, B); }
value(X) ::= value(A) INTER value(B). { X = BINARY(TOKEN_INTER, A, B); }
value(X) ::= value(A) UNION|DIFF|SYMDIFF(O) value(B). { X = BINARY(@O, A, B); }
value(X) ::= REDUCTION(W) braces(I) value(B). { X = ITERATED(W, I, B); }
value(X) ::= PROB(W) braces(I) LPAREN logic(B) RPAREN(E). { X = ITERATED(W, I, B); X->place = SPAN(W, E); }
value(X) ::= SETOF(W) braces(I) value(B). { X = ITERATED(W, I, B); }
value(X) ::= UNION|INTER(W) braces(I) value(B). [INTER] { X = ITERATED(W, I, B); }
value(X) ::= IF(S) logic(C) THEN value(T). { X = NODE(IF, 0, SPAN(S, T->place), C, T, NULL); }
value(X) ::= IF(S) logic(C) THEN value(T) ELSE value(F). { X = NODE(IF, 0, SPAN(S, F->place), C, T, F); }

reference(X) ::= NAME(N). { X = syntax_word(CTX, SYN_NAME, N); }
reference(X) ::= NAME(N) LBRACKET list(L) RBRACKET(E). { X = syntax_named(CTX, syntax_close(L, SYN_NAME, SPAN(N, E)), N); }

braces(X) ::= LBRACE(S) RBRACE(E). { X = NODE(BRACES, 0, SPAN(S, E), NULL, NULL, NULL); }
braces(X) ::= LBRACE(S) list(L) RBRACE(E). { X = syntax_close(L, SYN_BRACES, SPAN(S, E)); }
braces(X) ::= LBRACE(S) list(L) COLON logic(C) RBRACE(E). {
    X = NODE(BRACES, 0, SPAN(S, E), C, L, NULL);
    X->items = L->items;
    X->b = NULL;
}

list(L) ::= logic(A). { L = APPEND(NULL, A); }
list(L) ::= list(K) COMMA logic(A). { L = APPEND(K, A); }
