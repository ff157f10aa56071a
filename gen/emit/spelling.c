/* A Greek letter on its own is a symbol, and gets its name. Three or more in a row are a word. */
#include "emit/spelling.h"

#include "support/unicode.h"

#include <ctype.h>
#include <string.h>

/* Characters from `first` on, with a space after each one's spelling. */
typedef struct {
    unsigned first;
    const char *spellings;
} Alphabet;

enum { ALPHA = 0x3B1, TO_CAPITAL = 0x20 /* in Greek and in Russian */ };

static const Alphabet letters[] = {
    {0xC0,
     "A A A A A A AE C E E E E I I I I D N O O O O O x O U U U U Y Th ss a a a a a a ae c e e "
     "e e i i i i d n o o o o o _ o u u u u y th y A a A a A a C c C c C c C c D d D d E e E e "
     "E e E e E e G g G g G g G g H h H h I i I i I i I i I i IJ ij J j K k k L l L l L l L l "
     "L l N n N n N n n Ng ng O o O o O o OE oe R r R r R r S s S s S s S s T t T t T t U u U "
     "u U u U u U u U u W w Y y Y Z z Z z Z z s "},
    {0x1A0, "O o "},
    {0x1AF, "U u "},
    {0x218, "S s T t "},
    {0x386, "A _ E I I _ O _ Y O i "},
    {0x3AC, "a e i i y a v g d e z i th i k l m n x o p r s s t y f ch ps o i y o y o "},
    {0x400, "E Yo Dj G Ye Dz I Yi J Lj Nj C K I U Dz "},
    {0x430, "a b v g d e zh z i y k l m n o p r s t u f kh ts ch sh shch  y  e yu ya "
            "e yo dj g ye dz i yi j lj nj c k i u dz "},
    {0x490, "G g "},
    {0x2080, "0 1 2 3 4 5 6 7 8 9 "}};

static const Alphabet symbols[] = {
    {0xB5, "mu "},
    {ALPHA,
     "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
     "sigma sigma tau upsilon phi chi psi omega "},
    {0x3D1, "theta "},
    {0x3D5, "phi pi "},
    {0x3F1, "rho "},
    {0x3F5, "epsilon "},
    {0x2126, "Omega "},
    {0x2206, "Delta "}};

static bool is_greek(unsigned code) { return code >= 0x386 && code <= 0x3CE; }

/* NULL if they lack it. */
static char *spelling_in(Context *ctx, const Alphabet *alphabets, int count, unsigned code) {
    const bool is_capital = (code >= 0x391 && code <= 0x3AB) || (code >= 0x410 && code <= 0x42F);
    code += is_capital ? TO_CAPITAL : 0;
    for (const Alphabet *a = alphabets; a < alphabets + count && a->first <= code; a++) {
        const char *at = a->spellings;
        for (unsigned k = a->first; k < code && *at; k++) at = strchr(at, ' ') + 1;
        if (!*at) continue;
        char *spelling = copy_string(ctx, at, strcspn(at, " "));
        if (is_capital) *spelling = (char)toupper((unsigned char)*spelling);
        return spelling;
    }
    return NULL;
}

static int greek_letters_at(const char *at) {
    int count = 0;
    for (; is_greek((unsigned)code_point(at)); at += character_length(at)) count++;
    return count;
}

static bool ends_in_letter(const Text *text) {
    return text->length && isalnum((unsigned char)text->bytes[text->length - 1]);
}

const char *spelt_out(Context *ctx, const char *name) {
    const char *at = name;
    while (*at && (unsigned char)*at < 0x80) at++;
    if (!*at) return name;
    Text out = {.ctx = ctx};
    bool in_word = false, follows_symbol = false;
    for (at = name; *at; at += character_length(at) ? character_length(at) : 1) {
        const unsigned code = (unsigned)code_point(at);
        if (code >= 0x300 && code <= 0x36F) continue; /* an accent on the last letter */
        in_word = is_greek(code) && (in_word || greek_letters_at(at) > 2);
        const char *symbol = in_word ? NULL : spelling_in(ctx, symbols, COUNT_OF(symbols), code);
        const char *next = symbol ? symbol : spelling_in(ctx, letters, COUNT_OF(letters), code);
        if (!next) next = copy_string(ctx, at, character_length(at) ? character_length(at) : 1);
        if ((symbol || follows_symbol) && ends_in_letter(&out) && isalpha((unsigned char)*next))
            text_add(&out, "_");
        text_add(&out, next);
        follows_symbol = symbol;
    }
    return text_string(&out);
}
