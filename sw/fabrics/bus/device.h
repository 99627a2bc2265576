/* The ports of a core in a device that can be mapped, such as /dev/uio0 or a PCI resource file. */
#ifndef FABRICS_BUS_DEVICE_H
#define FABRICS_BUS_DEVICE_H

#include "driver/system.h"

struct device;

/* Opens what `--bus` names, and fills in the two functions that reach its ports. Returns NULL, and
 * fails the system, if it cannot. */
struct device *device_open(prn_system *system, struct prn_bus *bus);
void device_close(struct device *device);

/* Before the first access to that port. The process that maps port 0 also locks the device. */
int device_map(struct device *device, unsigned port);

#endif
