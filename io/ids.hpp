// Whether an id means the same vertex in both columns of a list: surely, or as far as its headings tell.
// Those may name two things, such as user_id and friend_id, or two tables.
#pragma once

namespace cledit::detail {

enum class IdsOfPairs { kOfOneSet, kOpen, kOfTwoThings, kOfTwoTables };

}  // namespace cledit::detail
