#include "engine/figures.h"
#include "engine/study/study.h"
#include "support/csv.h"
#include "support/parse.h"

#include <errno.h>
#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_POINTS = 512 };

static int fail_to_write(const struct series *series, struct error *error)
{
    return error_set(error, PRN_FAILED, "cannot write %s: %s", series->path, strerror(errno));
}

static char *make_header(const struct statistics *statistics)
{
    static const char *const COLUMNS[] = {"count", "mean", "min", "max"};
    char *header = NULL;
    size_t size;
    FILE *out = open_memstream(&header, &size);
    if (!out)
        return NULL;
    (void)fputs("time", out);
    for (size_t i = 0; i < statistics->declared.count * COUNT_OF(COLUMNS); i++) {
        char *title;
        if (asprintf(&title, "%s.%s", statistics->declared.items[i / COUNT_OF(COLUMNS)].name,
                     COLUMNS[i % COUNT_OF(COLUMNS)]) < 0)
            break;
        (void)fputc(',', out);
        csv_print_field(out, title, true);
        free(title);
    }
    (void)fputc('\n', out);
    (void)fclose(out);
    return header;
}

/* The length of the file's header and whole rows up to `time`; 0 if it is some other file. */
static off_t length_to_keep(const char *path, const char *header, double time)
{
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
    if (!file)
        return 0;
    while (*header && fgetc(file) == (unsigned char)*header)
        header++;
    off_t length = *header ? 0 : ftello(file);
    char *line = NULL;
    size_t size;
    for (ssize_t read; length && (read = getline(&line, &size, file)) > 0; length += read) {
        bool whole = line[read - 1] == '\n';
        double end;
        line[strcspn(line, ",")] = '\0';
        if (!whole || !parse_real(line, &end) || end > time)
            break;
    }
    free(line);
    (void)fclose(file);
    return length;
}

int series_begin(prn_sim *sim, prn_time start, struct error *error)
{
    struct series *series = &sim->study->series;
    series->written = start;
    series->rows_a_point = 1;
    if (!series->path)
        return PRN_OK;
    char *header = make_header(&sim->study->statistics);
    if (!header)
        return error_set(error, PRN_FAILED, OUT_OF_MEMORY);
    off_t kept = start ? length_to_keep(series->path, header, simulation_units(sim, start)) : 0;
    series->file = fopen(series->path, kept ? "ae" : "we");
    if (!series->file ||
        (kept ? ftruncate(fileno(series->file), kept) : fputs(header, series->file)) < 0 ||
        fflush(series->file) != 0)
        fail_to_write(series, error);
    free(header);
    return error->status;
}

static void print_row(const prn_sim *sim, prn_time end)
{
    const struct statistics *statistics = &sim->study->statistics;
    FILE *out = sim->study->series.file;
    csv_print_number(out, simulation_units(sim, end));
    for (size_t i = 0; i < statistics->declared.count; i++) {
        const struct accumulator *row = &statistics->declared.items[i].row;
        (void)fprintf(out, ",%" PRIu64 ",", row->count);
        csv_print_number(out, accumulator_mean(row));
        (void)fputc(',', out);
        csv_print_number(out, row->has_extremes ? row->least : NAN);
        (void)fputc(',', out);
        csv_print_number(out, row->has_extremes ? row->most : NAN);
    }
    (void)fputc('\n', out);
}

static void halve_points(struct series *series, size_t width)
{
    struct weighted_mean *points = series->points.items;
    series->ends.count /= 2;
    series->rows_a_point *= 2;
    for (size_t point = 0; point < series->ends.count; point++) {
        series->ends.items[point] = series->ends.items[2 * point + 1];
        for (size_t i = 0; i < width; i++)
            points[point * width + i] =
                mean_of_both(points[2 * point * width + i], points[(2 * point + 1) * width + i]);
    }
}

static bool add_point(struct series *series, size_t width)
{
    if (series->ends.count == MOST_POINTS)
        halve_points(series, width);
    if (!ARRAY_RESERVE(&series->points, (series->ends.count + 1) * width))
        return false;
    memset(series->points.items + series->ends.count * width, 0,
           width * sizeof *series->points.items);
    return ARRAY_PUSH(&series->ends, 0);
}

int series_add_row(prn_sim *sim, prn_time end, struct error *error)
{
    struct series *series = &sim->study->series;
    struct statistics *statistics = &sim->study->statistics;
    size_t width = statistics->declared.count;
    if (series->file)
        print_row(sim, end);
    if (series->file && (fflush(series->file) != 0 || ferror(series->file)))
        return fail_to_write(series, error);
    if (series->rows++ % series->rows_a_point == 0 && !add_point(series, width))
        return error_set(error, PRN_FAILED, OUT_OF_MEMORY);

    series->written = series->ends.items[series->ends.count - 1] = end;
    struct weighted_mean *point = series->points.items + (series->ends.count - 1) * width;
    for (size_t i = 0; i < width; i++) {
        struct accumulator *row = &statistics->declared.items[i].row;
        point[i] = mean_of_both(point[i],
                                (struct weighted_mean){accumulator_mean(row), (double)row->weight});
        accumulator_clear(row);
    }
    return PRN_OK;
}

void series_describe(const prn_sim *sim, json_t *json)
{
    const struct series *series = &sim->study->series;
    const struct statistics *statistics = &sim->study->statistics;
    if (!series->ends.count)
        return;
    json_t *times = json_array();
    json_t *all = json_object();
    for (size_t point = 0; point < series->ends.count; point++)
        json_array_append_new(times,
                              figures_number(simulation_units(sim, series->ends.items[point])));
    for (size_t i = 0; i < statistics->declared.count; i++) {
        json_t *means = json_array();
        for (size_t point = 0; point < series->ends.count; point++) {
            struct weighted_mean at = series->points.items[point * statistics->declared.count + i];
            json_array_append_new(means, figures_number(at.weight ? at.mean : NAN));
        }
        json_object_set_new(all, statistics->declared.items[i].name, means);
    }
    json_object_set_new(json, "series", json_pack("{soso}", "time", times, "means", all));
}

void series_free(struct series *series)
{
    if (series->file)
        (void)fclose(series->file);
    free(series->ends.items);
    free(series->points.items);
}
