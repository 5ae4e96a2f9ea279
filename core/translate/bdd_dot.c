#include "translate/bdd_dot.h"

#include "util/map.h"

typedef VECTOR(uint32_t) Rank;

typedef struct {
    Text *out;
    Pool *pool;
    const Names *vars;
    Map numbers;
    Rank *ranks; // the nodes of each BDD variable, then the terminals
} Drawing;

static uint32_t draw(Drawing *drawing, BDD node) {
    uint32_t number = 0;
    if (map_get(&drawing->numbers, (uint64_t)node, &number))
        return number;
    guard_poll();
    number = (uint32_t)drawing->numbers.count;
    map_put(&drawing->numbers, (uint64_t)node, number);
    const bool terminal = node == BDD_FALSE || node == BDD_TRUE;
    const int var = terminal ? slot_var(drawing->vars->count, COPY_PLAIN) : bdd_var(node);
    VECTOR_PUSH(drawing->pool, drawing->ranks[var], number);
    if (terminal) {
        text_printf(drawing->out, "  n%u [label=\"%s\", shape=box];\n", number,
                    node == BDD_TRUE ? "⊤" : "⊥");
        return number;
    }
    // Names are letters, digits and underscores, so they need no escapes.
    text_printf(drawing->out, "  n%u [label=\"%s%s\"];\n", number,
                drawing->vars->items[var_slot(var)], var_copy(var) == COPY_PRIMED ? "'" : "");
    const uint32_t high = draw(drawing, bdd_high(node));
    const uint32_t low = draw(drawing, bdd_low(node));
    text_printf(drawing->out, "  n%u -> n%u;\n  n%u -> n%u [style=dashed];\n", number, high, number,
                low);
    return number;
}

void write_bdd_dot(Text *out, const Names *vars, BDD root) {
    Pool *pool = pool_child(out->pool);
    const size_t rank_count = (size_t)slot_var(vars->count, COPY_PLAIN) + 1;
    Drawing drawing = {out, pool, vars, {.pool = pool}, POOL_ARRAY(pool, Rank, rank_count)};
    text_add(out, "digraph bdd {\n  node [shape=ellipse, width=0.5];\n");
    draw(&drawing, root);
    for (size_t var = 0; var < rank_count; var++) {
        const Rank *rank = &drawing.ranks[var];
        if (rank->count < 2)
            continue;
        text_add(out, "  {rank=same;");
        for (size_t i = 0; i < rank->count; i++)
            text_printf(out, " n%u;", rank->items[i]);
        text_add(out, "}\n");
    }
    text_add(out, "}\n");
    pool_free(pool);
}
