#include "json/json_file.hpp"

#include "json/json_text.hpp"
#include "say.hpp"
#include "text/encoding.hpp"

namespace reparam::occt {
namespace {

class JsonFile final : public FileSource {
 public:
  explicit JsonFile(std::string_view text) : root_(parse_json(text)) {
    for (const Json* entry : curve_entries(root_)) {
      const CurveName id = {name_of(*entry, inventory.curves.size()), ""};
      naming(id, [&] { inventory.curves.push_back({id, Curve(curve_data(*entry))}); });
    }
    inventory.diagonal = diagonal_of(inventory.curves);
    if (!is_utf8(text)) inventory.warnings.push_back(say("names-not-utf8"));
  }

  EdgeGeometry geometry(std::size_t /*curve*/) override { return {}; }

  [[nodiscard]] std::string written(const Changes& changes) const override {
    Json root = root_;
    const std::vector<const Json*> entries = curve_entries(root);
    // The entries point into the copy, which is not const.
    for (const auto& [i, repair] : changes.curves)
      put_curve(repair->spline.value().curve, const_cast<Json&>(*entries[i]));
    return json_text(root);
  }

 private:
  Json root_;
};

}  // namespace

std::unique_ptr<FileSource> open_json(std::string_view text) { return std::make_unique<JsonFile>(text); }

std::string curves_as_json(const std::vector<NamedCurve>& curves) {
  Json list = Json::array();
  for (const auto& [name, curve] : curves) {
    Json entry = {{"name", as_utf8(name)}};
    put_curve(curve, entry);
    list.push_back(std::move(entry));
  }
  return json_text({{"curves", std::move(list)}});
}

}  // namespace reparam::occt
