#include "engine/queue.h"

#include "engine/sort.h"

#include <math.h>
#include <string.h>

enum {
    FEWEST_DAYS = 512,
    DAYS_IN_A_STAY = 64, /* days that the average event waits */
    STAYS_IN_A_YEAR = 8,
    FULLEST_DAY = 256, /* events; more would not sort within the first-level cache */
    FIRST_REVIEW = 256,
    EMPTY_DAYS_AN_EVENT = 8, /* passing them costs about what filing it does */
};

static void reserve_sorted(struct queue *queue, size_t count)
{
    while (queue->sorted_capacity < count) {
        size_t capacity = queue->sorted_capacity;
        queue->sorted = pool_grow(queue->pool, queue->sorted, &capacity, sizeof(struct entry));
        queue->scratch =
            pool_grow(queue->pool, queue->scratch, &queue->sorted_capacity, sizeof(struct entry));
    }
}

void queue_open(struct queue *queue, struct pool *pool)
{
    *queue = (struct queue){.pool = pool, .day_count = FEWEST_DAYS, .next_review = FIRST_REVIEW};
    queue->days = pool_array(pool, queue->day_count, sizeof *queue->days);
    reserve_sorted(queue, 1);
    queue->next = queue->end = queue->sorted;
}

static void add_page(struct queue *queue, struct day *day)
{
    struct page *page = queue->spare;
    if (page)
        queue->spare = page->next;
    else
        page = pool_bookkeeping(queue->pool, sizeof *page);
    page->next = day->page;
    day->page = page;
}

void queue_file_tray(struct queue *queue)
{
    struct day *days = queue->days;
    size_t mask = queue->day_count - 1;
    for (const struct entry *entry = queue->tray, *end = entry + queue->in_tray; entry < end;
         entry++) {
        uint64_t date = entry->key >> queue->shift;
        if (UNLIKELY(date - queue->tomorrow > mask)) {
            heap_push(&queue->far, queue->pool, entry->event);
            continue;
        }
        struct day *day = &days[date & mask];
        if (UNLIKELY(day->count % QUEUE_PAGE == 0))
            add_page(queue, day);
        day->page->entries[day->count++ % QUEUE_PAGE] = *entry;
        queue->booked++;
    }
    queue->in_tray = 0;
}

/* Moves a day's entries to `to`, and returns how many. */
static size_t empty_day(struct queue *queue, struct day *day, struct entry *to)
{
    size_t count = day->count;
    for (size_t left = count; left > 0;) {
        struct page *page = day->page;
        size_t filled = (left - 1) % QUEUE_PAGE + 1;
        left -= filled;
        memcpy(to + left, page->entries, filled * sizeof *to);
        day->page = page->next;
        page->next = queue->spare;
        queue->spare = page;
    }
    day->count = 0;
    queue->booked -= count;
    return count;
}

static size_t empty_heap(struct heap *heap, struct entry *to)
{
    size_t count = heap->count;
    if (count)
        memcpy(to, heap->items, count * sizeof *to);
    pool_free_array(heap->items);
    *heap = (struct heap){0};
    return count;
}

/* Files every event again, in a calendar that starts at `now`. */
static void rebuild(struct queue *queue, prn_time now, unsigned shift, size_t day_count,
                    queue_sieve *takes, void *context)
{
    struct entry *all = pool_array(queue->pool, queue->count, sizeof *all);
    size_t count = 0;
    queue_file_tray(queue);
    for (; queue->next != queue->end; queue->next++)
        all[count++] = *queue->next;
    count += empty_heap(&queue->late, all + count);
    count += empty_heap(&queue->far, all + count);
    for (size_t day = 0; day < queue->day_count; day++)
        count += empty_day(queue, &queue->days[day], all + count);

    pool_free_array(queue->days);
    queue->days = pool_array(queue->pool, day_count, sizeof *queue->days);
    queue->day_count = day_count;
    queue->shift = shift;
    queue->tomorrow = now >> shift;
    queue->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (!takes || !takes(context, all[i].event))
            queue_push(queue, all[i].event);
    }
    pool_free_array(all);
}

void queue_sift(struct queue *queue, queue_sieve *takes, void *context)
{
    const struct event *first = queue_first(queue);
    if (first)
        rebuild(queue, first->time, queue->shift, queue->day_count, takes, context);
}

static bool free_cancelled(void *pool, struct event *event)
{
    if (!(event->flags & EVENT_CANCELLED))
        return false;
    pool_give(pool, event, event_bytes(event));
    return true;
}

