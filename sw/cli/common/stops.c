#include "cli/common/stops.h"

#include <pthread.h>
#include <sys/signalfd.h>
#include <unistd.h>

void stops_catch(struct stops *stops)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGINT);
    sigaddset(&set, SIGTERM);
    struct sigaction hangup; /* which nohup ignores */
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaddset(&set, SIGHUP);
    stops->descriptor = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
    pthread_sigmask(SIG_BLOCK, stops->descriptor >= 0 ? &set : NULL, &stops->mask_before);
}

void stops_release(const struct stops *stops)
{
    if (stops->descriptor >= 0)
        close(stops->descriptor);
    pthread_sigmask(SIG_SETMASK, &stops->mask_before, NULL);
}

int stops_take(const struct stops *stops)
{
    struct signalfd_siginfo signal;
    return read(stops->descriptor, &signal, sizeof signal) == sizeof signal ? (int)signal.ssi_signo
                                                                            : 0;
}
