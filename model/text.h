/* Text as people save it. */
#ifndef MODEL_TEXT_H
#define MODEL_TEXT_H

#include "base/arena.h"

/* Bytes in an arena, followed by a NUL that `size` does not count. */
typedef struct {
    char *bytes;
    size_t size;
} Text;

/* Drops a byte-order mark, and turns UTF-16, with or without one, into UTF-8. False if memory ran out. */
bool text_decode(Arena *arena, Text *text);

enum { NAME_SIZE = 256 };

/* Writes `source` as printable UTF-8 with a final NUL, and returns its length. A name that is not UTF-8 is taken as
 * Windows-1252. Blanks at the ends go, control characters become '?', and what does not fit is cut off. */
size_t text_clean_name(const char *source, size_t size, char name[NAME_SIZE]);

#endif
