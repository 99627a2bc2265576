#include "support/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SMALLEST_WINDOW = 512 };

/* Not /tmp, which is often memory. */
static const char *folder(void)
{
    const char *chosen = getenv("TMPDIR");
    if (chosen && *chosen)
        return chosen;
    return access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

static int fail(struct error *error)
{
    if (errno == ENOMEM)
        return error_set(error, PRN_FAILED, OUT_OF_MEMORY);
    return error_set(error, PRN_FAILED,
                     "cannot keep the run's records in %s: %s; TMPDIR names another folder",
                     folder(), strerror(errno));
}

static FILE *open_nameless(void)
{
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/prn-XXXXXX", folder());
    int descriptor = open(folder(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (descriptor < 0 && (descriptor = mkostemp(path, O_CLOEXEC)) >= 0)
        unlink(path);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (descriptor >= 0 && !file)
        close(descriptor);
    return file;
}

static int compare_keys(const struct spool_item *a, const struct spool_item *b)
{
    if (a->major != b->major)
        return a->major < b->major ? -1 : 1;
    return (a->minor > b->minor) - (a->minor < b->minor);
}

/* ---- The buffer ---- */

static int compare_buffered(const void *left, const void *right)
{
    const struct spool_item *a = *(const void *const *)left;
    const struct spool_item *b = *(const void *const *)right;
    int order = compare_keys(a, b);
    return order ? order : (a > b) - (a < b);
}

static int visit_buffer(const struct spool *spool, spool_visitor *visit, void *context,
                        struct error *error)
{
    const void **sorted = calloc(spool->buffered + 1, sizeof *sorted);
    if (!sorted)
        return fail(error);
    for (size_t i = 0, at = 0; i < spool->buffered; i++) {
        const struct spool_item *item = sorted[i] = spool->buffer.items + at;
        at += spool_item_bytes(item->size);
    }
    qsort(sorted, spool->buffered, sizeof *sorted, compare_buffered);
    int status = PRN_OK;
    for (size_t i = 0; i < spool->buffered && !status; i++)
        status = visit(context, sorted[i]);
    free(sorted);
    return status;
}

static int write_item(void *file, const struct spool_item *item)
{
    return fwrite_unlocked(item, spool_item_bytes(item->size), 1, file) ? PRN_OK : PRN_FAILED;
}

static int write_run(struct spool *spool, struct error *error)
{
    if (!spool->buffered)
        return PRN_OK;
    if ((!spool->file && !(spool->file = open_nameless())) ||
        visit_buffer(spool, write_item, spool->file, error) || fflush(spool->file) != 0 ||
        !ARRAY_PUSH(&spool->run_ends, (uint64_t)ftello(spool->file)))
        return fail(error);
    spool->buffer.count = spool->buffered = 0;
    return PRN_OK;
}

int spool_add(struct spool *spool, const void *items, size_t bytes, struct error *error)
{
    if (!bytes)
        return PRN_OK;
    if (spool->buffer.count + bytes > SPOOL_BUFFER && write_run(spool, error))
        return error->status;
    if (!ARRAY_RESERVE(&spool->buffer, spool->buffer.count + bytes))
        return fail(error);
    memcpy(spool->buffer.items + spool->buffer.count, items, bytes);
    for (size_t end = spool->buffer.count + bytes; spool->buffer.count < end; spool->buffered++) {
        const struct spool_item *item = (void *)(spool->buffer.items + spool->buffer.count);
        spool->buffer.count += spool_item_bytes(item->size);
    }
    return PRN_OK;
}

/* ---- Merging ---- */

/* A window on a run. It holds the header of the run's next item, if not always its bytes. */
struct run {
    uint64_t next, end; /* offsets in the file */
    uint64_t window_start, window_end;
    unsigned char *window;
};

struct merge {
    int descriptor;
    size_t window_size;
    struct run *heap;
    size_t count;
    ARRAY(unsigned char) large; /* an item that its window does not hold */
};

static const struct spool_item *next_of(const struct run *run)
{
    return (const void *)(run->window + (run->next - run->window_start));
}

static bool read_at(const struct merge *merge, void *into, size_t size, uint64_t offset)
{
    errno = EIO;
    return pread(merge->descriptor, into, size, (off_t)offset) == (ssize_t)size;
}

static bool slide_window(const struct merge *merge, struct run *run)
{
    if (run->next + sizeof(struct spool_item) <= run->window_end)
        return true;
    uint64_t left = run->end - run->next;
    size_t size = left < merge->window_size ? left : merge->window_size;
    run->window_start = run->next;
    run->window_end = run->next + size;
    return read_at(merge, run->window, size, run->next);
}

static bool run_before(const struct run *a, const struct run *b)
{
    int order = compare_keys(next_of(a), next_of(b));
    return order ? order < 0 : a->next < b->next;
}

static void sift_down(struct merge *merge, size_t hole)
{
    struct run moving = merge->heap[hole];
    for (size_t child; (child = 2 * hole + 1) < merge->count; hole = child) {
        if (child + 1 < merge->count && run_before(&merge->heap[child + 1], &merge->heap[child]))
            child++;
        if (!run_before(&merge->heap[child], &moving))
            break;
        merge->heap[hole] = merge->heap[child];
    }
    merge->heap[hole] = moving;
}

static int visit_runs(struct merge *merge, spool_visitor *visit, void *context, struct error *error)
{
    for (size_t i = merge->count; i-- > 0;) {
        if (!slide_window(merge, &merge->heap[i]))
            return fail(error);
        sift_down(merge, i);
    }
    int status = PRN_OK;
    while (merge->count && !status) {
        struct run *run = merge->heap;
        const struct spool_item *item = next_of(run);
        size_t bytes = spool_item_bytes(item->size);
        if (run->next + bytes > run->window_end) {
            if (!ARRAY_RESERVE(&merge->large, bytes) ||
                !read_at(merge, merge->large.items, bytes, run->next))
                return fail(error);
            item = (const void *)merge->large.items;
        }
        status = visit(context, item);
        run->next += bytes;
        if (run->next == run->end)
            *run = merge->heap[--merge->count];
        else if (!slide_window(merge, run))
            return fail(error);
        sift_down(merge, 0);
    }
    return status;
}

int spool_visit(struct spool *spool, spool_visitor *visit, void *context, struct error *error)
{
    if (!spool->run_ends.count)
        return visit_buffer(spool, visit, context, error);
    size_t window_size = SMALLEST_WINDOW + SPOOL_BUFFER / spool->run_ends.count / 16 * 8;
    if (write_run(spool, error))
        return error->status;

    struct merge merge = {fileno(spool->file), window_size, .count = spool->run_ends.count};
    merge.heap = calloc(merge.count, sizeof *merge.heap + merge.window_size);
    if (!merge.heap)
        return fail(error);
    unsigned char *windows = (unsigned char *)(merge.heap + merge.count);
    for (size_t i = 0; i < merge.count; i++)
        merge.heap[i] = (struct run){.next = i ? spool->run_ends.items[i - 1] : 0,
                                     .end = spool->run_ends.items[i],
                                     .window = windows + i * merge.window_size};
    int status = visit_runs(&merge, visit, context, error);
    free(merge.heap);
    free(merge.large.items);
    return status;
}

void spool_clear(struct spool *spool)
{
    if (spool->file)
        (void)fclose(spool->file);
    free(spool->buffer.items);
    free(spool->run_ends.items);
    *spool = (struct spool){0};
}
