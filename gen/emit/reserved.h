/* The words that a model's names must keep clear of in generated C. */
#ifndef OPTGEN_RESERVED_H
#define OPTGEN_RESERVED_H

#include <stdbool.h>
#include <stddef.h>

/* `list` has a space after each word. */
bool is_listed(const char *list, const char *word, size_t length);
/* One of libm's that generated code calls, for doubles. */
bool is_math_function(const char *word, size_t length);
/* A keyword of C or C++, a function that generated code calls, or a macro that it always sees. */
bool is_reserved_word(const char *name);
/* Also true of what cannot begin an identifier. */
bool has_reserved_prefix(const char *name);
/* Whether it is a macro in some programs only: after certain headers, or on certain systems. */
bool may_be_macro(const char *name);

#endif
