#include "json/json_file.hpp"

#include "json/json_text.hpp"
#include "text/encoding.hpp"

namespace reparam::occt {
namespace {

class JsonFile final : public CurveFile {
 public:
  explicit JsonFile(std::string_view text) : text_(text), root_(parse_json(text_)) {}

  Contents read(const CleanOptions& /*options*/) override {
    Contents contents;
    for (const Json* entry : curve_entries(root_)) {
      const CurveName id = {name_of(*entry, contents.jobs.size()), ""};
      naming(id, [&] { contents.jobs.push_back({id, Curve(curve_data(*entry))}); });
    }
    contents.diagonal = diagonal_of(contents.jobs);
    if (!is_utf8(text_))
      contents.warnings.emplace_back("the file is not UTF-8, so its names were read as Windows-1252");
    return contents;
  }

  std::vector<Pcurve> pcurves(std::size_t /*job*/, double /*error*/) override { return {}; }

  [[nodiscard]] std::string written(const Batch& batch) const override {
    Json root = root_;
    const std::vector<const Json*> entries = curve_entries(root);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      // The entries point into the copy, which is not const.
      if (batch.done(i).changed()) put_curve(batch.done(i).result.curve, const_cast<Json&>(*entries[i]));
    }
    return json_text(root);
  }

 private:
  std::string_view text_;
  Json root_;
};

}  // namespace

std::unique_ptr<CurveFile> open_json(std::string_view text) { return std::make_unique<JsonFile>(text); }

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
