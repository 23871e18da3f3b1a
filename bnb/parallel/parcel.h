/* The messages between the workers of a parallel search and its hub. A parcel is a row of items without pointers, so it
 * can go as bytes to any process that runs the same build. */
#ifndef BNB_PARALLEL_PARCEL_H
#define BNB_PARALLEL_PARCEL_H

#include "bnb/worker.h"

typedef enum {
    ITEM_POINT,      /* see parcel_add_point */
    ITEM_ROOT_BOUND, /* a BoundChange that holds in the whole tree */
    ITEM_RECORD,     /* a NumberedRecord: from a worker what it has observed since, from the hub the sum over all */
    ITEM_CONFLICT,   /* its BoundChanges */
    ITEM_NODE,       /* see parcel_add_node */
    ITEM_TOTALS,     /* only in a worker's last report */
    ITEM_REPORT,     /* ends a worker's parcel */
    ITEM_REPLY       /* ends the hub's */
} ItemKind;

enum { LONGEST_SHARED_CONFLICT = 20, MOST_NODES_PER_PARCEL = 16 };

typedef struct {
    int number; /* see history_record */
    Record record;
} NumberedRecord;

/* Where a worker stands. */
typedef struct {
    long nodes, open_nodes;
    double bound; /* proved for all nodes that it has had and not passed on */
    /* The worst value among its few and among its many best open nodes; INFINITY if it has fewer. */
    double few_value, many_value;
    pollard_limit limit;
    bool unbounded, root_is_empty;
    bool waits; /* it cannot go on before the reply */
} Report;

typedef struct {
    long nodes, open_nodes;
    double bound;
} Overview;

/* What the hub asks of a worker. */
typedef struct {
    long node_allowance; /* the most that its count of nodes may reach */
    int nodes_needed;    /* the next report should bring this many, */
    double value_wanted; /* and more if they are better than this */
    bool hurry;          /* another worker is idle */
    bool root_is_empty, stop;
    Overview overview; /* for the leader's seat only */
} Reply;

/* What a worker leaves behind. */
typedef struct {
    Counts counts;
    long conflicts_learnt, conflict_cutoffs, conflict_tightenings;
    Statistics statistics;
} Totals;

/* A zeroed Parcel is empty and ready. If memory runs out items are dropped, which the arena remembers. */
typedef struct {
    Arena arena;
    char *bytes;
    int size, capacity;
} Parcel;

typedef struct {
    ItemKind kind;
    int size;
    void *contents;
} Item;

void parcel_destroy(Parcel *parcel);
void parcel_clear(Parcel *parcel);
/* Makes room for `size` bytes that come from elsewhere; false without memory. */
bool parcel_resize(Parcel *parcel, int size);
bool parcel_copy(Parcel *to, const Parcel *from);

void parcel_add(Parcel *parcel, ItemKind kind, const void *contents, size_t size);
/* Steps through the items, from a zeroed Item on; false past the last. */
bool parcel_next(const Parcel *parcel, Item *item);

void parcel_add_point(Parcel *parcel, const Incumbent *incumbent);
double item_point_value(Item item);
/* Keeps the point if it is better. */
void item_offer_point(Item item, Incumbent *incumbent);

/* A node goes as its list of bound changes, without its warm start. */
void parcel_add_node(Parcel *parcel, const Paths *paths, const TreeNode *node);
TreeNode item_node(Item item, Paths *paths);

#endif
