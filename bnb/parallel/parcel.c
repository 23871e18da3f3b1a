#include "bnb/parallel/parcel.h"

#include <limits.h>
#include <string.h>

enum { ALIGNMENT = sizeof(double), SOURCE_SIZE = 32 };

typedef struct {
    ItemKind kind;
    int size;
} Label;

typedef struct {
    double value, violation;
    bool has_x, has_y;
    char source[SOURCE_SIZE];
    double numbers[]; /* the user's point, then x and y of the searched model */
} PackedPoint;

typedef struct {
    TreeNode node;
    BoundChange changes[]; /* from the root down */
} PackedNode;

static size_t padded(size_t size) {
    return (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

void parcel_destroy(Parcel *parcel) {
    arena_free(&parcel->arena);
}

void parcel_clear(Parcel *parcel) {
    parcel->size = 0;
}

bool parcel_resize(Parcel *parcel, int size) {
    if (!ARENA_EXTEND(&parcel->arena, parcel->bytes, parcel->capacity, size)) return false;
    parcel->size = size;
    return true;
}

bool parcel_copy(Parcel *to, const Parcel *from) {
    if (!parcel_resize(to, from->size)) return false;
    memcpy(to->bytes, from->bytes, (size_t)from->size);
    return true;
}

/* Gives the zeroed contents of a new item, or NULL. */
static void *add_item(Parcel *parcel, ItemKind kind, size_t size) {
    const size_t first = (size_t)parcel->size;
    const size_t end = first + sizeof(Label) + padded(size);
    if (end > INT_MAX) parcel->arena.failed = true;
    if (end > INT_MAX || !parcel_resize(parcel, (int)end)) return NULL;
    const Label label = {kind, (int)size};
    memcpy(parcel->bytes + first, &label, sizeof label);
    return memset(parcel->bytes + first + sizeof label, 0, padded(size));
}

void parcel_add(Parcel *parcel, ItemKind kind, const void *contents, size_t size) {
    void *room = add_item(parcel, kind, size);
    if (room) memcpy(room, contents, size);
}

bool parcel_next(const Parcel *parcel, Item *item) {
    const size_t first =
        item->contents ? (size_t)((char *)item->contents - parcel->bytes) + padded((size_t)item->size) : 0;
    if (first >= (size_t)parcel->size) return false;
    Label label;
    memcpy(&label, parcel->bytes + first, sizeof label);
    *item = (Item){label.kind, label.size, parcel->bytes + first + sizeof label};
    return true;
}

static double *append(double *to, const double *from, int count) {
    for (int k = 0; k < count; k++) to[k] = from[k];
    return to + count;
}

void parcel_add_point(Parcel *parcel, const Incumbent *incumbent) {
    const Model *model = incumbent->model;
    const size_t numbers = (size_t)incumbent->user_model->variables + (size_t)model->variables + (size_t)model->rows;
    PackedPoint *point = add_item(parcel, ITEM_POINT, sizeof *point + numbers * sizeof(double));
    if (!point) return;
    point->value = incumbent->value;
    point->violation = incumbent->violation;
    point->has_x = incumbent->has_x;
    point->has_y = incumbent->has_y;
    memcpy(point->source, incumbent->source, strnlen(incumbent->source, SOURCE_SIZE - 1));
    double *x = append(point->numbers, incumbent->user_x, incumbent->user_model->variables);
    append(append(x, incumbent->x, model->variables), incumbent->y, model->rows);
}

double item_point_value(Item item) {
    return ((const PackedPoint *)item.contents)->value;
}

void item_offer_point(Item item, Incumbent *incumbent) {
    PackedPoint *point = item.contents;
    if (point->value >= incumbent->value) return;
    const char *source = ARENA_COPY(&incumbent->arena, char, point->source, SOURCE_SIZE);
    double *x = point->numbers + incumbent->user_model->variables;
    const Incumbent found = {.user_model = incumbent->user_model,
                             .model = incumbent->model,
                             .value = point->value,
                             .violation = point->violation,
                             .user_x = point->numbers,
                             .x = x,
                             .y = x + incumbent->model->variables,
                             .has_x = point->has_x,
                             .has_y = point->has_y,
                             .source = source ? source : ""};
    incumbent_adopt(incumbent, &found);
}

void parcel_add_node(Parcel *parcel, const Paths *paths, const TreeNode *node) {
    int length = path_length(paths, node->path);
    PackedNode *packed = add_item(parcel, ITEM_NODE, sizeof *packed + (size_t)length * sizeof(BoundChange));
    if (!packed) return;
    packed->node = *node;
    for (Path link = node->path; link != ROOT_PATH; link = paths->links[link].previous) {
        packed->changes[--length] = paths->links[link].change;
    }
}

TreeNode item_node(Item item, Paths *paths) {
    const PackedNode *packed = item.contents;
    TreeNode node = packed->node;
    node.path = ROOT_PATH;
    node.start = NO_START;
    node.parent_id = NO_ID;
    const size_t length = ((size_t)item.size - sizeof *packed) / sizeof(BoundChange);
    for (size_t k = 0; k < length; k++) node.path = path_extend(paths, node.path, packed->changes[k]);
    return node;
}
