// What the libraries have to say: errors, and the data behind each reason, note and warning.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "reparam/api.hpp"

namespace reparam {

struct Diagnostic;

/// A value that a message mentions.
struct Figure {
  enum class Kind : std::uint8_t {
    kText,     ///< Such as a name.
    kNumber,   ///< A count, a parameter, an angle or a share.
    kLength,   ///< In the model's unit, which is the millimetre for a file.
    kPoint,    ///< Two or three such lengths.
    kMessage,  ///< Another message, such as the cause of this one.
  };

  std::string name;
  Kind kind = Kind::kText;
  std::vector<double> values = {};
  std::string text = {};                           ///< As the message shows it.
  std::shared_ptr<const Diagnostic> message = {};  ///< If it is one.
};

/// A message as data. Programs go by its code and its figures, as its words may change between releases.
struct Diagnostic {
  std::string code = {};     ///< Such as "gap-would-grow". Empty if there is nothing to say.
  std::string wording = {};  ///< The text, with the name of each figure in braces in its place.
  std::vector<Figure> figures = {};
  std::string text = {};

  [[nodiscard]] bool empty() const { return text.empty(); }

  /// Whether it has this code, or mentions a message that does.
  [[nodiscard]] bool has(std::string_view wanted) const {
    return code == wanted || std::any_of(figures.begin(), figures.end(), [&](const Figure& figure) {
             return figure.message && figure.message->has(wanted);
           });
  }
};

/// Bad input or a failed operation. `what()` is a sentence for the user that names the cause.
class REPARAM_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  explicit Error(const Diagnostic& cause)
      : std::runtime_error(cause.text), cause_(std::make_shared<const Diagnostic>(cause)) {}

  /// An error that no program needs to tell from others has the code "error", and its text as one figure.
  [[nodiscard]] Diagnostic diagnostic() const {
    return cause_ ? *cause_
                  : Diagnostic{"error", "{text}", {{"text", Figure::Kind::kText, {}, what()}}, what()};
  }

 private:
  std::shared_ptr<const Diagnostic> cause_;  ///< Shared, so that copying an error cannot throw.
};

}  // namespace reparam
