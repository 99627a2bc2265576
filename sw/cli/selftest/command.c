/* prn selftest: checks a board against reductions done in software. */
#include "cli/commands.h"
#include "cli/common/arguments.h"
#include "cli/selftest/checks.h"

static const struct prn_option OPTIONS[] = {
    {"device", "PATH", NULL, "the board's serial port"},
    {"firmware", "FOLDER", NULL, "the images for a board with CPUs (default: those built in)"},
    {"board", "HOST:PORT", NULL, "the address of an Ethernet board, in place of those"},
    {"json", NULL, NULL, "print one JSON object"},
    {0},
};

static int selftest(const struct arguments *arguments)
{
    const char *device = argument(arguments, "device"), *board = argument(arguments, "board");
    const char *firmware = argument(arguments, "firmware");
    bool aloud = !argument(arguments, "json");
    if (board && (device || firmware))
        return wrong_call(arguments->usage, "--board goes with neither --device nor --firmware");
    if (board)
        return selftest_ethernet(board, aloud);
    if (device)
        return selftest_serial(device, firmware, aloud);
    return wrong_call(arguments->usage,
                      "--device must name the board's serial port, or --board its address");
}

int selftest_command(int argc, char **argv)
{
    struct usage usage = {
        .command = "prn selftest",
        .synopsis = "(--device PATH | --board HOST:PORT) [OPTIONS]",
        .about = "Checks an FPGA board, or the virtual one, against reductions done in software.",
        .groups = {{"Options", OPTIONS}},
        .examples = "  prn selftest --device /dev/ttyUSB1\n"
                    "  prn selftest --board 192.168.1.50:7776\n",
    };
    return with_arguments(&usage, argc, argv, selftest, NULL);
}
