/* The files beside STUB.nl that name its variables and rows, one on each line. */
#ifndef OPTGEN_NL_NAMES_H
#define OPTGEN_NL_NAMES_H

#include "read/nl/scanner.h"

/* From `fewest` to `most` names. NULL if there is no such file; also, after a warning, if it does
 * not fit the model. */
const char **read_nl_names(const Scanner *s, const char *model_path, const char *extension,
                           int fewest, int most);

#endif
