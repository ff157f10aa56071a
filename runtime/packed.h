/* ## Packed tables
 *
 * The index tables of a large model repeat themselves with a shift, so they are stored as rules.
 * A code n > 0 is followed by n numbers as they stand. A code -n is followed by a period p, and
 * each of the next n numbers continues the progression of those p and 2 p places before it. */
#ifndef OG_PACKED_H
#define OG_PACKED_H

static inline void og_unpack(int *table, int count, const int *code) {
    for (int i = 0; i < count;) {
        const int run = *code++, period = run < 0 ? *code++ : 0, end = i + (run < 0 ? -run : run);
        for (; i < end; i++)
            table[i] =
                period ? table[i - period] + (table[i - period] - table[i - 2 * period]) : *code++;
    }
}

#endif
