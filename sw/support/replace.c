#include "support/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_ATTEMPTS = 100, COPY_BYTES = 1 << 15 };

static bool is_out_of_room(void)
{
    return errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
}

/* Before any writing, the path is at fault unless the disk is. */
static int cannot_write(struct error *error, const char *path)
{
    return error_set(error, is_out_of_room() ? PRN_FAILED : PRN_INVALID, "cannot write %s: %s",
                     path, strerror(errno));
}

/* The length of the folder's part of a path, with its slash. */
static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static char *follow_links(const char *path)
{
    char *current = strdup(path);
    for (int hops = 0; current && hops < MAX_LINKS; hops++) {
        char link[PATH_MAX] = "";
        if (readlink(current, link, sizeof link - 1) < 0)
            return current;
        char *next = NULL;
        if (asprintf(&next, "%.*s%s", *link == '/' ? 0 : folder_length(current), current, link) < 0)
            next = NULL;
        free(current);
        current = next;
    }
    free(current);
    errno = ELOOP;
    return NULL;
}

/* Standard output or error, if that is this file; else -1. A rename would cut the stream off. */
static int standard_stream(const struct stat *file)
{
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        struct stat stream;
        if (fstat(descriptor, &stream) == 0 && stream.st_dev == file->st_dev &&
            stream.st_ino == file->st_ino)
            return descriptor;
    }
    return -1;
}

static bool is_written_in_place(const struct stat *file)
{
    return !S_ISREG(file->st_mode) || standard_stream(file) >= 0;
}

static int open_folder(const char *path, int flags)
{
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s.", folder_length(path), path);
    return open(folder, flags | O_CLOEXEC, 0666);
}

/* Gives the draft a second name, which must be new. */
static int link_draft(int draft, const char *name)
{
    char self[sizeof "/proc/self/fd/2147483647"];
    (void)snprintf(self, sizeof self, "/proc/self/fd/%d", draft);
    return linkat(AT_FDCWD, self, AT_FDCWD, name, AT_SYMLINK_FOLLOW);
}

/* Makes a hidden file beside `target`: a link to the draft, or an empty one if `draft` is negative.
 * Returns 0 or its descriptor, or else -1. mkstemp() would ignore the umask. */
static int create_hidden(const char *target, int draft, char name[static PATH_MAX])
{
    int result = -1;
    errno = EEXIST;
    for (int attempt = 0; attempt < MAX_ATTEMPTS && result < 0 && errno == EEXIST; attempt++) {
        (void)snprintf(name, PATH_MAX, "%.*s.prn-%d-%d", folder_length(target), target,
                       (int)getpid(), attempt);
        result = draft >= 0 ? link_draft(draft, name)
                            : open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    return result;
}

/* Some file systems, such as NFS, have no O_TMPFILE. */
static int create_draft(const char *target)
{
    char name[PATH_MAX];
    int draft = open_folder(target, O_TMPFILE | O_RDWR);
    if (draft < 0 && (draft = create_hidden(target, -1, name)) >= 0)
        unlink(name);
    return draft;
}

static bool is_mounted(const char *path)
{
    struct statx file;
    return statx(AT_FDCWD, path, 0, 0, &file) == 0 && file.stx_attributes & STATX_ATTR_MOUNT_ROOT;
}

/* The folder around a mounted file need not be writable. */
static int create_draft_elsewhere(void)
{
    char beside[PATH_MAX];
    const char *folder = getenv("TMPDIR");
    (void)snprintf(beside, sizeof beside, "%s/", folder && *folder ? folder : P_tmpdir);
    return create_draft(beside);
}

static int open_destination(struct replacement *file, const char *path)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!exists && (errno != ENOENT || !*path))
        return -1;

    int stream = exists ? standard_stream(&old) : -1;
    bool in_place = exists && is_written_in_place(&old);
    file->target = in_place ? strdup(path) : follow_links(path);
    if (!file->target)
        return -1;
    if (in_place)
        return stream >= 0 ? fcntl(stream, F_DUPFD_CLOEXEC, 0) : open(path, O_WRONLY | O_CLOEXEC);
    if (exists && access(path, W_OK) != 0)
        return -1;

    file->is_draft = true;
    int descriptor = create_draft(file->target);
    if (descriptor < 0 && exists && is_mounted(path))
        descriptor = create_draft_elsewhere();
    if (descriptor >= 0 && exists)
        (void)fchmod(descriptor, old.st_mode & 0777);
    return descriptor;
}

int replace_begin(struct replacement *file, const char *path, struct error *error)
{
    *file = (struct replacement){0};
    int descriptor = open_destination(file, path);
    if (descriptor >= 0)
        file->stream = fdopen(descriptor, "w");
    if (file->stream)
        return PRN_OK;

    int status = cannot_write(error, path);
    if (descriptor >= 0)
        close(descriptor);
    replace_abandon(file);
    return status;
}

void replace_abandon(struct replacement *file)
{
    if (file->stream)
        (void)fclose(file->stream);
    free(file->target);
    *file = (struct replacement){0};
}

