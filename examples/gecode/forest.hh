// What the two example programs share: a digraph from standard input, and a space of its fathers.

#ifndef TREESOLVE_GECODE_FOREST_HH
#define TREESOLVE_GECODE_FOREST_HH

#include <gecode/int.hh>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "treesolve.h"

// The possible fathers of each node, counted from 0.
using Digraph = std::vector<std::vector<int>>;

// Reads the statements that a plain `treesolve generate` writes: nodes N, arc U V and root U.
inline Digraph read_digraph(std::istream& input) {
  Digraph graph;
  std::string line;
  for (int number = 1; std::getline(input, line); number++) {
    std::istringstream words(line.substr(0, line.find('#')));
    std::string keyword, rest;
    int tail = 0, head = 0, order = graph.size();
    if (!(words >> keyword) || keyword == "format") continue;
    words >> tail;
    if (keyword == "arc") words >> head; else head = tail;
    bool is_whole = words && !(words >> rest) && tail >= 1 && head >= 1;
    if (is_whole && keyword == "nodes" && order == 0)
      graph.resize(tail);
    else if (is_whole && (keyword == "arc" || keyword == "root") && tail <= order && head <= order)
      graph[tail - 1].push_back(head - 1);
    else
      throw std::runtime_error("line " + std::to_string(number) + ": expected `nodes N` once, " +
                               "then `arc U V` or `root U` on the nodes 1 to N");
  }
  if (graph.empty()) throw std::runtime_error("standard input holds no nodes");
  return graph;
}

inline int algorithm_named(const std::string& name) {
  if (name == "witness") return TREESOLVE_WITNESS;
  if (name == "dominator") return TREESOLVE_DOMINATOR;
  if (name == "pluggable") return TREESOLVE_PLUGGABLE;
  throw std::runtime_error("the algorithm is witness, dominator or pluggable, not " + name);
}

class Forest : public Gecode::Space {
 public:
  explicit Forest(const Digraph& graph)
      : trees(*this, 1, graph.size()), fathers(*this, graph.size()) {
    for (int node = 0; node < fathers.size(); node++) {
      if (graph[node].empty()) fail();
      Gecode::IntArgs domain(graph[node].empty() ? std::vector<int>{node} : graph[node]);
      fathers[node] = Gecode::IntVar(*this, Gecode::IntSet(domain));
    }
  }

  Forest(Forest& other) : Gecode::Space(other) {
    trees.update(*this, other.trees);
    fathers.update(*this, other.fathers);
  }

  Gecode::Space* copy() override { return new Forest(*this); }

  // The paper's search: a uniform unfixed father, then a uniform value.
  void branch_randomly() {
    Gecode::Rnd random(1u);
    Gecode::branch(*this, fathers, Gecode::INT_VAR_RND(random), Gecode::INT_VAL_RND(random));
  }

  Gecode::IntVar trees;
  Gecode::IntVarArray fathers;
};

#endif
