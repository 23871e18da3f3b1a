/* Neighbourhoods: boxes in which most integers keep the value that they have at a centre. */
#ifndef HEURISTICS_NEIGHBOURHOOD_H
#define HEURISTICS_NEIGHBOURHOOD_H

#include "heuristics/workspace.h"

/* Which integers stay free. */
typedef enum {
    FREE_FRACTIONAL, /* RENS: those that are fractional in the relaxation, whose rounded point is the centre */
    FREE_DISPUTED,   /* RINS: those on which the relaxation and the best point disagree */
    FREE_LINKED,     /* those that the fewest rows separate from a random one */
    FREE_ZEROS,      /* all that are 0 at the best point, and a random share of the others */
    NEIGHBOURHOOD_KINDS
} NeighbourhoodKind;

typedef struct {
    double free_share[NEIGHBOURHOOD_KINDS];
    Sparse columns;
    int *queue, *place; /* of a walk through the rows; `place` is -1 for a variable that it has not reached */
    bool *row_is_seen;
} Neighbourhoods;

/* Allocates from the workspace's arena. */
void neighbourhoods_create(Neighbourhoods *neighbourhoods, Workspace *workspace);

/* Narrows the workspace's box; the caller undoes that. Returns false if the result is empty. */
bool neighbourhood_enter(Neighbourhoods *neighbourhoods, Workspace *workspace, NeighbourhoodKind kind,
                         const double *relaxed);
/* Makes the next neighbourhood of this kind larger if the last was searched to its end, and smaller if not. */
void neighbourhood_adapt(Neighbourhoods *neighbourhoods, NeighbourhoodKind kind, bool exhausted);

#endif
