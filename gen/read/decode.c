/* Unicode's encodings show in the bytes. A code page does not, so it is named or guessed. */
#include "read/decode.h"

#include "read/tidy.h"
#include "support/source.h"
#include "support/unicode.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, CONTROL_Z = 0x1A, SAMPLE = 4096 };

typedef struct WideEncoding {
    const char *name;
    size_t width;
    bool is_big_endian;
} WideEncoding;

static const WideEncoding wide_encodings[] = {
    {"UTF-32LE", 4, false}, {"UTF-32BE", 4, true}, {"UTF-16LE", 2, false}, {"UTF-16BE", 2, true}};
static const WideEncoding narrow = {"UTF-8", 1, false};

static bool is_open(iconv_t converter) { return (intptr_t)converter != -1; }

/* After a slash, iconv would take orders such as to skip what it cannot read. */
void require_code_page(Context *ctx, const char *name) {
    iconv_t converter = iconv_open("UTF-8", name);
    if (is_open(converter)) iconv_close(converter);
    if (!is_open(converter) || strchr(name, '/'))
        fail_command(
            ctx, "--encoding takes a name that 'iconv -l' lists, such as windows-1250, not '%s'",
            name);
}

static uint32_t unit_at(const WideEncoding *encoding, const char *at) {
    uint32_t unit = 0;
    for (size_t k = 0; k < encoding->width; k++)
        unit = unit << 8 | (unsigned char)at[encoding->is_big_endian ? k : encoding->width - 1 - k];
    return unit;
}

static bool ends_line(uint32_t unit) { return unit == '\n' || unit == '\r'; }

/* Without a mark, the zero bytes of the first character or of a line end tell. */
static bool is_encoded_as(const WideEncoding *encoding, Text bytes) {
    bool has_line_end = false;
    for (size_t at = 0; at + encoding->width <= bytes.length && at < SAMPLE;
         at += encoding->width) {
        const uint32_t unit = unit_at(encoding, bytes.bytes + at);
        if (!unit || unit > 0x10FFFF || unit == 0xFFFE) return false;
        if (!at && (unit == BYTE_ORDER_MARK || unit <= 0xFF)) return true;
        has_line_end |= ends_line(unit);
    }
    return has_line_end;
}

static void refuse_container(const Decoder *decoder, Text first) {
    static const char workbook[] =
        "a workbook or a zip archive; save the table as CSV, or unpack it";
    static const char packed[] = "packed, but not by gzip; unpack it";
    static const struct {
        const char *mark, *what;
    } containers[] = {{"PK\3\4", workbook},
                      {"\xD0\xCF\x11\xE0", "a workbook or a document; save it as CSV or as text"},
                      {"%PDF-", "a PDF; paste its text into a file"},
                      {"{\\rtf", "rich text; save it as plain text"},
                      {"\xFD\x37zXZ", packed},
                      {"BZh91AY", packed},
                      {"\x28\xB5\x2F\xFD", packed}};
    for (int k = 0; k < COUNT_OF(containers); k++)
        if (strncmp(first.bytes, containers[k].mark, strlen(containers[k].mark)) == 0)
            fail(first.ctx, NOWHERE, "cannot read %s: it is %s", decoder->name, containers[k].what);
}

void begin_decoding(Decoder *decoder, Text first) {
    refuse_container(decoder, first);
    const bool has_zero = memchr(first.bytes, 0, first.length < SAMPLE ? first.length : SAMPLE);
    if (!has_zero && (unsigned char)*first.bytes < 0xFE) return; /* the marks begin so */
    for (int k = 0; k < COUNT_OF(wide_encodings) && !decoder->wide; k++)
        if (is_encoded_as(&wide_encodings[k], first)) decoder->wide = &wide_encodings[k];
}

size_t end_of_whole_lines(const Decoder *decoder, Text bytes, size_t from) {
    const WideEncoding *encoding = decoder->wide ? decoder->wide : &narrow;
    size_t end = bytes.length - bytes.length % encoding->width;
    while (end > from && !ends_line(unit_at(encoding, bytes.bytes + end - encoding->width)))
        end -= encoding->width;
    return end > from ? end : 0;
}

