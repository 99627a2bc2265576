/* What the processes of one run must have alike: the options, the terms that the program gave to
 * prn_agree(), and the links and masks. */
#ifndef DRIVER_AGREEMENT_H
#define DRIVER_AGREEMENT_H

#include "driver/system.h"

/* This process's, for the caller to free. When memory is out, it fails the system. */
struct terms agreement_terms(prn_system *system);
/* Fails the system, naming the first term that differs from those of node 0's process. */
int agreement_check(prn_system *system, const struct terms *own, const struct terms *first);

#endif
