#ifndef FIRMWARE_CPU_H
#define FIRMWARE_CPU_H

/* An AP's processor, which decides the images that it is sent unless --firmware names others. */
enum ap_cpu { AP_SIMULATED_68020, AP_PICORV32, AP_OTHER_CPU };

#endif
