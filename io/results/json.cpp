#include "io/results/json.hpp"

#include <nlohmann/json.hpp>

#include "kernel/model/edits.hpp"

namespace cledit::detail {
namespace {

using Json = nlohmann::ordered_json;

// A path in a note need not be UTF-8.
std::string dumped(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

// Costs are written by hand, since the library would round them to doubles.
std::string json_number(const Decimal& value) { return value.is_infinite() ? "null" : value.text(); }

void write_head(std::ostream& out, std::string_view status, const Decimal& cost, const Decimal& bound) {
  out << "{\n  \"format_version\": 1,\n  \"status\": " << dumped(status)
      << ",\n  \"cost\": " << json_number(cost) << ",\n  \"lower_bound\": " << json_number(bound);
}

void write_answers(std::ostream& out, const Answers& answers) {
  if (answers.threshold) out << ",\n  \"threshold\": " << answers.threshold->text();
  if (answers.modularity)
    out << ",\n  \"modularity\": " << dumped(answers.modularity->first)
        << ",\n  \"modularity_upper_bound\": " << dumped(answers.modularity->second);
}

// The best other place is an index of the clusters.
void write_margins(std::ostream& out, const Solved& solved) {
  out << ",\n  \"margins\": [";
  for (Vertex v = 0; v < solved.extras.margins->size(); ++v) {
    const Decimal rise = solved.extras.rise(v);
    const Vertex other = (*solved.extras.margins)[v].cluster;
    out << (v == 0 ? "\n    " : ",\n    ") << "{\"vertex\":" << dumped(solved.names[v])
        << ",\"margin\":" << json_number(rise) << ",\"best_other\":"
        << (rise.is_infinite()   ? "null"
            : other == kNoVertex ? "\"alone\""
                                 : std::to_string(other))
        << '}';
  }
  out << "\n  ]";
}

void write_start(std::ostream& out, const StartReport& start) {
  out << ",\n  \"start\": {\"cost\":" << json_number(start.cost) << ",\"gap\":" << dumped(start.gap);
  if (start.modularity) out << ",\"modularity\":" << dumped(*start.modularity);
  out << ",\"moved\":" << start.moved << ",\"added\":" << start.added << '}';
}

// The count is a string, since it may have more digits than a reader's numbers hold.
Json to_json(const ListOfOptima& optima) {
  return {{"listed", optima.listed},
          {"complete", optima.is_complete},
          {"count", optima.count},
          {"count_is_exact", optima.is_count_exact},
          {"always_together", optima.always_together}};
}

Json to_json(const RuleCounts& counts) {
  return {{"edge_cut", counts.edge_cut},
          {"twins", counts.twins},
          {"isolation", counts.isolation},
          {"components", counts.components},
          {"reduced_cost", counts.reduced_cost},
          {"dominant", counts.dominant},
          {"regions", counts.regions}};
}

}  // namespace

void write_json(std::ostream& out, const Solved& solved) {
  write_head(out, solved.status, solved.cost, solved.bound);
  if (solved.rounding_error != Decimal()) out << ",\n  \"rounding_error\": " << solved.rounding_error.text();
  write_answers(out, solved.answers);
  if (solved.extras.representatives) {
    Json names = Json::array();
    for (const Vertex v : *solved.extras.representatives) names.push_back(solved.names[v]);
    out << ",\n  \"representatives\": " << dumped(names);
  }
  if (solved.extras.margins) write_margins(out, solved);
  if (solved.extras.ids) out << ",\n  \"cluster_ids\": " << dumped(*solved.extras.ids);
  out << ",\n  \"clusters\": [";
  for (Vertex cluster = 0; cluster < solved.clusters.count(); ++cluster) {
    Json members = Json::array();
    for (const Vertex v : solved.clusters[cluster]) members.push_back(solved.names[v]);
    out << (cluster == 0 ? "\n    " : ",\n    ") << dumped(members);
  }
  out << "\n  ],\n  \"edits\": [";
  const char* separator = "\n    ";
  for_each_edit(solved.graph, solved.clusters, solved.free_edits, [&](Vertex u, Vertex v, bool is_insertion) {
    out << std::exchange(separator, ",\n    ")
        << dumped({{"u", solved.names[u]},
                   {"v", solved.names[v]},
                   {"action", is_insertion ? "insert" : "delete"}});
  });
  out << "\n  ]\n}\n";
}

void write_report(std::ostream& out, const Report& report) {
  write_head(out, report.status, report.cost, report.bound);
  write_answers(out, report.answers);
  if (report.start) write_start(out, *report.start);
  if (report.optima) out << ",\n  \"solutions\": " << dumped(to_json(*report.optima));
  if (report.seconds_left) out << ",\n  \"estimated_seconds_left\": " << dumped(*report.seconds_left);
  const Json rest{{"rounding_error", report.rounding_error.approximate()},
                  {"seconds", report.seconds},
                  {"nodes", report.nodes},
                  {"input", {{"vertices", report.vertices}, {"edges", report.edges}}},
                  {"kernel", {{"vertices", report.kernel_vertices}, {"edges", report.kernel_edges}}},
                  {"rules", {{"root", to_json(report.root)}, {"search", to_json(report.search)}}},
                  {"notes", report.notes.assumptions},
                  {"warnings", report.notes.warnings}};
  for (const auto& item : rest.items()) out << ",\n  " << dumped(item.key()) << ": " << dumped(item.value());
  out << ",\n  \"techniques\": [";
  for (const TechniqueReport& own : report.techniques) {
    out << (&own == report.techniques.data() ? "" : ",") << "\n    {\"name\":" << dumped(own.name)
        << ",\"seconds\":" << dumped(own.seconds) << ",\"work\":" << own.work
        << ",\"cost_gain\":" << own.cost_gain.text() << ",\"bound_gain\":" << own.bound_gain.text() << '}';
  }
  out << "\n  ]\n}\n";
}

}  // namespace cledit::detail
