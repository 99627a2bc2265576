/* Preloaded, it makes every terminal a serial adapter that has only 115,200 baud. As with Linux's
 * drivers, asking for more succeeds. */
#include <dlfcn.h>
#include <termios.h>

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int tcsetattr(int descriptor, int when, const struct termios *modes)
{
    __typeof__(tcsetattr) *real = dlsym(RTLD_NEXT, "tcsetattr");
    struct termios slower = *modes;
    cfsetspeed(&slower, B115200);
    return real(descriptor, when, &slower);
}
