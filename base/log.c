#include "base/log.h"

#include "base/number.h"

#include <stdarg.h>

void log_line(const Options *options, LogLevel level, const char *format, ...) {
    if (!log_wanted(options, level)) return;
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    number_vformat(line, sizeof line, format, arguments);
    va_end(arguments);
    options->log(options->log_data, line);
}
