#include "fabrics/serial/line.h"

#include "fabrics/patience.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/serial.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

enum { NS_PER_SECOND = 1000 * 1000 * 1000 };

/* An FTDI chip otherwise holds a short reply back for 16 ms. Other devices may not know of this. */
static void ask_for_low_latency(int descriptor)
{
    struct serial_struct serial;
    if (ioctl(descriptor, TIOCGSERIAL, &serial) == 0) {
        serial.flags |= ASYNC_LOW_LATENCY;
        (void)ioctl(descriptor, TIOCSSERIAL, &serial);
    }
}

/* tcsetattr() succeeds if any part of it does. An adapter that lacks a speed takes another. */
static int set_modes(const struct line *line, struct termios modes)
{
    cfmakeraw(&modes);
    modes.c_iflag &= ~(tcflag_t)IXOFF;
    modes.c_cflag = (modes.c_cflag & ~(tcflag_t)(CSTOPB | CRTSCTS)) | CLOCAL | CREAD;
    if (cfsetspeed(&modes, B3000000) || tcsetattr(line->descriptor, TCSANOW, &modes) ||
        tcgetattr(line->descriptor, &modes) || tcflush(line->descriptor, TCIFLUSH))
        return error_set(line->error, PRN_FAILED, "cannot set %s to 3 Mbaud: %s", line->path,
                         strerror(errno));
    if (cfgetospeed(&modes) != B3000000 || cfgetispeed(&modes) != B3000000)
        return error_set(line->error, PRN_FAILED,
                         "cannot set %s to 3 Mbaud: its serial adapter chose another speed. The "
                         "board needs one that has 3000000 baud, such as an FT231X or FT2232H",
                         line->path);
    return PRN_OK;
}

int line_open(struct line *line, const char *path, struct error *error)
{
    int descriptor = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    *line = (struct line){descriptor, path, error};
    if (descriptor < 0)
        return error_set(error, PRN_INVALID, "cannot open the device %s: %s", path,
                         strerror(errno));
    struct termios modes;
    if (tcgetattr(descriptor, &modes))
        return error_set(error, PRN_INVALID, "%s is not a serial device", path);
    if (flock(descriptor, LOCK_EX | LOCK_NB))
        return error_set(error, PRN_FAILED, "%s is in use by another program", path);
    ask_for_low_latency(descriptor);
    return set_modes(line, modes);
}

void line_close(struct line *line)
{
    if (line->descriptor >= 0)
        close(line->descriptor);
    line->descriptor = -1;
}

/* Returns false if the deadline had passed. Otherwise the caller tries its transfer again. */
static bool await(const struct line *line, short event, uint64_t deadline)
{
    uint64_t now = monotonic_nanoseconds();
    if (now >= deadline)
        return false;
    uint64_t left = deadline - now;
    struct timespec timeout = {(time_t)(left / NS_PER_SECOND), (long)(left % NS_PER_SECOND)};
    struct pollfd watched = {.fd = line->descriptor, .events = event};
    (void)ppoll(&watched, 1, &timeout, NULL);
    return true;
}

/* The bytes that a read or a write moved. One that moved none has found the device gone. */
static size_t moved(struct line *line, ssize_t result)
{
    if (result > 0)
        return (size_t)result;
    if (result == 0 || (errno != EAGAIN && errno != EINTR))
        error_set(line->error, PRN_FAILED, "lost the board on %s: %s", line->path,
                  result ? strerror(errno) : "the device has gone");
    return 0;
}

int line_send(struct line *line, const uint8_t *bytes, size_t size, uint64_t deadline)
{
    size_t sent = 0;
    do
        sent += moved(line, write(line->descriptor, bytes + sent, size - sent));
    while (sent < size && !line->error->status && await(line, POLLOUT, deadline));
    return line->error->status;
}

size_t line_receive(struct line *line, uint8_t *bytes, size_t room, uint64_t deadline)
{
    size_t size = 0;
    while (!size && !line->error->status && await(line, POLLIN, deadline))
        size = moved(line, read(line->descriptor, bytes, room));
    return size;
}
