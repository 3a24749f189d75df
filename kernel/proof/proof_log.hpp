// Records the steps of a proof in the certificate's words (docs/certificates.md).
#pragma once

#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kernel/proof/packing.hpp"
#include "kernel/proof/prices.hpp"
#include "kernel/support/spool.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// The proof of one thread of work. Copies refer to the same log; a default one records nothing.
class ProofLog {
 public:
  ProofLog() = default;
  static ProofLog recording();

  explicit operator bool() const { return body_ != nullptr; }

  // A log of its own, which records if this one does, and which include() can place later.
  ProofLog sibling() const;
  // Places here whatever `other` holds when the proof is written.
  void include(const ProofLog& other);

  // A step that names vertices.
  void step(std::string_view word, std::span<const Vertex> vertices = {});
  // A step that names pairs.
  void pairs(std::string_view word, std::span<const Pair> pairs);
  // Forbids pairs that are too large for a cluster.
  void oversize(std::span<const Pair> pairs);
  // Replaces a directly preceding bound, so call it only with a packing that is to supersede that one.
  void bound(const Packing& packing);
  // `target` leaves out what is paid already.
  void fix(const Packing& packing, Weight target);
  // Like fix(), but for the pairs of `fixings` alone.
  void fix_named(const Packing& packing, Weight target, const Fixings& fixings);
  // The same, on the bound of the last regions().
  void fix_named(Weight target, const Fixings& fixings);
  // A packing, and what each region adds to it.
  void regions(const Packing& packing, std::span<const std::vector<Vertex>> regions,
               std::span<const ProofLog> proofs);
  void prices(const Prices& prices);
  void isolate(std::span<const Vertex> cluster, const Packing& packing);
  // With an anchor, which is among the vertices, it is a block.
  void part(std::span<const Vertex> vertices, const ProofLog& proof, Vertex anchor = kNoVertex);

  // A log and all its siblings are lost once their temporary file takes no more, so that the solve can go on.
  // `error` is an errno.
  void lose(int error) const;
  int lost_by() const { return body_ ? body_->spool->error() : 0; }
  // These two throw std::system_error if it is lost.
  void require_whole() const;
  void write(std::ostream& out) const;
  // Whether it has a step that the earlier versions of the format lack. It reads the whole log, since parts
  // may have come as text from a checkpoint or another rank.
  bool needs_version_4() const;

  // ---- For a proof that is stored or sent while it still has open ends.

  // Moves what it holds out of memory, unless that is little. For a log that is complete.
  void seal();
  // Text that for_each_stretch() gave.
  void append(std::string_view text);
  // A copy that later steps do not change. In it the second of each of `endings` follows the first, and only
  // the `holes` are still included logs.
  ProofLog frozen(std::span<const std::pair<ProofLog, ProofLog>> endings = {},
                  std::span<const ProofLog> holes = {}) const;
  // Visits a frozen log in order: its text in stretches, and its holes.
  void for_each_stretch(const std::function<void(std::string_view)>& text,
                        const std::function<void(const ProofLog&)>& hole) const;
  // The same for all copies of one log.
  const void* identity() const { return body_.get(); }

 private:
  struct Body;
  struct Chunk {
    Spool::Extent spooled;
    std::string text;
    std::shared_ptr<Body> included;
  };
  struct Body {
    std::shared_ptr<Spool> spool;
    std::vector<Chunk> chunks;
    std::string tail;
    std::optional<Packing> last_bound;
  };

  void spool_tail();
  std::string& tail();
  std::string& state(const Packing& packing);

  std::shared_ptr<Body> body_;
};

}  // namespace cledit::detail
