// What the two example programs share: a digraph from standard input, and a space of its fathers.

#ifndef TREESOLVE_GECODE_FOREST_HH
#define TREESOLVE_GECODE_FOREST_HH

#include <algorithm>
#include <gecode/int.hh>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "treesolve.h"

// The possible fathers of each node, counted from 0.
using Digraph = std::vector<std::vector<int>>;

// Adds one of the statements that a plain `treesolve generate` writes. False for any other.
inline bool add_statement(Digraph& graph, const std::string& line) {
  std::istringstream words(line.substr(0, line.find('#')));
  std::string keyword, rest;
  if (!(words >> keyword) || keyword == "format") return true;
  int order = graph.size(), tail = 0, head = 0;
  bool is_pair = keyword == "arc" || keyword == "edge";
  if (!(words >> tail) || (is_pair && !(words >> head)) || words >> rest) return false;
  if (keyword == "nodes" && order == 0 && tail > 0) {
    graph.resize(tail);
    return true;
  }
  if (keyword == "root") head = tail;
  if (std::min(tail, head) < 1 || std::max(tail, head) > order) return false;
  graph[tail - 1].push_back(head - 1);
  if (keyword == "edge") graph[head - 1].push_back(tail - 1);
  return true;
}

inline Digraph read_digraph(std::istream& input) {
  Digraph graph;
  std::string line;
  for (int number = 1; std::getline(input, line); number++)
    if (!add_statement(graph, line))
      throw std::runtime_error("line " + std::to_string(number) + ": expected `nodes N`, then " +
                               "`arc U V`, `edge U V` or `root U` on the nodes 1 to N");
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
