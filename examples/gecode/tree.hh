// tree(NTREE, VER) for Gecode 6, on treesolve's plug-in. This file is all that a model needs.
//
// Gecode copies spaces and recomputes them, and tells a propagator only that something changed. So
// all the copies of a propagator share one plug-in, which has no trail, and each wake-up first
// hands it the domains of the space at hand. It does not matter which space used it last.

#ifndef TREESOLVE_GECODE_TREE_HH
#define TREESOLVE_GECODE_TREE_HH

#include <gecode/int.hh>
#include <memory>
#include <mutex>
#include <vector>

#include "treesolve.h"

namespace treesolve {

using Gecode::Int::IntView;
using Views = Gecode::ViewArray<IntView>;
using Values = Gecode::Int::ViewValues<IntView>;

// Throws on an error, and otherwise says whether a forest can exist.
inline bool check(int result) {
  if (result < 0) throw Gecode::Exception("treesolve", treesolve_result_text(result));
  return result == TREESOLVE_OK;
}

// What the copies of one propagator share.
struct SharedPlugin {
  SharedPlugin(const Views& fathers, int algorithm, uint32_t flags = 0) {
    std::vector<treesolve_arc> arcs;
    for (int node = 0; node < fathers.size(); node++) {
      sizes.push_back(fathers[node].size());
      for (Values father(fathers[node]); father(); ++father)
        arcs.push_back({uint32_t(node), uint32_t(father.val())});
    }
    check(treesolve_plugin_new(algorithm, flags, fathers.size(), arcs.data(), arcs.size(), &plugin));
  }
  ~SharedPlugin() { treesolve_plugin_free(plugin); }

  treesolve_plugin* plugin = nullptr;
  std::mutex mutex;  // Parallel search runs copies on several threads.
  uint64_t wake_ups = 0;
  std::vector<unsigned> sizes;  // Of the domains as they were last handed over.
  std::vector<uint32_t> domain;
};

using TreeBase = Gecode::MixNaryOnePropagator<IntView, Gecode::Int::PC_INT_DOM,  // x: the fathers
                                              IntView, Gecode::Int::PC_INT_BND>;  // y: the trees

class Tree : public TreeBase {
 public:
  // The views are distinct, and every value of a father is a node.
  Tree(Gecode::Home home, Views& fathers, IntView trees, std::shared_ptr<SharedPlugin> plugin)
      : TreeBase(home, fathers, trees), shared(std::move(plugin)) {
    home.notice(*this, Gecode::AP_DISPOSE);
  }

  Tree(Gecode::Space& home, Tree& other)
      : TreeBase(home, other), shared(other.shared), last_wake_up(other.last_wake_up) {}

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) Tree(home, *this); }

  size_t dispose(Gecode::Space& home) override {
    home.ignore(*this, Gecode::AP_DISPOSE);
    shared.reset();  // Gecode runs no destructor.
    TreeBase::dispose(home);
    return sizeof(*this);
  }

  Gecode::PropCost cost(const Gecode::Space&, const Gecode::ModEventDelta&) const override {
    return Gecode::PropCost::quadratic(Gecode::PropCost::LO, x.size());
  }

  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta&) override {
    std::lock_guard<std::mutex> lock(shared->mutex);
    hand_over_domains();
    uint32_t min, max;
    do {
      min = y.min();
      max = y.max();
      const treesolve_arc* removed;
      size_t count;
      if (!check(treesolve_plugin_filter(shared->plugin, &min, &max, &removed, &count)))
        return Gecode::ES_FAILED;
      for (size_t i = 0; i < count; i++)
        GECODE_ME_CHECK(x[removed[i].tail].nq(home, int(removed[i].head)));
      GECODE_ME_CHECK(y.gq(home, int(min)));
      GECODE_ME_CHECK(y.lq(home, int(max)));
    } while (y.min() != int(min) || y.max() != int(max));  // A hole has moved a bound further.
    return Gecode::ES_FIX;
  }

 private:
  void hand_over_domains() {
    // If this space descends from the last one to wake up, a domain of the same size is the same.
    bool only_shrunk = last_wake_up == shared->wake_ups;
    last_wake_up = ++shared->wake_ups;
    std::vector<uint32_t>& domain = shared->domain;
    for (int node = 0; node < x.size(); node++) {
      if (only_shrunk && x[node].size() == shared->sizes[node]) continue;
      shared->sizes[node] = x[node].size();
      domain.clear();
      for (Values father(x[node]); father(); ++father) domain.push_back(father.val());
      check(treesolve_plugin_set_fathers(shared->plugin, node, domain.data(), domain.size()));
    }
  }

  std::shared_ptr<SharedPlugin> shared;
  uint64_t last_wake_up = 0;
};

// Node i picks the node fathers[i], or itself to be a root, and the picks form `trees` trees.
inline void tree(Gecode::Home home, Gecode::IntVar trees, const Gecode::IntVarArgs& fathers,
                 int algorithm = TREESOLVE_WITNESS) {
  int order = fathers.size();
  Gecode::dom(home, fathers, 0, order - 1);
  Gecode::dom(home, trees, 0, order);
  if (home.failed() || order == 0) return;
  Gecode::IntVarArgs distinct = fathers + trees;
  Gecode::unshare(home, distinct);
  GECODE_POST;
  Views views(home, Gecode::IntVarArgs(distinct.slice(0, 1, order)));
  new (home) Tree(home, views, distinct[order], std::make_shared<SharedPlugin>(views, algorithm));
}

}  // namespace treesolve

#endif
