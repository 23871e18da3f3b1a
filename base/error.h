/* An error's kind and text are recorded where it arises; callers only pass the code up. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <pollard/common.h>

/* Sets the text of pollard_last_error. The arguments may include that text itself. */
void error_record(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Records the text and gives `code`; a macro, so that static analysis sees the value. */
#define FAIL(code, ...) (error_record(__VA_ARGS__), (code))

static inline pollard_code fail_memory(void) {
    return FAIL(POLLARD_ERROR_MEMORY, "out of memory");
}

/* Returns a failed call's code. Only for functions that own nothing at that point. */
#define TRY(call)                                                                                                      \
    do {                                                                                                               \
        const pollard_code tried = (call);                                                                             \
        if (tried != POLLARD_OK) return tried;                                                                         \
    } while (0)

#endif
