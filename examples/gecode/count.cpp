// Counts the forests of a digraph in Gecode.
//
//   count [--algorithm NAME] [--trees K,K,...] [--children MOST]
//         [--copy-distance N] [--threads N] < FILE

#include <gecode/search.hh>

#include "forest.hh"
#include "tree.hh"

static Gecode::IntSet numbers_in(const std::string& list) {
  std::istringstream items(list);
  Gecode::IntArgs numbers;
  for (std::string item; std::getline(items, item, ',');) numbers << std::stoi(item);
  return Gecode::IntSet(numbers);
}

// A side constraint of Gecode's own.
static void limit_children(Forest& forest, int most) {
  for (int node = 0; node < forest.fathers.size(); node++) {
    Gecode::IntVarArgs others;
    for (int other = 0; other < forest.fathers.size(); other++)
      if (other != node) others << forest.fathers[other];
    Gecode::count(forest, others, node, Gecode::IRT_LQ, most);
  }
}

int main(int argc, char** argv) try {
  Forest forest(read_digraph(std::cin));
  Gecode::Search::Options options;
  int algorithm = TREESOLVE_WITNESS;
  for (int i = 1; i < argc; i += 2) {
    std::string option = argv[i];
    if (i + 1 == argc) throw std::runtime_error(option + " needs a value");
    std::string value = argv[i + 1];
    if (option == "--algorithm") algorithm = algorithm_named(value);
    else if (option == "--trees") Gecode::dom(forest, forest.trees, numbers_in(value));
    else if (option == "--children") limit_children(forest, std::stoi(value));
    else if (option == "--copy-distance") options.c_d = options.a_d = std::stoi(value);
    else if (option == "--threads") options.threads = std::stoi(value);
    else throw std::runtime_error("unknown option " + option);
  }

  treesolve::tree(forest, forest.trees, forest.fathers, algorithm);
  forest.branch_randomly();

  Gecode::DFS<Forest> search(&forest, options);
  uint64_t solutions = 0;
  while (std::unique_ptr<Forest>(search.next())) solutions++;
  std::cout << solutions << " solutions, " << search.statistics().fail << " failures\n";
} catch (const std::exception& error) {
  std::cerr << "count: " << error.what() << '\n';
  return 2;
}
