#include "buddy/buddy.h"

#include "buddy/restart.h"

#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

// BuDDy 2.4 exports these from its kernel without installing the header. The arrays are needed
// to work around the faults noted below; making a node directly skips a whole if-then-else.
extern int bdd_makenode(unsigned int level, int low, int high);
extern int *bddrefstack, *bddrefstacktop, *bddvar2level, *bddlevel2var;

enum {
    MOST_VARIABLES = 0x1fffff,
    MOST_NODES = 1 << 30,
    NODE_BYTES = 20,
    CACHE_ENTRY_BYTES = 6 * 24, // there are six caches
    VARIABLE_BYTES = 64,
    FRAME_BYTES = 96,
    STANDARD_FIRST_NODES = 4000,
    STANDARD_CACHE_RATIO = 3,
    AMPLE_CACHE = 1 << 15,
    // A collection also empties the caches, so growing early is the cheaper course.
    FREE_PERCENT_TO_GROW = 70,
    FREE_PERCENT_TO_GO_ON = 5,
    GROWTHS_TO_RESTART = 2,
};

static pthread_mutex_t manager_lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local struct {
    bool open;
    BuddyConfig config;
    size_t charged;
    uint64_t peak_nodes, collections;
    bool caches_lag; // behind the table
    jmp_buf *restart;
    int growths; // during the operation under way
} manager;

// A cache much smaller than an operation's operands makes it exponential, without a new node
// to show for it. So small tables, where it costs little, get an entry for every node.
static size_t cache_ratio(size_t nodes) {
    const size_t most = manager.config.cache_ratio, graded = nodes / AMPLE_CACHE + 1;
    const size_t ratio = manager.config.collect_eagerly || most < graded ? most : graded;
    // BuDDy divides by zero with a cache of fewer than two entries.
    return ratio < nodes / 3 ? ratio : nodes / 3;
}

static size_t table_bytes(size_t nodes) {
    return nodes * NODE_BYTES + nodes / cache_ratio(nodes) * CACHE_ENTRY_BYTES;
}

static void charge(size_t bytes) {
    guard_charge(bytes);
    manager.charged += bytes;
}

static void note_peak(void) {
    if (manager.open && bdd_isrunning() && (uint64_t)bdd_getnodenum() > manager.peak_nodes)
        manager.peak_nodes = (uint64_t)bdd_getnodenum();
}

static void on_error(int code) {
    if (code == BDD_MEMORY)
        fail_out_of_memory();
    if (code == BDD_NODENUM)
        fail(DELBENCH_MEMOUT, "memory limit reached");
    fail(DELBENCH_INTERNAL_ERROR, "BuDDy: %s", bdd_errstring(code));
}

// Lets the next growth double the table, or take what the memory limit leaves.
static void plan_growth(const bddGbcStat *table) {
    const size_t nodes = (size_t)table->nodes;
    size_t growth = guard_bytes_left() / (table_bytes(nodes) / nodes + 1);
    growth = growth < nodes ? growth : nodes;
    growth = growth < MOST_NODES - nodes ? growth : MOST_NODES - nodes;
    // BuDDy corrupts its free list when asked to grow by less than the gap to the next prime.
    const bool can_grow = growth > nodes / 8;
    if (!can_grow && (size_t)table->freenodes * 100 < nodes * FREE_PERCENT_TO_GO_ON + 100)
        fail(DELBENCH_MEMOUT, "memory limit reached");
    bdd_setmaxincrease((int)growth);
    bdd_setminfreenodes(can_grow && !manager.config.collect_eagerly ? FREE_PERCENT_TO_GROW
                                                                    : FREE_PERCENT_TO_GO_ON - 1);
}

static void on_collection(int before, bddGbcStat *table) {
    if (before) {
        manager.collections++;
        note_peak();
        guard_check_time();
    } else {
        plan_growth(table);
        if (manager.restart && manager.growths >= GROWTHS_TO_RESTART)
            longjmp(*manager.restart, 1);
    }
}

