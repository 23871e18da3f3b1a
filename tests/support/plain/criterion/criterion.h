/* Stands in for Criterion under ThreadSanitizer, where its runner cannot map its shared memory. The tests run one after
 * the other in one process, and the first failed check ends it. Messages are dropped. */
#ifndef TESTS_SUPPORT_PLAIN_CRITERION_H
#define TESTS_SUPPORT_PLAIN_CRITERION_H

#include <math.h>
#include <stdbool.h>
#include <string.h>

void plain_register(const char *name, void (*test)(void));
_Noreturn void plain_fail(const char *file, int line, const char *condition);

#define Test(suite, name)                                                                                              \
    static void suite##_##name(void);                                                                                  \
    __attribute__((constructor)) static void register_##suite##_##name(void) {                                         \
        plain_register(#suite "/" #name, suite##_##name);                                                              \
    }                                                                                                                  \
    static void suite##_##name(void)

#define PLAIN_CHECK(condition, ...) ((condition) ? (void)0 : plain_fail(__FILE__, __LINE__, #condition))
#define PLAIN_COMPARE(operator, a, b, ...) PLAIN_CHECK((a) operator(b), 0)
#define PLAIN_NEAR(a, b, error, ...) PLAIN_CHECK(fabs((a) - (b)) <= (error), 0)
#define PLAIN_SAME(a, b, size, ...) PLAIN_CHECK(memcmp(a, b, size) == 0, 0)

#define cr_assert(...) PLAIN_CHECK(__VA_ARGS__, 0)
#define cr_assert_not_null(...) PLAIN_CHECK(__VA_ARGS__, 0)
#define cr_assert_eq(...) PLAIN_COMPARE(==, __VA_ARGS__, 0)
#define cr_assert_lt(...) PLAIN_COMPARE(<, __VA_ARGS__, 0)
#define cr_assert_leq(...) PLAIN_COMPARE(<=, __VA_ARGS__, 0)
#define cr_assert_gt(...) PLAIN_COMPARE(>, __VA_ARGS__, 0)
#define cr_expect cr_assert
#define cr_expect_eq cr_assert_eq
#define cr_expect_lt cr_assert_lt
#define cr_expect_leq cr_assert_leq
#define cr_expect_gt cr_assert_gt
#define cr_expect_float_eq(...) PLAIN_NEAR(__VA_ARGS__, 0)
#define cr_expect_arr_eq(...) PLAIN_SAME(__VA_ARGS__, 0)

#endif
