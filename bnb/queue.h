/* The open nodes, in two orders at once. */
#ifndef BNB_QUEUE_H
#define BNB_QUEUE_H

#include "bnb/node.h"

typedef enum { BY_VALUE, BY_ESTIMATE, ORDER_COUNT } Order;

typedef struct {
    double key;
    int depth; /* the deeper node wins a tie */
    int slot;
} HeapEntry;

typedef struct {
    Arena arena;
    int count, capacity;
    TreeNode *nodes; /* the first `count`, in no order */
    HeapEntry *heap[ORDER_COUNT];
    int *position[ORDER_COUNT]; /* of each node in each heap */
} Queue;

/* A zeroed Queue is empty and ready. */
void queue_destroy(Queue *queue);

/* Drops the node if memory runs out, which the arena remembers. */
void queue_push(Queue *queue, const TreeNode *node);
/* Removes nodes[slot]; the last node moves into its place. */
TreeNode queue_take(Queue *queue, int slot);

/* The slot of the first node; the queue must not be empty. */
static inline int queue_first(const Queue *queue, Order order) {
    return queue->heap[order][0].slot;
}

#endif
