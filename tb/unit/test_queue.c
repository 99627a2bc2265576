/* The event queue against a plain search for the least. */
#include "engine/queue.h"
#include "support/array.h"
#include "support/random.h"
#include "unit.h"

#include <stdlib.h>

enum { MOST_PENDING = 700, STEPS = 12000, PHASE = 1500 };

struct bench {
    struct pool pool;
    struct queue queue;
    struct event *pending[MOST_PENDING];
    size_t count;
    uint64_t random, sent;
    prn_time now;
};

/* Ties, short steps, long ones, leaps that no calendar covers, and stragglers. */
static prn_time next_time(struct bench *bench, unsigned style)
{
    static const prn_time SPANS[] = {1, 3, 1000, 1000000, UINT64_C(1) << 45};
    uint64_t bits = random_next(&bench->random);
    prn_time span = SPANS[bits % 16 ? style : (bits >> 8) % COUNT_OF(SPANS)];
    prn_time step = random_next(&bench->random) % span;
    return bits % 23 == 0 && step < bench->now ? bench->now - step : bench->now + step;
}

static void push(struct bench *bench, unsigned style)
{
    uint64_t bits = random_next(&bench->random);
    struct event *event = pool_take(&bench->pool, sizeof *event);
    *event = (struct event){.time = next_time(bench, style),
                            .count = random_mix(bench->sent++),
                            .sender = (bits >> 8) % (bits & 1 ? 2 : 50),
                            .priority = (bits >> 24) % 8 ? 0 : (int32_t)(bits >> 32) % 3,
                            .depth = (bits >> 16) % 3};
    bench->pending[bench->count++] = event;
    queue_push(&bench->queue, event);
}

static void pop(struct bench *bench)
{
    size_t least = 0;
    for (size_t i = 1; i < bench->count; i++) {
        if (event_before(bench->pending[i], bench->pending[least]))
            least = i;
    }
    struct event *first = queue_first(&bench->queue);
    if (first != bench->pending[least])
        ck_abort_msg("the queue skipped an event at time %lu", bench->pending[least]->time);
    queue_pop(&bench->queue, first);
    bench->now = first->time;
    bench->pending[least] = bench->pending[--bench->count];
    pool_give(&bench->pool, first, sizeof *first);
}

static struct bench *open_bench(uint64_t seed)
{
    struct bench *bench = calloc(1, sizeof *bench);
    ck_assert_ptr_nonnull(bench);
    bench->random = seed;
    queue_open(&bench->queue, &bench->pool);
    return bench;
}

static void drain(struct bench *bench)
{
    while (bench->count)
        pop(bench);
    ck_assert_ptr_null(queue_first(&bench->queue));
    ck_assert_uint_eq(bench->pool.used, 0);
    pool_close(&bench->pool);
    free(bench);
}

/* The loop's index is the seed. */
START_TEST(events_leave_in_their_total_order_whatever_the_pace)
{
    struct bench *bench = open_bench((uint64_t)_i);
    unsigned style = 0;
    size_t wanted = 0;
    for (unsigned step = 0; step < STEPS; step++) {
        if (step % PHASE == 0) {
            style = random_next(&bench->random) % 5;
            wanted = 1 + random_next(&bench->random) % (MOST_PENDING - 1);
        }
        if (bench->count < wanted)
            push(bench, style);
        else
            pop(bench);
    }
    drain(bench);
}
END_TEST

START_TEST(a_purge_frees_the_cancelled_events_and_keeps_the_rest)
{
    struct bench *bench = open_bench(1);
    while (bench->count < MOST_PENDING)
        push(bench, 2);
    pop(bench);
    while (bench->count > MOST_PENDING / 2)
        bench->pending[--bench->count]->flags |= EVENT_CANCELLED;
    queue_purge(&bench->queue);
    ck_assert_uint_eq(bench->pool.used, bench->count * sizeof(struct event));
    drain(bench);
}
END_TEST

static void push_at(struct bench *bench, prn_time time)
{
    struct event *event = pool_take(&bench->pool, sizeof *event);
    *event = (struct event){.time = time, .count = bench->sent++};
    queue_push(&bench->queue, event);
}

/* Many far timers make reviews rare, and one ticker slows by a factor that is the loop's power of
 * two. The days that the calendar passes are counted from outside. */
START_TEST(a_pace_that_slows_does_not_leave_the_calendar_searching_empty_days)
{
    enum { TIMERS = 100000, FAST_TICKS = 20000, TICKS = 80000 };
    struct bench *bench = open_bench(1);
    struct queue *queue = &bench->queue;
    for (unsigned i = 0; i < TIMERS; i++)
        push_at(bench, (UINT64_C(1) << 60) + i);
    push_at(bench, 0);
    uint64_t passed = 0;
    for (unsigned tick = 0; tick < TICKS; tick++) {
        struct queue before = {.tomorrow = queue->tomorrow, .shift = queue->shift};
        struct event *ticker = queue_first(queue);
        if (before.shift == queue->shift && queue->tomorrow - before.tomorrow <= queue->day_count)
            passed += queue->tomorrow - before.tomorrow;
        queue_pop(queue, ticker);
        ticker->time += tick < FAST_TICKS ? 1 : UINT64_C(1) << _i;
        queue_push(queue, ticker);
    }
    ck_assert_uint_lt(passed, 20 * (TIMERS + TICKS));
    pool_close(&bench->pool);
    free(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, events_leave_in_their_total_order_whatever_the_pace, 0, 12);
    tcase_add_loop_test(tests, a_pace_that_slows_does_not_leave_the_calendar_searching_empty_days,
                        12, 22);
    tcase_add_test(tests, a_purge_frees_the_cancelled_events_and_keeps_the_rest);
}
