// Usage: clean_model INPUT OUTPUT
#include <iostream>
#include <reparam/occt/files.hpp>

int main(int count, char** words) try {
  if (count != 3) return 2;
  int changed = 0;
  const reparam::occt::FileReport file = reparam::occt::clean_file(words[1], words[2]);
  for (const auto& curve : file.report.curves) changed += curve.certificate.changed() ? 1 : 0;
  std::cout << changed << " curves changed\n";
  return changed > 0 ? 0 : 1;
} catch (const reparam::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
