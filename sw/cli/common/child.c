/* A child answers with its struct outcome, followed by the figures as text. */
#include "cli/common/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CHUNK = 1 << 16 };

static _Noreturn void serve(const struct order *order, int pipe, pid_t parent)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
        _exit(PRN_FAILED);
    if (order->keeps_stdout_clear)
        dup2(STDERR_FILENO, STDOUT_FILENO);
    struct outcome outcome =
        simulate_within(order->model, order->options, order->label, order->limit);
    FILE *answer = fdopen(pipe, "w");
    bool sent = answer && fwrite(&outcome, sizeof outcome, 1, answer) == 1 &&
                (!outcome.figures || json_dumpf(outcome.figures, answer, JSON_COMPACT) == 0);
    fflush(NULL);
    _exit(sent ? PRN_OK : PRN_FAILED);
}

bool child_start(struct child *child, const struct order *order, const struct stops *stops)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    pid_t parent = getpid();
    fflush(NULL);
    *child = (struct child){.process = fork(), .pipe = ends[0]};
    if (child->process == 0) {
        stops_release(stops);
        serve(order, ends[1], parent);
    }
    int cause = errno;
    close(ends[1]);
    if (child->process < 0)
        close(ends[0]);
    errno = cause;
    return child->process > 0;
}

bool child_read(struct child *child)
{
    if (!ARRAY_RESERVE(&child->answer, child->answer.count + CHUNK)) {
        kill(child->process, SIGKILL);
        return true;
    }
    ssize_t count = read(child->pipe, child->answer.items + child->answer.count, CHUNK);
    child->answer.count += count > 0 ? (size_t)count : 0;
    return count == 0 || (count < 0 && errno != EINTR);
}

static struct outcome explain_silence(int status)
{
    struct outcome outcome = {.is_root = true};
    int number = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (number == SIGINT || number == SIGTERM || number == SIGHUP)
        outcome.ending.cause = BY_SIGNAL;
    if (number)
        error_set(&outcome.error, PRN_FAILED, "the run was ended by a signal: %s",
                  strsignal(number));
    else
        error_set(&outcome.error, PRN_FAILED, "the run's process exited early, with status %d",
                  WEXITSTATUS(status));
    return outcome;
}

struct outcome child_end(struct child *child)
{
    int status = 0;
    while (waitpid(child->process, &status, 0) < 0 && errno == EINTR)
        continue;
    close(child->pipe);
    struct outcome outcome;
    bool is_whole = child->answer.count >= sizeof outcome;
    if (is_whole) {
        memcpy(&outcome, child->answer.items, sizeof outcome);
        outcome.figures = json_loadb(child->answer.items + sizeof outcome,
                                     child->answer.count - sizeof outcome, 0, NULL);
        is_whole = outcome.figures || outcome.error.status || !outcome.is_root;
    }
    free(child->answer.items);
    return is_whole ? outcome : explain_silence(status);
}

struct outcome simulate_apart(const struct order *order)
{
    struct stops stops;
    struct child child;
    stops_catch(&stops);
    if (!child_start(&child, order, &stops)) {
        stops_release(&stops);
        return simulate_within(order->model, order->options, order->label, order->limit);
    }
    bool was_stopped = false;
    for (bool ended = false; !ended;) {
        struct pollfd sources[] = {{child.pipe, POLLIN}, {stops.descriptor, POLLIN}};
        poll(sources, COUNT_OF(sources), -1);
        for (int number; (number = stops_take(&stops)); was_stopped = true)
            kill(child.process, number);
        ended = sources[0].revents && child_read(&child);
    }
    struct outcome outcome = child_end(&child);
    while (stops_take(&stops))
        was_stopped = true;
    if (was_stopped)
        outcome.ending.cause = BY_SIGNAL;
    stops_release(&stops);
    return outcome;
}
