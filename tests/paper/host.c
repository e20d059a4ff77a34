/* The smallest host: it counts forests on the plug-in, checks its reasons, then tries each error. */

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "treesolve.h"

enum { ORDER = 6 };

typedef struct {
    unsigned char live[ORDER][ORDER];
} domains;

static void set_live(treesolve_plugin *plugin, domains *now, uint32_t tail, uint32_t head, int live) {
    now->live[tail][head] = (unsigned char)live;
    assert((live ? treesolve_plugin_restore_arc : treesolve_plugin_remove_arc)(plugin, tail, head) ==
           TREESOLVE_OK);
}

/* Filtering is exact, so no branch fails. The plug-in is left as it was found. */
static long count(treesolve_plugin *plugin, domains now, uint32_t node, uint32_t min, uint32_t max) {
    const domains before = now;
    const treesolve_arc *removed;
    size_t removed_count;
    assert(treesolve_plugin_filter(plugin, &min, &max, &removed, &removed_count) == TREESOLVE_OK);
    for (size_t i = 0; i < removed_count; i++) now.live[removed[i].tail][removed[i].head] = 0;

    long forests = node == ORDER;
    for (uint32_t father = 0; node < ORDER && father < ORDER; father++) {
        if (!now.live[node][father]) continue;
        domains fixed = now;
        memset(fixed.live[node], 0, ORDER);
        fixed.live[node][father] = 1;
        assert(treesolve_plugin_set_fathers(plugin, node, &father, 1) == TREESOLVE_OK);
        forests += count(plugin, fixed, node + 1, min, max);
    }
    for (uint32_t tail = 0; tail < ORDER; tail++)
        for (uint32_t head = 0; head < ORDER; head++)
            set_live(plugin, &now, tail, head, before.live[tail][head]);
    return forests;
}

static long count_complete_digraph(int algorithm, uint32_t min_trees, uint32_t max_trees) {
    treesolve_arc arcs[ORDER * ORDER];
    for (uint32_t i = 0; i < ORDER * ORDER; i++) arcs[i] = (treesolve_arc){i % ORDER, i / ORDER};
    domains all;
    memset(&all, 1, sizeof all);
    treesolve_plugin *plugin;
    assert(treesolve_plugin_new(algorithm, TREESOLVE_TIMED, ORDER, arcs, ORDER * ORDER, &plugin) ==
           TREESOLVE_OK);
    long forests = count(plugin, all, 0, min_trees, max_trees);
    double constraint = 0, graph = 0;
    assert(treesolve_plugin_times(plugin, &constraint, &graph) == TREESOLVE_OK);
    assert(constraint > 0 && graph > 0);
    treesolve_plugin_free(plugin);
    return forests;
}

static int was_live(void *host, uint32_t tail, uint32_t head) {
    return ((const domains *)host)->live[tail][head];
}

/* Whether some forest that the domains and the bounds allow breaks the claim, by brute force. */
static int has_counterexample(const domains *allowed, const treesolve_reason *bounds,
                              const treesolve_claim *claim, uint32_t *fathers, uint32_t node) {
    if (node < ORDER) {
        for (fathers[node] = 0; fathers[node] < ORDER; fathers[node]++)
            if (allowed->live[node][fathers[node]] &&
                has_counterexample(allowed, bounds, claim, fathers, node + 1))
                return 1;
        return 0;
    }
    uint32_t trees = 0;
    for (uint32_t start = 0; start < ORDER; start++) {
        uint32_t top = start;
        for (int step = 0; step < ORDER; step++) top = fathers[top];
        if (fathers[top] != top) return 0;
        trees += top == start;
    }
    if (trees < bounds->min_trees || trees > bounds->max_trees) return 0;
    switch (claim->kind) {
    case TREESOLVE_CLAIM_REMOVED: return fathers[claim->arc.tail] == claim->arc.head;
    case TREESOLVE_CLAIM_AT_LEAST: return trees < claim->trees;
    case TREESOLVE_CLAIM_AT_MOST: return trees > claim->trees;
    default: return 1;
    }
}

static uint32_t draw(uint32_t bound) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(state >> 33) % bound;
}

