#include "cli/common/crash.h"

#include "engine/study/study.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static const struct {
    int number;
    const char *deed;
} CRASHES[] = {
    {SIGSEGV, "crashed with SIGSEGV: a bad pointer, or a stack that overflowed"},
    {SIGBUS, "crashed with SIGBUS: a bad pointer"},
    {SIGFPE, "crashed with SIGFPE: an arithmetic error, such as a division by zero"},
    {SIGILL, "crashed with SIGILL: an illegal instruction, or a trap"},
    {SIGTRAP, "crashed with SIGTRAP: a trap"},
    {SIGABRT, "called abort(), as a failed assertion does (SIGABRT)"},
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static unsigned watched_runs;
static struct sigaction before[COUNT_OF(CRASHES)];

/* It is there if the program has C++ in it. */
__attribute__((weak, visibility("default"))) void *__cxa_current_exception_type(void);

static void tell_story(const struct story *story, const char *deed)
{
    const char *advice =
        story->speculative
            ? "The event was speculative, so it may have met a state that the sequential run never "
              "has. If --protocol sequential runs well, let the handler test for that state and "
              "call prn_raise(), which is undone with its event; or use --protocol conservative."
            : "That was not speculative, so --protocol sequential should meet it too. Try that "
              "with --check, or under a debugger.";
    char text[1024];
    int size = snprintf(text, sizeof text, "prn: %s %s.\n%s\n", story->place, deed, advice);
    (void)!write(STDERR_FILENO, text, (size_t)size);
}

bool tell_if_stuck(prn_sim *sim, unsigned looks, const char *deed)
{
    struct story story;
    bool is_stuck = sim && whereabouts_sample(sim, &story) > looks;
    if (is_stuck)
        tell_story(&story, deed);
    return is_stuck;
}

unsigned share_of_grace(const prn_sim *sim, unsigned waited)
{
    const struct checkpoints *checkpoints = &sim->study->checkpoints;
    return checkpoints->is_saving ? 0 : checkpoints->defers_interruption ? waited / 10 : waited;
}

/* A fault comes again when the handler returns, with all that the earlier handler wants to know. */
static void on_crash(int number, siginfo_t *information, void *context)
{
    (void)context;
    size_t i = 0;
    while (CRASHES[i].number != number)
        i++;
    bool threw =
        number == SIGABRT && __cxa_current_exception_type && __cxa_current_exception_type();
    struct story story;
    if (whereabouts_of_caller(&story))
        tell_story(&story, threw ? "threw an exception that nothing caught" : CRASHES[i].deed);
    sigaction(number, &before[i], NULL);
    if (information->si_code <= 0 || number == SIGTRAP)
        raise(number);
}

void crashes_watch(prn_sim *sim)
{
    struct sigaction action = {.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    whereabouts_keep(sim);
    pthread_mutex_lock(&lock);
    for (size_t i = 0; !watched_runs && i < COUNT_OF(CRASHES); i++)
        sigaction(CRASHES[i].number, &action, &before[i]);
    watched_runs++;
    pthread_mutex_unlock(&lock);
}

void crashes_unwatch(void)
{
    pthread_mutex_lock(&lock);
    watched_runs--;
    for (size_t i = 0; !watched_runs && i < COUNT_OF(CRASHES); i++)
        sigaction(CRASHES[i].number, &before[i], NULL);
    pthread_mutex_unlock(&lock);
}
