#include "branching/registry.hpp"

namespace cledit::detail {

#define CLEDIT_DECLARE_PROVER(id, name, description, kind) ProverKind kind();
#define CLEDIT_DECLARE_IMPROVER(id, name, description, start) StartImprover start;
CLEDIT_TECHNIQUES(CLEDIT_LEAVE_OUT, CLEDIT_LEAVE_OUT, CLEDIT_DECLARE_PROVER, CLEDIT_DECLARE_IMPROVER)

#define CLEDIT_NAMED_PROVER(id, name, description, kind) {Technique::id, kind()},
std::vector<NamedProver> provers_in_use() {
  std::vector<NamedProver> all{
      CLEDIT_TECHNIQUES(CLEDIT_LEAVE_OUT, CLEDIT_LEAVE_OUT, CLEDIT_NAMED_PROVER, CLEDIT_LEAVE_OUT)};
  std::erase_if(all, [](const NamedProver& prover) { return !is_on(prover.technique); });
  return all;
}

#define CLEDIT_NAMED_IMPROVER(id, name, description, start) {Technique::id, start},
std::vector<NamedImprover> improvers_in_use() {
  std::vector<NamedImprover> all{
      CLEDIT_TECHNIQUES(CLEDIT_LEAVE_OUT, CLEDIT_LEAVE_OUT, CLEDIT_LEAVE_OUT, CLEDIT_NAMED_IMPROVER)};
  std::erase_if(all, [](const NamedImprover& improver) { return !is_on(improver.technique); });
  return all;
}

}  // namespace cledit::detail
