/* The program that a host sends to its AP: from the folder that --firmware names, or built in. */
#ifndef DRIVER_AP_IMAGE_H
#define DRIVER_AP_IMAGE_H

#include "driver/system.h"
#include "firmware/firmware.h"

struct program_image {
    struct image image; /* empty for an AP that is folded into its host */
    void *allocation;   /* for the caller to free, even after a failure */
};

/* Returns the system's status. */
int image_find(prn_system *system, enum program program, struct program_image *found);

#endif
