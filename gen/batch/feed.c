/* Lines are only counted here; the workers parse them. */
#include "batch/feed.h"

#include "read/file.h"
#include "read/labels.h"

#include <inttypes.h>
#include <sys/stat.h>

enum { OPENING_LINES = 48 };

Feed feed_of_file(Context *ctx, const char *path, const char *code_page) {
    Feed feed = {name_of_file(path),
                 open_lines(ctx, path, code_page),
                 {.ctx = ctx},
                 .next = {.first_row = 1, .first_line = 1}};
    struct stat about;
    if (strcmp(path, "-") != 0 && !ends_with(path, ".gz") && stat(path, &about) == 0)
        feed.size = (double)about.st_size;
    text_add(&feed.opening, "");
    for (int k = 0; k < OPENING_LINES && take_line(feed.lines, &feed.opening);) k++;
    return feed;
}

Feed feed_of_starts(int starts) {
    return (Feed){"start", .size = starts, .next = {.first_row = 1}};
}

static bool take_next_line(Feed *feed, Text *out) {
    if (feed->taken == feed->opening.length) return take_line(feed->lines, out);
    const char *line = feed->opening.bytes + feed->taken;
    const size_t length = strcspn(line, "\n") + 1;
    text_add_bytes(out, line, length);
    feed->taken += length;
    return true;
}

void skip_lines(Feed *feed, int count) {
    Text skipped = {.ctx = feed->opening.ctx};
    for (int k = 0; k < count && take_next_line(feed, &skipped); k++) feed->next.first_line++;
    feed->next.digest = hash_bytes(text_string(&skipped), skipped.length);
}

static bool warn_of_sums(const Feed *feed, const Batch *b, const char *row, int64_t line) {
    row += strspn(row, "\" ");
    const size_t length = strcspn(row, (char[]){b->separator, '"', '\n', '\0'});
    if (!is_label_of_sums(row, length)) return false;
    warn(b->ctx, NOWHERE, "%s:%" PRId64 ": '%.*s' is solved as a row; if it holds sums, delete it",
         feed->name, line, (int)length, row);
    return true;
}

bool next_chunk(Feed *feed, const Batch *b, Message *rows) {
    int lines = 0, count = !feed->lines && feed->consumed < feed->size;
    rows->text.length = 0;
    for (size_t start = 0;
         feed->lines && count < b->chunk_rows && take_next_line(feed, &rows->text); lines++) {
        const bool is_row = !csv_is_blank_line(rows->text.bytes + start, b->separator);
        count += is_row;
        if (is_row && !feed->has_warned && b->column_inputs.items[0] < 0)
            feed->has_warned =
                warn_of_sums(feed, b, rows->text.bytes + start, feed->next.first_line + lines);
        if (!is_row) rows->text.length = start;
        if (!is_row) text_add(&rows->text, "\n");
        start = rows->text.length;
    }
    feed->next.digest =
        hash_mix(feed->next.digest, hash_bytes(text_string(&rows->text), rows->text.length));
    rows->envelope = feed->next;
    rows->envelope.rows = count;
    feed->next.chunk++;
    feed->next.first_row += count;
    feed->next.first_line += lines;
    feed->consumed += feed->lines ? (double)rows->text.length : 1;
    return count > 0;
}
