/* scenarios NAME[,NAME...] [OPTIONS]: runs each on a system of its own, one after another. A
 * name that starts with + runs on threads of this program, which attach themselves. */
#include "scenarios.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct scenario *find(const char *name)
{
    const struct scenario *tables[] = {vector_scenarios, message_scenarios, failure_scenarios,
                                       own_scenarios};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
        for (const struct scenario *scenario = tables[i]; scenario->name; scenario++)
            if (strcmp(scenario->name, name) == 0)
                return scenario;
    return NULL;
}

struct attachment {
    pthread_t thread;
    prn_system *system;
    unsigned id;
    const struct scenario *scenario;
    int status;
};

static void *attach(void *argument)
{
    struct attachment *attachment = argument;
    prn_node *node = prn_attach(attachment->system, attachment->id);
    if (node && attachment->scenario->host(node, NULL))
        prn_fail(node, "node %u failed", attachment->id);
    attachment->status = prn_detach(node);
    return NULL;
}

static int run_attached(prn_system *system, const struct scenario *scenario)
{
    static struct attachment attachments[PRN_MAX_NODES];
    for (unsigned id = 0; id < prn_nodes(system); id++) {
        attachments[id] = (struct attachment){.system = system, .id = id, .scenario = scenario};
        if (pthread_create(&attachments[id].thread, NULL, attach, &attachments[id]))
            abort();
    }
    int status = PRN_OK;
    for (unsigned id = 0; id < prn_nodes(system); id++) {
        pthread_join(attachments[id].thread, NULL);
        status = status > attachments[id].status ? status : attachments[id].status;
    }
    return status;
}

static int play(const char *name, int argc, char **argv)
{
    const struct scenario *scenario = find(name + (*name == '+'));
    if (!scenario) {
        (void)fprintf(stderr, "no scenario is called %s\n", name);
        return PRN_INVALID;
    }
    prn_system *system = prn_new();
    prn_configure(system, argc, argv);
    plug_into_bus(system);
    int status = prn_open(system);
    if (!status && scenario->prepare)
        status = scenario->prepare(system);
    if (!status)
        status =
            *name == '+' ? run_attached(system, scenario) : prn_run(system, scenario->host, NULL);
    if (prn_is_root(system))
        (void)fprintf(status ? stderr : stdout, "%s: %s\n", name,
                      status ? prn_error(system) : "ok");
    prn_free(system);
    return status;
}

int main(int argc, char **argv)
{
    int status = argc > 1 ? PRN_OK : PRN_INVALID;
    for (char *names = argv[1]; names && !status;)
        status = play(strsep(&names, ","), argc - 1, argv + 1);
    return status;
}
