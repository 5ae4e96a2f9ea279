#include "experiments/report/winners.h"

#include "experiments/report/noise.h"
#include "experiments/report/words.h"

#include <math.h>

// Two engines on the instances that both entered. Positive differences favour the first.
typedef struct {
    size_t shared, both_solved, at_startup;
    int64_t lead; // in instances solved, near misses aside
    double first_seconds, second_seconds, startup_seconds;
    double gain; // in seconds, over the instances where the gap is real
} Duel;

static void add_instance(Duel *duel, const ResultRow *first, const ResultRow *second) {
    const bool first_solved = first->outcome == OUTCOME_SOLVED;
    const bool second_solved = second->outcome == OUTCOME_SOLVED;
    duel->shared++;
    if (first_solved && second_solved) {
        const Gap gap = time_gap(first, second, NOISE_SHARE);
        duel->both_solved++;
        duel->at_startup += gap == GAP_STARTUP;
        duel->first_seconds += first->seconds;
        duel->second_seconds += second->seconds;
        duel->startup_seconds += fmax(fmin(first->startup, second->startup), 0);
        duel->gain += gap == GAP_REAL ? second->seconds - first->seconds : 0;
    } else if (first_solved || second_solved) {
        const ResultRow *solved = first_solved ? first : second;
        if (!is_near_miss(solved, first_solved ? second : first, NOISE_SHARE)) {
            duel->lead += first_solved ? 1 : -1;
        } else {
            duel->first_seconds += solved->seconds;
            duel->second_seconds += solved->seconds;
        }
    }
}

static Duel fight(const ResultFamily *family, const Tally *first, const Tally *second) {
    Duel duel = {0};
    for (size_t i = 0; i < family->instance_count; i++) {
        const ResultRow *a = results_entry(&family->instances[i], first->engine);
        const ResultRow *b = results_entry(&family->instances[i], second->engine);
        if (a && b)
            add_instance(&duel, a, b);
    }
    return duel;
}

// 1 if the first wins, -1 if the second does, 0 for a tie.
static int outcome_of(const Duel *duel) {
    if (duel->lead != 0)
        return duel->lead > 0 ? 1 : -1;
    const double noise =
        fmax(NOISE_SHARE * fmin(duel->first_seconds, duel->second_seconds), duel->startup_seconds);
    const double total = duel->second_seconds - duel->first_seconds;
    return (fmin(duel->gain, total) > noise) - (fmax(duel->gain, total) < -noise);
}

// Of a duel that the first won.
static const char *margin_text(Pool *pool, const Duel *duel, const char *loser) {
    if (duel->lead > 0)
        return text_format(pool, "solves %zu more than %s", (size_t)duel->lead, loser);
    return text_format(pool, "%s× as fast as %s",
                       figure_text(pool, duel->second_seconds / duel->first_seconds), loser);
}

static bool can_win(const Tally *tally) {
    return tally->solved > 0 && tally->outcomes[OUTCOME_WRONG] == 0;
}

static const Tally *find_leader(const ResultFamily *family, const Ranking *ranking) {
    const Tally *leader = NULL;
    for (const Tally *tally = ranking->tallies; tally < ranking->tallies + ranking->count;
         tally++) {
        if (!can_win(tally) || (leader && tally->entered < leader->entered))
            continue;
        const Duel duel = leader ? fight(family, tally, leader) : (Duel){.lead = 1};
        if (outcome_of(&duel) > 0)
            leader = tally;
    }
    return leader;
}

// What the other engines add to a leader's standing.
typedef struct {
    VECTOR(const char *) winners, barred;
    const char *lead; // over the best engine that it beats
    bool is_noise_tie;
    Text asides;
} Field;

static void meet(Pool *pool, Field *field, const ResultFamily *family, const Tally *leader,
                 const Tally *other, const char *const *names) {
    const char *name = names[other->engine];
    const Duel duel = fight(family, leader, other);
    const int outcome = outcome_of(&duel);
    const bool is_equal_footing = duel.shared == leader->entered && duel.shared == other->entered;
    if (outcome > 0 && !field->lead) {
        field->lead = margin_text(pool, &duel, name);
        if (!is_equal_footing)
            field->lead = text_format(pool, "%s on the %zu both entered", field->lead, duel.shared);
    } else if (outcome == 0 && is_equal_footing) {
        VECTOR_PUSH(pool, field->winners, name);
        field->is_noise_tie |= 2 * duel.at_startup <= duel.both_solved;
    } else if (outcome <= 0 && other->solved > 0 && duel.shared > 0) {
        const Duel reverse = fight(family, other, leader);
        text_printf(&field->asides, "; on the %zu both entered, %s %s%s", duel.shared, name,
                    outcome == 0 || reverse.lead ? "" : "is ",
                    outcome == 0 ? "ties" : margin_text(pool, &reverse, names[leader->engine]));
    }
}

Standing family_standing(Pool *pool, const Results *results, const ResultFamily *family,
                         const Ranking *ranking) {
    const char *const *names = results->engines.items;
    const Tally *leader = find_leader(family, ranking);
    Field field = {.asides = text_new(pool)};
    if (leader)
        VECTOR_PUSH(pool, field.winners, names[leader->engine]);
    for (const Tally *other = ranking->tallies; other < ranking->tallies + ranking->count;
         other++) {
        if (other->outcomes[OUTCOME_WRONG] > 0)
            VECTOR_PUSH(pool, field.barred, names[other->engine]);
        else if (leader && other != leader)
            meet(pool, &field, family, leader, other, names);
    }
    Text margin = text_new(pool);
    if (!leader)
        text_add(&margin, field.barred.count ? "no winner" : "nothing solved");
    else if (field.winners.count > 1)
        text_add(&margin, field.is_noise_tie ? "tie: within noise" : "tie: start-up dominates");
    else
        text_add(&margin, field.lead ? field.lead : "unopposed");
    text_add(&margin, field.asides.data);
    if (field.barred.count)
        text_printf(&margin, "; %s answered wrongly",
                    listed(pool, field.barred.items, field.barred.count));
    return (Standing){leader, field.winners.count,
                      leader ? listed(pool, field.winners.items, field.winners.count) : NO_FIGURE,
                      margin.data};
}
