#include "engine/study/inputs.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

enum { MOST_FILES = 100 };

/* All that this thread has read, with or without the reading of the count itself. */
static uint64_t count_bytes_read(bool with_this)
{
    static const char LABEL[] = "rchar: ";
    char text[256] = "";
    int file = open("/proc/thread-self/io", O_RDONLY | O_CLOEXEC);
    ssize_t size = file < 0 ? -1 : read(file, text, sizeof text - 1);
    if (file >= 0)
        close(file);
    if (size < 0 || strncmp(text, LABEL, strlen(LABEL)) != 0)
        return UINT64_MAX;
    return strtoull(text + strlen(LABEL), NULL, 10) + (with_this ? (uint64_t)size : 0);
}

void inputs_begin(struct inputs *inputs)
{
    *inputs = (struct inputs){.watch = inotify_init1(IN_NONBLOCK | IN_CLOEXEC)};
    if (inputs->watch >= 0)
        inotify_add_watch(inputs->watch, ".", IN_ACCESS);
    inputs->bytes_read = count_bytes_read(true);
}

static void add_name(struct inputs *inputs, const char *name)
{
    for (size_t i = 0; i < inputs->opened.count; i++) {
        if (!strcmp(inputs->opened.items[i], name))
            return;
    }
    char *copy = inputs->opened.count < MOST_FILES ? strdup(name) : NULL;
    if (copy && !ARRAY_PUSH(&inputs->opened, copy))
        free(copy);
}

void inputs_end(struct inputs *inputs)
{
    if (inputs->bytes_read != UINT64_MAX)
        inputs->bytes_read = count_bytes_read(false) - inputs->bytes_read;
    if (inputs->watch < 0)
        return;
    _Alignas(struct inotify_event) char events[4096];
    for (ssize_t size; (size = read(inputs->watch, events, sizeof events)) > 0;) {
        for (const char *at = events; at < events + size;) {
            const struct inotify_event *event = (const void *)at;
            if (event->len)
                add_name(inputs, event->name);
            at += sizeof *event + event->len;
        }
    }
    close(inputs->watch);
}

void inputs_free(struct inputs *inputs)
{
    while (inputs->opened.count)
        free(inputs->opened.items[--inputs->opened.count]);
    free(inputs->opened.items);
}

uint64_t inputs_checksum(struct inputs *inputs, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        (uint64_t)status.st_size > inputs->bytes_read || !inputs->bytes_read)
        return 0;
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    XXH3_state_t state;
    XXH3_64bits_reset(&state);
    char buffer[1 << 16];
    for (ssize_t size; (size = read(file, buffer, sizeof buffer)) > 0;)
        XXH3_64bits_update(&state, buffer, (size_t)size);
    close(file);
    inputs->bytes_known += (uint64_t)status.st_size;
    return XXH3_64bits_digest(&state) | 1;
}
