/* The one assertion of the tests in C. A program returns `failures > 0`. */
#ifndef TESTS_EXPECT_H
#define TESTS_EXPECT_H

#include <stdio.h>

static int failures;

static void expect_at(int holds, const char *condition, int line) {
    if (!holds) printf("line %d: expected %s\n", line, condition);
    failures += !holds;
}

#define EXPECT(condition) expect_at((condition) != 0, #condition, __LINE__)

#endif
