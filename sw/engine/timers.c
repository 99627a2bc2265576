#include "engine/timers.h"

#include "engine/lp.h"

enum { FEWEST_PLACES = 4 };

/* Open addressing with linear probing, at most three quarters full. An empty place holds 0. */
struct timers {
    uint32_t count, finite;
    uint64_t places[];
};

static struct block *table_of(const struct lp *lp)
{
    return lp->blocks && lp->blocks->has_timers ? lp->blocks : NULL;
}

static struct timers *timers_in(const struct block *table)
{
    return (struct timers *)table->bytes;
}

static size_t places_in(const struct block *table)
{
    return table ? (table->size - sizeof(struct timers)) / sizeof(uint64_t) : 0;
}

static size_t home_of(uint64_t number, size_t mask)
{
    return number * UINT64_C(0x9e3779b97f4a7c15) >> 32 & mask;
}

/* Where the number is, or else where it would go. */
static uint64_t *find(const struct block *table, uint64_t number)
{
    uint64_t *places = timers_in(table)->places;
    size_t mask = places_in(table) - 1;
    size_t at = home_of(number, mask);
    while (places[at] && places[at] != number)
        at = (at + 1) & mask;
    return &places[at];
}

static void insert(struct block *table, uint64_t number)
{
    *find(table, number) = number;
    timers_in(table)->count++;
    timers_in(table)->finite += number % 2 == 0;
}

/* Later numbers move back into the hole, so that no search ends there too early. */
static void erase(struct block *table, const uint64_t *place)
{
    struct timers *timers = timers_in(table);
    size_t mask = places_in(table) - 1;
    size_t hole = (size_t)(place - timers->places);
    timers->count--;
    timers->finite -= *place % 2 == 0;
    for (size_t at = (hole + 1) & mask; timers->places[at]; at = (at + 1) & mask) {
        if (((at - home_of(timers->places[at], mask)) & mask) >= ((at - hole) & mask)) {
            timers->places[hole] = timers->places[at];
            hole = at;
        }
    }
    timers->places[hole] = 0;
}

static struct block *resize(prn_lp *lp, size_t places)
{
    struct worker *worker = worker_of(lp);
    struct block *old = table_of(lp->lp);
    struct block *table = block_new(worker, sizeof(struct timers) + places * sizeof(uint64_t));
    if (!table)
        return NULL;
    block_attach(worker, lp->lp, lp->id, table); /* first, or next after the old one */
    table->has_timers = true;
    for (size_t i = 0; i < places_in(old); i++) {
        if (timers_in(old)->places[i])
            insert(table, timers_in(old)->places[i]);
    }
    if (old)
        block_detach(worker, lp->lp, old);
    return table;
}

void timers_add(prn_lp *lp, uint64_t number)
{
    struct block *table = table_of(lp->lp);
    if (!table || timers_in(table)->count >= places_in(table) / 4 * 3)
        table = resize(lp, table ? 2 * places_in(table) : FEWEST_PLACES);
    if (!table)
        return;
    insert(table, number);
    if (lp_logs_changes(lp))
        note_add(lp, NOTE_TIMER_SET, &number, sizeof number);
}

bool timers_remove(prn_lp *lp, uint64_t number)
{
    if (!timers_have(lp->lp, number))
        return false;
    struct block *table = table_of(lp->lp);
    erase(table, find(table, number));
    if (places_in(table) > 2 * FEWEST_PLACES && timers_in(table)->count < places_in(table) / 8)
        resize(lp, places_in(table) / 2);
    if (lp_logs_changes(lp))
        note_add(lp, NOTE_TIMER_GONE, &number, sizeof number);
    return true;
}

bool timers_have(const struct lp *lp, uint64_t number)
{
    return table_of(lp) && *find(table_of(lp), number);
}

bool timers_are_due(const struct lp *lp)
{
    return table_of(lp) && timers_in(table_of(lp))->finite;
}

bool timers_are_sound(const struct block *block)
{
    size_t places = block->size < sizeof(struct timers) ? 0 : places_in(block);
    if (places < FEWEST_PLACES || places & (places - 1))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < places; i++)
        count += timers_in(block)->places[i] != 0;
    return count == timers_in(block)->count && count < places;
}

bool prn_cancel(prn_lp *lp, prn_timer timer)
{
    return lp_may_change(lp, __func__) && timers_remove(lp, timer.number);
}
