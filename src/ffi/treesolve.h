/* The tree constraint of treesolve as a plug-in for any solver, from C or C++.
 *
 * Nodes are numbered from 0. An arc says that its tail may pick its head as father, and a loop
 * that the node may be a root. A plug-in has its own set of live arcs and no trail: tell it what
 * the domains are now, whatever the search did in between, and ask it to filter.
 *
 * A function that returns an error has changed nothing, save for TREESOLVE_INTERNAL_ERROR. Any
 * thread may use a plug-in, one at a time.
 */
#ifndef TREESOLVE_H
#define TREESOLVE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a function returns. Errors are negative, and later releases may add to them. */
enum {
    TREESOLVE_OK = 0,
    /* The live arcs hold no forest with an allowed number of trees. */
    TREESOLVE_INFEASIBLE = 1,
    /* A pointer is null or misaligned. */
    TREESOLVE_BAD_POINTER = -1,
    /* An unknown algorithm, flag or claim, no nodes, or a node that is not below the order. */
    TREESOLVE_BAD_ARGUMENT = -2,
    /* An arc that the plug-in was not made with, or fathers that are not in increasing order. */
    TREESOLVE_NO_SUCH_ARC = -3,
    /* More nodes or arcs than the algorithm takes. */
    TREESOLVE_TOO_LARGE = -4,
    /* A bug in treesolve. The plug-in can now only be freed. */
    TREESOLVE_INTERNAL_ERROR = -5,
    /* The claim does not follow from the domains described. */
    TREESOLVE_NO_REASON = -6
};

/* The algorithms. All remove the same arcs. */
enum {
    TREESOLVE_WITNESS = 0,   /* the fastest */
    TREESOLVE_DOMINATOR = 1, /* the plain reference */
    TREESOLVE_PLUGGABLE = 2  /* the paper's; at most 20,000 nodes */
};

/* The flags. */
enum {
    TREESOLVE_TIMED = 1 /* keep the times that treesolve_plugin_times reads */
};

typedef struct treesolve_plugin treesolve_plugin;

typedef struct treesolve_arc {
    uint32_t tail;
    uint32_t head;
} treesolve_arc;

/* Makes a plug-in with these arcs, all live. They come in any order, and repeats count once.
 * A node with no arc gives TREESOLVE_INFEASIBLE. Unless the result is TREESOLVE_OK, *plugin is
 * set to null. */
int treesolve_plugin_new(int algorithm, uint32_t flags, uint32_t order, const treesolve_arc *arcs,
                         size_t arc_count, treesolve_plugin **plugin);

/* Frees a plug-in. Null is allowed. */
void treesolve_plugin_free(treesolve_plugin *plugin);

/* Makes these, in increasing order, the heads of the live arcs out of `node`. The plug-in works
 * out what went and what came back. A single father is the fast way to fix a node. */
int treesolve_plugin_set_fathers(treesolve_plugin *plugin, uint32_t node, const uint32_t *fathers,
                                 size_t count);

/* Make one arc dead or live, whichever it was. */
int treesolve_plugin_remove_arc(treesolve_plugin *plugin, uint32_t tail, uint32_t head);
int treesolve_plugin_restore_arc(treesolve_plugin *plugin, uint32_t tail, uint32_t head);

/* Filters to the fixpoint, for a number of trees from *min_trees to *max_trees.
 *
 * On TREESOLVE_OK the two bounds are narrowed, and *removed points to the *removed_count arcs that
 * are in no such forest. They are now dead in the plug-in: remove them from the domains too. The
 * array is the plug-in's, and lasts until it is next filtered or is freed.
 * On TREESOLVE_INFEASIBLE no arc has changed and nothing is written. */
int treesolve_plugin_filter(treesolve_plugin *plugin, uint32_t *min_trees, uint32_t *max_trees,
                            const treesolve_arc **removed, size_t *removed_count);

/* The kinds of claim. */
enum {
    TREESOLVE_CLAIM_REMOVED = 0,   /* no forest has the arc */
    TREESOLVE_CLAIM_AT_LEAST = 1,  /* every forest has at least `trees` trees */
    TREESOLVE_CLAIM_AT_MOST = 2,   /* every forest has at most `trees` trees */
    TREESOLVE_CLAIM_INFEASIBLE = 3 /* there is no forest */
};

/* Something that treesolve_plugin_filter concluded. A field that the kind does not name is ignored. */
typedef struct treesolve_claim {
    int kind;
    treesolve_arc arc;
    uint32_t trees;
} treesolve_claim;

/* The claim holds for the forests that have none of the missing arcs, and from min_trees to
 * max_trees trees. A bound that does not matter is 0 or UINT32_MAX. The arcs of one tail stand
 * together. The array is the plug-in's, and lasts until it next explains or is freed. */
typedef struct treesolve_reason {
    const treesolve_arc *missing;
    size_t missing_count;
    uint32_t min_trees;
    uint32_t max_trees;
} treesolve_reason;

/* Not 0 if the arc was live. It must not call the plug-in, throw or jump. */
typedef int (*treesolve_was_live)(void *host, uint32_t tail, uint32_t head);

/* Says why a claim holds, at once or long after. The plug-in's own live arcs play no part.
 *
 * The bounds and was_live describe the domains at any moment from the filtering that made the claim
 * until just before the host applied it. was_live is given `host`, and only arcs that the plug-in
 * was made with. */
int treesolve_plugin_explain(treesolve_plugin *plugin, const treesolve_claim *claim,
                             uint32_t min_trees, uint32_t max_trees, treesolve_was_live was_live,
                             void *host, treesolve_reason *reason);

/* The seconds spent so far in the constraint and graph modules. Without TREESOLVE_TIMED it gives
 * TREESOLVE_BAD_ARGUMENT. */
int treesolve_plugin_times(const treesolve_plugin *plugin, double *constraint_seconds,
                           double *graph_seconds);

/* A result in words. The text is static and never null. */
const char *treesolve_result_text(int result);

#ifdef __cplusplus
}
#endif

#endif
