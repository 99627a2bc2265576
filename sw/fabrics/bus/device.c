#include "fabrics/bus/device.h"

#include "support/parse.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* Far beyond any bus, and small enough that no sum of them wraps. */
#define GREATEST_OFFSET (UINT64_C(1) << 52)

struct window {
    void *mapping; /* NULL until it is mapped */
    size_t length;
    volatile uint32_t *words;
};

struct device {
    prn_system *system;
    char *path;
    int file;
    struct stat status;
    uint64_t offset, stride;
    struct window windows[PRN_MAX_NODES];
};

static uint32_t read_word(void *context, unsigned port, unsigned offset)
{
    const struct device *device = context;
    return le32toh(device->windows[port].words[offset / sizeof(uint32_t)]);
}

static void write_word(void *context, unsigned port, unsigned offset, uint32_t word)
{
    const struct device *device = context;
    device->windows[port].words[offset / sizeof(uint32_t)] = htole32(word);
}

static bool is_offset(const char *text, uint64_t *bytes)
{
    return (parse_integer(text, bytes) || parse_size(text, bytes)) && *bytes <= GREATEST_OFFSET &&
           *bytes % sizeof(uint32_t) == 0;
}

/* A path may have an @ of its own, as those of a device tree do. */
static int read_options(struct device *device)
{
    prn_system *system = device->system;
    char *at = strrchr(device->path, '@');
    if (at && access(device->path, F_OK) != 0 && !strchr(at, '/')) {
        *at++ = '\0';
        if (!is_offset(at, &device->offset))
            return system_fail(
                system, PRN_INVALID,
                "--bus needs an offset that is a multiple of 4, such as @0x10000, not '%s'", at);
    }
    const char *stride = prn_get(system, "bus-stride");
    if (!is_offset(stride, &device->stride) || (device->stride && device->stride < PRN_BUS_WINDOW))
        return system_fail(system, PRN_INVALID,
                           "--bus-stride must be 0, or a multiple of 4 from %d up, not '%s'",
                           PRN_BUS_WINDOW, stride);
    return PRN_OK;
}

struct device *device_open(prn_system *system, struct prn_bus *bus)
{
    struct device *device = calloc(1, sizeof *device);
    char *path = strdup(prn_get(system, "bus"));
    if (!device || !path) {
        free(device);
        free(path);
        system_out_of_memory(system);
        return NULL;
    }
    device->system = system;
    device->path = path;
    device->file = -1;
    if (read_options(device) == PRN_OK) {
        device->file = open(path, O_RDWR | O_SYNC | O_CLOEXEC | O_NOCTTY);
        if (device->file >= 0 && fstat(device->file, &device->status) == 0) {
            *bus = (struct prn_bus){sizeof *bus, read_word, write_word, device};
            return device;
        }
        system_fail(system, PRN_FAILED, "cannot open %s: %s", path, strerror(errno));
    }
    device_close(device);
    return NULL;
}

void device_close(struct device *device)
{
    if (!device)
        return;
    for (size_t port = 0; port < COUNT_OF(device->windows); port++)
        if (device->windows[port].mapping)
            munmap(device->windows[port].mapping, device->windows[port].length);
    if (device->file >= 0)
        close(device->file);
    free(device->path);
    free(device);
}

static bool is_uio(const struct stat *status)
{
    char maps[sizeof "/sys/dev/char/4294967295:4294967295/maps/map0"];
    (void)snprintf(maps, sizeof maps, "/sys/dev/char/%u:%u/maps/map0", major(status->st_rdev),
                   minor(status->st_rdev));
    return S_ISCHR(status->st_mode) && access(maps, F_OK) == 0;
}

int device_map(struct device *device, unsigned port)
{
    prn_system *system = device->system;
    uint64_t first = device->offset + port * device->stride, end = first + PRN_BUS_WINDOW;
    if (port == 0 && flock(device->file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return system_fail(system, PRN_FAILED, "%s is in use by another run", device->path);
    if (S_ISREG(device->status.st_mode) && end > (uint64_t)device->status.st_size)
        return system_fail(system, PRN_INVALID,
                           "port %u would end at byte %" PRIu64 " of %s, which has %jd", port, end,
                           device->path, (intmax_t)device->status.st_size);

    /* To UIO, an offset chooses one of the device's maps, and not a place in it. */
    uint64_t start = is_uio(&device->status) ? 0 : first - first % (uint64_t)sysconf(_SC_PAGESIZE);
    char *mapping =
        mmap(NULL, end - start, PROT_READ | PROT_WRITE, MAP_SHARED, device->file, (off_t)start);
    if (mapping == MAP_FAILED)
        return system_fail(system, PRN_FAILED, "cannot map port %u, at byte %" PRIu64 " of %s: %s",
                           port, first, device->path, strerror(errno));
    device->windows[port] =
        (struct window){mapping, end - start, (uint32_t *)(mapping + (first - start))};
    return PRN_OK;
}