/* Appends all that can be converted, and returns how many bytes that was. */
static size_t convert(Text *out, iconv_t converter, char *bytes, size_t length) {
    size_t unread = length;
    for (bool is_full = is_open(converter); is_full;) {
        char *to = text_room(out, unread / 2 + 16);
        size_t room = out->capacity - out->length - 1;
        is_full = iconv(converter, &bytes, &unread, &to, &room) == (size_t)-1 && errno == E2BIG;
        /* Some converters hold a letter back, in case an accent follows. */
        if (!is_full) is_full = iconv(converter, NULL, NULL, &to, &room) == (size_t)-1;
        out->length = (size_t)(to - out->bytes);
    }
    text_add(out, "");
    return length - unread;
}

static Text converted(const Decoder *decoder, Text bytes, const char *encoding) {
    Text text = {.ctx = bytes.ctx};
    iconv_t converter = iconv_open("UTF-8", encoding);
    const size_t read = convert(&text, converter, bytes.bytes, bytes.length);
    if (is_open(converter)) iconv_close(converter);
    if (read < bytes.length && !(read + 1 == bytes.length && bytes.bytes[read] == CONTROL_Z))
        fail(bytes.ctx, NOWHERE, "cannot read %s as %s, at byte %zu; save it as UTF-8",
             decoder->name, encoding, decoder->decoded + read);
    release(bytes.ctx, bytes.bytes);
    return text;
}

/* What is UTF-8 stays, since a file may have had two editors. Latin-1 fills the code page's gaps. */
static Text guessed(Decoder *decoder, Text bytes) {
    Text text = {.ctx = bytes.ctx}, guesses = {.ctx = bytes.ctx};
    bool is_met[256] = {false};
    iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
    for (size_t at = 0; at < bytes.length; at++) {
        const size_t good = utf8_length(bytes.bytes + at, bytes.length - at);
        text_add_bytes(&text, bytes.bytes + at, good);
        if ((at += good) == bytes.length) break;
        const size_t before = text.length;
        const unsigned char byte = (unsigned char)bytes.bytes[at];
        if (!convert(&text, converter, bytes.bytes + at, 1)) text_add_character(&text, byte);
        if (!is_met[byte]) text_add(&guesses, text.bytes + before);
        is_met[byte] = true;
    }
    if (is_open(converter)) iconv_close(converter);
    release(bytes.ctx, bytes.bytes);
    if (guesses.bytes) {
        release(bytes.ctx, decoder->guesses);
        decoder->guesses = guesses.bytes;
    }
    return text;
}

/* DOS marks the end of a file so. */
static void drop_control_z(Text *text) {
    for (size_t end = text->length; end; end--) {
        const char c = text->bytes[end - 1];
        if (c == CONTROL_Z) text->bytes[text->length = end - 1] = '\0';
        else if (!ends_line((unsigned char)c)) return;
    }
}

Text decode(Decoder *decoder, Text bytes) {
    const size_t length = bytes.length;
    const bool is_ascii = !decoder->wide && ascii_length(bytes.bytes, length) == length;
    Text text = bytes;
    if (decoder->wide) {
        text = converted(decoder, bytes, decoder->wide->name);
    } else if (!is_ascii &&
               (decoder->is_in_code_page || utf8_length(bytes.bytes, length) < length)) {
        decoder->is_in_code_page = true;
        text = decoder->code_page ? converted(decoder, bytes, decoder->code_page)
                                  : guessed(decoder, bytes);
    }
    decoder->decoded += length;
    drop_control_z(&text);
    return is_ascii ? text : tidied(text, decoder->keeps_joined_words);
}

const char *decoded_string(Context *ctx, const char *string) {
    const size_t length = strlen(string);
    if (ascii_length(string, length) == length) return string;
    Text text = {.ctx = ctx};
    text_add(&text, string);
    text =
        tidied(utf8_length(string, length) < length ? guessed(&(Decoder){0}, text) : text, false);
    string = copy_string(ctx, text.bytes, text.length);
    release(ctx, text.bytes);
    return string;
}
