package treesolve;

import org.chocosolver.solver.constraints.Constraint;
import org.chocosolver.solver.variables.IntVar;

/** Write {@code Treesolve.tree(fathers, trees)} in place of {@code model.tree(fathers, trees)}. */
public final class Treesolve {
    private Treesolve() {}

    /** Node i picks the node fathers[i], or itself to be a root, and the picks form so many trees. */
    public static Constraint tree(IntVar[] fathers, IntVar trees) {
        return tree(fathers, trees, 0);
    }

    /** The same, where the value {@code offset} stands for the first node. */
    public static Constraint tree(IntVar[] fathers, IntVar trees, int offset) {
        return new Constraint(
                "TREESOLVE_TREE", new PropTree(fathers, trees, offset, Plugin.Algorithm.WITNESS, false));
    }
}
