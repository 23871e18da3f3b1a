/* The heuristics themselves, each put together from a start, a box and a search. */
#ifndef HEURISTICS_METHODS_H
#define HEURISTICS_METHODS_H

#include "heuristics/descent.h"
#include "heuristics/neighbourhood.h"
#include "heuristics/pump.h"

/* A relaxation that the search has just solved, in the box that the propagator holds. */
typedef struct {
    const double *x;
    const WarmStart *warm_start; /* may be NULL */
} SolvedNode;

/* What the methods share. */
typedef struct {
    Workspace workspace;
    Descent descent;
    Pump pump;
    Neighbourhoods neighbourhoods;
    double *point;

    SolvedNode node;
    bool is_at_node;       /* the propagator still holds the node's box */
    bool root_is_empty;    /* so there is no better point */
    WarmStart *root_start; /* NULL until the search has solved a relaxation */
    WarmStart *best_start; /* at the best point, when that had the value below */
    double best_start_value;
} Toolkit;

typedef enum { ALWAYS, WITH_POINT, WITHOUT_POINT } Occasion;

typedef struct Method Method;
struct Method {
    const char *name;
    /* `calls` counts the method's earlier runs. */
    pollard_code (*run)(Toolkit *toolkit, int variant, long calls);
    int variant;
    Occasion occasion;
    bool is_for_nonconvex;
    double weight; /* its share of the effort before any success */
};

enum { METHOD_COUNT = 16 };
extern const Method methods[METHOD_COUNT];

pollard_code toolkit_create(Toolkit *toolkit, const Host *host);
void toolkit_destroy(Toolkit *toolkit);

/* Offers the model's start point, rounded and with the other variables optimised. */
pollard_code toolkit_try_start(Toolkit *toolkit);

#endif