/* Takes the room first, so that a full disk leaves `to` as it was. Closes `to`. */
static bool copy_draft(int draft, int to)
{
    off_t size = lseek(draft, 0, SEEK_END), done = 0;
    bool copied =
        to >= 0 && (fallocate(to, FALLOC_FL_KEEP_SIZE, 0, size) == 0 || !is_out_of_room());
    while (copied && done < size) {
        char bytes[COPY_BYTES];
        ssize_t count = pread(draft, bytes, sizeof bytes, done);
        count = count > 0 ? write(to, bytes, (size_t)count) : -1;
        copied = count > 0;
        done += count;
    }
    copied = copied && ftruncate(to, size) == 0 && fsync(to) == 0;
    int cause = errno;
    close(to);
    errno = cause;
    return copied;
}

static bool rename_over(int draft, const char *target)
{
    char name[PATH_MAX];
    struct stat facts;
    bool whole = create_hidden(target, draft, name) == 0;
    if (!whole) {
        int copy = create_hidden(target, -1, name);
        if (copy < 0)
            return false;
        if (fstat(draft, &facts) == 0)
            (void)fchmod(copy, facts.st_mode & 0777);
        whole = copy_draft(draft, copy);
    }
    if (whole && rename(name, target) == 0)
        return true;
    int cause = errno;
    unlink(name);
    errno = cause;
    return false;
}

static bool put_in_place(int draft, const char *target)
{
    bool mounted = is_mounted(target);
    if (!mounted && (link_draft(draft, target) == 0 || rename_over(draft, target))) {
        /* The new name is in the folder's own data. Not every folder can be read, or synced. */
        int folder = open_folder(target, O_RDONLY);
        (void)fsync(folder);
        close(folder);
        return true;
    }
    /* EBUSY is a mount that the kernel did not tell of, and EPERM another user's file in /tmp. */
    return (mounted || errno == EBUSY || errno == EPERM) &&
           copy_draft(draft, open(target, O_WRONLY | O_CLOEXEC));
}

/* A signal waits, since for a moment the draft has a hidden name or the file is partly new. */
static bool publish(int draft, const char *target)
{
    if (fsync(draft) != 0 && errno != EINVAL)
        return false;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    bool done = put_in_place(draft, target);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return done;
}

int replace_commit(struct replacement *file, struct error *error)
{
    bool written = fflush(file->stream) == 0 && !ferror(file->stream) &&
                   (!file->is_draft || publish(fileno(file->stream), file->target));
    int status = written ? PRN_OK
                         : error_set(error, PRN_FAILED, "cannot write %s: %s", file->target,
                                     strerror(errno));
    replace_abandon(file);
    return status;
}

/* An empty file can be made on a full disk, so a draft is tried with a byte. */
static int try_room(const struct replacement *file, double bytes, struct error *error)
{
    int descriptor = fileno(file->stream);
    struct statvfs disk;
    if (write(descriptor, "", file->is_draft ? 1 : 0) < 0 && is_out_of_room())
        return cannot_write(error, file->target);
    if (!file->is_draft || fstatvfs(descriptor, &disk) != 0 || disk.f_blocks == 0)
        return PRN_OK;
    double room = (double)disk.f_bfree * (double)disk.f_frsize;
    if (bytes > room)
        return error_set(error, PRN_FAILED,
                         "cannot write %s: no space for its %.1f MiB; the disk has %.1f MiB left",
                         file->target, bytes / 0x1p20, room / 0x1p20);
    return PRN_OK;
}

int replace_check_room(const char *path, double bytes, struct error *error)
{
    /* To open a named pipe and close it again would end its reader's input. */
    struct stat old;
    if (stat(path, &old) == 0 && S_ISFIFO(old.st_mode) && standard_stream(&old) < 0)
        return access(path, W_OK) == 0 ? PRN_OK : cannot_write(error, path);

    struct replacement file;
    int status = replace_begin(&file, path, error);
    if (file.stream)
        status = try_room(&file, bytes, error);
    replace_abandon(&file);
    return status;
}

int replace_check(const char *path, struct error *error)
{
    return replace_check_room(path, 0, error);
}

/* The file's path with no link, dot or relative part in it. NULL if its folder does not exist. */
static char *absolute_path(const char *path)
{
    char *target = follow_links(path), *folder = NULL, *whole = NULL;
    char real[PATH_MAX];
    if (target && asprintf(&folder, "%.*s.", folder_length(target), target) >= 0) {
        if (realpath(folder, real) &&
            asprintf(&whole, "%s/%s", real, target + folder_length(target)) < 0)
            whole = NULL;
        free(folder);
    }
    free(target);
    return whole;
}

bool replace_collides(const char *path, const char *other)
{
    struct stat old;
    if (stat(path, &old) == 0 && is_written_in_place(&old))
        return false;
    char *ours = absolute_path(path), *theirs = absolute_path(other);
    bool same = ours && theirs && strcmp(ours, theirs) == 0;
    free(ours);
    free(theirs);
    return same;
}
