/* Host programs that check the driver's promises from inside. They use only prn.h. */
#ifndef SCENARIOS_H
#define SCENARIOS_H

#include <prn/prn.h>

struct scenario {
    const char *name;
    int (*host)(prn_node *node, void *context);
    int (*prepare)(prn_system *system); /* optional: between prn_open() and prn_run() */
};

/* Each table ends with a null name. */
extern const struct scenario vector_scenarios[], message_scenarios[], failure_scenarios[],
    own_scenarios[];

#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return prn_fail(node, "%s:%d: node %u: %s", __FILE__, __LINE__, prn_id(node),          \
                            #condition);                                                           \
    } while (0)

static inline unsigned nodes_of(const prn_node *node)
{
    return prn_nodes(prn_system_of(node));
}

/* A random number that every node can work out alike, from --seed and two keys. */
uint64_t shared_random(const prn_system *system, uint64_t first, uint64_t second);

/* A sparse random graph, with cycles for most seeds. */
bool has_link(const prn_system *system, unsigned from, unsigned to);
int connect_links(prn_system *system);

/* If the environment names one. */
void plug_into_bus(prn_system *system);

#endif
