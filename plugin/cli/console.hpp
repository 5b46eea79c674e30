// The terminal: messages, the progress bar and Ctrl-C.
#pragma once

#include <Message_ProgressIndicator.hxx>
#include <Standard_Failure.hxx>
#include <string>

namespace reparam::cli {

/// Silences OCCT or sends it to standard error, and makes SIGINT and SIGTERM cancel the work.
void set_up_process(bool verbose);

/// The signal that asked to stop, or 0.
int interruption();

/// Valid UTF-8 without control characters, so that a name cannot steer the terminal.
std::string printable(std::string_view text);

/// A line on standard error.
void complain(std::string_view kind, std::string_view message);

/// Draws on standard error if that is a terminal, or writes a line for each percent if `lines`.
class ProgressBar : public Message_ProgressIndicator {
 public:
  ProgressBar(std::string_view title, bool lines);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() override;

  bool UserBreak() override { return interruption() != 0; }
  void Show(const Message_ProgressScope& scope, bool force) override;

 private:
  std::string title_;
  bool lines_;
  bool terminal_;
  int shown_ = -1;
};

}  // namespace reparam::cli
