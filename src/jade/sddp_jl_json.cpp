#include "jade/sddp_jl_json.hpp"

#include <algorithm>
#include <set>
#include <vector>

#include "base/text.hpp"
#include "text/files.hpp"
#include "text/names.hpp"

namespace drsddp::io::sddp_jl {
namespace {

// A first pass for what the library's parser lets through: deep nesting and repeated keys.
class StrictSyntax : public Json::json_sax_t {
 public:
  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    return false;  // The second pass reports it.
  }
  bool start_object(std::size_t size) override { return start_array(size); }
  bool end_object() override { return end_array(); }
  bool start_array(std::size_t /*size*/) override {
    constexpr std::size_t kDeepest = 16;
    if (keys_.size() == kDeepest) throw Fault{"the JSON is nested far deeper than cuts are"};
    keys_.emplace_back();
    return true;
  }
  bool end_array() override {
    keys_.pop_back();
    return true;
  }
  bool key(string_t& name) override {
    if (keys_.back().insert(name).second) return true;
    throw Fault{base::concat("an object has the duplicate key ", in_quotes(name))};
  }

 private:
  std::vector<std::set<std::string>> keys_;
};

}  // namespace

void with_json(const std::filesystem::path& file, base::Diagnostics& diagnostics,
               const std::function<void(const Json&)>& read) {
  const std::optional<std::string> text = read_text(file, diagnostics);
  if (!text) return;
  try {
    StrictSyntax syntax;
    Json::sax_parse(*text, &syntax);
    read(Json::parse(*text));
  } catch (const Json::parse_error& error) {
    const auto lines = std::ranges::count(std::string_view(*text).substr(0, error.byte), '\n');
    diagnostics.error({file.string(), static_cast<int>(lines) + 1}, "this is not valid JSON",
                      Fault{}.remedy);
  } catch (const Json::out_of_range&) {
    diagnostics.error({file.string()}, "a number is too large to be finite", Fault{}.remedy);
  } catch (const Fault& fault) {
    diagnostics.error({file.string()}, fault.problem, fault.remedy);
  }
}

const Json& member(const Json& object, const char* key, bool (Json::*has_type)() const noexcept) {
  const auto found = object.find(key);
  if (found != object.end() && ((*found).*has_type)()) return *found;
  throw Fault{base::concat(in_quotes(key), " is missing, or is of the wrong type")};
}

}  // namespace drsddp::io::sddp_jl
