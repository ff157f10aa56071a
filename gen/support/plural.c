/* English, as far as its plurals are regular. */
#include "support/plural.h"

#include <string.h>

const char *counted(Context *ctx, double count, const char *noun) {
    if (count == 1) return format(ctx, "1 %s", noun);
    const int last = (int)strlen(noun) - 1;
    if (last > 0 && noun[last] == 'y' && !strchr("aeiou", noun[last - 1]))
        return format(ctx, "%.0f %.*sies", count, last, noun);
    return format(ctx, "%.0f %ss", count, noun);
}
