/* The first bytes of a program's image, which the monitor calls. The build names START and PASS. */
#include "firmware/port.h"
#include "firmware/programs.h"

#ifndef PASS
#define START gvt_start
#define PASS tpa_pass
#endif

_Static_assert(AP_PROGRAM_SIZE + sizeof(struct ap) + AP_STACK_SIZE <= AP_RAM_SIZE,
               "the tables do not fit in AP_RAM_SIZE: lower NODES or CAPACITY");

void entry(struct ap *ap);

/* The host never asks for more than the link's limits, so the largest tables need no test. */
static bool tables_suffice(const struct ap *ap)
{
    return (AP_NODES == LINK_MOST_NODES || ap->settings.nodes <= AP_NODES) &&
           (AP_CAPACITY == LINK_MOST_CAPACITY || ap->settings.capacity <= AP_CAPACITY);
}

static void refuse(const struct ap *ap)
{
    port_write(ap, PRN_AP_HOST + HOST_SERIAL, HOST_TOO_SMALL);
    port_write(ap, PRN_AP_HOST + HOST_MOST_NODES, AP_NODES);
    port_write(ap, PRN_AP_HOST + HOST_MOST_CAPACITY, AP_CAPACITY);
    port_write(ap, PRN_AP_PUBLISH, 0);
}

/* One function without calls: the 68020 passes arguments through memory. */
__attribute__((section(".first"), flatten)) void entry(struct ap *ap)
{
    if (!tables_suffice(ap)) {
        refuse(ap);
        return;
    }
    ap->running = true;
    START(ap);
    do
        PASS(ap);
    while (ap->running);
}
