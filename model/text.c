#include "model/text.h"

#include <stdint.h>
#include <string.h>

enum { LONGEST_CHARACTER = 4, REPLACEMENT_CHARACTER = 0xFFFD, SNIFFED_UNITS = 4 };

/* Windows-1252 differs from Unicode at 0x80 to 0x9F only. */
static const uint16_t WINDOWS_1252[32] = {0x20AC, '?',    0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                          0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, '?',    0x017D, '?',
                                          '?',    0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                          0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, '?',    0x017E, 0x0178};

static size_t put_utf8(uint32_t code, char *to) {
    if (code < 0x80) {
        *to = (char)code;
        return 1;
    }
    const size_t length = 2U + (code >= 0x800) + (code >= 0x10000);
    for (size_t k = length - 1; k > 0; k--, code >>= 6U) to[k] = (char)(0x80U | (code & 0x3FU));
    to[0] = (char)((0xF00U >> length) | code);
    return length;
}

static bool is_surrogate(uint32_t code) {
    return code >= 0xD800 && code < 0xE000;
}

/* The length of the character at `from`, or 0 if that is not UTF-8. */
static size_t get_utf8(const unsigned char *from, size_t size, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = from[0];
    if (from[0] < 0x80) return 1;
    const size_t length = 2U + (from[0] >= 0xE0) + (from[0] >= 0xF0);
    if (from[0] < 0xC0 || from[0] > 0xF4 || length > size) return 0;
    *code &= 0x7FU >> length;
    for (size_t k = 1; k < length; k++) {
        if ((from[k] & 0xC0U) != 0x80) return 0;
        *code = *code << 6U | (from[k] & 0x3FU);
    }
    return *code < least[length] || *code > 0x10FFFF || is_surrogate(*code) ? 0 : length;
}

static uint32_t utf16_unit(const unsigned char *from, size_t high) {
    return (uint32_t)from[high] << 8U | from[1 - high];
}

/* `high` is the place, 0 or 1, of each unit's high byte. */
static bool decode_utf16(Arena *arena, Text *text, size_t high) {
    const unsigned char *from = (const unsigned char *)text->bytes;
    char *to = ARENA_NEW(arena, char, text->size / 2 * 3 + 1);
    if (!to) return false;
    size_t size = 0;
    for (size_t k = 0; k + 1 < text->size; k += 2) {
        uint32_t code = utf16_unit(from + k, high);
        const uint32_t next = k + 3 < text->size ? utf16_unit(from + k + 2, high) : 0;
        if (code >> 10U == 0xD800U >> 10U && next >> 10U == 0xDC00U >> 10U) {
            code = 0x10000 + ((code & 0x3FFU) << 10U | (next & 0x3FFU));
            k += 2;
        }
        size += put_utf8(is_surrogate(code) ? REPLACEMENT_CHARACTER : code, to + size);
    }
    arena_release(arena, text->bytes);
    *text = (Text){to, size};
    return true;
}

static bool looks_like_utf16(const Text *text, size_t high) {
    const unsigned char *from = (const unsigned char *)text->bytes;
    if (text->size < 2) return false;
    if (utf16_unit(from, high) == 0xFEFF) return true;
    for (size_t k = 0; k + 1 < text->size && k / 2 < SNIFFED_UNITS; k += 2) {
        if (from[k + high] != 0 || from[k + 1 - high] == 0) return false;
    }
    return true;
}

bool text_decode(Arena *arena, Text *text) {
    static const char mark[] = "\xEF\xBB\xBF";
    const size_t mark_size = sizeof mark - 1;
    const bool big_endian = looks_like_utf16(text, 0);
    if ((big_endian || looks_like_utf16(text, 1)) && !decode_utf16(arena, text, big_endian ? 0 : 1)) return false;
    size_t marks = 0;
    while (text->size - marks >= mark_size && memcmp(text->bytes + marks, mark, mark_size) == 0) marks += mark_size;
    text->size -= marks;
    if (marks > 0) memmove(text->bytes, text->bytes + marks, text->size + 1);
    return true;
}

static bool is_utf8(const unsigned char *from, size_t size) {
    uint32_t code = 0;
    for (size_t k = 0, length = 0; k < size; k += length) {
        length = get_utf8(from + k, size - k, &code);
        if (length == 0) return false;
    }
    return true;
}

/* Control codes, line separators, and the marks that change the direction of the text around them. */
static bool is_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

static bool is_blank(unsigned char byte) {
    return byte == ' ' || byte == '\t' || byte == '\r';
}

size_t text_clean_name(const char *source, size_t size, char name[NAME_SIZE]) {
    const unsigned char *from = (const unsigned char *)source;
    for (; size > 0 && is_blank(*from); size--) from++;
    while (size > 0 && is_blank(from[size - 1])) size--;
    const bool utf8 = is_utf8(from, size);
    size_t length = 0;
    for (size_t k = 0; k < size;) {
        uint32_t code = from[k];
        if (!utf8 && code >= 0x80 && code < 0xA0) code = WINDOWS_1252[code - 0x80];
        k += utf8 ? get_utf8(from + k, size - k, &code) : 1;
        char character[LONGEST_CHARACTER];
        const size_t bytes = put_utf8(is_control(code) ? '?' : code, character);
        if (length + bytes >= NAME_SIZE) break;
        for (size_t b = 0; b < bytes; b++) name[length++] = character[b];
    }
    while (length > 0 && name[length - 1] == ' ') length--;
    name[length] = '\0';
    return length;
}
