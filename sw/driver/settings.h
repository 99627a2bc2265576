/* From the options to a system that can run. */
#ifndef DRIVER_SETTINGS_H
#define DRIVER_SETTINGS_H

#include "driver/system.h"

/* Fills the system's settings, and refuses options that its fabric would ignore. */
int settings_read(prn_system *system);
/* Writes back what was left to the fabric, for prn_get(). */
int settings_resolve(prn_system *system);
/* Makes a refusal by one of the option readers the system's own. Returns the system's status. */
int settings_status(prn_system *system);

const struct prn_choice *fabric_choice(size_t index);
void fabric_refuse_ignored_options(prn_system *system);
/* Opens the system's transport and reducer, from a module if it must, and chooses its agent. */
int fabric_open(prn_system *system);
/* Under `--ack auto`, changes to counting if the reducer can count. Between runs. */
int fabric_prefer_counting(prn_system *system);
void fabric_close(prn_system *system);

#endif
