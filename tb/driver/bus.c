/* Plugs a system into a Verilated prn_axi_top, through prn_use_bus(). The core is the library that
 * AXI_LIBRARY names, or is behind the socket AXI_SOCKET, where processes can share it. With
 * AXI_RESET_AT, it is reset after that many accesses. */
#include "scenarios.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void (*reset)(void);
static int64_t (*transfer)(unsigned port, unsigned offset, bool write, uint32_t word);
static uint64_t accesses, reset_at;
static int connection;

static int64_t ask_server(unsigned port, unsigned offset, bool write, uint32_t word)
{
    uint32_t request[] = {port, offset, write, word};
    int64_t answer = -1;
    if (send(connection, request, sizeof request, 0) < 0 ||
        recv(connection, &answer, sizeof answer, 0) < 0)
        return -1;
    return answer;
}

static uint32_t access_core(prn_system *system, unsigned port, unsigned offset, bool write,
                            uint32_t word)
{
    pthread_mutex_lock(&lock);
    if (++accesses == reset_at)
        reset();
    int64_t answer = transfer(port, offset, write, word);
    pthread_mutex_unlock(&lock);
    if (answer < 0)
        prn_abandon(system, PRN_FAILED, "a bus error");
    return (uint32_t)answer;
}

static uint32_t read_word(void *context, unsigned port, unsigned offset)
{
    return access_core(context, port, offset, false, 0);
}

static void write_word(void *context, unsigned port, unsigned offset, uint32_t word)
{
    access_core(context, port, offset, true, word);
}

static void find_core(const char *library, const char *path)
{
    if (library) {
        void *core = dlopen(library, RTLD_NOW);
        if (!core)
            abort();
        reset = dlsym(core, "axi_reset");
        transfer = dlsym(core, "axi_access");
        const char *count = getenv("AXI_RESET_AT");
        reset_at = count ? strtoull(count, NULL, 0) : 0;
        reset();
        return;
    }
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    (void)snprintf(address.sun_path, sizeof address.sun_path, "%s", path);
    connection = socket(AF_UNIX, SOCK_SEQPACKET, 0);
    if (connection < 0 || connect(connection, (struct sockaddr *)&address, sizeof address))
        abort();
    transfer = ask_server;
}

/* The core is not reset between systems, so each finds what the last one left. */
void plug_into_bus(prn_system *system)
{
    const char *library = getenv("AXI_LIBRARY"), *path = getenv("AXI_SOCKET");
    if (!library && !path)
        return;
    if (!transfer)
        find_core(library, path);
    prn_use_bus(system, &(struct prn_bus){sizeof(struct prn_bus), read_word, write_word, system});
}
