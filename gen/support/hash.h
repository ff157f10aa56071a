/* A hash index over things that its user stores and compares: it maps hashes to their numbers.
 *
 *     EACH_MATCH (match, &index, hash)
 *         if (same(things[match.id], wanted)) return match.id;
 *     hash_add(ctx, &index, hash, new_id);
 */
#ifndef OPTGEN_HASH_H
#define OPTGEN_HASH_H

#include "support/context.h"

typedef struct {
    uint32_t hash;
    int id_plus_one;
} HashCell;

typedef struct {
    HashCell *cells;
    uint32_t mask, count;
} HashIndex;

typedef struct {
    uint32_t hash, cell;
    int id;
} HashMatch;

static inline bool hash_next(const HashIndex *index, HashMatch *match) {
    while (index->cells) {
        const HashCell cell = index->cells[match->cell++ & index->mask];
        match->id = cell.id_plus_one - 1;
        if (!cell.id_plus_one) break;
        if (cell.hash == match->hash) return true;
    }
    return false;
}

#define EACH_MATCH(match, index, key)                                                              \
    for (HashMatch match = {(uint32_t)(key), (uint32_t)(key), 0}; hash_next(index, &match);)

/* Whether the next hash_add() moves the cells. */
static inline bool hash_is_full(const HashIndex *index) {
    return !index->cells || index->count > index->mask / 2;
}
void hash_add(Context *ctx, HashIndex *index, uint64_t hash, int id);
void hash_clear(Context *ctx, HashIndex *index);

static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word ^ (word >> 32)) * 0x9E3779B97F4A7C15U;
    hash = (hash ^ (hash >> 29)) * 0xBF58476D1CE4E5B9U;
    return hash ^ (hash >> 32);
}
uint64_t hash_bytes(const void *bytes, size_t length);

/* A set of strings, numbered in the order of their arrival. */
typedef struct {
    LIST(const char *) strings;
    HashIndex index;
} StringSet;

static inline bool string_equals(const char *string, const char *bytes, size_t length) {
    size_t same = 0;
    while (same < length && string[same] && string[same] == bytes[same]) same++;
    return same == length && !string[length];
}

int string_find(const StringSet *set, const char *bytes, size_t length); /* -1 if absent */
int string_intern(Context *ctx, StringSet *set, const char *bytes, size_t length);
/* Whether the set lacked the string, which it then has. */
bool string_add(Context *ctx, StringSet *set, const char *string);

#endif
