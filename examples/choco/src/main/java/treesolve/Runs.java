package treesolve;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.chocosolver.solver.Model;
import org.chocosolver.solver.Solver;
import org.chocosolver.solver.constraints.Constraint;
import org.chocosolver.solver.exception.ContradictionException;
import org.chocosolver.solver.search.strategy.Search;
import org.chocosolver.solver.variables.IntVar;

/**
 * Lists forests by random search in one JVM, which thus stays warm. A line of standard input asks for
 * a run, and a line of JSON answers it.
 *
 * <pre>PROPAGATOR SEED LIMIT TREES CHILDREN FILE</pre>
 *
 * <p>PROPAGATOR is {@code choco} or an algorithm of the plug-in, with {@code +modules} to time its
 * modules. The run stops at LIMIT solutions. TREES lists the allowed numbers of trees and CHILDREN is
 * the most for a node; {@code -} leaves either free. FILE is from a plain {@code treesolve generate}.
 */
public final class Runs {
    private Runs() {}

    /** Times its own wake-ups. */
    private static final class TimedTree extends PropTree {
        private long nanoseconds;

        TimedTree(IntVar[] fathers, IntVar trees, Plugin.Algorithm algorithm) {
            super(fathers, trees, 0, algorithm, true);
        }

        @Override
        public void propagate(int index, int mask) throws ContradictionException {
            nanoseconds -= System.nanoTime();
            super.propagate(index, mask);
            nanoseconds += System.nanoTime();
        }

        @Override
        public void propagate(int mask) throws ContradictionException {
            nanoseconds -= System.nanoTime();
            try {
                super.propagate(mask);
            } finally {
                nanoseconds += System.nanoTime();
            }
        }

        @Override
        Plugin newPlugin() {
            // As in the other hosts, reading the first domains is not part of a wake-up.
            nanoseconds += System.nanoTime();
            Plugin made = super.newPlugin();
            nanoseconds += Math.round(1e9 * made.times()[1]) - System.nanoTime();
            return made;
        }

        String modules() {
            double[] times = plugin.times();
            double[] seconds = {nanoseconds / 1e9 - times[0] - times[1], times[0], times[1]};
            return ", \"modules\": " + Arrays.toString(seconds);
        }
    }

    /** Answers each line of standard input. */
    public static void main(String[] arguments) throws IOException {
        var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            try {
                System.out.println(run(line.split(" ", 6)));
            } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException error) {
                System.err.println(line + ": " + error);
                System.exit(2);
            }
        }
    }

    private static String run(String[] words) throws IOException {
        Model model = new Model();
        IntVar[] fathers = read(Path.of(words[5])).stream()
                .map(heads -> model.intVar(heads.stream().mapToInt(head -> head).toArray()))
                .toArray(IntVar[]::new);
        IntVar trees = words[3].equals("-")
                ? model.intVar(1, fathers.length)
                : model.intVar(Arrays.stream(words[3].split(",")).mapToInt(Integer::parseInt).toArray());
        for (int node = 0; node < fathers.length && !words[4].equals("-"); node++) {
            List<IntVar> others = new ArrayList<>(List.of(fathers));
            others.remove(node);
            IntVar children = model.intVar(0, Integer.parseInt(words[4]));
            model.count(node, others.toArray(IntVar[]::new), children).post();
        }

        TimedTree timed = null;
        if (words[0].equals("choco")) {
            model.tree(fathers, trees).post();
        } else {
            String name = words[0].replace("+modules", "");
            var algorithm = Plugin.Algorithm.valueOf(name.toUpperCase(Locale.ROOT));
            timed = name.equals(words[0]) ? null : new TimedTree(fathers, trees, algorithm);
            PropTree tree = timed != null ? timed : new PropTree(fathers, trees, 0, algorithm, false);
            new Constraint(name, tree).post();
        }

        Solver solver = model.getSolver();
        solver.setSearch(Search.randomSearch(fathers, Long.parseLong(words[1])));
        long limit = Long.parseLong(words[2]);
        long solutions = 0;
        long wallTime = -System.nanoTime();
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        while (solutions < limit && solver.solve()) {
            solutions++;
        }
        long time = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
        wallTime += System.nanoTime();
        if (solutions == limit && !isForest(fathers, trees)) {
            throw new IllegalStateException("the last solution is not a forest");
        }
        return "{\"solutions\": " + solutions + ", \"failures\": " + solver.getFailCount()
                + ", \"decisions\": " + solver.getDecisionCount() + ", \"seconds\": " + time / 1e9
                + ", \"wall_seconds\": " + wallTime / 1e9 + (timed == null ? "" : timed.modules()) + "}";
    }

    private static boolean isForest(IntVar[] variables, IntVar trees) {
        int[] fathers = Arrays.stream(variables).mapToInt(IntVar::getValue).toArray();
        int roots = 0;
        for (int node = 0; node < fathers.length; node++) {
            int top = node;
            for (int step = 0; step < fathers.length && fathers[top] != top; step++) {
                top = fathers[top];
            }
            if (fathers[top] != top) {
                return false;
            }
            roots += top == node ? 1 : 0;
        }
        return roots == trees.getValue();
    }

    /** The possible fathers of each node, counted from 0. */
    private static List<TreeSet<Integer>> read(Path file) throws IOException {
        List<TreeSet<Integer>> domains = new ArrayList<>();
        for (String line : Files.readAllLines(file)) {
            String[] words = line.split("#", -1)[0].trim().split(" ");
            switch (words[0]) {
                case "", "format" -> { }
                case "nodes" -> {
                    while (domains.size() < Integer.parseInt(words[1])) {
                        domains.add(new TreeSet<>());
                    }
                }
                case "root" -> {
                    for (int node = 0; node < domains.size(); node++) {
                        if (words[1].equals("*") || Integer.parseInt(words[1]) == node + 1) {
                            domains.get(node).add(node);
                        }
                    }
                }
                case "arc", "edge" -> {
                    int tail = Integer.parseInt(words[1]) - 1;
                    int head = Integer.parseInt(words[2]) - 1;
                    domains.get(tail).add(head);
                    if (words[0].equals("edge")) {
                        domains.get(head).add(tail);
                    }
                }
                default -> throw new IOException("unexpected line: " + line);
            }
        }
        return domains;
    }
}
