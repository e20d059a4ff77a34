include "treesolve_builtins.mzn";

/** Each node picks a father, or itself to be a root, and the picks form a forest of \a trees trees.

    @param trees: the number of roots
    @param father: the pick of each node; the nodes are its index set
*/
predicate tree_partition(var int: trees, array[int] of var int: father) =
    treesolve_tree_partition(trees, treesolve_from_1(father, index_set(father)));

/** tree_partition, where \a cost is the sum of \a weight[i, \a father[i]] over all nodes i.

    @param weight: the cost of each pick; \a weight[i, i] is that of a root
*/
predicate weighted_tree_partition(var int: trees, array[int] of var int: father,
        array[int, int] of int: weight, var int: cost) =
    assert(index_set_1of2(weight) = index_set(father) /\ index_set_2of2(weight) = index_set(father),
        "weighted_tree_partition: both index sets of weight must be that of father",
        treesolve_weighted_tree_partition(trees, treesolve_from_1(father, index_set(father)),
            array1d(weight), cost));
