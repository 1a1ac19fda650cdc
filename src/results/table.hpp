#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "study/statistics.hpp"
#include "system/calendar.hpp"
#include "system/lookup.hpp"
#include "text/files.hpp"

namespace drsddp::io {

/// The layout that docs/outputs.md describes.
inline constexpr int kResultsFormatVersion = 1;

struct ResultColumn {
  using Integers = std::vector<std::optional<int>>;
  using Numbers = std::vector<std::optional<double>>;
  using Texts = std::vector<std::string>;

  std::string name;
  std::variant<Integers, Numbers, Texts> cells;
};

// A column has the type of its values, even if there are none.
inline std::optional<int> cell_of(int value) { return value; }
inline std::optional<int> cell_of(std::optional<int> value) { return value; }
inline std::optional<double> cell_of(double value) { return value; }
inline std::optional<double> cell_of(std::optional<double> value) { return value; }
inline std::string cell_of(std::string value) { return value; }

inline constexpr auto kInEnergy = [](const auto& thing) { return thing.in_energy; };
inline constexpr auto kInWater = [](const auto& thing) { return !thing.in_energy; };

/// A table of results, or some of its rows. Each column is named where it is given its values.
struct ResultTable {
  std::string name;  ///< Of its file, without ".csv".
  int rows = 1;
  std::vector<ResultColumn> columns;

  /// A column with one value in every row.
  template <typename Value>
  void add(std::string column, const Value& value) {
    columns.push_back({std::move(column), std::vector(rows, cell_of(value))});
  }

  /// A column of a member or a function of `items`, which has one for each row.
  template <typename Items, typename Get>
  void add(std::string column, const Items& items, const Get& get) {
    std::vector<decltype(cell_of(std::invoke(get, items[0])))> values;
    values.reserve(items.size());
    for (const auto& item : items) values.push_back(cell_of(std::invoke(get, item)));
    columns.push_back({std::move(column), std::move(values)});
  }

  /// A column of get(row) that is blank for the owners that lack it, and left out if all do.
  template <typename Owners, typename Has, typename Get>
  void add_where(std::string column, const Owners& owners, const Has& has, const Get& get) {
    if (!owners.empty() && std::ranges::none_of(owners, has)) return;
    add(std::move(column), owners, [&](const auto& owner) -> std::optional<double> {
      if (!std::invoke(has, owner)) return std::nullopt;
      return get(static_cast<int>(&owner - owners.data()));
    });
  }

  /// The step, which counts from 0 here and from 1 in the table, and its year and season.
  void add_step(int step, hydro::Date date);
  /// The estimate, and the ends of its interval.
  void add_difference(const std::string& column, const std::optional<study::Difference>& value);

  /// Of a column that the table has, and of that type.
  template <typename Cells>
  const Cells& cells(const std::string& column) const {
    return std::get<Cells>(columns.at(hydro::index_named(columns, column)).cells);
  }
};

/// Takes tables in pieces, so that none need be held whole. Pieces of one name have the same
/// columns, and their rows follow each other.
using TableSink = std::function<void(const ResultTable&)>;

/// One table as a CSV file, which appears whole at `commit`. Throws base::WriteError.
class TableFile {
 public:
  explicit TableFile(const std::filesystem::path& target) : file_(target) {}

  void append(const ResultTable& piece);
  void commit() { file_.commit(); }

 private:
  AtomicFile file_;
  std::vector<std::string> headings_;
};

}  // namespace drsddp::io
