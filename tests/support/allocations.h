/* Counts and fails the allocations of Pollard's own code, which the linker routes through allocations.c.
 * Those made inside other libraries are not seen. Each test runs in its own process, so each starts from zero. */
#ifndef TESTS_SUPPORT_ALLOCATIONS_H
#define TESTS_SUPPORT_ALLOCATIONS_H

#include <stdbool.h>

/* Calls of malloc, calloc and realloc so far. */
long allocations_made(void);
/* Blocks allocated and not yet freed. Only differences mean anything. */
long allocations_live(void);

/* Lets `successes` more allocations succeed and fails the one after. A negative number fails none. */
void allocations_fail_after(long successes);
/* Whether the failure that was asked for has happened. */
bool allocations_failed(void);

#endif
