#include "models/service.h"

#include "models/common.h"
#include "support/random.h"

#include <math.h>
#include <prn/math.h>
#include <stdlib.h>

enum { LONGEST_MEAN = 1000 };

int service_setup(prn_sim *sim, struct service *service, uint32_t lps)
{
    double constant = SERVICE_TICKS * prn_real(sim, "constant", 0, LONGEST_MEAN);
    double node_mean = SERVICE_TICKS * prn_real(sim, "node-mean", 0, LONGEST_MEAN);
    service->mean = SERVICE_TICKS * prn_real(sim, "mean", 0, LONGEST_MEAN);
    service->queueing = option_among(sim, "queueing", (const char *[]){"off", "on", NULL});
    if (constant + service->mean < 1)
        return prn_refuse(sim, "--constant and --mean are both 0, so service could take no time");
    if (!(service->constants = calloc(lps, sizeof *service->constants)))
        return prn_sim_fail(sim, "out of memory for %u LPs", lps);
    uint64_t random = prn_seed(sim);
    for (uint32_t lp = 0; lp < lps; lp++)
        service->constants[lp] =
            (prn_time)llround(constant - node_mean * prn_log1p(-random_unit(&random)));
    return prn_sim_status(sim);
}

uint32_t service_draw(prn_lp *lp, const struct service *service)
{
    return (uint32_t)(prn_exponential(lp, service->mean) + 0.5);
}

prn_time service_delay(const prn_lp *lp, const struct service *service, prn_time *free_at,
                       prn_time now, uint32_t variable)
{
    prn_time wait = service->queueing && *free_at > now ? *free_at - now : 0;
    prn_time delay = wait + service->constants[prn_self(lp)] + variable;
    *free_at = now + delay;
    return delay;
}
