/* Every pivot of every method passes through take_step(). */
#include "exact/course.h"

#include "exact/display.h"
#include "support/limit.h"
#include "support/output.h"
#include "support/plural.h"

static _Noreturn void stop(Course *course, Stop why) {
    course->stop = why;
    context_abort(course->ctx, EXIT_NONE_FOUND, "");
}

void keep_to_limits(void *user) {
    Course *course = user;
    if (*course->is_interrupted) stop(course, INTERRUPTED);
    if (seconds_now() >= course->deadline) stop(course, OUT_OF_TIME);
    if (rationals_fill_memory(course->ctx))
        fail_at_limit(
            course->ctx, course->place, LIMIT_FRACTIONS,
            "this model is too large for --exact: after %s its fractions%s take too many bytes",
            counted(course->ctx, course->iterations, "pivot"),
            course->records ? " and their trace" : "");
}

bool fits_on_paper(const Dictionary *d) {
    return d->rows.count <= PAPER_ROWS + 2 && d->nonbasic.count <= PAPER_COLUMNS + 1;
}

static void record(Course *course, const Dictionary *d, const char *entering, const char *leaving) {
    if (course->is_aside) return;
    if (course->locate) course->locate(course->user, d, course->x);
    if (!course->records || (course->trace.count && !entering)) return;
    const ExactIterate iterate = {new_rationals(course->ctx, course->variables), entering, leaving,
                                  course->phase};
    for (int j = 0; j < course->variables; j++) mpq_set(iterate.x + j, course->x + j);
    PUSH(course->ctx, course->trace, iterate);
}

void follow(Course *course, const Dictionary *d, Locate *locate, const void *user) {
    course->locate = locate;
    course->user = user;
    record(course, d, NULL, NULL);
}

static bool prints(const Course *course) { return course->prints && !course->is_aside; }

static bool show(Course *course, const Dictionary *d, int row, int column) {
    if (!course->prints_all && !fits_on_paper(d)) return false;
    write_dictionary(&course->out, d, course->iterations, row, column);
    return true;
}

static void announce(Course *course, const Dictionary *d, int row, int column, Fraction target) {
    const bool is_shown = show(course, d, row, column);
    Text *out = &course->out;
    if (!is_shown) text_printf(out, "%6d  ", course->iterations + 1);
    if (row == NO_ROW)
        text_printf(out, "%s moves to its other bound, %s.\n", nonbasic_in(d, column)->name,
                    rational_string(course->ctx, target));
    else
        text_printf(out, "%s enters, %s leaves.\n", nonbasic_in(d, column)->name,
                    basic_in(d, row)->name);
    if (is_shown) text_add(out, "\n");
    if (!course->keeps_text) flush_text(out);
}

void take_step(Course *course, Dictionary *d, int row, int column, Fraction target) {
    if (!course->is_aside && course->iterations >= course->most_iterations)
        stop(course, OUT_OF_ITERATIONS);
    keep_to_limits(course);
    if (prints(course)) announce(course, d, row, column, target);
    const char *entering = nonbasic_in(d, column)->name,
               *leaving = row == NO_ROW ? entering : basic_in(d, row)->name;
    move_to(d, row, column, target);
    if (row != NO_ROW) pivot(d, row, column, keep_to_limits, course);
    course->iterations += !course->is_aside;
    record(course, d, entering, leaving);
}

static void end_remark(Course *course) {
    text_add(&course->out, "\n\n");
    if (!course->keeps_text) flush_text(&course->out);
}

void remark(Course *course, const char *pattern, ...) {
    if (!prints(course)) return;
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&course->out, pattern, arguments);
    va_end(arguments);
    end_remark(course);
}

void conclude(Course *course, const Dictionary *d, const char *pattern, ...) {
    if (!prints(course)) return;
    show(course, d, NO_ROW, -1);
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&course->out, pattern, arguments);
    va_end(arguments);
    end_remark(course);
}

bool is_revisited(Context *ctx, Visited *visited, uint64_t hash) {
    EACH_MATCH (match, &visited->index, hash)
        if (visited->hashes.items[match.id] == hash) return true;
    hash_add(ctx, &visited->index, hash, visited->hashes.count);
    PUSH(ctx, visited->hashes, hash);
    return false;
}

void forget_visits(Context *ctx, Visited *visited) {
    visited->hashes.count = 0;
    hash_clear(ctx, &visited->index);
}
