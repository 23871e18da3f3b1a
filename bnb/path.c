#include "bnb/path.h"

bool paths_create(Paths *paths) {
    *paths = (Paths){.used = 1}; /* link 0 stands for the root */
    return ARENA_RESERVE(&paths->arena, paths->links, paths->capacity, 1);
}

void paths_destroy(Paths *paths) {
    arena_free(&paths->arena);
}

Path path_extend(Paths *paths, Path path, BoundChange change) {
    Path link = paths->first_free;
    if (link != ROOT_PATH) {
        paths->first_free = paths->links[link].previous;
    } else {
        if (!ARENA_RESERVE(&paths->arena, paths->links, paths->capacity, (size_t)paths->used + 1)) return path;
        link = paths->used++;
    }
    paths->live++;
    paths->links[link] = (PathLink){change, path, 1, path_length(paths, path) + 1};
    return link;
}

Path path_share(Paths *paths, Path path) {
    if (path != ROOT_PATH) paths->links[path].references++;
    return path;
}

void path_release(Paths *paths, Path path) {
    while (path != ROOT_PATH && --paths->links[path].references == 0) {
        const Path previous = paths->links[path].previous;
        paths->links[path].previous = paths->first_free;
        paths->first_free = path;
        paths->live--;
        path = previous;
    }
}
