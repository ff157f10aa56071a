/* The tables are utf8proc's. */
#include "support/unicode.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

size_t ascii_length(const char *bytes, size_t length) {
    size_t at = 0;
    for (uint64_t words[4]; length - at >= sizeof words; at += sizeof words) {
        memcpy(words, bytes + at, sizeof words);
        if ((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U) break;
    }
    while (at < length && !(bytes[at] & 0x80)) at++;
    return at;
}

size_t utf8_length(const char *bytes, size_t length) {
    size_t at = 0;
    while ((at += ascii_length(bytes + at, length - at)) < length && character_length(bytes + at))
        at += character_length(bytes + at);
    return at;
}

int32_t code_point(const char *at) {
    int32_t code = -1;
    utf8proc_iterate((const uint8_t *)at, (utf8proc_ssize_t)character_length(at), &code);
    return *at ? code : 0;
}

void text_add_character(Text *text, int32_t code) {
    uint8_t bytes[4];
    text_add_bytes(text, (const char *)bytes, (size_t)utf8proc_encode_char(code, bytes));
}

static CharacterKind ascii_kind(int code) {
    if (isalnum(code) || code == '_') return CHARACTER_LETTER;
    if (code == '$') return CHARACTER_CURRENCY;
    return iscntrl(code) && !isspace(code) ? CHARACTER_INVISIBLE : CHARACTER_OTHER;
}

CharacterKind character_kind(int32_t code) {
    if (code < 0x80) return code < 0 ? CHARACTER_OTHER : ascii_kind(code);
    if (code == U'∂' || code == U'∆' || code == U'∇') return CHARACTER_LETTER;
    if (code == U'·' || code == U'•' || code == U'ˆ' || code == U'′') return CHARACTER_SIGN;
    const utf8proc_property_t *about = utf8proc_get_property(code);
    if (about->decomp_type == UTF8PROC_DECOMP_TYPE_SUB && about->category != UTF8PROC_CATEGORY_SM)
        return about->category <= UTF8PROC_CATEGORY_NO ? CHARACTER_LETTER : CHARACTER_SIGN;
    switch (about->category) {
    case UTF8PROC_CATEGORY_NO:
    case UTF8PROC_CATEGORY_PD:
    case UTF8PROC_CATEGORY_PI:
    case UTF8PROC_CATEGORY_PF:
    case UTF8PROC_CATEGORY_SM:
    case UTF8PROC_CATEGORY_SK: return CHARACTER_SIGN;
    case UTF8PROC_CATEGORY_ZS:
    case UTF8PROC_CATEGORY_ZL:
    case UTF8PROC_CATEGORY_ZP:
    case UTF8PROC_CATEGORY_CC:
    case UTF8PROC_CATEGORY_CF: return CHARACTER_INVISIBLE;
    case UTF8PROC_CATEGORY_SC: return CHARACTER_CURRENCY;
    case UTF8PROC_CATEGORY_CN: return CHARACTER_OTHER;
    default: break;
    }
    if (about->ignorable) return CHARACTER_INVISIBLE;
    return about->category <= UTF8PROC_CATEGORY_NL ? CHARACTER_LETTER : CHARACTER_OTHER;
}

const char *find_character(const char *text, size_t length, CharacterKind kind) {
    const bool may_be_ascii = kind != CHARACTER_SIGN && kind != CHARACTER_INVISIBLE;
    for (const char *at = text; at < text + length; at++) {
        if (*at >= ' ' && *at <= '~' && !may_be_ascii) continue;
        if (character_length(at) && character_kind(code_point(at)) == kind) return at;
    }
    return NULL;
}

const char *character_label(Context *ctx, const char *at) {
    const int32_t code = code_point(at);
    if (character_kind(code) != CHARACTER_INVISIBLE)
        return format(ctx, "'%.*s' (U+%04X)", (int)character_length(at), at, (unsigned)code);
    const char *what = code == 0xA0                                      ? "a no-break space"
                       : code == 0xAD                                    ? "a soft hyphen"
                       : utf8proc_category(code) == UTF8PROC_CATEGORY_ZS ? "a typeset space"
                                                                         : "an invisible character";
    return format(ctx, "%s (U+%04X)", what, (unsigned)code);
}

size_t minus_length(const char *at) {
    if (*at != '\xE2') return 0;
    const int32_t code = code_point(at);
    return code == U'−' || (code >= 0x2010 && code <= 0x2013) ? 3 : 0;
}

size_t respell_number(const char *text, size_t length, char *out) {
    char *to = out;
    for (const char *at = text; at < text + length;) {
        const bool is_minus = *at & 0x80 && minus_length(at);
        if (is_minus || (*at & 0x80 && code_point(at) == U'∞')) {
            to = stpcpy(to, is_minus ? "-" : "inf");
            at += character_length(at);
        } else {
            *to++ = *at++;
        }
    }
    *to = '\0';
    return (size_t)(to - out);
}

static void add_mapped(Text *out, const char *name, utf8proc_option_t options) {
    enum { LONGEST_DECOMPOSITION = 18 };
    for (const char *end = name + strlen(name);; name += max_int((int)character_length(name), 1)) {
        char *to = text_room(out, (size_t)(end - name));
        for (; *name && !(*name & 0x80); name++)
            *to++ = (char)(*name >= 'A' && *name <= 'Z' ? *name - 'A' + 'a' : *name);
        *to = '\0';
        out->length = (size_t)(to - out->bytes);
        if (!*name) return;
        int32_t parts[LONGEST_DECOMPOSITION];
        const utf8proc_ssize_t count = utf8proc_decompose_char(
            character_length(name) ? code_point(name) : 0xFFFD, parts, COUNT_OF(parts),
            options | UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD, NULL);
        for (int k = 0; k < count && k < COUNT_OF(parts); k++) text_add_character(out, parts[k]);
    }
}

void add_caseless(Text *out, const char *name) { add_mapped(out, name, 0); }

void add_bare_letters(Text *out, const char *name) {
    add_mapped(out, name, UTF8PROC_COMPAT | UTF8PROC_STRIPMARK | UTF8PROC_IGNORE | UTF8PROC_LUMP);
}
