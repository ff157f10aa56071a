/* The tokens of models and of data statements, for re2c. */
#include "parser.h"

#include "support/doubts.h"

#include <string.h>

/*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = s->cursor;
    re2c:define:YYMARKER = marker;
    re2c:yyfill:enable = 0;

    // A word takes in all beyond ASCII but the blocks that hold operators, U+0080 to U+00BF and
    // U+2000 to U+2BFF, with their few letters. foreign_word() then looks at each character.
    tail = [\x80-\xBF];
    foreign = "\xC2" [\xAA\xB5\xBA] | "\xC3" (tail \ [\x97\xB7]) | [\xC4-\xDF] tail
        | "\xE2" [\x82\x84\xB0-\xBF] tail | "∂" | "∆" | "∇"
        | ([\xE0-\xEF] \ [\xE2]) tail tail | [\xF0-\xF4] tail tail tail;
    letter = [A-Za-z_];
    name = letter (letter | [0-9])*;
    foreign_name = (letter | foreign) (letter | foreign | [0-9])*;
    exponent = [eEdD] [+-]? [0-9]+;
    number = ([0-9]+ ("." [0-9]*)? | "." [0-9]+) exponent?;
    string = "'" ([^'\r\n\x00] | "''")* "'" | ["] ([^"\r\n\x00] | ["]["])* ["];
    comment = "#" [^\r\n\x00]* | "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/";
    blank = [ \t\r\n\f\v\x1A]+ | "\xC2\xA0" | comment;
*/

Scanner scanner_at(Context *ctx, Place place) {
    const unsigned char *text = (const unsigned char *)source_code(ctx, place);
    return (Scanner){ctx, text, text, place.start};
}

static Token token(const Scanner *s, const unsigned char *start, int kind) {
    return (Token){kind, {s->base + (uint32_t)(start - s->text), (uint32_t)(s->cursor - start)}};
}

static const char *advice_on(int32_t code) {
    static const struct {
        const char *characters, *advice;
    } known[] = {{"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱ", "a power is written x^2, and a subscript x[2]"},
                 {"—―", "a minus is written '-', and a comment begins with '#'"},
                 {"“”„‘’‚«»", "a string stands between two quotes on one line"},
                 {"√", "a root is written sqrt(x)"},
                 {"½⅓⅔¼¾", "a fraction is written 1/2"},
                 {"±∓≈≡", "write two inequalities, or an equation"},
                 {"∀", "a family is written with its indices, as in 's.t. c {i in I}: ...'"},
                 {"∉", "write 'not in'"},
                 {"\u2007\u2009\u202F", "a number has no spaces between its thousands"}};
    for (int k = 0; k < COUNT_OF(known); k++)
        for (const char *c = known[k].characters; *c; c += character_length(c))
            if (code_point(c) == code) return known[k].advice;
    return character_kind(code) == CHARACTER_INVISIBLE ? "delete it, or type this part again" : NULL;
}

static _Noreturn void reject(Scanner *s, const unsigned char *start, const char *message) {
    while ((*s->cursor & 0xC0) == 0x80) s->cursor++;
    fail(s->ctx, token(s, start, 0).place, "%s", message);
}

static _Noreturn void reject_character(Scanner *s, const unsigned char *start, bool is_data) {
    const char *at = (const char *)start;
    s->cursor = start + 1;
    if (*at == '\'' || *at == '"') reject(s, start, "this string has no closing quote on its line");
    if (*at == '%' && !is_data) reject(s, start, "a remainder is written 'mod', a comment '#'");
    if (*at == '%') reject(s, start, "a percentage is written as a plain number, as 0.05 or 5");
    if (*at >= ' ' && *at <= '~') reject(s, start, "this character has no meaning here");
    s->cursor = start + character_length(at);
    const Place place = token(s, start, 0).place;
    const char *advice = advice_on(code_point(at));
    doubt_code_page(s->ctx, place);
    fail_with_note(s->ctx, place, format(s->ctx, "%s has no meaning here", character_label(s->ctx, at)),
                   NOWHERE, advice || !is_data ? advice : "a member with such a character needs quotes");
}

/* A sign of two bytes, such as the hat of an estimate, may be part of a name. */
static Token foreign_word(Scanner *s, const unsigned char *start, int kind, bool is_data) {
    const Token word = token(s, start, kind);
    doubt_code_page(s->ctx, word.place);
    for (const char *at = (const char *)start; at < (const char *)s->cursor; at += character_length(at))
        if (character_length(at) > 2 && character_kind(code_point(at)) != CHARACTER_LETTER)
            reject_character(s, (const unsigned char *)at, is_data);
    doubt_characters(s->ctx, word.place, CHARACTER_SIGN);
    doubt_characters(s->ctx, word.place, CHARACTER_INVISIBLE);
    return word;
}

static Token quoted(const Scanner *s, const unsigned char *start) {
    const Token string = token(s, start, TOKEN_STRING);
    doubt_code_page(s->ctx, string.place);
    return string;
}

static const char *const open_comment = "this comment has no closing '*/'";