void queue_purge(struct queue *queue)
{
    queue_sift(queue, free_cancelled, queue->pool);
}

static void visit_entries(const struct entry *entries, size_t count, queue_visitor *visit,
                          void *context)
{
    for (size_t i = 0; i < count; i++)
        visit(context, entries[i].event);
}

void queue_each(const struct queue *queue, queue_visitor *visit, void *context)
{
    visit_entries(queue->next, (size_t)(queue->end - queue->next), visit, context);
    visit_entries(queue->tray, queue->in_tray, visit, context);
    visit_entries(queue->late.items, queue->late.count, visit, context);
    visit_entries(queue->far.items, queue->far.count, visit, context);
    for (size_t day = 0; queue->booked && day < queue->day_count; day++) {
        const struct page *page = queue->days[day].page;
        for (size_t left = queue->days[day].count; left > 0; page = page->next) {
            size_t filled = (left - 1) % QUEUE_PAGE + 1;
            visit_entries(page->entries, filled, visit, context);
            left -= filled;
        }
    }
}

/* Fits the calendar to the pace since the last review. Reviews grow apart until they are a whole
 * queue's worth of events from each other, which pays for a rebuild. */
static void review(struct queue *queue, prn_time now)
{
    uint64_t taken = queue->taken - queue->taken_at_review;
    prn_time passed = now > queue->time_at_review ? now - queue->time_at_review : 0;
    size_t stay = queue->count > 4 * FIRST_REVIEW ? queue->count : 4 * FIRST_REVIEW;
    queue->next_review = queue->taken + (4 * queue->taken < stay ? 4 * queue->taken : stay);
    queue->taken_at_review = queue->taken;
    queue->empty_days = 0;
    queue->time_at_review = now;

    double per_day = fmin(fmax((double)queue->count / DAYS_IN_A_STAY, 4), FULLEST_DAY);
    double shift = log2(fmin(fmax(per_day * (double)passed / (double)taken, 1), 0x1p62));
    size_t day_count = FEWEST_DAYS;
    while ((double)day_count * per_day * 1.5 < (double)queue->count * STAYS_IN_A_YEAR)
        day_count *= 2;

    if (fabs(shift - queue->shift) > 1.25 || day_count > 2 * queue->day_count ||
        4 * day_count < queue->day_count)
        rebuild(queue, now, (unsigned)lround(shift), day_count, NULL, NULL);
}

/* Makes the next day that has events today. */
static void turn(struct queue *queue)
{
    queue_file_tray(queue);
    struct heap *far = &queue->far;
    uint64_t far_date = far->count ? far->items[0].key >> queue->shift : UINT64_MAX;
    uint64_t date = queue->booked ? queue->tomorrow : far_date;
    size_t mask = queue->day_count - 1;
    for (; date < far_date && !queue->days[date & mask].count; date++)
        queue->empty_days++;
    queue->tomorrow = date + 1;

    struct day *day = &queue->days[date & mask];
    reserve_sorted(queue, day->count);
    size_t count = empty_day(queue, day, queue->sorted);
    for (; far->count && far->items[0].key >> queue->shift == date; count++) {
        reserve_sorted(queue, count + 1);
        queue->sorted[count] = far->items[0];
        heap_pop(far);
    }
    sort_entries(queue->sorted, queue->scratch, count);
    for (size_t i = 0; i < count && i < QUEUE_PREFETCH; i++)
        __builtin_prefetch(queue->sorted[i].event);
    queue->next = queue->sorted;
    queue->end = queue->sorted + count;
}

static struct event *earliest(struct queue *queue)
{
    struct event *late = heap_first(&queue->late);
    if (queue->next == queue->end) {
        if (late)
            return late;
        turn(queue);
    }
    return late && event_before(late, queue->next->event) ? late : queue->next->event;
}

/* When the pace slows, the next review is a long search away. It comes early once the search has
 * cost as much as a rebuild would. */
static bool is_review_due(const struct queue *queue)
{
    uint64_t taken = queue->taken - queue->taken_at_review;
    return queue->taken >= queue->next_review ||
           (taken &&
            queue->empty_days > EMPTY_DAYS_AN_EVENT * (taken + queue->count) + queue->day_count);
}

struct event *queue_find_first(struct queue *queue)
{
    if (!queue->count)
        return NULL;
    if (is_review_due(queue))
        review(queue, earliest(queue)->time);
    return earliest(queue);
}
