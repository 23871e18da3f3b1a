#include "model/nl/source.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum {
    CHUNK = 1U << 20U,
    LEAST_ROOM = 1U << 16U,
    POLL_MILLISECONDS = 50,
    GZIP_WINDOW_BITS = 15 + 16,
    REASON_SIZE = 128
};
static const size_t LARGEST_FILE = 2000000000;

/* A text that grows, and always has room for its final NUL. */
typedef struct {
    Arena *arena;
    const char *label;
    Progress *progress;
    Text text;
    int capacity;
} Buffer;

static pollard_code fail_system(const char *label, int error) {
    char reason[REASON_SIZE] = "unknown error";
    (void)strerror_r(error, reason, sizeof reason);
    return FAIL(POLLARD_ERROR_FILE, "%s: cannot read the file: %s", label, reason);
}

/* `expected` is the final size, as far as it is known. */
static pollard_code make_room(Buffer *buffer, size_t expected, size_t *room) {
    const size_t size = buffer->text.size;
    if (size > LARGEST_FILE || expected > LARGEST_FILE) {
        return FAIL(POLLARD_ERROR_UNSUPPORTED, "%s: the file has more than %zu bytes, which is the limit",
                    buffer->label, LARGEST_FILE);
    }
    const size_t needed = (expected > 0 && expected >= size ? expected + 1 : size + LEAST_ROOM) + 1;
    if (!ARENA_EXTEND(buffer->arena, buffer->text.bytes, buffer->capacity, needed)) return fail_memory();
    const size_t free_bytes = (size_t)buffer->capacity - 1 - size;
    *room = free_bytes < CHUNK ? free_bytes : CHUNK;
    return progress_check(buffer->progress, (long)size);
}

/* Waits in short turns, so that a silent pipe cannot outlast the limits. */
static pollard_code read_all(Buffer *buffer, int descriptor) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) return fail_system(buffer->label, errno);
    const bool regular = S_ISREG(status.st_mode);
    for (;;) {
        size_t room = 0;
        TRY(make_room(buffer, regular ? (size_t)status.st_size : 0, &room));
        if (!regular && poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, POLL_MILLISECONDS) <= 0) {
            TRY(progress_check(buffer->progress, WORK_BETWEEN_POLLS));
            continue;
        }
        const ssize_t count = read(descriptor, buffer->text.bytes + buffer->text.size, room);
        if (count == 0) return POLLARD_OK;
        if (count < 0 && errno != EINTR && errno != EAGAIN) return fail_system(buffer->label, errno);
        if (count > 0) buffer->text.size += (size_t)count;
    }
}

static bool is_gzip(const unsigned char *bytes, size_t size) {
    return size >= 2 && bytes[0] == 0x1F && bytes[1] == 0x8B;
}

static pollard_code inflate_all(Buffer *buffer, z_stream *stream) {
    for (;;) {
        size_t room = 0;
        TRY(make_room(buffer, 0, &room));
        stream->next_out = (Bytef *)buffer->text.bytes + buffer->text.size;
        stream->avail_out = (uInt)room;
        int result = inflate(stream, Z_NO_FLUSH);
        buffer->text.size += room - stream->avail_out;
        if (result == Z_STREAM_END) {
            if (!is_gzip(stream->next_in, stream->avail_in)) return POLLARD_OK;
            result = inflateReset(stream); /* several members, joined */
        }
        if (result == Z_MEM_ERROR) return fail_memory();
        if (result != Z_OK) {
            return FAIL(POLLARD_ERROR_FORMAT, "%s: the gzip data is damaged: %s", buffer->label,
                        stream->msg ? stream->msg : "it ends too early");
        }
    }
}

static pollard_code unzip(Buffer *buffer) {
    char *packed = buffer->text.bytes;
    z_stream stream = {.next_in = (Bytef *)packed, .avail_in = (uInt)buffer->text.size};
    if (inflateInit2(&stream, GZIP_WINDOW_BITS) != Z_OK) return fail_memory();
    buffer->text = (Text){0};
    buffer->capacity = 0;
    const pollard_code code = inflate_all(buffer, &stream);
    inflateEnd(&stream);
    arena_release(buffer->arena, packed);
    return code;
}

pollard_code source_load(Arena *arena, const char *path, const char *label, Progress *progress, Text *text) {
    /* Without O_NONBLOCK, opening a named pipe would wait for its writer. */
    const int descriptor = path ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : STDIN_FILENO;
    if (descriptor < 0) return fail_system(label, errno);
    Buffer buffer = {.arena = arena, .label = label, .progress = progress};
    const pollard_code code = read_all(&buffer, descriptor);
    if (path) close(descriptor);
    TRY(code);
    if (is_gzip((const unsigned char *)buffer.text.bytes, buffer.text.size)) TRY(unzip(&buffer));
    buffer.text.bytes[buffer.text.size] = '\0';
    *text = buffer.text;
    return text_decode(arena, text) ? POLLARD_OK : fail_memory();
}
