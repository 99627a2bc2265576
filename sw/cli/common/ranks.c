#include "cli/common/ranks.h"

#include "cli/common/console.h"
#include "support/launcher.h"
#include "support/option_names.h"

#include <string.h>

/* With only the options that say where the nodes are. NULL if memory is out. */
static prn_system *bare_system(json_t *options)
{
    prn_system *system = prn_new();
    const char *name;
    json_t *value;
    json_object_foreach(options, name, value) {
        const char *own = option_without_prefix(name);
        if (strcmp(own, "fabric") == 0 || strcmp(own, "communicator") == 0)
            prn_set(system, own, json_string_value(value));
    }
    return system;
}

static bool ask(json_t *options, bool (*question)(const prn_system *system))
{
    prn_system *system = bare_system(options);
    bool answer = system && question(system);
    prn_free(system);
    return answer;
}

bool is_distributed(json_t *options)
{
    return ask(options, prn_is_distributed);
}

bool is_simulated(json_t *options)
{
    return ask(options, prn_is_simulated);
}

bool will_be_root(json_t *options)
{
    if (!is_distributed(options))
        return !is_later_rank();
    prn_system *system = bare_system(options);
    prn_open(system);
    bool is_root = prn_is_root(system);
    prn_free(system);
    return is_root;
}

void warn_of_copies(json_t *run, json_t *options)
{
    struct launcher launcher = launcher_find();
    if (launcher.ranks > 1 && !is_distributed(options))
        json_array_insert_new(
            json_object_get(run, "warnings"), 0,
            json_sprintf("%s started several processes, and each did the whole run by itself: add "
                         "--fabric mpi to share one run between them",
                         launcher.name));
}
