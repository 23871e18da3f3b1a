/* The warm starts of open nodes: shared by reference count, recycled, and held within a budget of memory. */
#ifndef BNB_STARTS_H
#define BNB_STARTS_H

#include "nlp/solver.h"

/* The number of a slot. */
typedef int Start;
enum { NO_START = -1 };

typedef struct {
    WarmStart *warm_start; /* a free slot keeps it for the next use */
    int references;
    Start next_free;
} StartSlot;

typedef struct {
    Arena arena;
    StartSlot *slots;
    int used, capacity;
    Start first_free;
    size_t bytes, budget;
} Starts;

Starts starts_with_budget(size_t bytes);
void starts_destroy(Starts *starts);

/* Replaces the reference *start by one to the solver's present state. Once the budget is spent *start stays, so that a
 * node starts from its nearest ancestor that was saved. */
pollard_code starts_save(Starts *starts, Solver *solver, Start *start);
Start start_share(Starts *starts, Start start);
void start_release(Starts *starts, Start start);
/* Frees every warm start and saves none from now on. References stay legal, and lead to NULL. */
void starts_drop_all(Starts *starts);

static inline const WarmStart *start_of(const Starts *starts, Start start) {
    return start == NO_START ? NULL : starts->slots[start].warm_start;
}

#endif
