#include "models/common.h"

#include "support/error.h"

#include <string.h>

unsigned option_among(prn_sim *sim, const char *option, const char *const *names)
{
    const char *value = prn_text(sim, option);
    char list[256] = "";
    size_t length = 0;
    for (unsigned i = 0; names[i] && length < sizeof list; i++) {
        if (strcmp(value, names[i]) == 0)
            return i;
        length += (size_t)snprintf(list + length, sizeof list - length, "%s%s",
                                   i == 0 ? "" : (names[i + 1] ? ", " : " or "), names[i]);
    }
    prn_refuse(sim, "--%s must be %s, not '%s'", option, list, value);
    return 0;
}

int pass_on(prn_sim *sim, const struct text *text)
{
    for (size_t i = 0; i < text->warnings.count; i++)
        prn_warn(sim, "%s", text->warnings.items[i]);
    if (text->error->status == PRN_INVALID)
        return prn_refuse(sim, "%s", text->error->text);
    return text->error->status ? prn_sim_fail(sim, "%s", text->error->text) : prn_sim_status(sim);
}

void declare_vertices(prn_sim *sim, const struct dot_graph *graph, size_t state_size)
{
    prn_declare_lps(sim, graph->vertex_count, state_size);
    for (uint32_t lp = 0; lp < graph->vertex_count; lp++)
        prn_declare_name(sim, lp, graph->vertices[lp].name);
}
