/* Hosts on threads that stay away from the driver. Node 0 waits for each value that node 1 leaves
 * behind as it goes. Then it prints "away", and does nothing more until its input ends. */
#include <poll.h>
#include <prn/prn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum { VALUES = 30, STEP = 3 };

static atomic_uint seen;

static void leave_values(prn_node *node)
{
    for (unsigned value = 1; value <= VALUES; value++) {
        prn_submit(node, &(struct prn_value){value, 0}, PRN_OVERWRITE);
        while (value % STEP == 0 && atomic_load(&seen) < value && !prn_status(node))
            usleep(1000);
    }
}

static void watch_and_leave(prn_node *node)
{
    struct prn_value largest;
    while (atomic_load(&seen) < VALUES && !prn_wait(node, PRN_FOREVER))
        if (prn_read(node, &largest))
            atomic_store(&seen, (unsigned)largest.data);

    puts("away");
    (void)fflush(stdout);
    while (!prn_status(node) && !poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, 10))
        continue;
}

static int host(prn_node *node, void *context)
{
    (void)context;
    if (prn_start(node, PRN_VECTORS, &(struct prn_component){PRN_MAX, PRN_ALL}, 1))
        return PRN_FAILED;
    (prn_id(node) ? leave_values : watch_and_leave)(node);
    return prn_settle(node);
}

int main(int argc, char **argv)
{
    prn_system *system = prn_new();
    prn_set(system, "nodes", "2");
    prn_configure(system, argc, argv);
    int status = prn_run(system, host, NULL);
    if (status)
        (void)fprintf(stderr, "%s\n", prn_error(system));
    prn_free(system);
    return status;
}
