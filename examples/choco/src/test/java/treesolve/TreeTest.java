package treesolve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.chocosolver.solver.Model;
import org.chocosolver.solver.constraints.Constraint;
import org.chocosolver.solver.search.strategy.Search;
import org.chocosolver.solver.variables.IntVar;
import org.junit.jupiter.api.Test;

/** The propagator on every kind of variable, against the assignments that Choco lists without it. */
class TreeTest {
    /** A model whose variables are the fathers, the number of trees, and a spare 0 or 1. */
    private record Case(Model model, IntVar[] vars, int order, int offset) {
        static Case draw(int seed) {
            Random random = new Random(seed);
            Model model = new Model();
            int order = random.nextInt(6);
            int offset = random.nextInt(2);
            IntVar[] vars = new IntVar[order + 2];
            for (int i = 0; i <= order; i++) {
                int sure = random.nextInt(order + 1);
                int[] values = IntStream.rangeClosed(-1, order)
                        .filter(value -> value == sure || random.nextInt(5) < 3).toArray();
                vars[i] = switch (random.nextInt(i == 0 ? 12 : 14)) {
                    case 0, 1 -> model.intVar(values[0], values[values.length - 1], true);
                    case 2 -> model.offset(model.intVar(values), 1);
                    case 12 -> vars[random.nextInt(i)];
                    case 13 -> model.offset(vars[random.nextInt(i)], 1);
                    default -> model.intVar(values);
                };
            }
            vars[order + 1] = model.boolVar();
            for (int i = 1; i < order; i++) {
                if (random.nextBoolean()) {
                    model.arithm(vars[i], "!=", vars[random.nextInt(i)]).post();
                }
            }
            model.getSolver().setSearch(Search.randomSearch(vars, seed));
            return new Case(model, vars, order, offset);
        }

        Constraint tree() {
            return Treesolve.tree(Arrays.copyOf(vars, order), vars[order], offset);
        }

        List<Integer> values() {
            return Arrays.stream(vars).map(IntVar::getValue).toList();
        }

        Set<List<Integer>> solutions() {
            Set<List<Integer>> found = new HashSet<>();
            while (model.getSolver().solve()) {
                assertTrue(found.add(values()));
            }
            return found;
        }

        boolean holds(List<Integer> values) {
            int roots = 0;
            for (int node = 0; node < order; node++) {
                List<Integer> path = new ArrayList<>();
                int next = node;
                while (next >= 0 && next < order && !path.contains(next)) {
                    path.add(next);
                    next = values.get(next) - offset;
                }
                if (next != path.get(path.size() - 1)) {
                    return false;
                }
                roots += next == node ? 1 : 0;
            }
            return roots == values.get(order);
        }
    }

    private static void compare(boolean isReified, Consumer<Case> post) {
        int forests = 0;
        for (int seed = 0; seed < 400; seed++) {
            Case free = Case.draw(seed);
            Set<List<Integer>> expected = free.solutions();
            forests += (int) expected.stream().filter(free::holds).count();
            expected.removeIf(v -> free.holds(v) != (!isReified || v.get(free.order + 1) == 1));
            Case constrained = Case.draw(seed);
            post.accept(constrained);
            assertEquals(expected, constrained.solutions(), "seed " + seed);
        }
        assertTrue(forests > 2000, forests + " forests");
    }

    @Test
    void postedItKeepsTheForests() {
        compare(false, drawn -> drawn.tree().post());
    }

    @Test
    void reifiedItTellsTheForestsFromTheRest() {
        compare(true, drawn -> drawn.tree().reifyWith(drawn.vars[drawn.order + 1].asBoolVar()));
    }

    @Test
    void postedDuringTheSearchItHoldsFromThenOn() {
        for (int seed = 0; seed < 400; seed++) {
            Case free = Case.draw(seed);
            Set<List<Integer>> expected = free.solutions();
            Case late = Case.draw(seed);
            if (late.model.getSolver().solve()) {
                expected.remove(late.values());
                expected.removeIf(values -> !free.holds(values));
                late.tree().post();
                assertEquals(expected, late.solutions(), "seed " + seed);
            }
        }
    }
}
