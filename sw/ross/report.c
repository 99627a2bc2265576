/* Errors, warnings and other text; and allocation and wall time, which need nothing else. */
#include "ross/layer.h"

enum { NANOSECONDS = 1000000000, BYTES_IN_A_ROW = 16 };

unsigned long long g_tw_clock_rate = NANOSECONDS;

static void print_line(FILE *file, const char *format, va_list values)
{
    vfprintf(file, format, values);
    if (!*format || format[strlen(format) - 1] != '\n')
        fputc('\n', file);
    fflush(file);
}

#define PRINT_LINE(file, format)                                                                   \
    do {                                                                                           \
        va_list values;                                                                            \
        va_start(values, format);                                                                  \
        print_line(file, format, values);                                                          \
        va_end(values);                                                                            \
    } while (0)

/* Says which event was running, if one was, and ends every rank. */
static NORETURN void end_in_failure(void)
{
    static const char *const HANDLERS[] = {
        [IN_EVENT] = "event", [IN_REVERSE] = "reverse", [IN_COMMIT] = "commit", [IDLE] = NULL};
    const char *handler = HANDLERS[running.phase];
    if (handler)
        fprintf(stderr, "This was in the %s handler of LP %ju, at time %.15g.\n", handler,
                (uintmax_t)g_tw_pe->cur_event->dest_lpid, g_tw_pe->cur_event->recv_ts);
    if (running.phase == IN_EVENT && running.record)
        fputs("The event was speculative. See whether --synch=1 fails too.\n", stderr);
    tw_net_abort();
}

void fail(const char *format, ...)
{
    fflush(stdout);
    fprintf(stderr, "%s: ", program_invocation_short_name);
    PRINT_LINE(stderr, format);
    end_in_failure();
}

void refuse(const char *format, ...)
{
    if (tw_ismaster()) {
        fflush(stdout);
        fprintf(stderr, "%s: ", program_invocation_short_name);
        PRINT_LINE(stderr, format);
    }
    tw_net_stop();
    exit(PRN_INVALID);
}

void remark(const char *format, ...)
{
    if (!tw_ismaster())
        return;
    fputs("warning: ", stderr);
    PRINT_LINE(stderr, format);
}

void tw_error(const char *file, int line, const char *format, ...)
{
    fflush(stdout);
    fprintf(stderr, "node: %lu: error: %s:%d: ", g_tw_mynode, file, line);
    PRINT_LINE(stderr, format);
    end_in_failure();
}

void tw_warning(const char *file, int line, const char *format, ...)
{
    printf("node: %lu: warning: %s:%d: ", g_tw_mynode, file, line);
    PRINT_LINE(stdout, format);
}

void tw_printf(const char *file, int line, const char *format, ...)
{
    printf("%s:%d: ", file, line);
    PRINT_LINE(stdout, format);
}

int tw_output(tw_lp *lp, const char *format, ...)
{
    (void)lp;
    char *text;
    va_list values;
    va_start(values, format);
    int length = vasprintf(&text, format, values);
    va_end(values);
    if (length < 0)
        fail("out of memory in tw_output()");

    if (running.phase == IN_EVENT && running.record) {
        char **output = &running.record->output;
        size_t before = *output ? strlen(*output) : 0;
        *output = resize(*output, before + length + 1, 1);
        memcpy(*output + before, text, length + 1);
    } else if (running.phase != IN_REVERSE) {
        fputs(text, stdout);
    }
    free(text);
    return length;
}

void tw_fprint_binary_array(FILE *file, const char *prefix, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (i % BYTES_IN_A_ROW == 0)
            fprintf(file, "%s%04zx ", prefix, i);
        bool last = i % BYTES_IN_A_ROW == BYTES_IN_A_ROW - 1 || i == size - 1;
        fprintf(file, " %02x%s", ((const unsigned char *)bytes)[i], last ? "\n" : "");
    }
}

void *tw_calloc(const char *file, int line, const char *purpose, size_t size, size_t count)
{
    void *memory = calloc(ROSS_MAX(count, 1), ROSS_MAX(size, 1));
    if (!memory)
        tw_error(file, line, "out of memory for %s: %zu of %zu bytes each", purpose, count, size);
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return tw_calloc(TW_LOC, "the ROSS layer", size, count);
}

void *resize(void *memory, size_t count, size_t size)
{
    memory = reallocarray(memory, ROSS_MAX(count, 1), size);
    if (!memory)
        fail("out of memory for %zu items of %zu bytes", count, size);
    return memory;
}

tw_clock tw_clock_read(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (tw_clock)now.tv_sec * NANOSECONDS + (tw_clock)now.tv_nsec;
}

void tw_wall_now(tw_wtime *now)
{
    gettimeofday(now, NULL);
}

void tw_wall_sub(tw_wtime *difference, tw_wtime *later, tw_wtime *earlier)
{
    timersub(later, earlier, difference);
}

double tw_wall_to_double(tw_wtime *time)
{
    return (double)time->tv_sec + (double)time->tv_usec / 1e6;
}
