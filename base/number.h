/* Numbers as text, always with a decimal point whatever the host's locale. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include <stdarg.h>
#include <stddef.h>

/* Like strtod. */
double number_parse(const char *text, const char **end);
/* Like snprintf and vsnprintf. */
int number_format(char *buffer, size_t size, const char *format, ...) __attribute__((format(printf, 3, 4)));
int number_vformat(char *buffer, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

#endif
