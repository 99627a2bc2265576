#include "engine/study/study.h"
#include "support/random.h"

#include <signal.h>
#include <stdlib.h>

enum { SIGNAL_STACK = 1 << 16 };

static _Thread_local struct whereabouts *of_this_thread;

/* For a handler whose own has overflowed. Nodes in simulated time share a thread, and so this. */
static void *add_signal_stack(void)
{
    stack_t stack;
    if (sigaltstack(NULL, &stack) != 0 || !(stack.ss_flags & SS_DISABLE))
        return NULL;
    stack = (stack_t){.ss_sp = malloc(SIGNAL_STACK), .ss_size = SIGNAL_STACK};
    if (stack.ss_sp)
        sigaltstack(&stack, NULL);
    return stack.ss_sp;
}

void whereabouts_keep(prn_sim *sim)
{
    sim->study->whereabouts.is_kept = true;
}

void whereabouts_enlist(struct worker *worker)
{
    struct whereabouts *all = &worker->sim->study->whereabouts;
    if (!all->is_kept)
        return;
    pthread_mutex_lock(&all->lock);
    worker->whereabouts =
        (struct whereabouts_entry){all->first, worker, pthread_self(), add_signal_stack()};
    all->first = &worker->whereabouts;
    pthread_mutex_unlock(&all->lock);
    of_this_thread = all;
}

void whereabouts_leave(struct worker *worker)
{
    struct whereabouts *all = &worker->sim->study->whereabouts;
    if (!all->is_kept)
        return;
    bool has_company = false;
    pthread_mutex_lock(&all->lock);
    for (struct whereabouts_entry **link = &all->first; *link;) {
        if (*link == &worker->whereabouts) {
            *link = (*link)->next;
        } else {
            has_company |= pthread_equal((*link)->thread, pthread_self()) != 0;
            link = &(*link)->next;
        }
    }
    pthread_mutex_unlock(&all->lock);
    of_this_thread = has_company ? all : NULL;
    if (worker->whereabouts.signal_stack)
        sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
    free(worker->whereabouts.signal_stack);
}

/* Another thread reads these as they change. A torn reading only fails to match the next. */
__attribute__((no_sanitize("thread"))) static uint64_t look(const volatile struct worker *worker,
                                                            struct story *story)
{
    if (!worker->running.inside)
        return 0;
    uint32_t lp = worker->running.id;
    prn_time time = worker->running.now.time;
    enum handler handler = worker->running.handler;
    snprintf(story->place, sizeof story->place, "the %s handler of %s at time %.15g",
             handler_name(handler), simulation_name(worker->sim, lp).text,
             simulation_units(worker->sim, time));
    story->speculative =
        handler == IN_REVERSE || (handler == IN_EVENT && worker->running.speculative);
    uint64_t passes = worker->meter.counts.committed + worker->meter.counts.rolled_back;
    return random_stream(random_stream(time, passes), (uint64_t)lp << 8 | handler) | 1;
}

/* It takes no lock: only a run that is ending changes the list. */
bool whereabouts_of_caller(struct story *story)
{
    const struct whereabouts_entry *entry = of_this_thread ? of_this_thread->first : NULL;
    while (entry && !(pthread_equal(entry->thread, pthread_self()) && look(entry->worker, story)))
        entry = entry->next;
    return entry;
}

unsigned whereabouts_sample(prn_sim *sim, struct story *story)
{
    struct whereabouts *all = &sim->study->whereabouts;
    unsigned most = 0;
    pthread_mutex_lock(&all->lock);
    for (struct whereabouts_entry *entry = all->first; entry; entry = entry->next) {
        struct story own;
        uint64_t seen = look(entry->worker, &own);
        entry->times_seen = seen == entry->last_seen && seen ? entry->times_seen + 1 : seen != 0;
        entry->last_seen = seen;
        if (entry->times_seen > most) {
            most = entry->times_seen;
            *story = own;
        }
    }
    pthread_mutex_unlock(&all->lock);
    return most;
}
