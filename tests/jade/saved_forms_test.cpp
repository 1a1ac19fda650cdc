// Every CSV file, saved in each way that people save them, reads as its clean twin.

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <map>
#include <sstream>

#include "base/text.hpp"
#include "jade/small_folder.hpp"
#include "support/same_values.hpp"
#include "text/names.hpp"
#include "workflow/import.hpp"
#include "workflow/inputs.hpp"

namespace drsddp::io {
namespace {

using Pieces = std::vector<std::string>;
using Form = std::function<std::string(const std::string&)>;

Pieces pieces(const std::string& text, char separator) {
  Pieces found;
  std::istringstream stream(text);
  for (std::string piece; std::getline(stream, piece, separator);) found.push_back(piece);
  return found;
}

Form replacing(char from, const std::string& to) {
  return [=](const std::string& text) { return base::join(pieces(text, from), to); };
}

// Gives `change` each row's cells, without quotes and padded to the widest row.
Form by_row(const std::function<void(Pieces&)>& change, const std::string& separator) {
  return [=](std::string text) {
    std::erase(text, '"');
    Pieces lines = pieces(text, '\n');
    std::erase_if(lines, [](const std::string& line) { return line.starts_with('%'); });
    std::size_t width = 0;
    for (const std::string& line : lines) width = std::max(width, pieces(line, ',').size());
    for (std::string& line : lines) {
      Pieces cells = pieces(line, ',');
      cells.resize(width);
      change(cells);
      line = base::join(cells, separator);
    }
    return base::join(lines, "\n");
  };
}

void quote_cells(Pieces& cells) {
  for (std::string& cell : cells) cell = base::concat('"', cell, '"');
}

void use_decimal_commas(Pieces& cells) {
  for (std::string& cell : cells) std::ranges::replace(cell, '.', ',');
  quote_cells(cells);
}

// The samples' letters take at most two bytes.
std::string as_utf16(const std::string& text) {
  std::string wide;
  for (std::size_t i = 0; i < text.size(); ++i) {
    int letter = static_cast<unsigned char>(text[i]);
    if (letter >= 0x80) letter = (letter & 0x1F) << 6 | (text[++i] & 0x3F);
    wide += {static_cast<char>(letter & 0xFF), static_cast<char>(letter >> 8)};
  }
  return wide;
}

std::string with_data_reversed(const std::string& text) {
  Pieces lines = pieces(text, '\n');
  const auto data = std::ranges::find_if(lines, [](const std::string& line) {
    const Pieces cells = pieces(line, ',');
    return !line.starts_with("CO2") && !line.starts_with('%') &&
           std::ranges::any_of(cells, [](const std::string& cell) {
             return cell.find_first_of("0123456789") == 0 || cell.starts_with(' ');
           });
  });
  std::reverse(data, lines.end());
  return base::join(lines, "\n");
}

std::map<std::string, Form> saved_forms() {
  const auto unchanged = [](const Pieces&) {};
  return {{"BOM", [](const std::string& text) { return "\xEF\xBB\xBF" + text; }},
          {"UTF-16", [](const std::string& text) { return "\xFF\xFE" + as_utf16(text); }},
          {"UTF-16, no mark", as_utf16},
          {"CRLF", replacing('\n', "\r\n")},
          {"CR", replacing('\n', "\r")},
          {"empty rows", replacing('\n', "\n\n,,\n")},
          {"comments", replacing('\n', " % checked, twice\n")},
          {"title", [](const std::string& text) { return "Exported on Monday,,\n\n" + text; }},
          {"tabs", by_row(unchanged, "\t")},
          {"spaces", by_row(unchanged, " , ")},
          {"quotes", by_row(quote_cells, ",")},
          {"semicolons", by_row(quote_cells, ";")},
          {"decimal commas", by_row(use_decimal_commas, ";")},
          {"quoted decimal commas", by_row(use_decimal_commas, ",")},
          {"reversed rows", with_data_reversed},
          {"reversed columns", by_row([](Pieces& cells) { std::ranges::reverse(cells); }, ",")}};
}

// Applies each form to all of the folder's CSV files at once.
void expect_all_forms_read_alike(const testing::ScratchDir& folder, const std::string& config) {
  base::Diagnostics found;
  const Inputs clean = read_inputs(folder.path() / config, {}, found);
  std::map<std::string, std::string> originals;
  for (const auto& file : std::filesystem::directory_iterator(folder.path())) {
    if (file.path().extension() == ".csv")
      originals[file.path().filename()] = testing::read_bytes(file);
  }
  ASSERT_FALSE(originals.empty());
  for (const auto& [name, form] : saved_forms()) {
    for (const auto& [file, text] : originals) {
      // The order of these columns is the order of the blocks, which is part of the system.
      const bool keeps_order = name == "reversed columns" && file == "hours_per_block.csv";
      folder.write(file, keeps_order ? text : form(text));
    }
    const Inputs inputs = read_inputs(folder.path() / config, {}, found);
    ASSERT_TRUE(found.errors.empty()) << name << ": " << describe(found.errors.front());
    EXPECT_TRUE(inputs.system == clean.system) << name;
    EXPECT_TRUE(inputs.config.settings == clean.config.settings) << name;
  }
}

TEST(SavedForms, OlderLayout) {
  expect_all_forms_read_alike(testing::SmallFolder(testing::Layout::older), "run.csv");
}

TEST(SavedForms, NewerLayout) { expect_all_forms_read_alike(testing::SmallFolder(), "run.csv"); }

TEST(SavedForms, SeriesOfAYamlSystem) {
  const testing::ScratchDir target;
  base::Diagnostics found;
  for (const NamedText& file :
       imported_files({testing::SmallFolder().path()}, target.path(), found)) {
    target.write(file.name, file.text);
  }
  expect_all_forms_read_alike(target, "config.yaml");
}

TEST(SavedForms, MentionsTakeTheSpellingOfTheDefinition) {
  const testing::SmallFolder folder;
  const hydro::System clean = folder.system();
  for (const char* file : {"inflows.csv", "reservoir_limits.csv", "hydro_arcs.csv",
                           "transmission.csv", "generator_outages.csv", "decision_rules.csv"}) {
    folder.write(file, upper_case(testing::read_bytes(folder.path() / file)));
  }
  folder.edit("hydro_stations.csv", "Pūkaki", "pu\u0304kaki");
  EXPECT_TRUE(folder.system() == clean);
}

}  // namespace
}  // namespace drsddp::io
