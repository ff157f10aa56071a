/* One spelling for text that looks the same: accents are composed, ligatures are letters, typeset
 * spaces are spaces, and what only steers a typesetter is gone. */
#ifndef OPTGEN_TIDY_H
#define OPTGEN_TIDY_H

#include "support/text.h"

/* Takes over well-formed UTF-8. `keeps_joined_words` is for a format whose names end at blanks and
 * have no quotes, so that a no-break space may be meant as part of one. */
Text tidied(Text text, bool keeps_joined_words);

#endif
