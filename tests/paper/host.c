/* The smallest host: it counts forests on the plug-in, then tries each error. */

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

    /* None of that has changed anything. */
    assert(treesolve_plugin_filter(plugin, &min, &max, &removed, &count) == TREESOLVE_OK);
    assert(min == 1 && max == 1 && count == 1 && removed[0].tail == 0 && removed[0].head == 1);
    assert(treesolve_plugin_set_fathers(plugin, 1, NULL, 0) == TREESOLVE_OK);
    assert(treesolve_plugin_filter(plugin, &min, &max, &removed, &count) == TREESOLVE_INFEASIBLE);
    treesolve_plugin_free(plugin);
}

int main(void) {
    try_bad_digraphs();
    for (int algorithm = TREESOLVE_WITNESS; algorithm <= TREESOLVE_PLUGGABLE; algorithm++) {
        try_bad_calls(algorithm);
        printf("%ld %ld\n", count_complete_digraph(algorithm, 1, ORDER),
               count_complete_digraph(algorithm, 2, 3));
    }
    printf("%s; %s\n", treesolve_result_text(TREESOLVE_INTERNAL_ERROR), treesolve_result_text(99));
    return 0;
}
