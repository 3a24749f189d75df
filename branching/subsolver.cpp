#include "branching/subsolver.hpp"

namespace cledit::detail {

#define CLEDIT_LEAVE_OUT(...)
#define CLEDIT_DECLARE_START(id, name, description, role, start) StartSubsolver start;
#define CLEDIT_KIND(id, name, description, role, start) {Technique::id, SubsolverKind::role, start},
CLEDIT_TECHNIQUES(CLEDIT_LEAVE_OUT, CLEDIT_LEAVE_OUT, CLEDIT_DECLARE_START)

std::vector<SubsolverKind> subsolvers_in_use() {
  std::vector<SubsolverKind> all{CLEDIT_TECHNIQUES(CLEDIT_LEAVE_OUT, CLEDIT_LEAVE_OUT, CLEDIT_KIND)};
  std::erase_if(all, [](const SubsolverKind& kind) { return !is_on(kind.technique); });
  return all;
}

}  // namespace cledit::detail
