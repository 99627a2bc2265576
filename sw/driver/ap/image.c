#include "driver/ap/image.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* ENTRY_LOAD counts words in 16 bits. */
enum { LARGEST_IMAGE = (UINT16_MAX - SETTINGS_WORDS) * sizeof(uint32_t) };

/* These two return what is wrong, or NULL. */
static const char *read_open_file(int file, struct program_image *found)
{
    struct stat facts;
    if (fstat(file, &facts))
        return strerror(errno);
    if (!S_ISREG(facts.st_mode))
        return "it is not a regular file";
    if (facts.st_size == 0)
        return "it is empty";
    if (facts.st_size > LARGEST_IMAGE)
        return "it is larger than the 255 KiB that a monitor can be sent";

    size_t size = (size_t)facts.st_size;
    size_t words = (size + sizeof(uint32_t) - 1) / sizeof(uint32_t);
    found->allocation = calloc(words, sizeof(uint32_t));
    if (!found->allocation)
        return strerror(ENOMEM);
    ssize_t count = read(file, found->allocation, size);
    if (count != facts.st_size)
        return count < 0 ? strerror(errno) : "it changed while it was read";
    found->image = (struct image){found->allocation, words * sizeof(uint32_t)};
    if (memcmp(found->allocation, "\177ELF", sizeof(uint32_t)) == 0)
        return "it is an ELF file, and not the flat binary that `objcopy -O binary` makes";
    return NULL;
}

static const char *read_file(const char *path, struct program_image *found)
{
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return strerror(errno);
    const char *fault = read_open_file(file, found);
    close(file);
    return fault;
}

int image_find(prn_system *system, enum program program, struct program_image *found)
{
    const struct settings *settings = &system->settings;
    *found = (struct program_image){0};
    if (system->reducer->port)
        return system_status(system);

    const char *folder = options_text(&system->options, "firmware");
    if (!folder) {
        found->image = firmware_image(settings->ap_cpu, program, settings->data_bits > 32);
        if (!found->image.size)
            system_fail(system, PRN_INVALID,
                        "no firmware is built in for these APs: --firmware must name its folder");
        return system_status(system);
    }

    char *path;
    if (asprintf(&path, "%s/%s_%u.bin", folder, firmware_name(program), settings->data_bits) < 0)
        return system_out_of_memory(system);
    const char *fault = read_file(path, found);
    if (fault)
        system_fail(system, PRN_INVALID, "--firmware: cannot load %s: %s", path, fault);
    free(path);
    return system_status(system);
}
