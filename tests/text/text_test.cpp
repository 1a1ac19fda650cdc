#include <gtest/gtest.h>

#include "support/files.hpp"
#include "text/encoding.hpp"
#include "text/files.hpp"
#include "text/mentions.hpp"
#include "text/names.hpp"
#include "text/numbers.hpp"

namespace drsddp::io {
namespace {

using namespace std::string_literals;

TEST(Encoding, EveryEncodingGivesTheSameText) {
  for (const std::string& bytes :
       {"é,€\n"s, "\xEF\xBB\xBFé,€\r\n"s, "\xE9,\x80\r"s, "\xFF\xFE\xE9\0,\0\xAC\x20\n\0"s,
        "\xFE\xFF\0\xE9\0,\x20\xAC\0\n"s, "\xE9\0,\0\xAC\x20\n\0"s, "\0\xE9\0,\x20\xAC\0\n"s,
        "\xFF\xFE\0\0\xE9\0\0\0,\0\0\0\xAC\x20\0\0\n\0\0\0"s}) {
    base::Diagnostics found;
    EXPECT_EQ(decode_text(bytes, "f", found), "é,€\n") << ::testing::PrintToString(bytes);
  }
}

TEST(Encoding, ACodePageIsNamed) {
  base::Diagnostics found;
  decode_text("a\r\n\xE9", "f", found);
  EXPECT_TRUE(testing::mentions(found.warnings,
                                "f:2: the file is not UTF-8, so it is read as Windows-1252"));
}

TEST(Encoding, WhatIsNotTextIsNamed) {
  const auto refused = [](const std::string& bytes, const char* message) {
    base::Diagnostics found;
    EXPECT_FALSE(decode_text(bytes, "f", found));
    return testing::mentions(found.errors, message);
  };
  EXPECT_TRUE(refused("ū\n\xE9", "f:2: the file mixes UTF-8"));
  EXPECT_TRUE(refused("PK\x03\x04", "workbook"));
  EXPECT_TRUE(refused("\xFF\xFEx\0y"s, "UTF-16LE"));
  EXPECT_TRUE(refused("year,week\n1,2\0"s, "f:2: the file holds a zero byte"));
}

TEST(Files, AHugeFileIsRefusedUnread) {
  const testing::ScratchDir folder;
  const auto file = folder.write("huge.csv", "");
  std::filesystem::resize_file(file, kMaxInputBytes + 1);
  base::Diagnostics found;
  EXPECT_FALSE(read_text(file, found));
  EXPECT_FALSE(read_text(folder.path(), found));
  EXPECT_FALSE(read_text(folder.path() / "absent", found));
  for (const char* words : {"limit of 256 MiB", "a folder", "No such file"}) {
    EXPECT_TRUE(testing::mentions(found.errors, words));
  }
}

TEST(Files, AFileAppearsWholeOrNotAtAll) {
  const testing::ScratchDir folder;
  const auto file = folder.path() / "new" / "out.txt";
  write_file(file, "first");
  {
    AtomicFile abandoned(file);
    abandoned.write(std::string(1'000'000, 'x'));
    EXPECT_THROW(write_file(file, "rival"), base::WriteError);
  }
  EXPECT_EQ(testing::read_bytes(file), "first");
  folder.write("new/.out.txt.partial", "left by a killed run");
  write_file(file, "second");
  EXPECT_EQ(testing::read_bytes(file), "second");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(file.parent_path()), {}), 1);
  EXPECT_THROW(write_file(file / "below a file", ""), base::WriteError);
}

TEST(Names, CaseAndCompositionDoNotMatterButAccentsDo) {
  EXPECT_EQ(name_key("\u00A0MANAPŌURI "), name_key("manapo\u0304uri"));
  EXPECT_NE(name_key("Manapōuri"), name_key("Manapouri"));
  EXPECT_EQ(keyword_key("Heat \u00A0Rate"), keyword_key("HEAT_RATE"));
  EXPECT_EQ(NameIndex(std::vector{"Pūkaki"s}).spelling("PŪKAKI"), "Pūkaki");
  EXPECT_EQ(upper_case("Pūkaki_2"), "PŪKAKI_2");
}

TEST(Numbers, ThoseWithOneReading) {
  const std::vector<std::pair<const char*, double>> numbers{
      {"+1.5", 1.5},       {"1,5", 1.5},        {"0,125", 0.125},     {"1234,567", 1234.567},
      {"1,5E-03", 0.0015}, {"1,234.5", 1234.5}, {"1.234,5", 1234.5},  {"1.234.567", 1234567},
      {"1 234,5", 1234.5}, {"1'234", 1234},     {"1\u202F234", 1234}, {"\u22122", -2},
      {".5", 0.5}};
  for (const auto& [text, value] : numbers) EXPECT_EQ(read_number(text).value, value) << text;
  for (const char* text : {"", "nan", "-inf", "1e999", "0x10", "1 2", "1,23,4", "1.2.3", "5%",
                           "5 MW", "+-1", "1,2.5"}) {
    EXPECT_FALSE(read_number(text).value) << text;
  }
}

TEST(Numbers, TheRestOfTheFileSettlesAMarkOrItIsRefused) {
  const auto value = [](const char* text, bool comma_separated,
                        const std::vector<std::string>& rest) {
    NumberStyle style{comma_separated};
    for (const std::string& cell : rest) style.observe(cell);
    return read_number(text, style).value;
  };
  EXPECT_EQ(value("1.234", true, {}), 1.234);
  EXPECT_EQ(value("1.234", false, {"0.5"}), 1.234);
  EXPECT_EQ(value("1,234", false, {"0,5"}), 1.234);
  EXPECT_EQ(value("1,234", true, {"0.5"}), 1234);
  EXPECT_EQ(value("1.234", false, {"2.000,5"}), 1234);
  EXPECT_FALSE(value("1,234", true, {}));
  EXPECT_FALSE(value("1.234", false, {}));
  EXPECT_FALSE(value("1.234", false, {"0,5"}));
  EXPECT_FALSE(value("1,234", false, {"0,5", "0.5"}));
}

}  // namespace
}  // namespace drsddp::io
