#include "cli/common/watch.h"

#include "cli/common/console.h"
#include "cli/common/crash.h"
#include "cli/common/stops.h"

#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { REDRAW_MS = 200, GRACE_MS = 5000, STUCK_LOOKS = 5000 / REDRAW_MS, BAR_WIDTH = 24 };
static const double QUIET_SECONDS = 0.5;

struct watch {
    prn_sim *sim; /* or else `system` */
    prn_system *system;
    const char *label;
    double began, limit;
    struct ending ending;
    struct stops stops;
    int finished; /* a descriptor */
    pthread_t thread;
    bool started;
};

static void draw_progress(const struct watch *watch, double elapsed)
{
    char line[256];
    double share = prn_sim_progress(watch->sim);
    if (share > 0) {
        int done = (int)(BAR_WIDTH * (share < 1 ? share : 1));
        snprintf(line, sizeof line, "%s [%.*s%*s] %3.0f%%  %.0f s, about %.0f s to go",
                 watch->label, done, "########################", BAR_WIDTH - done, "", 100 * share,
                 elapsed, elapsed * (1 - share) / share);
    } else {
        snprintf(line, sizeof line, "%s  %.0f s", watch->label, elapsed);
    }
    /* A line that wraps could not be drawn over. */
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    fprintf(stderr, "\r%.*s\033[K", window.ws_col ? window.ws_col - 1 : 79, line);
}

/* Waits for a signal or for the end of the run. Returns the signal, 0 at the end, or else -1. */
static int await(const struct watch *watch, int milliseconds)
{
    struct pollfd sources[] = {{.fd = watch->stops.descriptor, .events = POLLIN},
                               {.fd = watch->finished, .events = POLLIN}};
    if (poll(sources, 2, milliseconds) <= 0)
        return -1;
    int number = stops_take(&watch->stops);
    if (number)
        return number;
    return sources[1].revents ? 0 : -1;
}

/* A handler that never returns cannot be interrupted. After a while the signal takes its course. */
static void interrupt(struct watch *watch, int number)
{
    watch->ending.cause = BY_SIGNAL;
    if (watch->sim)
        prn_sim_interrupt(watch->sim);
    else
        prn_interrupt(watch->system);

    struct pollfd finished = {.fd = watch->finished, .events = POLLIN};
    bool told = false;
    unsigned idle_ms = 0;
    while (idle_ms < GRACE_MS && poll(&finished, 1, REDRAW_MS) == 0) {
        idle_ms += watch->sim && !told ? share_of_grace(watch->sim, REDRAW_MS) : REDRAW_MS;
        told = told || tell_if_stuck(watch->sim, STUCK_LOOKS / 5, "did not return");
    }
    if (idle_ms >= GRACE_MS) {
        signal(number, SIG_DFL);
        pthread_sigmask(SIG_SETMASK, &watch->stops.mask_before, NULL);
        raise(number);
    }
    /* Swallows repeats, such as the second signal that `timeout` sends to the process group. */
    while (await(watch, 0) > 0)
        continue;
}

static void *keep_watch(void *context)
{
    struct watch *watch = context;
    bool shows_progress = watch->label && isatty(STDERR_FILENO) && !is_later_rank(), drawn = false;
    bool told = false;
    int number;
    while ((number = await(watch, watch->sim ? REDRAW_MS : -1)) < 0) {
        told = told || tell_if_stuck(watch->sim, STUCK_LOOKS, "has not returned after 5 s");
        double elapsed = seconds_now() - watch->began;
        if (elapsed > watch->limit && watch->ending.cause == BY_ITSELF) {
            watch->ending =
                (struct ending){BY_TIME_LIMIT, .progress = prn_sim_progress(watch->sim)};
            prn_sim_interrupt(watch->sim);
        }
        if (shows_progress && elapsed > QUIET_SECONDS) {
            draw_progress(watch, elapsed);
            drawn = true;
        }
    }
    if (drawn)
        fputs("\r\033[K", stderr);
    if (number)
        interrupt(watch, number);
    return NULL;
}

/* If the watch cannot be had, the run goes on without it, and signals do what they did before. */
static void begin_watch(struct watch *watch)
{
    stops_catch(&watch->stops);
    watch->finished = eventfd(0, EFD_CLOEXEC);
    watch->started = watch->stops.descriptor >= 0 && watch->finished >= 0 &&
                     pthread_create(&watch->thread, NULL, keep_watch, watch) == 0;
    if (!watch->started)
        stops_release(&watch->stops);
}

static void end_watch(struct watch *watch)
{
    if (watch->started) {
        eventfd_write(watch->finished, 1);
        pthread_join(watch->thread, NULL);
        stops_release(&watch->stops);
    }
    close(watch->finished);
}

int watch_simulation(prn_sim *sim, const char *label, double limit, struct ending *ending)
{
    struct watch watch = {.sim = sim, .label = label, .began = seconds_now(), .limit = limit};
    crashes_watch(sim);
    begin_watch(&watch);
    int status = prn_sim_run(sim);
    end_watch(&watch);
    crashes_unwatch();
    *ending = watch.ending;
    ending->seconds = seconds_now() - watch.began;
    return status;
}

int watch_system(prn_system *system, int (*host)(prn_node *node, void *context), void *context)
{
    struct watch watch = {.system = system, .limit = INFINITY};
    begin_watch(&watch);
    int status = prn_run(system, host, context);
    end_watch(&watch);
    return status;
}
