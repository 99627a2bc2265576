/* Keeps a number of runs going, each in a process of its own. */
#include "cli/sweep/sweep.h"

#include "cli/common/child.h"
#include "cli/common/console.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LOOK_EVERY_MS = 250 };

struct job {
    struct child child;
    size_t run;
};

struct pool {
    struct sweep *sweep;
    struct job *jobs;
    struct pollfd *sources; /* one for each job, and one for the signals */
    size_t running, started;
};

static bool start_job(struct pool *pool)
{
    struct job *job = &pool->jobs[pool->running];
    struct order order = {
        .model = pool->sweep->arguments->context,
        .options = grid_options(&pool->sweep->grid, pool->started),
        .limit = INFINITY,
        .keeps_stdout_clear = true,
    };
    bool started = child_start(&job->child, &order, &pool->sweep->stops);
    json_decref(order.options);
    job->run = pool->started;
    pool->running += started;
    pool->started += started;
    return started;
}

/* Ctrl-C reaches the runs too. One that it has cut short is no row. */
static void end_job(struct pool *pool, struct job *job, bool was_killed)
{
    struct outcome outcome = child_end(&job->child);
    if (outcome.figures || !(was_killed || outcome.ending.cause == BY_SIGNAL))
        sweep_add_row(pool->sweep, job->run, &outcome);
    else if (!was_killed)
        pool->sweep->was_interrupted = true;
    *job = pool->jobs[--pool->running];
}

static void await(struct pool *pool, bool shows_progress)
{
    for (size_t i = 0; i < pool->running; i++)
        pool->sources[i] = (struct pollfd){pool->jobs[i].child.pipe, POLLIN};
    pool->sources[pool->running] = (struct pollfd){pool->sweep->stops.descriptor, POLLIN};
    if (shows_progress)
        fprintf(stderr, "%zu of %zu runs done\r", pool->sweep->ended, pool->sweep->grid.runs);
    poll(pool->sources, pool->running + 1, LOOK_EVERY_MS);
    if (shows_progress)
        fputs("\033[K", stderr);
    for (size_t i = pool->running; i--;)
        if (pool->sources[i].revents && child_read(&pool->jobs[i].child))
            end_job(pool, &pool->jobs[i], false);
    pool->sweep->was_interrupted |= stops_take(&pool->sweep->stops) != 0;
}

static void end_all(struct pool *pool)
{
    while (pool->running) {
        kill(pool->jobs->child.process, SIGKILL);
        while (!child_read(&pool->jobs->child))
            continue;
        end_job(pool, pool->jobs, true);
    }
}

int sweep_run(struct sweep *sweep, size_t jobs, bool (*look)(void *context), void *context)
{
    struct pool pool = {sweep, .jobs = calloc(jobs, sizeof *pool.jobs),
                        .sources = calloc(jobs + 1, sizeof *pool.sources)};
    int status = pool.jobs && pool.sources ? PRN_OK : complain(PRN_FAILED, "out of memory");
    while (status == PRN_OK && sweep->ended < sweep->grid.runs && !sweep->was_interrupted) {
        while (pool.running < jobs && pool.started < sweep->grid.runs && start_job(&pool))
            continue;
        if (!pool.running) {
            status = complain(PRN_FAILED, "cannot start a run: %s", strerror(errno));
            break;
        }
        await(&pool, isatty(STDERR_FILENO));
        status = look(context) ? PRN_OK : PRN_FAILED;
    }
    end_all(&pool);
    free(pool.jobs);
    free(pool.sources);
    return status;
}
