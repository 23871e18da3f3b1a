/* Gets a file into memory. */
#ifndef MODEL_NL_SOURCE_H
#define MODEL_NL_SOURCE_H

#include "model/progress.h"
#include "model/text.h"

/* Reads, unzips and decodes the file at `path`, or standard input if that is NULL. Errors call it `label`. */
pollard_code source_load(Arena *arena, const char *path, const char *label, Progress *progress, Text *text);

#endif