/* Explains all that one filtering concludes, on random domains, and counts the claims by kind. */
static void check_reasons(int *claim_counts) {
    treesolve_arc arcs[ORDER * ORDER];
    domains all = {0}, before;
    size_t arc_count = 0, removed_count = 0, claim_count = 0;
    for (uint32_t tail = 0; tail < ORDER; tail++)
        for (uint32_t head = 0, sure = draw(ORDER); head < ORDER; head++)
            if ((all.live[tail][head] = head == sure || draw(2)))
                arcs[arc_count++] = (treesolve_arc){tail, head};
    treesolve_plugin *plugin;
    assert(treesolve_plugin_new(TREESOLVE_WITNESS, 0, ORDER, arcs, arc_count, &plugin) == TREESOLVE_OK);
    before = all;
    for (size_t i = 0; i < arc_count; i++)
        if (draw(3) == 0) set_live(plugin, &before, arcs[i].tail, arcs[i].head, 0);

    const uint32_t min = draw(3), max = min + draw(4);
    uint32_t fewest = min, most = max, fathers[ORDER];
    const treesolve_arc *removed;
    treesolve_claim claims[ORDER * ORDER + 2];
    if (treesolve_plugin_filter(plugin, &fewest, &most, &removed, &removed_count) != TREESOLVE_OK)
        claims[claim_count++] = (treesolve_claim){.kind = TREESOLVE_CLAIM_INFEASIBLE};
    for (size_t i = 0; i < removed_count; i++)
        claims[claim_count++] = (treesolve_claim){TREESOLVE_CLAIM_REMOVED, removed[i], 0};
    if (fewest > min) claims[claim_count++] = (treesolve_claim){TREESOLVE_CLAIM_AT_LEAST, {0, 0}, fewest};
    if (most < max) claims[claim_count++] = (treesolve_claim){TREESOLVE_CLAIM_AT_MOST, {0, 0}, most};

    /* The search has moved on. */
    assert(treesolve_plugin_set_fathers(plugin, 0, NULL, 0) == TREESOLVE_OK);
    for (const treesolve_claim *claim = claims; claim < claims + claim_count; claim++) {
        treesolve_reason reason;
        assert(treesolve_plugin_explain(plugin, claim, min, max, was_live, &before, &reason) ==
               TREESOLVE_OK);
        assert(reason.min_trees <= min && max <= reason.max_trees);
        domains allowed = all;
        for (const treesolve_arc *arc = reason.missing; arc < reason.missing + reason.missing_count; arc++) {
            assert(allowed.live[arc->tail][arc->head] && !before.live[arc->tail][arc->head]);
            allowed.live[arc->tail][arc->head] = 0;
        }
        assert(!has_counterexample(&allowed, &reason, claim, fathers, 0));
        claim_counts[claim->kind]++;
    }
    treesolve_plugin_free(plugin);
}

static const treesolve_arc PAIR[] = {{0, 0}, {0, 1}, {1, 0}};

static int make(int algorithm, uint32_t flags, uint32_t order, const treesolve_arc *arcs) {
    treesolve_plugin *plugin = (treesolve_plugin *)&plugin;
    int result = treesolve_plugin_new(algorithm, flags, order, arcs, 3, &plugin);
    assert((plugin != NULL) == (result == TREESOLVE_OK));
    treesolve_plugin_free(plugin);
    return result;
}

static void try_bad_digraphs(void) {
    assert(make(TREESOLVE_WITNESS, 0, 2, PAIR) == TREESOLVE_OK);
    assert(make(TREESOLVE_WITNESS, 0, 2, NULL) == TREESOLVE_BAD_POINTER);
    assert(make(3, 0, 2, PAIR) == TREESOLVE_BAD_ARGUMENT);
    assert(make(-1, 0, 2, PAIR) == TREESOLVE_BAD_ARGUMENT);
    assert(make(TREESOLVE_WITNESS, 2, 2, PAIR) == TREESOLVE_BAD_ARGUMENT);
    assert(make(TREESOLVE_WITNESS, 0, 0, PAIR) == TREESOLVE_BAD_ARGUMENT);
    assert(make(TREESOLVE_WITNESS, 0, 1, PAIR) == TREESOLVE_BAD_ARGUMENT);
    assert(make(TREESOLVE_WITNESS, 0, 3, PAIR) == TREESOLVE_INFEASIBLE);
    assert(make(TREESOLVE_WITNESS, 0, UINT32_MAX, PAIR) == TREESOLVE_INFEASIBLE);
    assert(make(TREESOLVE_PLUGGABLE, 0, 20001, PAIR) == TREESOLVE_TOO_LARGE);
    assert(treesolve_plugin_new(TREESOLVE_WITNESS, 0, 2, PAIR, 3, NULL) == TREESOLVE_BAD_POINTER);
}

