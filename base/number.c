#include "base/number.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    locale_t plain, previous;
} LocaleSwitch;

/* Affects the calling thread only. */
static LocaleSwitch enter_plain_locale(void) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return (LocaleSwitch){plain, plain ? uselocale(plain) : (locale_t)0};
}

static void leave_plain_locale(LocaleSwitch change) {
    if (!change.plain) return;
    uselocale(change.previous);
    freelocale(change.plain);
}

double number_parse(const char *text, const char **end) {
    const LocaleSwitch change = enter_plain_locale();
    char *rest = NULL;
    const double value = strtod(text, &rest);
    leave_plain_locale(change);
    *end = rest;
    return value;
}

int number_vformat(char *buffer, size_t size, const char *format, va_list arguments) {
    const LocaleSwitch change = enter_plain_locale();
    const int length = vsnprintf(buffer, size, format, arguments);
    leave_plain_locale(change);
    return length;
}

int number_format(char *buffer, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = number_vformat(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}
