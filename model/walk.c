#include "model/walk.h"

bool walk_create(Arena *arena, int nodes, Walk *walk) {
    *walk = (Walk){.node = ARENA_NEW(arena, int, nodes),
                   .visit = ARENA_NEW(arena, int, nodes),
                   .stack = ARENA_NEW(arena, int, nodes),
                   .next = ARENA_NEW(arena, int, nodes)};
    return !arena->failed;
}

int walk_below(Walk *walk, const Graph *graph, int root, const bool *closed) {
    if (root == NO_NODE) return 0;
    const int visit = ++walk->visits;
    int count = 0;
    int depth = 0;
    walk->stack[0] = root;
    walk->next[0] = 0;
    while (depth >= 0) {
        const int node = walk->stack[depth];
        if (walk->next[depth] == graph->node[node].count) {
            walk->node[count++] = node;
            depth--;
            continue;
        }
        const int argument = graph_argument(graph, node, walk->next[depth]++);
        if (walk->visit[argument] == visit) continue;
        walk->visit[argument] = visit;
        if (graph->node[argument].count == 0 || (closed && closed[argument])) {
            walk->node[count++] = argument;
        } else {
            walk->stack[++depth] = argument;
            walk->next[depth] = 0;
        }
    }
    return count;
}

void walk_spread(const Graph *graph, bool *reached) {
    for (int node = graph->nodes - 1; node >= 0; node--) {
        if (!reached[node]) continue;
        for (int k = 0; k < graph->node[node].count; k++) reached[graph_argument(graph, node, k)] = true;
    }
}