static void try_bad_calls(int algorithm) {
    treesolve_plugin *plugin;
    assert(treesolve_plugin_new(algorithm, 0, 2, PAIR, 3, &plugin) == TREESOLVE_OK);
    const uint32_t backwards[] = {1, 0}, twice[] = {0, 0};
    uint32_t min = 0, max = UINT32_MAX, two = 2;
    const treesolve_arc *removed;
    size_t count;
    double seconds;
    assert(treesolve_plugin_remove_arc(NULL, 0, 0) == TREESOLVE_BAD_POINTER);
    assert(treesolve_plugin_remove_arc(plugin, 0, 2) == TREESOLVE_BAD_ARGUMENT);
    assert(treesolve_plugin_restore_arc(plugin, 1, 1) == TREESOLVE_NO_SUCH_ARC);
    assert(treesolve_plugin_set_fathers(plugin, 2, twice, 1) == TREESOLVE_BAD_ARGUMENT);
    assert(treesolve_plugin_set_fathers(plugin, 0, NULL, 1) == TREESOLVE_BAD_POINTER);
    assert(treesolve_plugin_set_fathers(plugin, 0, backwards, 2) == TREESOLVE_NO_SUCH_ARC);
    assert(treesolve_plugin_set_fathers(plugin, 0, twice, 2) == TREESOLVE_NO_SUCH_ARC);
    assert(treesolve_plugin_set_fathers(plugin, 0, twice, SIZE_MAX) == TREESOLVE_TOO_LARGE);
    assert(treesolve_plugin_filter(plugin, &min, &max, NULL, &count) == TREESOLVE_BAD_POINTER);
    assert(treesolve_plugin_times(plugin, &seconds, &seconds) == TREESOLVE_BAD_ARGUMENT);
    assert(treesolve_plugin_filter(plugin, &two, &max, &removed, &count) == TREESOLVE_INFEASIBLE);

    domains all;
    memset(&all, 1, sizeof all);
    treesolve_reason reason;
    const treesolve_claim untrue = {TREESOLVE_CLAIM_INFEASIBLE, {0, 0}, 0}, unknown = {4, {0, 0}, 0},
                          outside = {TREESOLVE_CLAIM_REMOVED, {0, 2}, 0};
    assert(treesolve_plugin_explain(plugin, &untrue, 0, 2, was_live, &all, &reason) == TREESOLVE_NO_REASON);
    assert(treesolve_plugin_explain(plugin, &unknown, 0, 2, was_live, &all, &reason) == TREESOLVE_BAD_ARGUMENT);
    assert(treesolve_plugin_explain(plugin, &outside, 0, 2, was_live, &all, &reason) == TREESOLVE_BAD_ARGUMENT);
    assert(treesolve_plugin_explain(plugin, &untrue, 0, 2, NULL, &all, &reason) == TREESOLVE_BAD_POINTER);
    assert(treesolve_plugin_explain(plugin, &untrue, 0, 2, was_live, &all, NULL) == TREESOLVE_BAD_POINTER);
    assert(treesolve_plugin_explain(plugin, NULL, 0, 2, was_live, &all, &reason) == TREESOLVE_BAD_POINTER);

    /* None of that has changed anything. */
    assert(treesolve_plugin_filter(plugin, &min, &max, &removed, &count) == TREESOLVE_OK);
    assert(min == 1 && max == 1 && count == 1 && removed[0].tail == 0 && removed[0].head == 1);
    assert(treesolve_plugin_set_fathers(plugin, 1, NULL, 0) == TREESOLVE_OK);
    assert(treesolve_plugin_filter(plugin, &min, &max, &removed, &count) == TREESOLVE_INFEASIBLE);
    treesolve_plugin_free(plugin);
}

int main(void) {
    int claim_counts[4] = {0};
    for (int round = 0; round < 500; round++) check_reasons(claim_counts);
    for (int kind = 0; kind < 4; kind++) assert(claim_counts[kind] > 30);
    try_bad_digraphs();
    for (int algorithm = TREESOLVE_WITNESS; algorithm <= TREESOLVE_PLUGGABLE; algorithm++) {
        try_bad_calls(algorithm);
        printf("%ld %ld\n", count_complete_digraph(algorithm, 1, ORDER),
               count_complete_digraph(algorithm, 2, 3));
    }
    printf("%s; %s\n", treesolve_result_text(TREESOLVE_INTERNAL_ERROR), treesolve_result_text(99));
    return 0;
}
