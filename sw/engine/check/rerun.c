#include "engine/check/rerun.h"

#include "support/array.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LOOK_EVERY_MS = 100 };

static bool send_all(int socket, const void *bytes, size_t size)
{
    for (const char *next = bytes; size;) {
        ssize_t sent = send(socket, next, size, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        next += sent > 0 ? sent : 0;
        size -= sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

static void silence_outputs(int kept)
{
    DIR *open_files = opendir("/proc/self/fd");
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    for (struct dirent *entry; open_files && (entry = readdir(open_files));) {
        int file = (int)strtol(entry->d_name, NULL, 10);
        if (file > STDIN_FILENO && file != kept && (fcntl(file, F_GETFL) & O_ACCMODE) != O_RDONLY)
            dup2(nowhere, file);
    }
    if (open_files)
        closedir(open_files);
}

static pid_t fork_dependent(void)
{
    pid_t parent = getpid();
    pid_t child = fork();
    if (child == 0 && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent))
        _exit(EXIT_FAILURE);
    return child;
}

/* Returns only in a rerun. A zero ends each answer, however the rerun ended. */
static void serve(int socket, void *request, size_t size)
{
    silence_outputs(socket);
    while (recv(socket, request, size, MSG_WAITALL) == (ssize_t)size) {
        pid_t rerun = fork_dependent();
        if (rerun == 0)
            return;
        while (rerun > 0 && waitpid(rerun, NULL, 0) < 0 && errno == EINTR)
            continue;
        send_all(socket, "", 1);
    }
    _exit(EXIT_SUCCESS);
}

enum rerun_role reruns_open(struct reruns *reruns, void *request, size_t size)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return RERUN_FAILED;
    (void)fflush(NULL);
    pid_t origin = fork_dependent();
    close(ends[origin != 0]);
    *reruns = (struct reruns){origin > 0 ? origin : 0, ends[origin == 0]};
    if (origin < 0)
        close(reruns->socket);
    if (origin == 0)
        serve(reruns->socket, request, size);
    return origin < 0 ? RERUN_FAILED : origin ? RERUN_ORIGINAL : RERUN_COPY;
}

void reruns_close(struct reruns *reruns)
{
    if (!reruns->origin)
        return;
    close(reruns->socket);
    kill(reruns->origin, SIGKILL);
    waitpid(reruns->origin, NULL, 0);
    reruns->origin = 0;
}

char *rerun_ask(struct reruns *reruns, const void *request, size_t size,
                bool (*gives_up)(void *context), void *context)
{
    enum { PIECE = 4096 };
    ARRAY(char) answer = {0};
    struct pollfd socket = {reruns->socket, POLLIN};
    bool listens = send_all(socket.fd, request, size);
    while (listens && !gives_up(context) && ARRAY_RESERVE(&answer, answer.count + PIECE)) {
        if (poll(&socket, 1, LOOK_EVERY_MS) <= 0)
            continue;
        ssize_t got = recv(socket.fd, answer.items + answer.count, PIECE, 0);
        listens = got > 0;
        answer.count += listens ? (size_t)got : 0;
        if (listens && !answer.items[answer.count - 1] && answer.count > 1)
            return answer.items;
        listens &= answer.count && answer.items[answer.count - 1];
    }
    free(answer.items);
    return NULL;
}

void rerun_answer(struct reruns *reruns, const char *answer)
{
    (void)fflush(NULL);
    _exit(send_all(reruns->socket, answer, strlen(answer)) ? EXIT_SUCCESS : EXIT_FAILURE);
}
