#include "newave/deck.hpp"

#include <cmath>
#include <map>

#include "base/count.hpp"
#include "base/text.hpp"
#include "text/names.hpp"

namespace drsddp::io::newave {
namespace {

constexpr Columns kListedName{31, 70, "the file"};

std::map<std::string, std::filesystem::path> files_beside(const std::filesystem::path& index) {
  std::map<std::string, std::filesystem::path> files;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator("." / index.parent_path(), error)) {
    const std::filesystem::path name = entry.path().filename();
    if (!entry.is_regular_file(error) || name.string().starts_with('.')) continue;
    if (files.emplace(name_key(name.string()), index.parent_path() / name).second) continue;
    throw base::InputError({(index.parent_path() / name).string()},
                           "another file of the deck has this name in other letter case",
                           "Remove one of them");
  }
  return files;
}

std::string squeezed(std::string_view label) {
  return upper_case(replaced(replaced(label, " ", ""), ".", ""));
}

}  // namespace

bool is_labelled(const Line& line, std::string_view label) {
  return squeezed(line.text({1, kSettingValue.first - 1})).starts_with(squeezed(label));
}

Status status_in(const Line& line, Columns columns) {
  const std::vector<std::string> words{"EX", "EE", "NE", "NC"};
  const auto found = std::ranges::find(words, upper_case(line.text(columns)));
  if (found == words.end()) line.refuse(columns, "", "Give EX, EE, NE or NC");
  return static_cast<Status>(found - words.begin());
}

Deck::Deck(const std::filesystem::path& index, base::Diagnostics& found)
    : diagnostics(found),
      index_{index.string(), 1},
      files_(files_beside(index)),
      list_(take(FixedFile(take(index.filename().string(), {index.string()})).line(1).text({1, 80}),
                 index_)),
      general_(open(Listed::dger)) {
  constexpr int kFewestLines = 60;
  constexpr int kMostYears = 100;
  general_.line(kFewestLines);
  const auto from_to = [&](int low, int high, int line, const char* holds) {
    return line_of({line})->integer_from(low, high,
                                         {kSettingValue.first, kSettingValue.last, holds});
  };
  from_to(1, 1, 3, "the number of months in a period");
  start = {from_to(1000, 9000, 7, "the first year"), from_to(1, 12, 6, "the first month"),
           &hydro::kMonthly};
  study_end = hydro::kMonthly.last_of(start.year +
                                      from_to(1, kMostYears, 4, "the number of study years") - 1);
  end = study_end.in_year(study_end.year +
                          from_to(0, kMostYears, 9, "the number of post-study years"));
  system.calendar = &hydro::kMonthly;
  system.currency = "R$";
  system.origin = {index.string()};
}

bool Deck::has(const std::string& name) const { return files_.contains(name_key(name)); }

bool Deck::lists(const std::string& name) const {
  return std::ranges::any_of(list_.lines(), [&](const Line& line) {
    return name_key(line.text(kListedName)) == name_key(name);
  });
}

std::string Deck::name_of(Listed file) const {
  const int line = static_cast<int>(file);
  return line > base::count(list_.lines()) ? "" : list_.line(line).text(kListedName);
}

std::filesystem::path Deck::take(const std::string& name, const base::Location& mention) {
  if (!has(name)) {
    throw base::InputError(
        mention, name.empty() ? "no file is named here" : "the deck has no file " + in_quotes(name),
        "Put it in the folder of caso.dat, or correct its name");
  }
  return *taken_.insert(files_.at(name_key(name))).first;
}

FixedFile Deck::open(Listed file) {
  FixedFile opened(take(name_of(file), list_.line(static_cast<int>(file)).where));
  const std::vector<Line>& lines = opened.lines();
  if (!lines.empty() && !lines.back().has_line_end &&
      lines.back().bytes.find_first_not_of("9 ") != std::string::npos)
    diagnostics.warn(lines.back().where, "the file stops in the middle of this line",
                     "If it was cut short, restore it. Otherwise end the line");
  return opened;
}

std::optional<FixedFile> Deck::open_if_there(Listed file) {
  if (!has(name_of(file))) return std::nullopt;
  FixedFile opened = open(file);
  return opened.has_more() ? std::optional(std::move(opened)) : std::nullopt;
}

std::vector<std::filesystem::path> Deck::files_not_read() const {
  std::vector<std::filesystem::path> left;
  for (const auto& [name, path] : files_) {
    if (!taken_.contains(path)) left.push_back(path);
  }
  return left;
}

const Line* Deck::line_of(Setting which) {
  const auto is_it = [&](const Line& line) {
    return which.line > 0 ? line.where.line == which.line : is_labelled(line, which.label);
  };
  const auto found = std::find_if(general_.lines().begin() + 1, general_.lines().end(), is_it);
  if (found == general_.lines().end()) return nullptr;
  lines_read_.insert(found->where.line);
  return &*found;
}

int Deck::setting(Setting which) {
  const Line* const line = line_of(which);
  return line == nullptr ? 0 : line->integer(kSettingValue);
}

hydro::Series Deck::series(const std::function<double(Date)>& value) const {
  double of_month = 0;
  return block_series([&](Date date, int b) { return b == 0 ? of_month = value(date) : of_month; });
}

hydro::Series Deck::block_series(const std::function<double(Date, int)>& value) const {
  // Sums and products of the deck's short numbers end in rounding errors, which help no reader.
  constexpr double kPerUnit = 1e7;
  hydro::Series all{hydro::Series::Kind::dated, start, base::count(system.blocks), {}};
  hydro::Series first_blocks{hydro::Series::Kind::dated, start, 1, {}};
  bool differs_by_block = false;
  for (Date date = start; date <= end; date = date + 1) {
    for (int b = 0; b < all.width; ++b) {
      all.values.push_back(std::round(value(date, b) * kPerUnit) / kPerUnit + 0.0);
      if (b == 0) first_blocks.values.push_back(all.values.back());
      differs_by_block = differs_by_block || all.values.back() != first_blocks.values.back();
    }
  }
  if (all.is_always(all.values.front())) return hydro::Series::constant(all.values.front());
  return differs_by_block ? all : first_blocks;
}

std::string Deck::new_station_name(const Line& line, Columns name, Columns code) {
  if (line.is_blank(name)) line.refuse(name, "", "Give the plant a name");
  const std::string own = line.text(name);
  return station_names_.insert(name_key(own)).second ? own
                                                     : base::concat(own, ' ', line.integer(code));
}

const std::string& Deck::node_in(const Line& line, Columns columns) const {
  return entry_in(nodes, line, columns, "sistema.dat");
}

}  // namespace drsddp::io::newave
