#include "bnb/queue.h"

#include <limits.h>

void queue_destroy(Queue *queue) {
    arena_free(&queue->arena);
}

static bool precedes(HeapEntry a, HeapEntry b) {
    return a.key < b.key || (a.key == b.key && a.depth > b.depth);
}

static void put(Queue *queue, Order order, int position, HeapEntry entry) {
    queue->heap[order][position] = entry;
    queue->position[order][entry.slot] = position;
}

/* Puts the entry into the heap, starting from a hole. */
static void settle(Queue *queue, Order order, int hole, HeapEntry entry) {
    const HeapEntry *heap = queue->heap[order];
    while (hole > 0 && precedes(entry, heap[(hole - 1) / 2])) {
        put(queue, order, hole, heap[(hole - 1) / 2]);
        hole = (hole - 1) / 2;
    }
    for (int child = 2 * hole + 1; child < queue->count; child = 2 * hole + 1) {
        if (child + 1 < queue->count && precedes(heap[child + 1], heap[child])) child++;
        if (!precedes(heap[child], entry)) break;
        put(queue, order, hole, heap[child]);
        hole = child;
    }
    put(queue, order, hole, entry);
}

static bool grow(Queue *queue) {
    if (queue->capacity > INT_MAX / 4) queue->arena.failed = true;
    if (queue->arena.failed) return false;
    const int capacity = queue->capacity + queue->capacity / 4 + 64;
    ARENA_RESIZE(&queue->arena, queue->nodes, capacity);
    for (Order order = 0; order < ORDER_COUNT; order++) {
        ARENA_RESIZE(&queue->arena, queue->heap[order], capacity);
        ARENA_RESIZE(&queue->arena, queue->position[order], capacity);
    }
    if (queue->arena.failed) return false;
    queue->capacity = capacity;
    return true;
}

void queue_push(Queue *queue, const TreeNode *node) {
    if (queue->count == queue->capacity && !grow(queue)) return;
    const int slot = queue->count++;
    queue->nodes[slot] = *node;
    settle(queue, BY_VALUE, slot, (HeapEntry){node->value, node->depth, slot});
    settle(queue, BY_ESTIMATE, slot, (HeapEntry){node->estimate, node->depth, slot});
}

TreeNode queue_take(Queue *queue, int slot) {
    const TreeNode taken = queue->nodes[slot];
    const int last = --queue->count;
    for (Order order = 0; order < ORDER_COUNT; order++) {
        const int hole = queue->position[order][slot];
        if (hole != last) settle(queue, order, hole, queue->heap[order][last]);
        if (slot == last) continue;
        const int position = queue->position[order][last];
        queue->heap[order][position].slot = slot;
        queue->position[order][slot] = position;
    }
    queue->nodes[slot] = queue->nodes[last];
    return taken;
}
