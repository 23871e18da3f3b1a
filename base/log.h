#ifndef BASE_LOG_H
#define BASE_LOG_H

#include "base/options.h"

typedef enum { LOG_NORMAL = 1, LOG_DETAIL = 2 } LogLevel;

static inline bool log_wanted(const Options *options, LogLevel level) {
    return options->log && options->log_level >= (long)level;
}

/* Hands one line to the log callback, if the level is wanted. */
void log_line(const Options *options, LogLevel level, const char *format, ...) __attribute__((format(printf, 3, 4)));

#endif
