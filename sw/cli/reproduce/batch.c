#include "cli/reproduce/batch.h"

#include "cli/commands.h"
#include "fabrics/patience.h"
#include "support/array.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 64, MOST_JOBS = 64 };

struct job {
    pid_t process;
    const char *command;
    FILE *output, *messages;
};

static sigset_t awaited_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    return signals;
}

int batch_open(struct batch *batch, const char *label)
{
    *batch = (struct batch){.label = label};
    sigset_t signals = awaited_signals();
    sigprocmask(SIG_BLOCK, &signals, &batch->mask_before);
    signal(SIGCHLD, SIG_DFL); /* were it ignored, no child could be waited for */

    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    snprintf(batch->folder, sizeof batch->folder, "%s/prn-XXXXXX", parent);
    if (mkdtemp(batch->folder))
        return PRN_OK;
    batch->folder[0] = '\0';
    return error_set(&batch->error, PRN_FAILED, "cannot make a temporary folder in %s: %s", parent,
                     strerror(errno));
}

void batch_close(struct batch *batch)
{
    DIR *folder = opendir(batch->folder);
    if (folder) {
        for (const struct dirent *entry; (entry = readdir(folder));)
            unlinkat(dirfd(folder), entry->d_name, 0);
        closedir(folder);
        rmdir(batch->folder);
    }
    /* Swallows repeats, such as the second signal that `timeout` sends to the process group. */
    sigset_t signals = awaited_signals();
    while (batch->error.status && sigtimedwait(&signals, NULL, &(struct timespec){0}) > 0)
        continue;
    sigprocmask(SIG_SETMASK, &batch->mask_before, NULL);
}

static char *path_of(const struct batch *batch, const char *name)
{
    char *path;
    return asprintf(&path, "%s/%s", batch->folder, name) < 0 ? NULL : path;
}

FILE *batch_file(const struct batch *batch, const char *name, const char *mode)
{
    char *path = path_of(batch, name);
    FILE *file = path ? fopen(path, mode) : NULL;
    free(path);
    return file;
}

static _Noreturn void act_as_child(const struct batch *batch, const struct job *job)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (dup2(fileno(job->output), STDOUT_FILENO) < 0 ||
        dup2(fileno(job->messages), STDERR_FILENO) < 0)
        _exit(PRN_FAILED);

    char *words[MOST_WORDS + 2], *rest = strdup(job->command);
    int count = 0;
    for (char *word; count < MOST_WORDS && (word = strsep(&rest, " "));)
        if (*word && !(words[count++] = *word == '@' ? path_of(batch, word + 1) : word))
            _exit(PRN_FAILED);
    words[count++] = "--json";
    words[count] = NULL;
    _exit((strcmp(words[0], "reduce") == 0 ? reduce_command : run_command)(count, words));
}

static void close_job(struct job *job)
{
    if (job->output)
        fclose(job->output);
    if (job->messages)
        fclose(job->messages);
}

static FILE *scratch_file(const struct batch *batch)
{
    char *path = path_of(batch, "scratch");
    FILE *file = path ? fopen(path, "w+") : NULL;
    if (file)
        unlink(path);
    free(path);
    return file;
}

static bool start_job(struct batch *batch, struct job *job, const char *command)
{
    *job = (struct job){-1, command, scratch_file(batch), scratch_file(batch)};
    if (job->output && job->messages && (job->process = fork()) == 0)
        act_as_child(batch, job);
    if (job->process > 0)
        return true;
    error_set(&batch->error, PRN_FAILED, "cannot start a run: %s", strerror(errno));
    close_job(job);
    return false;
}

static void finish_job(struct batch *batch, struct job *job, int ending, json_t *commands)
{
    char cause[ERROR_SIZE] = "";
    json_t *figures = NULL;
    if (ending == 0 && fseek(job->output, 0, SEEK_SET) == 0)
        figures = json_loadf(job->output, 0, NULL);
    if (figures) {
        /* Thousands of runs are kept, and this is most of a large one. */
        json_object_del(figures, "per_node");
        json_object_set_new(commands, job->command, figures);
    } else if (WIFSIGNALED(ending)) {
        error_set(&batch->error, PRN_FAILED, "`prn %s` ended: %s", job->command,
                  strsignal(WTERMSIG(ending)));
    } else {
        if (fseek(job->messages, 0, SEEK_SET) ||
            fscanf(job->messages, "prn: %1000[^\n]", cause) < 1)
            snprintf(cause, sizeof cause, "its figures cannot be read from %.900s", batch->folder);
        error_set(&batch->error, PRN_FAILED, "`prn %s` failed: %s", job->command, cause);
    }
    close_job(job);
}

/* Waits until something has happened. Returns how many of the jobs still run. */
static size_t await_jobs(struct batch *batch, struct job *jobs, size_t running, json_t *commands)
{
    sigset_t signals = awaited_signals();
    int number = sigwaitinfo(&signals, NULL);
    if (number == SIGINT || number == SIGTERM)
        error_set(&batch->error, PRN_FAILED, "interrupted");
    for (size_t i = running; i--;) {
        int ending;
        if (waitpid(jobs[i].process, &ending, WNOHANG) > 0) {
            finish_job(batch, &jobs[i], ending, commands);
            jobs[i] = jobs[--running];
        }
    }
    for (size_t i = 0; i < running && batch->error.status; i++)
        kill(jobs[i].process, SIGKILL);
    return running;
}

/* Last first: experiments go from small to large, and a long run should not be left to the end. */
int batch_run(struct batch *batch, json_t *commands)
{
    ARRAY(const char *) waiting = {0};
    const char *command;
    json_t *figures;
    json_object_foreach(commands, command, figures)
        if (json_is_null(figures) && !ARRAY_PUSH(&waiting, command))
            error_set(&batch->error, PRN_FAILED, "out of memory");

    fflush(stdout); /* or each child would print it again */
    struct job jobs[MOST_JOBS];
    size_t running = 0, cpus = usable_cpus() < MOST_JOBS ? usable_cpus() : MOST_JOBS,
           total = json_object_size(commands);
    bool shows_progress = isatty(STDERR_FILENO);
    for (;;) {
        while (running < cpus && waiting.count && !batch->error.status)
            running += start_job(batch, &jobs[running], waiting.items[--waiting.count]);
        if (!running)
            break;
        if (shows_progress)
            fprintf(stderr, "\r%s: %zu of %zu runs\033[K", batch->label,
                    total - waiting.count - running, total);
        running = await_jobs(batch, jobs, running, commands);
    }
    if (shows_progress)
        fputs("\r\033[K", stderr);
    free(waiting.items);
    return batch->error.status;
}
