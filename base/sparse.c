#include "base/sparse.h"

#include <string.h>

int sparse_find(const Sparse *matrix, int row, int column) {
    int first = matrix->start[row];
    int end = matrix->start[row + 1];
    while (first < end) {
        const int middle = first + (end - first) / 2;
        if (matrix->index[middle] == column) return middle;
        if (matrix->index[middle] < column) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    return -1;
}

bool sparse_allocate(Arena *arena, Sparse *matrix, int rows, int columns, int entries) {
    *matrix = (Sparse){.rows = rows,
                       .columns = columns,
                       .start = ARENA_NEW(arena, int, rows + 1),
                       .index = ARENA_NEW(arena, int, entries),
                       .value = ARENA_NEW(arena, double, entries)};
    return matrix->start && matrix->index && matrix->value;
}

bool sparse_copy(Arena *arena, Sparse *copy, const Sparse *matrix) {
    *copy = (Sparse){.rows = matrix->rows,
                     .columns = matrix->columns,
                     .start = ARENA_COPY(arena, int, matrix->start, matrix->rows + 1),
                     .index = ARENA_COPY(arena, int, matrix->index, sparse_entries(matrix)),
                     .value = ARENA_COPY(arena, double, matrix->value, sparse_entries(matrix))};
    return copy->start && copy->index && copy->value;
}

bool sparse_transpose(Arena *arena, Sparse *transpose, const Sparse *matrix, int *place) {
    const int entries = sparse_entries(matrix);
    if (!sparse_allocate(arena, transpose, matrix->columns, matrix->rows, entries)) return false;
    int *next = transpose->start;
    for (int k = 0; k < entries; k++) next[matrix->index[k] + 1]++;
    for (int column = 0; column < matrix->columns; column++) next[column + 1] += next[column];
    for (int row = 0; row < matrix->rows; row++) {
        for (int k = matrix->start[row]; k < matrix->start[row + 1]; k++) {
            const int to = next[matrix->index[k]]++;
            transpose->index[to] = row;
            transpose->value[to] = matrix->value[k];
            if (place) place[k] = to;
        }
    }
    /* Filling moved each start to its row's end. */
    memmove(next + 1, next, (size_t)matrix->columns * sizeof *next);
    next[0] = 0;
    return true;
}

void sparse_release(Arena *arena, Sparse *matrix) {
    arena_release(arena, matrix->start);
    arena_release(arena, matrix->index);
    arena_release(arena, matrix->value);
    *matrix = (Sparse){0};
}
