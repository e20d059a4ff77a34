// Counts the forests of a digraph in Gecode.
//
//   count [--algorithm NAME] [--trees K,K,...] [--children MOST]
//         [--copy-distance N] [--threads N] < FILE

#include <future>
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

struct Tally {
  uint64_t solutions = 0, failures = 0;
};

static Tally count_all(std::unique_ptr<Forest> forest, Gecode::Search::Options options) {
  forest->branch_randomly();
  Gecode::DFS<Forest> search(forest.get(), options);
  Tally tally;
  while (std::unique_ptr<Forest>(search.next())) tally.solutions++;
  tally.failures = search.statistics().fail;
  return tally;
}

// Each thread searches a clone with its own share of the first node's fathers. Gecode 6.2's
// parallel engine is no use for counting: it can end early, whatever the constraints.
static Tally count_on_threads(Forest& forest, const Gecode::Search::Options& options, int threads) {
  if (forest.status() == Gecode::SS_FAILED) return {0, 1};
  std::vector<std::future<Tally>> shares;
  for (int share = 0; share < threads; share++) {
    std::unique_ptr<Forest> clone(static_cast<Forest*>(forest.clone()));
    int rank = 0;
    for (Gecode::IntVarValues father(forest.fathers[0]); father(); ++father)
      if (rank++ % threads != share)
        Gecode::rel(*clone, clone->fathers[0], Gecode::IRT_NQ, father.val());
    if (share >= rank) break;
    shares.push_back(std::async(std::launch::async, count_all, std::move(clone), options));
  }
  Tally total;
  for (auto& share : shares) {
    Tally tally = share.get();
    total.solutions += tally.solutions;
    total.failures += tally.failures;
  }
  return total;
}

int main(int argc, char** argv) try {
  Forest forest(read_digraph(std::cin));
  Gecode::Search::Options options;
  int algorithm = TREESOLVE_WITNESS, threads = 1;
  for (int i = 1; i < argc; i += 2) {
    std::string option = argv[i];
    if (i + 1 == argc) throw std::runtime_error(option + " needs a value");
    std::string value = argv[i + 1];
    if (option == "--algorithm") algorithm = algorithm_named(value);
    else if (option == "--trees") Gecode::dom(forest, forest.trees, numbers_in(value));
    else if (option == "--children") limit_children(forest, std::stoi(value));
    else if (option == "--copy-distance") options.c_d = options.a_d = std::stoi(value);
    else if (option == "--threads") threads = std::max(1, std::stoi(value));
    else throw std::runtime_error("unknown option " + option);
  }

  treesolve::tree(forest, forest.trees, forest.fathers, algorithm);
  Tally tally = count_on_threads(forest, options, threads);
  std::cout << tally.solutions << " solutions, " << tally.failures << " failures\n";
} catch (const std::exception& error) {
  std::cerr << "count: " << error.what() << '\n';
  return 2;
}
