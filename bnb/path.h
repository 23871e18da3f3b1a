/* A node's box as a list of bound changes from the root. Lists share their common beginnings and count references, so a
 * node costs only the changes that are new in it. */
#ifndef BNB_PATH_H
#define BNB_PATH_H

#include "base/arena.h"
#include "bnb/bound_change.h"

/* The number of a list's last link. */
typedef int Path;
enum { ROOT_PATH = 0 };

typedef struct {
    BoundChange change;
    Path previous; /* in a free link, the next free one */
    int references, length;
} PathLink;

typedef struct {
    Arena arena;
    PathLink *links;
    int used, capacity, live;
    Path first_free;
} Paths;

bool paths_create(Paths *paths);
void paths_destroy(Paths *paths);

/* Appends a change; the caller's reference moves to the result. If memory runs out the path stays as it was, and the
 * arena remembers that. */
Path path_extend(Paths *paths, Path path, BoundChange change);
/* Takes one more reference. */
Path path_share(Paths *paths, Path path);
void path_release(Paths *paths, Path path);

static inline int path_length(const Paths *paths, Path path) {
    return paths->links[path].length;
}

#endif