Token scan_model(Scanner *s) {
    for (;;) {
        const unsigned char *start = s->cursor, *marker = start;
#define FOUND(kind) return token(s, start, TOKEN_##kind)
        /*!re2c
            blank              { continue; }
            "\x00"             { s->cursor = start; FOUND(END); }
            "/*"               { reject(s, start, open_comment); }
            [0-9]+ ".."        { s->cursor -= 2; FOUND(NUMBER); }
            number             { FOUND(NUMBER); }
            string             { return quoted(s, start); }
            "s.t."             { FOUND(CONSTRAINT); }
            "and" | "&&" | "∧" { FOUND(AND); }
            "or" | "||" | "∨"  { FOUND(OR); }
            "not" | "!" | "¬"  { FOUND(NOT); }
            "if"               { FOUND(IF); }
            "then"             { FOUND(THEN); }
            "else"             { FOUND(ELSE); }
            "in" | "∈"         { FOUND(IN); }
            "within" | "⊆"     { FOUND(WITHIN); }
            "by"               { FOUND(BY); }
            "div"              { FOUND(DIV); }
            "mod"              { FOUND(MOD); }
            "less"             { FOUND(LESS); }
            "union" | "∪"      { FOUND(UNION); }
            "inter" | "∩"      { FOUND(INTER); }
            "diff"             { FOUND(DIFF); }
            "symdiff"          { FOUND(SYMDIFF); }
            "cross"            { FOUND(CROSS); }
            "integer"          { FOUND(INTEGER); }
            "binary"           { FOUND(BINARY); }
            "logical"          { FOUND(BINARY); }
            "symbolic"         { FOUND(SYMBOLIC); }
            "default"          { FOUND(DEFAULT); }
            "dimen"            { FOUND(DIMEN); }
            "ordered"          { FOUND(ORDERED); }
            "circular"         { FOUND(CIRCULAR); }
            "complements"      { FOUND(COMPLEMENTS); }
            name               { FOUND(NAME); }
            foreign_name       { return foreign_word(s, start, TOKEN_NAME, false); }
            "." name           { FOUND(SUFFIX); }
            ".." | "…"         { FOUND(DOTS); }
            ":=" | "≔"         { FOUND(ASSIGN); }
            "+"                { FOUND(PLUS); }
            "-"                { FOUND(MINUS); }
            "*" | "×" | "·" | "⋅" | "∙" | "∗" { FOUND(TIMES); }
            [0-9]+ "·" [0-9]+  { reject(s, start, "this may be a product or a decimal; write '*' or '.'"); }
            "/" | "÷" | "∕"    { FOUND(OVER); }
            "^" | "**"         { FOUND(POWER); }
            "~" | "∼"          { FOUND(TILDE); }
            "&"                { FOUND(CONCAT); }
            "<"                { FOUND(LT); }
            ">"                { FOUND(GT); }
            "<=" | "≤" | "⩽" | "≦" { FOUND(LE); }
            ">=" | "≥" | "⩾" | "≧" { FOUND(GE); }
            "=" | "=="         { FOUND(EQ); }
            "!=" | "<>" | "≠"  { FOUND(NE); }
            "("                { FOUND(LPAREN); }
            ")"                { FOUND(RPAREN); }
            "["                { FOUND(LBRACKET); }
            "]"                { FOUND(RBRACKET); }
            "{"                { FOUND(LBRACE); }
            "}"                { FOUND(RBRACE); }
            ","                { FOUND(COMMA); }
            ":"                { FOUND(COLON); }
            ";"                { FOUND(SEMICOLON); }
            "=<"               { reject(s, start, "inequalities are written <= and >="); }
            "=>" | "<=>"       { reject(s, start, "inequalities are written <= and >=, logic ==> and <==>"); }
            "==>" | "⇒" | "⟹"  { FOUND(IMPLIES); }
            "<==" | "⇐" | "⟸"  { FOUND(IMPLIED_BY); }
            "<==>" | "⇔" | "⟺" { FOUND(IFF); }
            "<<"               { reject(s, start, "piecewise-linear terms are not supported"); }
            *                  { reject_character(s, start, false); }
        */
    }
}

Token scan_data(Scanner *s) {
    for (;;) {
        const unsigned char *start = s->cursor, *marker = start;
        /*!re2c
            blank              { continue; }
            "\x00"             { s->cursor = start; FOUND(END); }
            "/*"               { reject(s, start, open_comment); }
            [+-]? number       { FOUND(NUMBER); }
            string             { return quoted(s, start); }
            (letter | [0-9.+-])+ { FOUND(NAME); }
            (letter | foreign | [0-9.+-])+ { return foreign_word(s, start, TOKEN_NAME, true); }
            ":=" | "≔"         { FOUND(ASSIGN); }
            "="                { FOUND(ASSIGN); }
            "*"                { FOUND(TIMES); }
            "("                { FOUND(LPAREN); }
            ")"                { FOUND(RPAREN); }
            "["                { FOUND(LBRACKET); }
            "]"                { FOUND(RBRACKET); }
            ","                { continue; }
            ":"                { FOUND(COLON); }
            ";"                { FOUND(SEMICOLON); }
            *                  { reject_character(s, start, true); }
        */
    }
}

bool skip_statement(Scanner *s) {
    for (;;) {
        const unsigned char *start = s->cursor, *marker = start;
        /*!re2c
            "\x00"             { s->cursor = start; return false; }
            ";"                { return true; }
            comment | string   { continue; }
            "/*"               { reject(s, start, open_comment); }
            *                  { continue; }
        */
    }
}

void skip_to_foreign(Scanner *s) {
    for (;;) {
        const unsigned char *start = s->cursor, *marker = start;
        /*!re2c
            [\x00\x80-\xFF]    { s->cursor = start; return; }
            comment | string   { continue; }
            "/*"               { s->cursor += strlen((const char *)s->cursor); return; }
            *                  { continue; }
        */
    }
}
