// Times the paper's search for one forest in Gecode, module by module, and checks the forest.
//
//   modules ALGORITHM < FILE
//
// It prints the last columns of a row of `treesolve bench`: the decisions, then the seconds in all
// and in the interface, constraint and graph modules.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <gecode/search.hh>

#include "forest.hh"
#include "tree.hh"

using Clock = std::chrono::steady_clock;

static double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

struct TimedTree : treesolve::Tree {
  using Tree::Tree;
  static inline double seconds = 0;

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) TimedTree(home, *this); }

  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta& delta) override {
    Clock::time_point start = Clock::now();
    Gecode::ExecStatus status = Tree::propagate(home, delta);
    seconds += seconds_since(start);
    return status;
  }
};

static bool is_forest_of(const Digraph& graph, const Forest& forest) {
  int order = graph.size(), roots = 0;
  for (int node = 0; node < order; node++) {
    int father = forest.fathers[node].val(), top = node;
    roots += father == node;
    for (int step = 0; step < order; step++) top = forest.fathers[top].val();
    bool is_arc = std::count(graph[node].begin(), graph[node].end(), father) > 0;
    if (!is_arc || forest.fathers[top].val() != top) return false;
  }
  return roots == forest.trees.val();
}

struct Run {
  unsigned long decisions;
  double total, interface, constraint, graph;
};

static Run solve(const Digraph& graph, int algorithm) {
  Run run;
  TimedTree::seconds = 0;
  Clock::time_point start = Clock::now();
  Forest forest(graph);
  treesolve::Views fathers(forest, Gecode::IntVarArgs(forest.fathers));
  auto shared = std::make_shared<treesolve::SharedPlugin>(fathers, algorithm, TREESOLVE_TIMED);
  double construction;
  treesolve::check(treesolve_plugin_times(shared->plugin, &run.constraint, &construction));
  new (forest) TimedTree(forest, fathers, forest.trees, shared);
  forest.branch_randomly();
  Gecode::DFS<Forest> search(&forest);
  std::unique_ptr<Forest> solution(search.next());
  run.total = seconds_since(start);

  if (!solution) throw std::runtime_error("the digraph holds no forest");
  if (!is_forest_of(graph, *solution)) throw std::logic_error("the solution is not a forest");
  treesolve::check(treesolve_plugin_times(shared->plugin, &run.constraint, &run.graph));
  run.interface = TimedTree::seconds - run.constraint - (run.graph - construction);
  run.decisions = search.statistics().node - 1;
  return run;
}

int main(int argc, char** argv) try {
  if (argc != 2) throw std::runtime_error("usage: modules ALGORITHM < FILE");
  int algorithm = algorithm_named(argv[1]);
  Digraph graph = read_digraph(std::cin);
  solve(graph, algorithm);  // Warms up this process, as a long `treesolve bench` is warm.
  Run run = solve(graph, algorithm);
  std::printf("%lu,%.9f,%.9f,%.9f,%.9f\n", run.decisions, run.total, run.interface, run.constraint,
              run.graph);
} catch (const std::exception& error) {
  std::cerr << "modules: " << error.what() << '\n';
  return 2;
}
