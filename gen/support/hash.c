/* Open addressing with linear probing, at most half full. */
#include "support/hash.h"

#include "support/text.h"

#include <string.h>

static void put_cell(HashIndex *index, HashCell cell) {
    uint32_t at = cell.hash;
    while (index->cells[at & index->mask].id_plus_one) at++;
    index->cells[at & index->mask] = cell;
}

/* Make room for so many in all. */
static void hash_reserve(Context *ctx, HashIndex *index, size_t count) {
    const HashIndex old = *index;
    if (old.cells && count <= old.mask / 2 + 1) return;
    for (index->mask |= 7; count > index->mask / 2 + 1;) index->mask = 2 * index->mask + 1;
    const size_t bytes = ((size_t)index->mask + 1) * sizeof(HashCell);
    index->cells = memset(reallocate(ctx, NULL, bytes), 0, bytes);
    for (size_t i = 0; old.cells && i <= old.mask; i++)
        if (old.cells[i].id_plus_one) put_cell(index, old.cells[i]);
    release(ctx, old.cells);
}

void hash_add(Context *ctx, HashIndex *index, uint64_t hash, int id) {
    if (hash_is_full(index)) hash_reserve(ctx, index, index->count + 1);
    put_cell(index, (HashCell){(uint32_t)hash, id + 1});
    index->count++;
}

void hash_clear(Context *ctx, HashIndex *index) {
    release(ctx, index->cells);
    *index = (HashIndex){0};
}

uint64_t hash_bytes(const void *bytes, size_t length) {
    uint64_t hash = length;
    for (size_t at = 0; at < length; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        if (length - at >= sizeof word) memcpy(&word, (const char *)bytes + at, sizeof word);
        else
            for (size_t k = length; k > at; k--) word = word << 8 | ((const uint8_t *)bytes)[k - 1];
        hash = hash_mix(hash, word);
    }
    return hash;
}

int string_find(const StringSet *set, const char *bytes, size_t length) {
    const uint64_t hash = hash_bytes(bytes, length);
    EACH_MATCH (match, &set->index, hash)
        if (string_equals(set->strings.items[match.id], bytes, length)) return match.id;
    return -1;
}

int string_intern(Context *ctx, StringSet *set, const char *bytes, size_t length) {
    const int found = string_find(set, bytes, length);
    if (found >= 0) return found;
    hash_add(ctx, &set->index, hash_bytes(bytes, length), set->strings.count);
    PUSH(ctx, set->strings, copy_string(ctx, bytes, length));
    return set->strings.count - 1;
}

bool string_add(Context *ctx, StringSet *set, const char *string) {
    const int known = set->strings.count;
    return string_intern(ctx, set, string, strlen(string)) == known;
}
