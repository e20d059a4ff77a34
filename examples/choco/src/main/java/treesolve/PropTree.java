package treesolve;

import java.util.Arrays;
import org.chocosolver.memory.IStateInt;
import org.chocosolver.solver.Cause;
import org.chocosolver.solver.ICause;
import org.chocosolver.solver.constraints.Propagator;
import org.chocosolver.solver.constraints.PropagatorPriority;
import org.chocosolver.solver.exception.ContradictionException;
import org.chocosolver.solver.exception.SolverException;
import org.chocosolver.solver.variables.IntVar;
import org.chocosolver.solver.variables.Variable;
import org.chocosolver.solver.variables.delta.IIntDeltaMonitor;
import org.chocosolver.solver.variables.events.IntEventType;
import org.chocosolver.solver.variables.events.PropagatorEventType;
import org.chocosolver.util.ESat;
import org.chocosolver.util.procedure.SafeIntProcedure;
import org.chocosolver.util.tools.ArrayUtils;

/**
 * tree(NTREE, VER) for Choco, on treesolve's plug-in.
 *
 * <p>Each fine event goes into the plug-in's batch and on a stack, of which only the length is
 * trailed. The first event after a backtrack takes back what lies above that length. Once the events
 * are in, one native call filters.
 */
class PropTree extends Propagator<IntVar> {
    /** In place of a head on the stack: the node was fixed. */
    private static final int FIXED = -1;

    private final int order;
    private final int offset;
    private final IntVar trees;
    private final Plugin.Algorithm algorithm;
    private final boolean timed;
    /** Choco tells a cause nothing of its own changes, which will not do if variables are linked. */
    private final ICause cause;
    private final IIntDeltaMonitor[] monitors;
    private final SafeIntProcedure onRemoval = this::forwardRemoval;
    private final IStateInt valid;
    Plugin plugin;
    private int[] stack = new int[64];
    private int length;
    private int eventTail;

    PropTree(IntVar[] fathers, IntVar trees, int offset, Plugin.Algorithm algorithm, boolean timed) {
        super(ArrayUtils.concat(fathers, trees), PropagatorPriority.LINEAR, true);
        if (model.getSolver().isLCG()) {
            throw new SolverException("tree is not supported in LCG mode");
        }
        this.order = fathers.length;
        this.offset = offset;
        this.trees = trees;
        this.algorithm = algorithm;
        this.timed = timed;
        cause = areIndependent(vars) ? this : Cause.Null;
        monitors = new IIntDeltaMonitor[order];
        Arrays.setAll(monitors, node -> vars[node].monitorDelta(cause));
        valid = model.getEnvironment().makeInt(0);
    }

    private static boolean areIndependent(IntVar[] vars) {
        return Arrays.stream(vars).noneMatch(var -> (var.getTypeAndKind() & Variable.VIEW) != 0)
                && Arrays.stream(vars).mapToInt(IntVar::getId).distinct().count() == vars.length;
    }

    @Override
    public int getPropagationConditions(int index) {
        return index < order ? IntEventType.all() : IntEventType.boundAndInst();
    }

    @Override
    public void propagate(int index, int mask) throws ContradictionException {
        takeBack();
        if (index < order && vars[index].isInstantiated()) {
            handOverDomain(index);
            push(index, FIXED);
        } else if (index < order) {
            eventTail = index;
            monitors[index].forEachRemVal(onRemoval);
        }
        valid.set(length);
        forcePropagate(PropagatorEventType.CUSTOM_PROPAGATION);
    }

    @Override
    public void propagate(int mask) throws ContradictionException {
        if (PropagatorEventType.isFullPropagation(mask)) {
            start();
        }
        int[] answer;
        do {
            answer = order == 0 ? new int[2] : plugin.filter(trees.getLB(), trees.getUB());
            if (answer == null) {
                fails();
            }
            // The plug-in has removed them all, even if Choco fails at the first.
            for (int i = 2; i < answer.length; i += 2) {
                push(answer[i], answer[i + 1]);
            }
            valid.set(length);
            for (int i = 2; i < answer.length; i += 2) {
                vars[answer[i]].removeValue(answer[i + 1] + offset, cause);
            }
            trees.updateBounds(answer[0], answer[1], cause);
            // A hole may have moved a bound further.
        } while (trees.getLB() != answer[0] || trees.getUB() != answer[1]);
    }

    /** Choco propagates in full whenever the constraint comes into force. */
    private void start() throws ContradictionException {
        trees.updateBounds(0, order, cause);
        for (int node = 0; node < order; node++) {
            vars[node].updateBounds(offset, Math.addExact(offset, order - 1), cause);
        }
        if (plugin != null) {
            plugin.close();
        }
        plugin = order == 0 ? null : newPlugin();
        length = 0;
        valid.set(0);
        for (IIntDeltaMonitor monitor : monitors) {
            monitor.startMonitoring();
        }
    }

    Plugin newPlugin() {
        long count = Arrays.stream(vars, 0, order).mapToLong(IntVar::getDomainSize).sum();
        int[] arcs = new int[Math.toIntExact(2 * count)];
        for (int node = 0, next = 0; node < order; node++) {
            IntVar father = vars[node];
            for (int value = father.getLB(), left = father.getDomainSize(); left > 0; left--) {
                arcs[next++] = node;
                arcs[next++] = value - offset;
                value = father.nextValue(value);
            }
        }
        return new Plugin(algorithm, timed, order, arcs);
    }

    private void forwardRemoval(int value) {
        plugin.removeArc(eventTail, value - offset);
        push(eventTail, value - offset);
    }

    private void handOverDomain(int node) {
        IntVar father = vars[node];
        plugin.setFathers(node, father.getDomainSize());
        for (int value = father.getLB(), left = father.getDomainSize(); left > 0; left--) {
            plugin.addFather(value - offset);
            value = father.nextValue(value);
        }
    }

    /** It may restore an arc that the new branch has removed too. That event is still to come. */
    private void takeBack() {
        for (int end = valid.get(); length > end; length -= 2) {
            if (stack[length - 1] == FIXED) {
                handOverDomain(stack[length - 2]);
            } else {
                plugin.restoreArc(stack[length - 2], stack[length - 1]);
            }
        }
    }

    private void push(int tail, int head) {
        if (length == stack.length) {
            stack = Arrays.copyOf(stack, Math.multiplyExact(2, length));
        }
        stack[length++] = tail;
        stack[length++] = head;
    }

    @Override
    public ESat isEntailed() {
        if (!isCompletelyInstantiated()) {
            return ESat.UNDEFINED;
        }
        for (int node = 0; node < order; node++) {
            if (vars[node].getValue() < offset || (long) vars[node].getValue() - offset >= order) {
                return ESat.FALSE;
            }
        }
        if (order == 0 || trees.getValue() < 0) {
            return ESat.eval(trees.getValue() == 0);
        }
        Plugin judge = newPlugin();
        boolean isForest = judge.filter(trees.getValue(), trees.getValue()) != null;
        judge.close();
        return ESat.eval(isForest);
    }
}
