#include "tests/support/plain/criterion/criterion.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_TESTS = 64 };

static struct {
    const char *name;
    void (*run)(void);
} tests[MOST_TESTS];
static int test_count;

void plain_register(const char *name, void (*test)(void)) {
    cr_assert_lt(test_count, MOST_TESTS);
    tests[test_count].name = name;
    tests[test_count++].run = test;
}

void plain_fail(const char *file, int line, const char *condition) {
    fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
    abort();
}

int main(void) {
    for (int k = 0; k < test_count; k++) {
        fprintf(stderr, "%s\n", tests[k].name);
        tests[k].run();
    }
    fprintf(stderr, "%d tests passed\n", test_count);
    return test_count > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