static void on_growth(int old_size, int new_size) {
    const size_t before = table_bytes((size_t)old_size), after = table_bytes((size_t)new_size);
    charge(after > before ? after - before : 0);
    manager.caches_lag = true;
    manager.growths++;
}

static void fit_caches(void) {
    bdd_setcacheratio((int)cache_ratio((size_t)bdd_getallocnum()));
    manager.caches_lag = false;
}

void buddy_restart_at(jmp_buf *point) {
    if (point && manager.caches_lag)
        fit_caches();
    manager.restart = point;
    manager.growths = 0;
}

static void close_manager(void *unused) {
    (void)unused;
    note_peak();
    if (bdd_isrunning())
        bdd_done();
    // bdd_done() leaves these dangling, and would free them again after a failed start.
    bddvar2level = bddlevel2var = NULL;
    guard_refund(manager.charged);
    manager.open = false;
    manager.restart = NULL;
    pthread_mutex_unlock(&manager_lock);
}

// BuDDy frees twice when an allocation fails while it starts, so the room is tried first.
static void probe_memory(size_t bytes) {
    void *volatile probe = malloc(bytes);
    if (!probe)
        fail_out_of_memory();
    free(probe);
}

// BuDDy pushes a slot on this stack before it has the value, so a collection can meet whatever
// malloc() left there. It also sizes the stack for one operation, while some nest a second.
static void replace_reference_stack(size_t vars) {
    int *stack = calloc(6 * vars + 16, sizeof(int));
    if (!stack)
        fail_out_of_memory();
    free(bddrefstack);
    bddrefstack = bddrefstacktop = stack;
}

void buddy_open(BuddyConfig config) {
    const size_t vars = config.var_count ? config.var_count : 1;
    if (manager.open)
        fail(DELBENCH_INTERNAL_ERROR, "BuDDy is open already");
    if (vars > MOST_VARIABLES)
        fail(DELBENCH_MEMOUT, "memory limit reached: %zu BDD variables are more than BuDDy's %d",
             vars, MOST_VARIABLES);
    guard_need_stack(vars * FRAME_BYTES);
    config.cache_ratio = config.cache_ratio ? config.cache_ratio : STANDARD_CACHE_RATIO;
    size_t nodes = (config.first_nodes ? config.first_nodes : STANDARD_FIRST_NODES) + 2 * vars + 32;
    nodes = nodes < MOST_NODES / 2 ? nodes : MOST_NODES / 2;
    pthread_mutex_lock(&manager_lock);
    manager.open = true;
    manager.config = config;
    manager.charged = manager.peak_nodes = manager.collections = 0;
    guard_defer(close_manager, NULL);
    charge(table_bytes(nodes) + vars * VARIABLE_BYTES);
    probe_memory(manager.charged + manager.charged / 8);
    if (bdd_init((int)nodes, 3) != 0)
        fail_out_of_memory();
    bdd_error_hook(on_error);
    bdd_gbc_hook(on_collection);
    bdd_resize_hook(on_growth);
    bdd_setvarnum((int)vars);
    fit_caches();
    replace_reference_stack(vars);
}

uint64_t buddy_peak_nodes(void) {
    note_peak();
    return manager.peak_nodes;
}

uint64_t buddy_collections(void) {
    return manager.collections;
}

BDD buddy_node(int var, BDD low, BDD high) {
    return bdd_makenode((unsigned int)var, low, high);
}

BDD buddy_join(int var, BDD low, BDD high) {
    const BDD node = bdd_addref(buddy_node(var, low, high));
    release_all((BDD[]){low, high}, 2);
    return node;
}

void release_all(const BDD *bdds, size_t count) {
    for (size_t i = 0; i < count; i++)
        bdd_delref(bdds[i]);
}

int buddy_top(BDD root) {
    return root == BDD_FALSE || root == BDD_TRUE ? INT_MAX : bdd_var(root);
}

size_t buddy_size(BDD root) {
    return root == BDD_FALSE || root == BDD_TRUE ? 1 : (size_t)bdd_nodecount(root) + 2;
}
