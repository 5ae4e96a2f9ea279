#include "experiments/paper/ladder.h"

#include "experiments/paper/survey.h"

#include <math.h>
#include <string.h>

enum { TIMEOUTS_PER_LADDER = 4, MOST_FAILURES = 2 };

// However slow the machine, the smallest instance gets its answer checked.
static const double FIRST_TIMEOUT = 30;
// Below this, a time says nothing about the next one.
static const double TELLING_SECONDS = 0.0005;
static const double WIDEST_STEP = 1.5;

static Rung run_rung(Section *section, const Ladder *ladder, uint32_t n) {
    Pool *pool = pool_child(section->pool);
    const char *text = logic_instance(pool, ladder->logic, n, ladder->agents);
    const Trial trial = {
        text_format(pool, "%s n=%u as=%s", ladder->logic->family, n, access_word(ladder->agents)),
        text, ladder->engine, NULL, ladder->solved.count ? ladder->timeout : FIRST_TIMEOUT};
    Rung rung = {n, (double)strlen(text), measure(section, &trial)};
    if (ladder->explicit_model) {
        const Instance *instance = instance_from_text(pool, text);
        rung.input_size += instance_worlds(instance) * instance->vars.count;
    }
    pool_free(pool);
    return rung;
}

static double work_seconds(const Rung *rung) {
    return rung->run.read_seconds + rung->run.seconds;
}

// Aims to double the time, so that fast and slow growth both give enough points to fit.
static uint32_t next_size(const Ladder *ladder) {
    const Rung *last = &ladder->solved.items[ladder->solved.count - 1];
    double step = WIDEST_STEP;
    if (ladder->solved.count > 1 && work_seconds(last) > TELLING_SECONDS) {
        const Rung *before = last - 1;
        const double degree =
            log(work_seconds(last) / work_seconds(before)) / log((double)last->n / before->n);
        if (degree > 0)
            step = fmin(step, pow(2, 1 / degree));
    }
    uint32_t n = (uint32_t)lround(last->n * step);
    n = n > last->n ? n : last->n + 1;
    if (ladder->failed.count) {
        const uint32_t middle = (last->n + ladder->failed.items[ladder->failed.count - 1].n) / 2;
        n = n < middle ? n : middle;
    }
    return n < ladder->logic->largest ? n : ladder->logic->largest;
}

void ladder_climb(Section *section, Ladder *ladder) {
    const double deadline = monotonic_seconds() + TIMEOUTS_PER_LADDER * ladder->timeout;
    for (uint32_t n = ladder->logic->smallest;;) {
        const Rung rung = run_rung(section, ladder, n);
        const Status status = rung.run.status;
        if (status == STATUS_OK)
            VECTOR_PUSH(section->pool, ladder->solved, rung);
        else
            VECTOR_PUSH(section->pool, ladder->failed, rung);
        if (status == STATUS_WRONG || status == STATUS_ERROR || ladder->solved.count == 0 ||
            ladder->failed.count == MOST_FAILURES || monotonic_seconds() > deadline)
            return;
        n = next_size(ladder);
        if (n == ladder->solved.items[ladder->solved.count - 1].n)
            return;
    }
}
